"""Interpolated modified Kneser-Ney smoothing, on arrays of word ids.

The method is Chen and Goodman's, in "An Empirical Study of Smoothing Techniques for Language
Modeling". An n-gram that is pruned gives its whole count to its context's back-off weight, so a
pruned model still sums to 1.
"""

import itertools
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ngramdb.runtime import kernel

Places = NDArray[np.uint32]
Floats = NDArray[np.float32]
Counted = tuple[NDArray[np.integer], NDArray[np.integer]]
"""Rows of word ids, and how often each row occurs."""

FALLBACK_DISCOUNTS = (0.5, 1.0, 1.5)
"""For counts of 1, 2 and more, where a corpus is too small or too regular to estimate them."""


class Level(NamedTuple):
    """Every n-gram of one order, sorted by ids."""

    words: Places
    prefixes: Places
    """Where the n-gram less its last word stands in the level below."""
    suffixes: Places
    """Where the n-gram less its first word stands there."""
    counts: NDArray[np.int64]


class Order(NamedTuple):
    """The model's part for one level."""

    level: Level
    kept: NDArray[np.bool_]
    probabilities: Floats
    backoffs: Floats | None


class Model(NamedTuple):
    orders: list[Order]
    unknown: float
    """The probability of a word outside the vocabulary."""

    def ids(self, order: int, places: NDArray[np.integer]) -> list[Places]:
        """The columns of word ids of some n-grams."""
        columns = []
        for part in reversed(self.orders[:order]):
            columns.append(part.level.words[places])
            places = part.level.prefixes[places]
        return columns[::-1]


def estimate(
    batches: Sequence[Iterable[Counted]], min_counts: Sequence[int], start: int, end: int
) -> Model:
    """Smooth unpruned counts, given for each order as batches in order of ids.

    The unigrams are the whole vocabulary, ids 0, 1, 2 and so on, among them the sentence markers
    `start` and `end`. The model keeps the n-grams that occur `min_counts[n - 1]` times, which must
    not fall as n rises.
    """
    levels: list[Level] = []
    for counted in batches:
        levels.append(_link(counted, levels))

    kept = levels[0].counts >= min_counts[0]
    kept[[start, end]] = True
    # The start marker is never predicted. Its place in the vocabulary goes to the unknown word.
    lower = uniform = np.array([1 / kept.sum()], np.float32)
    opens = levels[0].words == start
    orders: list[Order] = []
    for n, level in enumerate(levels, 1):
        if n > 1:
            kept, opens = level.counts >= min_counts[n - 1], opens[level.prefixes]
        counts = level.counts if n == len(levels) else _continuations(level, levels[n], opens)
        if n == 1:
            counts = np.where(opens, 0, counts)
        lower, backoffs = _interpolate(
            level.prefixes, level.suffixes, counts, kept, _discounts(counts), lower
        )
        if n == 1:
            unknown = float(backoffs[0] * uniform[0])
        else:
            orders[-1] = orders[-1]._replace(backoffs=backoffs)
        orders.append(Order(level, kept, lower, None))
    orders[0].probabilities[start] = 0
    return Model(orders, unknown)


def _continuations(level: Level, above: Level, opens: NDArray[np.bool_]) -> NDArray[np.int64]:
    """How many distinct words precede each n-gram. One that opens a sentence keeps its count."""
    counts = np.bincount(above.suffixes, minlength=len(level.words))
    counts[opens] = level.counts[opens]
    return counts


def _discounts(counts: NDArray[np.int64]) -> NDArray[np.float64]:
    """What is taken from a count of 0, 1, 2, and 3 or more."""
    times = [np.count_nonzero(counts == k) for k in range(5)]
    if all(times[1:4]):
        scale = times[1] / (times[1] + 2 * times[2])
        discounts = [k - (k + 1) * scale * times[k + 1] / times[k] for k in (1, 2, 3)]
        if all(0 < discount <= k for k, discount in enumerate(discounts, 1)):
            return np.array([0, *discounts])
    return np.array([0, *FALLBACK_DISCOUNTS])


@kernel
def _interpolate(
    prefixes: Places,
    suffixes: Places,
    counts: NDArray[np.int64],
    kept: NDArray[np.bool_],
    discounts: NDArray[np.float64],
    lower: Floats,
) -> tuple[Floats, Floats]:
    """The probability of each n-gram, and the back-off weight of each context."""
    probabilities = np.empty(len(counts), np.float32)
    backoffs = np.ones(len(lower), np.float32)
    start = 0
    while start < len(counts):
        stop, total, freed = start, 0, 0.0
        while stop < len(counts) and prefixes[stop] == prefixes[start]:
            total += counts[stop]
            freed += discounts[min(counts[stop], 3)] if kept[stop] else counts[stop]
            stop += 1
        backoffs[prefixes[start]] = freed / total
        for i in range(start, stop):
            own = counts[i] - discounts[min(counts[i], 3)]
            probabilities[i] = (own + freed * lower[suffixes[i]]) / total
        start = stop
    return probabilities, backoffs


def _link(batches: Iterable[Counted], below: list[Level]) -> Level:
    """Join the batches of one order, and find each n-gram's prefix and suffix in those below."""
    # Where each n-gram's children start, for each level that has them.
    bounds = [
        np.searchsorted(level.prefixes, np.arange(len(parents.words) + 1, dtype=np.uint32))
        for parents, level in itertools.pairwise(below)
    ]
    nothing = np.empty(0, np.uint32)
    parts = [Level(nothing, nothing, nothing, np.empty(0, np.int64))]
    for ids, counts in batches:
        columns = [np.array(column, np.uint32) for column in ids.T]
        prefixes = suffixes = np.zeros(len(ids), np.uint32)
        if below:
            prefixes, suffixes = columns[0], columns[1]
        for starts, level, column in zip(bounds, below[1:], columns[1:], strict=False):
            prefixes = _children(starts, level.words, prefixes, column)
        if bounds:
            shorter = below[-1].suffixes[prefixes]
            suffixes = _children(bounds[-1], below[-1].words, shorter, columns[-1])
        parts.append(Level(columns[-1], prefixes, suffixes, counts.astype(np.int64)))
    return Level(*map(np.concatenate, zip(*parts, strict=True)))


@kernel
def _children(starts: NDArray[np.int64], words: Places, parents: Places, wanted: Places) -> Places:
    """Where each parent's child stands, which must exist."""
    places = np.empty(len(parents), np.uint32)
    for i in range(len(parents)):
        if i and parents[i] == parents[i - 1] and wanted[i] == wanted[i - 1]:
            places[i] = places[i - 1]
            continue
        place = starts[parents[i]]
        size = starts[parents[i] + 1] - place
        while size > 1:
            half = size >> 1
            place += half if words[place + half] <= wanted[i] else 0
            size -= half
        places[i] = place
    return places
