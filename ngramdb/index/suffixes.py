"""Phrase look-up in a suffix array.

Suffixes are in order as far as their sentence's end or SORTED_DEPTH tokens, whichever comes first.
`buckets[word]` is the first rank whose suffix begins with that word. A sentence is stored between
its two markers, so a comparison never reads past the last token.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ngramdb.index.packed import Packed, at, byte_of
from ngramdb.index.vocabulary import ABSENT
from ngramdb.jit import kernel, leaf, prefetch, signed

Integers = NDArray[np.int64]

SORTED_DEPTH = 32
_ABREAST = 64


class SuffixArray(NamedTuple):
    tokens: Packed
    positions: Packed
    buckets: NDArray[np.uint32]
    start_marker: int
    end_marker: int


@leaf
def _compare(tokens: Packed, position: int, ids: Integers, first: int, stop: int) -> int:
    """Negative, zero or positive as the text at `position` sorts against `ids[first:stop]`."""
    for i in range(first, stop):
        difference = at(tokens, position + i - first) - ids[i]
        if difference != 0:
            return difference
    return 0


@leaf
def _may_occur(array: SuffixArray, ids: Integers, first: int, stop: int) -> bool:
    for i in range(first, stop):
        if ids[i] == ABSENT or (ids[i] == array.end_marker and i + 1 < stop):
            return False
    return stop > first


@kernel
def find_ranges(array: SuffixArray, ids: Integers, bounds: Integers) -> Integers:
    """For each phrase, the range of ranks that begin with its first SORTED_DEPTH tokens.

    Each end of a range is one binary search. Many run abreast, so that their cache misses overlap.
    """
    ends = np.zeros(2 * (len(bounds) - 1), np.int64)
    searches = np.empty(_ABREAST, np.int64)
    widths = np.empty(_ABREAST, np.int64)
    probes = np.empty(_ABREAST, np.int64)
    active = phrase = 0
    while active or phrase < len(bounds) - 1:
        while active < _ABREAST - 1 and phrase < len(bounds) - 1:
            first, stop = bounds[phrase], bounds[phrase + 1]
            if _may_occur(array, ids, first, stop):
                low, high = signed(array.buckets[ids[first]]), array.buckets[ids[first] + 1]
                ends[2 * phrase] = low
                ends[2 * phrase + 1] = high
                if stop - first > 1 and high > low:
                    ends[2 * phrase + 1] = low
                    searches[active], searches[active + 1] = 2 * phrase, 2 * phrase + 1
                    widths[active] = widths[active + 1] = high - low
                    active += 2
            phrase += 1
        for i in range(active):
            probes[i] = at(array.positions, ends[searches[i]] + (widths[i] >> 1)) + 1
            prefetch(array.tokens.data, byte_of(array.tokens, probes[i]))
        going = 0
        for i in range(active):
            search, half = searches[i], widths[i] >> 1
            first, stop = bounds[search >> 1], bounds[(search >> 1) + 1]
            order = _compare(
                array.tokens, probes[i], ids, first + 1, min(stop, first + SORTED_DEPTH)
            )
            beyond = order < (search & 1)  # the upper end also passes equal suffixes
            ends[search] += beyond * (half + 1)
            width = half - beyond * (1 - (widths[i] & 1))
            prefetch(array.positions.data, byte_of(array.positions, ends[search] + (width >> 1)))
            searches[going], widths[going] = search, width
            going += width > 0
        active = going
    return ends.reshape((-1, 2))


@kernel
def find_positions(array: SuffixArray, ids: Integers, low: int, high: int) -> NDArray[np.uint32]:
    """Where a phrase of any length starts, in no order, given its range of ranks."""
    starts = np.empty(high - low, np.uint32)
    found = 0
    for i in range(low, high):
        starts[found] = position = at(array.positions, i)
        found += _compare(array.tokens, position + SORTED_DEPTH, ids, SORTED_DEPTH, len(ids)) == 0
    return starts[:found]
