"""Fits the cloze network in one pass over corpus text. Every token and gap is an example."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from detectors.learning import lstm
from detectors.learning.cloze import NO_WORD, Network, Weights, read_both_ways
from detectors.learning.cloze_text import FILLERS, NOT_A_NOUN, ClozeText, Integers
from detectors.learning.lstm import Floats
from detectors.learning.words import PREPOSITIONS

# Chosen for the least loss on unseen corpus text in a given time.
BATCH_TOKENS = 1200
LEARNING_RATE = 0.003
EMBEDDING_RATE = 0.15
WARM_UP = 0.01
COOL_DOWN = 0.6
GAP_STRIDE = 3
"""Gaps are many and mostly easy, so one in this many is trained on."""
PREPOSITION_WEIGHT = 2.5
"""Prepositions are few and hard, so each counts as this many examples."""

_EXAMPLE_WEIGHTS = np.where(np.isin(FILLERS, list(PREPOSITIONS)), PREPOSITION_WEIGHT, 1).astype("f")


class Shape(NamedTuple):
    embedding: int = 80
    state: int = 128
    hidden: int = 192


class Batch(NamedTuple):
    """Sentences of one length, as arrays of (token, sentence)."""

    embedded: Floats
    """With the markers, which the other arrays leave out."""
    fillers: Integers
    is_noun: NDArray[np.bool_]
    singulars: Floats
    """The embedding of each noun's singular."""
    is_plural: NDArray[np.bool_]
    first_gap: int


class Gradient(NamedTuple):
    loss: float
    weights: Weights
    """Its `embeddings` are those of `Batch.embedded`, followed by `Batch.singulars`."""


def train_network(
    text: ClozeText, seed: int, report: Callable[[int, int], None], shape: Shape | None = None
) -> Network:
    rng = np.random.default_rng(seed)
    weights = initial_weights(text.parts.shape[1], len(FILLERS), shape or Shape(), rng)
    optimiser = _Optimiser(weights)
    batches = text.batches(BATCH_TOKENS, rng)
    for step, places in enumerate(batches):
        rows = text.rows[places[:-1] + np.arange(places[-1])[:, None]]
        inner = rows[1:-1]
        is_noun = text.singular[inner] != NOT_A_NOUN
        singulars = text.singular[inner[is_noun]]
        parts = text.parts[np.concatenate([rows.ravel(), singulars])]
        embedded = parts @ weights.embeddings
        batch = Batch(
            embedded[: rows.size].reshape(*rows.shape, -1),
            text.filler[inner],
            is_noun,
            embedded[rows.size :],
            singulars != inner[is_noun],
            step % GAP_STRIDE,
        )
        progress = (step + 0.5) / len(batches)
        pace = min(progress / WARM_UP, 1, (1 - progress) / COOL_DOWN)
        optimiser.step(gradient(weights, batch).weights, parts, pace)
        report(step + 1, len(batches))
    # Undo the uneven sampling, so that the network gives true probabilities.
    weights.filler_bias[:] -= np.log(_EXAMPLE_WEIGHTS)
    weights.filler_bias[FILLERS.index(NO_WORD)] += np.log(GAP_STRIDE)
    whole_words = weights._replace(embeddings=text.parts @ weights.embeddings)
    return Network(text.vocabulary, FILLERS, whole_words)


def initial_weights(parts: int, fillers: int, shape: Shape, rng: np.random.Generator) -> Weights:
    def matrix(*size: int, spread: float = 0.0) -> Floats:
        return rng.normal(0, spread or size[-2] ** -0.5, size).astype(np.float32)

    gate_bias = np.zeros((2, 1, 4 * shape.state), np.float32)
    gate_bias[..., shape.state : 2 * shape.state] = 0.5  # Begin by remembering.
    return Weights(
        embeddings=matrix(parts, shape.embedding, spread=0.05),
        inputs=matrix(2, shape.embedding, 4 * shape.state, spread=shape.embedding**-0.5 / 2),
        recurrent=matrix(2, shape.state, 4 * shape.state, spread=shape.state**-0.5 / 2),
        gate_bias=gate_bias,
        sides=matrix(2, shape.state, shape.hidden),
        hidden_bias=np.zeros(shape.hidden, np.float32),
        fillers=matrix(shape.hidden, fillers),
        filler_bias=np.array([5] * 2 + [0] * (fillers - 2), np.float32),
        noun=matrix(shape.embedding, shape.hidden),
        plural=matrix(shape.hidden, spread=0.05),
    )


