"""The compiled part of the count features: how well some words fit between their neighbours.

`found` has a row for each word of each setting in turn, and a column for each length of phrase
that starts there. An entry that would run past its setting's end is never read. A negative entry
was pruned, so it lies somewhere under the cutoff of its length.
"""

import math

import numpy as np
from numpy.typing import NDArray

from ngramdb.runtime import kernel

CONTEXT = 3
LONGEST = 5
WINDOWS = ((1, 0), (0, 1), (1, 1), (2, 0), (0, 2), (2, 1), (1, 2), (3, 0), (0, 3), (2, 2))
"""How many words a window takes in before the edit, and how many after."""

_DISCOUNT = 0.75
"""Taken from every count, as a phrase that was seen once or twice is mostly there by chance."""
_UNSEEN_WORDS = 1e6
"""Each word is counted once more than it was seen, and a language has about this many."""
_VARIETY, _VARIETY_GROWTH = 3.0, 0.7
"""Heaps' law: about 3 n^0.7 different words follow a phrase that occurs n times."""


@kernel
def _chance(
    found: NDArray[np.int64], first: int, at: int, cutoffs: NDArray[np.float64], tokens: float
) -> float:
    """Of word `at` after the words from `first`, by Witten-Bell interpolation."""
    chance = (max(found[at, 0], 0) + 1) / (tokens + _UNSEEN_WORDS)
    for size in range(1, min(at - first, CONTEXT, found.shape[1] - 1) + 1):
        history, count = found[at - size, size - 1], float(found[at - size, size])
        if history <= 0:
            break
        pruned = min(history * chance, cutoffs[size] - 1) / 2
        followers = _VARIETY * history**_VARIETY_GROWTH
        count = pruned if count < 0 else max(count - _DISCOUNT, 0.0)
        chance = (count + followers * chance) / (history + followers)
    return chance


@kernel
def describe(
    found: NDArray[np.int64],
    lengths: NDArray[np.int64],
    cutoffs: NDArray[np.float64],
    tokens: float,
) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """For each setting, six measures of fit, and the count of each window or else -1.

    The first three measures sum to its log probability: that of the middle words alone, what the
    words on the left add, and what the middle adds to the words on the right. Then come its
    narrowest two-sided window against chance, its longest attested phrase, and that one's rate.
    """
    fits, windows = np.zeros((len(lengths), 6)), np.full((len(lengths), len(WINDOWS)), -1.0)
    longest, first = found.shape[1], 0
    for row in range(len(lengths)):
        start = first + lengths[row, 0]
        end = start + lengths[row, 1]
        last = end + lengths[row, 2]
        for at in range(start, last):
            alone = math.log(_chance(found, at, at, cutoffs, tokens))
            given = math.log(_chance(found, first, at, cutoffs, tokens))
            if at < end:
                fits[row, 0] += alone
                fits[row, 1] += given - alone
            else:
                fits[row, 2] += given - math.log(_chance(found, end, at, cutoffs, tokens))
        for column, (before, after) in enumerate(WINDOWS):
            size = before + end - start + after
            if start - before >= first and end + after <= last and size <= longest:
                windows[row, column] = count = max(found[start - before, size - 1], 0)
                if count > 1 and before and after and before + after > fits[row, 4]:
                    fits[row, 4] = before + after
                if before and after and before + after > 2:
                    fits[row, 5] = max(fits[row, 5], math.log1p(1e8 * count / (tokens + 1e7)))
        if windows[row, 2] >= 0:
            expected = float(max(found[start - 1, 0], 0))
            for at in range(start, end + 1):
                expected *= _chance(found, max(at - (end > start), start - 1), at, cutoffs, tokens)
            half = cutoffs[-1] / 2
            fits[row, 3] = math.log((windows[row, 2] + half) / (expected + half))
        first = last
    return fits, windows


@kernel
def add_trees(
    rows: NDArray[np.float32],
    roots: NDArray[np.int32],
    columns: NDArray[np.int32],
    values: NDArray[np.float32],
    lefts: NDArray[np.int32],
) -> NDArray[np.float64]:
    """Sum the leaves that each row reaches.

    A node with a negative column is a leaf worth its value. At any other, a row whose column is
    at most the value goes to the left child, and the right child is the node after that one.
    """
    totals = np.zeros(len(rows))
    walking, nodes = np.empty(len(rows), np.uint32), np.empty(len(rows), np.uint32)
    for root in roots:
        for row in range(len(rows)):
            walking[row] = row
            nodes[row] = root
        # All rows go down a level at a time, with no branch to mispredict.
        left = len(rows) if columns[root] >= 0 else 0
        while left:
            count, left = left, 0
            for at in range(count):
                own = walking[at]
                node = nodes[own]
                goes_right = rows[own, np.uint32(columns[node])] > values[node]
                nodes[own] = node = np.uint32(lefts[node] + goes_right)
                walking[np.uint32(left)] = own
                left += columns[node] >= 0
        for row in range(len(rows)):
            totals[row] += values[nodes[row]]
    return totals
