"""An LSTM layer in NumPy, with its gradient.

Arrays are laid out (direction, step, sentence, feature), so that one pass reads a batch of
sentences in both directions. The gates are in the order input, forget, output, candidate.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float32]


class Trace(NamedTuple):
    """What a pass computed. `states` and `cells` begin with a step of zeros."""

    states: Floats
    cells: Floats
    squashed: Floats
    gates: Floats


def merge_steps(array: Floats) -> Floats:
    """(direction, step, sentence, feature) as (direction, step × sentence, feature)."""
    return array.reshape(len(array), -1, array.shape[-1])


def forward(drive: Floats, recurrent: Floats) -> Trace:
    """Run the layer. `drive` is the inputs' part of each gate, and is overwritten by the gates."""
    directions, steps, sentences, _ = drive.shape
    size = recurrent.shape[1]
    states = np.zeros((directions, steps + 1, sentences, size), drive.dtype)
    cells = np.zeros_like(states)
    squashed = np.empty_like(states[:, 1:])
    # One tanh serves every gate, since (1 + tanh x) / 2 is the logistic function of 2x.
    scale = np.repeat(np.array([0.5, 1.0], drive.dtype), [3 * size, size])
    shift = 1 - scale
    for step in range(steps):
        gates = drive[:, step]
        gates += states[:, step] @ recurrent
        np.tanh(gates, out=gates)
        gates *= scale
        gates += shift
        enter, keep, emit, candidate = _split(gates)
        cell = np.multiply(keep, cells[:, step], out=cells[:, step + 1])
        cell += enter * candidate
        np.multiply(emit, np.tanh(cell, out=squashed[:, step]), out=states[:, step + 1])
    return Trace(states, cells, squashed, drive)


def backward(trace: Trace, recurrent: Floats, d_states: Floats) -> tuple[Floats, Floats]:
    """The gradients of `drive` and `recurrent`, given that of the state after each step."""
    size = recurrent.shape[1]
    transposed = np.ascontiguousarray(recurrent.transpose(0, 2, 1))
    d_drive = np.empty_like(trace.gates)
    d_state = np.zeros_like(d_states[:, 0])
    d_cell = np.zeros_like(d_state)
    # The slope of a logistic gate g is 2g(1 - g), and that of the candidate (1 + g)(1 - g).
    scale = np.repeat(np.array([2.0, 1.0], d_drive.dtype), [3 * size, size])
    shift = 2 - scale
    for step in reversed(range(d_states.shape[1])):
        gates, squashed, d_gates = trace.gates[:, step], trace.squashed[:, step], d_drive[:, step]
        enter, keep, emit, candidate = _split(gates)
        d_enter, d_keep, d_emit, d_candidate = _split(d_gates)
        d_state += d_states[:, step]
        d_cell += d_state * emit * (1 - squashed * squashed)
        np.multiply(d_cell, candidate, out=d_enter)
        np.multiply(d_cell, trace.cells[:, step], out=d_keep)
        np.multiply(d_state, squashed, out=d_emit)
        np.multiply(d_cell, enter, out=d_candidate)
        d_gates *= (gates * scale + shift) * (1 - gates)
        d_cell *= keep
        d_state = d_gates @ transposed
    previous = trace.states[:, :-1].reshape(len(recurrent), -1, size)
    return d_drive, previous.transpose(0, 2, 1) @ merge_steps(d_drive)


def _split(gates: Floats) -> list[Floats]:
    size = gates.shape[-1] // 4
    return [gates[..., start : start + size] for start in range(0, 4 * size, size)]
