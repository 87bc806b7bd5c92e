"""Phrase look-up in a suffix array.

Suffixes are in order as far as their sentence's end or SORTED_DEPTH tokens, whichever comes first.
`buckets[word]` is the first rank whose suffix begins with that word. A sentence is stored between
its two markers, so a comparison never reads past the last token.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ngramdb.runtime.jit import kernel, leaf, prefetch, signed
from ngramdb.store.arrays.packed import Packed, at, byte_of
from ngramdb.store.index.signposts import (
    FEW_SEARCHES,
    FORESEEN,
    SPACING,
    key_at,
    key_range,
    later_probe,
    pass_keys,
    tokens_in_key,
)
from ngramdb.store.words.vocabulary import ABSENT, Vocabulary, encode, lacking

Integers = NDArray[np.int64]

SORTED_DEPTH = 32
_ABREAST = 48
_LOW, _HIGH, _LEAST, _GREATEST, _FIRST, _STOP, _NUMBER, _IN_KEY = range(8)
"""A phrase's row: its ranks, keys, ids and place in the batch, and whether a key holds it all."""
_LOWER, _UPPER, _BOTH = 1, 2, 3
"""Which ends of its range a search is for."""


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
def _pass_signposts(
    array: SuffixArray, phrases: Integers, count: int, posts: Integers, searches: Integers
) -> None:
    """Set two `posts` for each phrase: the first not under its keys, and the first above them."""
    for upper in range(2):
        active = 0
        for i in range(count):
            low, high, limit = phrases[i, _LOW], phrases[i, _HIGH], phrases[i, _LEAST + upper]
            posts[2 * i + upper] = post = posts[2 * i] if upper else (low + SPACING - 1) // SPACING
            width = min((high + SPACING - 1) // SPACING, len(array.signposts)) - post
            if upper and width > 0 and array.signposts[post] > limit:
                continue  # Most phrases are too rare to reach a signpost.
            searches[active, 0], searches[active, 1] = 2 * i + upper, width
            searches[active, 2] = limit - 1 + upper
            active += width > 0
        pass_keys(array.signposts, searches, active, posts)


@leaf
def _set_search(
    array: SuffixArray, searches: Integers, row: int, phrase: int, ends: int, low: int, width: int
) -> int:
    """Returns the next free row, which is the same if there is nothing to search."""
    place = np.uint64(row)
    searches[place, 0], searches[place, 1] = phrase, ends
    searches[place, 2], searches[place, 3] = low, width
    prefetch(array.positions.data, byte_of(array.positions, low + (width >> 1)))
    return row + (width > 0)


@leaf
def _pass_suffixes(
    array: SuffixArray,
    ids: Integers,
    phrases: Integers,
    searches: Integers,
    later: Integers,
    active: int,
) -> None:
    """Binary searches abreast, which leave their results in the phrases' _LOW and _HIGH.

    A search for both ends becomes two when it meets the phrase. There are few branches, since the
    processor could not predict them.
    """
    length, last = tokens_in_key(array.tokens.bits), signed(array.buckets[-1]) - 1
    while active:
        for i in range(active):
            searches[i, 4] = position = at(array.positions, searches[i, 2] + (searches[i, 3] >> 1))
            prefetch(array.tokens.data, byte_of(array.tokens, position + 1))
            prefetch(array.tokens.data, byte_of(array.tokens, position + length) + 7)
            if active <= FEW_SEARCHES and 2 < searches[i, 3] < SPACING:  # within a page or two
                for number in range(FORESEEN):
                    rank = min(later_probe(searches[i, 2], searches[i, 3], number), last)
                    prefetch(
                        array.tokens.data, byte_of(array.tokens, at(array.positions, rank) + 1)
                    )
        going = 0
        for i in range(active):
            phrase, ends, low = searches[i, 0], searches[i, 1], searches[i, 2]
            width, position, row = searches[i, 3], searches[i, 4], np.uint64(phrase)
            key = key_at(array.tokens, position, length, last)
            order = signed(key > phrases[row, _GREATEST]) - signed(key < phrases[row, _LEAST])
            if order | phrases[row, _IN_KEY] == 0:
                first, stop = phrases[row, _FIRST], phrases[row, _STOP]
                order = _compare(array.tokens, position + length, ids, first + length, stop)
            half, rest = width >> 1, (width - 1) >> 1
            splits = -signed((order == 0) & (ends == _BOTH))
            going = _set_search(array, later, going, phrase, _UPPER, low + half + 1, rest & splits)
            beyond = -signed(order < (ends == _UPPER))
            low += beyond & half + 1
            phrases[row, np.uint64(_LOW + (ends == _UPPER))] = low
            phrases[row, np.uint64(_LOW + (ends != _LOWER))] = low + (splits & half + 1)
            width = beyond & rest | ~beyond & half
            going = _set_search(array, later, going, phrase, ends - (splits & _UPPER), low, width)
        searches, later, active = later, searches, going


@kernel
def find_ranges(array: SuffixArray, ids: Integers, bounds: Integers) -> Integers:
    """For each phrase, the range of ranks that begin with its first SORTED_DEPTH tokens.

    Binary searches run among the signposts, and then among the suffixes between two of those. Many
    run abreast, so that their cache misses overlap.
    """
    ranges = np.zeros((len(bounds) - 1, 2), np.int64)
    abreast = min(len(ranges), _ABREAST)
    phrases, posts = np.empty((abreast, 8), np.int64), np.empty(2 * abreast, np.int64)
    searches = np.empty((2, 2 * abreast + 1, 5), np.int64)
    bits, number = array.tokens.bits, 0
    length = tokens_in_key(bits)
    while number < len(ranges):
        count = 0
        while count < abreast and number < len(ranges):
            first, stop = bounds[number], bounds[number + 1]
            if _may_occur(array, ids, first, stop):
                phrase = phrases[count]
                phrase[_LOW] = ranges[number, 0] = array.buckets[ids[first]]
                phrase[_HIGH] = ranges[number, 1] = array.buckets[ids[first] + 1]
                phrase[_LEAST], phrase[_GREATEST] = key_range(ids, first, stop, length, bits)
                phrase[_FIRST], phrase[_STOP] = first, min(stop, first + SORTED_DEPTH)
                phrase[_NUMBER], phrase[_IN_KEY] = number, stop - first - 1 <= length
                count += stop - first > 1
            number += 1
        _pass_signposts(array, phrases, count, posts, searches[0])
        active = 0
        for i in range(count):
            lower, upper = posts[2 * i] * SPACING, posts[2 * i + 1] * SPACING
            low = max(phrases[i, _LOW], lower - SPACING + 1)
            high = min(phrases[i, _HIGH], upper) if len(array.signposts) else phrases[i, _HIGH]
            phrases[i, _LOW] = phrases[i, _HIGH] = low
            if lower < upper and phrases[i, _IN_KEY]:
                phrases[i, _HIGH] = start = upper - SPACING + 1
                active = _set_search(array, searches[0], active, i, _LOWER, low, lower - low)
                active = _set_search(array, searches[0], active, i, _UPPER, start, high - start)
            else:
                active = _set_search(array, searches[0], active, i, _BOTH, low, high - low)
        _pass_suffixes(array, ids, phrases, searches[0], searches[1], active)
        for i in range(count):
            ranges[phrases[i, _NUMBER], 0] = phrases[i, _LOW]
            ranges[phrases[i, _NUMBER], 1] = phrases[i, _HIGH]
    return ranges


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
    vocabulary: Vocabulary, array: SuffixArray, phrases: bytes
) -> tuple[Integers, Integers | None]:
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