def gradient(weights: Weights, batch: Batch) -> Gradient:
    """The cross-entropy of a batch, summed, and its gradient."""
    both_ways = np.stack([batch.embedded[:-1], batch.embedded[:0:-1]])
    trace = read_both_ways(weights, both_ways)
    states = lstm.merge_steps(trace.states[:, 1:])
    sides = (states @ weights.sides).reshape(*both_ways.shape[:3], -1)
    # Gap k lies before token k, so token k lies between gaps k and k + 1.
    left, right = sides[0] + weights.hidden_bias, sides[1, ::-1]
    gaps = slice(batch.first_gap, None, GAP_STRIDE)
    at_tokens = left[:-1] + right[1:]
    blanks = np.maximum(np.concatenate([at_tokens, left[gaps] + right[gaps]]), 0)
    hidden = blanks.reshape(-1, blanks.shape[-1])
    answers = np.full(len(hidden), FILLERS.index(NO_WORD))
    answers[: batch.fillers.size] = batch.fillers.ravel()
    filler_loss, d_scores = _softmax_loss(hidden @ weights.fillers + weights.filler_bias, answers)

    nouns = np.maximum(at_tokens[batch.is_noun] + batch.singulars @ weights.noun, 0)
    odds = nouns @ weights.plural
    number_loss = np.logaddexp(0, np.where(batch.is_plural, -odds, odds)).sum()
    d_odds = (1 + np.tanh(odds / 2)) / 2 - batch.is_plural
    d_nouns = np.outer(d_odds, weights.plural) * (nouns > 0)

    d_blanks = ((d_scores @ weights.fillers.T) * (hidden > 0)).reshape(blanks.shape)
    d_tokens, d_gaps = d_blanks[: len(at_tokens)], d_blanks[len(at_tokens) :]
    d_tokens[batch.is_noun] += d_nouns
    d_sides = np.zeros_like(sides)
    d_left, d_right = d_sides[0], d_sides[1, ::-1]
    d_left[:-1] = d_right[1:] = d_tokens
    d_left[gaps] += d_gaps
    d_right[gaps] += d_gaps
    d_states = lstm.merge_steps(d_sides) @ weights.sides.transpose(0, 2, 1)
    d_drive, d_recurrent = lstm.backward(
        trace, weights.recurrent, d_states.reshape(*sides.shape[:3], -1)
    )
    d_drive = lstm.merge_steps(d_drive)
    d_both_ways = (d_drive @ weights.inputs.transpose(0, 2, 1)).reshape(both_ways.shape)
    d_embedded = np.zeros_like(batch.embedded)
    d_embedded[:-1] = d_both_ways[0]
    d_embedded[:0:-1] += d_both_ways[1]
    return Gradient(
        float(filler_loss + number_loss),
        Weights(
            embeddings=np.concatenate([*d_embedded, d_nouns @ weights.noun.T]),
            inputs=lstm.merge_steps(both_ways).transpose(0, 2, 1) @ d_drive,
            recurrent=d_recurrent,
            gate_bias=d_drive.sum(axis=1, keepdims=True),
            sides=states.transpose(0, 2, 1) @ lstm.merge_steps(d_sides),
            hidden_bias=d_left.sum(axis=(0, 1)),
            fillers=hidden.T @ d_scores,
            filler_bias=d_scores.sum(axis=0),
            noun=batch.singulars.T @ d_nouns,
            plural=d_odds @ nouns,
        ),
    )


def _softmax_loss(scores: Floats, answers: NDArray[np.intp]) -> tuple[float, Floats]:
    # The floor keeps clear of denormal numbers, on which arithmetic is very slow.
    chances = np.exp(np.maximum(scores - scores.max(axis=1, keepdims=True), -30))
    chances /= chances.sum(axis=1, keepdims=True)
    right = np.arange(len(answers)), answers
    loss = -np.log(chances[right]) @ _EXAMPLE_WEIGHTS[answers]
    chances[right] -= 1
    chances *= _EXAMPLE_WEIGHTS[answers, None]
    return loss, chances


class _Optimiser:
    """Adam for the layers, and Adagrad for the few embeddings that a batch touches."""

    def __init__(self, weights: Weights) -> None:
        self._embeddings, *self._layers = weights
        self._means = [np.zeros_like(layer) for layer in self._layers]
        self._squares = [np.zeros_like(layer) for layer in self._layers]
        self._travelled = np.full(len(self._embeddings), 1e-3, np.float32)
        self._steps = 0

    def step(self, slopes: Weights, parts: sparse.csr_array, pace: float) -> None:
        self._steps += 1
        rate = pace * LEARNING_RATE * (1 - 0.99**self._steps) ** 0.5 / (1 - 0.9**self._steps)
        for layer, slope, mean, square in zip(
            self._layers, slopes[1:], self._means, self._squares, strict=True
        ):
            mean += 0.1 * (slope - mean)
            square += 0.01 * (slope * slope - square) + 1e-12
            layer -= rate * mean / np.sqrt(square)
        touched, columns = np.unique(parts.indices, return_inverse=True)
        slope = sparse.csr_array((parts.data, columns, parts.indptr)).T @ slopes.embeddings
        self._travelled[touched] += (slope * slope).mean(axis=1)
        rates = pace * EMBEDDING_RATE / np.sqrt(self._travelled[touched])
        self._embeddings[touched] -= rates[:, None] * slope
