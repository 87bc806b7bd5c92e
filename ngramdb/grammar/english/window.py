"""The tagger's network: a window of seven words, and one hidden layer, all in integers.

The hidden layer is a sum of stored rows, one for each feature of each word in the window. Only the
labels that a word may have are scored, so a word with one label costs only a look-up.

`ids` has a marker, 0 or 1, at both ends of each sentence. The window sees nothing past them.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ngramdb.runtime.jit import kernel, leaf, popcount, prefetch, signed

REACH = 3
WINDOW = 2 * REACH + 1
HIDDEN = 192
NO_FEATURE = -1

_AHEAD = 8


class Weights(NamedTuple):
    rows: NDArray[np.int8]
    """By feature, and by the place in the window of the word that has it."""
    hidden_bias: NDArray[np.int16]
    output: NDArray[np.int16]
    """By label."""
    output_bias: NDArray[np.int32]


class TextWords(NamedTuple):
    """The words of a text, by id."""

    features: NDArray[np.int32]
    """Each row ends at NO_FEATURE."""
    choices: NDArray[np.int64]
    """A bit for each label from 1 that the word may have. Markers have none, and get label 0."""


@leaf
def _add_word(
    hidden: NDArray[np.int16], weights: Weights, words: TextWords, word: int, place: int
) -> None:
    for feature in words.features[word]:
        if feature == NO_FEATURE:
            break
        row = weights.rows[feature, place]
        for unit in range(HIDDEN):
            hidden[unit] += row[unit]


@leaf
def _lowest_label(choices: int) -> int:
    return popcount(~choices & (choices - 1)) + 1


@leaf
def _best_label(hidden: NDArray[np.int16], weights: Weights, choices: int) -> int:
    best, highest = 0, -(1 << 31)
    while choices:
        label = _lowest_label(choices)
        choices &= choices - 1
        score, row = weights.output_bias[label], weights.output[label]
        for unit in range(HIDDEN):
            score = np.int32(score + np.int32(hidden[unit]) * np.int32(row[unit]))
        if score > highest:
            best, highest = label, int(score)
    return best


@kernel
def choose_labels(weights: Weights, words: TextWords, ids: NDArray[np.uint32]) -> NDArray[np.uint8]:
    labels = np.zeros(len(ids), np.uint8)
    hidden = np.empty(HIDDEN, np.int16)
    for at in range(len(ids)):
        coming = signed(words.features[ids[min(at + _AHEAD, len(ids) - 1)], 0])
        for byte in range(0, WINDOW * HIDDEN, 64):
            prefetch(weights.rows, coming * WINDOW * HIDDEN + byte)
        choices = words.choices[ids[at]]
        if not choices & (choices - 1):
            labels[at] = _lowest_label(choices) if choices else 0
            continue
        for unit in range(HIDDEN):
            hidden[unit] = weights.hidden_bias[unit]
        _add_word(hidden, weights, words, ids[at], REACH)
        for step in (-1, 1):
            for distance in range(1, REACH + 1):
                word = ids[at + step * distance]
                _add_word(hidden, weights, words, word, REACH + step * distance)
                if word < 2:
                    break
        for unit in range(HIDDEN):
            hidden[unit] = max(hidden[unit], 0)
        labels[at] = _best_label(hidden, weights, choices)
    return labels
