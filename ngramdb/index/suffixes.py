"""Phrase look-up in a suffix array.

Suffixes are in order as far as their sentence's end or SORTED_DEPTH tokens, whichever comes first.
`buckets[word]` is the first rank whose suffix begins with that word. A sentence is stored between
its two markers, so a comparison never reads past the last token.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ngramdb.index.packed import Packed, at, byte_of
from ngramdb.index.signposts import SPACING, key_range, pass_keys
from ngramdb.index.vocabulary import ABSENT, Bytes, Vocabulary, encode, lacking
from ngramdb.jit import kernel, leaf, prefetch, signed

Integers = NDArray[np.int64]

SORTED_DEPTH = 32
_ABREAST = 64


class SuffixArray(NamedTuple):
    tokens: Packed
    positions: Packed
    buckets: NDArray[np.uint32]
    signposts: Integers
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


@leaf
def _search(
    array: SuffixArray,
    ids: Integers,
    bounds: Integers,
    ends: Integers,
    searches: Integers,
    widths: Integers,
    probes: Integers,
    active: int,
) -> None:
    """Move each of `ends[searches]` to its place, which lies at most its width further on."""
    while active:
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


@kernel
def find_ranges(array: SuffixArray, ids: Integers, bounds: Integers) -> Integers:
    """For each phrase, the range of ranks that begin with its first SORTED_DEPTH tokens.

    Each end of a range is one binary search, first among the signposts and then among the suffixes
    between them. Many run abreast, so that their cache misses overlap.
    """
    ends = np.zeros(2 * (len(bounds) - 1), np.int64)
    room = np.empty((5, _ABREAST), np.int64)
    searches, widths, posts, limits, in_key = room[0], room[1], room[2], room[3], room[4]
    posted, phrase = len(array.signposts) > 0, 0
    while phrase < len(bounds) - 1:
        count = 0
        while count < _ABREAST and phrase < len(bounds) - 1:
            first, stop = bounds[phrase], bounds[phrase + 1]
            if _may_occur(array, ids, first, stop):
                low, high = signed(array.buckets[ids[first]]), signed(array.buckets[ids[first] + 1])
                ends[2 * phrase], ends[2 * phrase + 1] = low, high
                if stop - first > 1:
                    least, greatest, in_key[count] = key_range(ids, first, stop, array.tokens.bits)
                    limits[count], limits[count + 1] = least - 1, greatest
                    searches[count] = 2 * phrase
                    posts[count] = posts[count + 1] = (low + SPACING - 1) // SPACING
                    width = (high + SPACING - 1) // SPACING - posts[count]
                    widths[count] = widths[count + 1] = width * posted
                    count += 2
            phrase += 1
        pass_keys(array.signposts, posts, widths, limits, count)
        active = 0
        for i in range(0, count, 2):
            search = searches[i]
            low, high = ends[search], ends[search + 1]
            for upper in range(2):
                # Where keys hold only part of a phrase, each end may lie anywhere between both.
                before, after = (i + upper, i + upper) if in_key[i] else (i, i + 1)
                start = max(low, (posts[before] - 1) * SPACING + 1)
                width = (min(high, posts[after] * SPACING) if posted else high) - start
                ends[search + upper] = start
                searches[active], widths[active] = search + upper, width
                prefetch(array.positions.data, byte_of(array.positions, start + (width >> 1)))
                active += width > 0
        _search(array, ids, bounds, ends, searches, widths, limits, active)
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


@kernel
def count_phrases(
    vocabulary: Vocabulary, array: SuffixArray, phrases: Bytes
) -> tuple[Integers, Integers]:
    """`Engine.look_up` for a whole segment, in one call from Python."""
    ids, bounds = encode(vocabulary, phrases)
    ranges = find_ranges(array, ids, bounds)
    counts = np.empty(len(ranges), np.int64)
    for phrase in range(len(ranges)):
        first, stop = bounds[phrase], bounds[phrase + 1]
        counts[phrase] = ranges[phrase, 1] - ranges[phrase, 0]
        if stop - first > SORTED_DEPTH:
            for rank in range(ranges[phrase, 0], ranges[phrase, 1]):
                beyond = at(array.positions, rank) + SORTED_DEPTH
                counts[phrase] -= (
                    _compare(array.tokens, beyond, ids, first + SORTED_DEPTH, stop) != 0
                )
    return counts, lacking(ids, bounds)
