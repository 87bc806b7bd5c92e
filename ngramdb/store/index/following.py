"""The words that follow a phrase.

Within a phrase's range of ranks, suffixes are in order of their next token, provided that the
phrase has fewer than SORTED_DEPTH tokens and does not end a sentence.
"""

import numpy as np
from numpy.typing import NDArray

from ngramdb.runtime.jit import kernel, leaf, prefetch, signed
from ngramdb.store.arrays.packed import Packed, at, byte_of
from ngramdb.store.index.layout import Numbers
from ngramdb.store.index.suffixes import Integers, SuffixArray

_AHEAD = 8


@leaf
def _word(array: SuffixArray, rank: int, depth: int) -> int:
    return at(array.tokens, at(array.positions, rank) + depth)


@kernel
def successors(
    array: SuffixArray, low: int, high: int, depth: int
) -> tuple[NDArray[np.int32], Integers]:
    """The distinct tokens at a depth of a range, and their counts. It gallops over each run."""
    words = np.empty(min(high - low, len(array.buckets)), np.int32)
    counts = np.empty(len(words), np.int64)
    found = 0
    while low < high:
        ahead = at(array.positions, min(low + _AHEAD, high - 1))
        prefetch(array.tokens.data, byte_of(array.tokens, ahead + depth))
        word, last, step = _word(array, low, depth), low, 1
        while last + step < high and _word(array, last + step, depth) == word:
            last += step
            step *= 2
        while step > 1:
            step >>= 1
            if last + step < high and _word(array, last + step, depth) == word:
                last += step
        words[found], counts[found] = word, last + 1 - low
        found += 1
        low = last + 1
    return words[:found], counts[:found]


@kernel
def tokens_at(tokens: Packed, positions: Numbers, offset: int) -> NDArray[np.int32]:
    words = np.empty(len(positions), np.int32)
    for i in range(len(positions)):
        words[i] = at(tokens, signed(positions[i]) + offset)
    return words


@kernel
def positions_in(positions: Packed, lows: Integers, highs: Integers) -> Numbers:
    """The positions in some ranges of ranks."""
    found, filled = np.empty((highs - lows).sum(), np.uint32), 0
    for i in range(len(lows)):
        for rank in range(lows[i], highs[i]):
            found[filled] = at(positions, rank)
            filled += 1
    return found
