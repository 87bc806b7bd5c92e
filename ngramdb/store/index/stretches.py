"""For each token of a text, the longest phrase from there on that a segment has.

The suffix that shares most with a phrase stands next to where the phrase would be sorted, and a
binary search visits both of those neighbours. So one search gives the length, up to SORTED_DEPTH.
A text holds no markers, so no comparison runs past the end of a stored sentence.
"""

import numpy as np

from ngramdb.runtime.jit import kernel, leaf, prefetch, signed
from ngramdb.store.arrays.packed import at, byte_of
from ngramdb.store.index.layout import Layout, document_at
from ngramdb.store.index.suffixes import SORTED_DEPTH, Integers, SuffixArray, find_ranges
from ngramdb.store.words.vocabulary import ABSENT

_ABREAST = 64
_MOST_SAMPLED = 256
"""Of a frequent stretch, only this many occurrences are looked at for its documents."""


@leaf
def _shared(array: SuffixArray, position: int, ids: Integers, first: int, stop: int) -> int:
    length = 0
    while first + length < stop and at(array.tokens, position + length) == ids[first + length]:
        length += 1
    return length


@kernel
def match_lengths(array: SuffixArray, ids: Integers, stops: Integers) -> Integers:
    """`stops` says where each token's sentence ends. Many searches run abreast."""
    lengths = np.zeros(len(ids), np.int64)
    starts, lows, widths, probes = np.empty((4, _ABREAST), np.int64)
    active = token = 0
    while active or token < len(ids):
        while active < _ABREAST and token < len(ids):
            if ids[token] != ABSENT:
                starts[active], lows[active] = token, array.buckets[ids[token]]
                widths[active] = signed(array.buckets[ids[token] + 1]) - lows[active]
                active += widths[active] > 0
            token += 1
        for i in range(active):
            probes[i] = at(array.positions, lows[i] + (widths[i] >> 1))
            prefetch(array.tokens.data, byte_of(array.tokens, probes[i]))
        going = 0
        for i in range(active):
            first, half = starts[i], widths[i] >> 1
            stop = min(stops[first], first + SORTED_DEPTH)
            length = _shared(array, probes[i], ids, first, stop)
            lengths[first] = max(lengths[first], length)
            if first + length < stop:
                beyond = at(array.tokens, probes[i] + length) < ids[first + length]
                low, width = lows[i] + beyond * (half + 1), half - beyond * (1 - (widths[i] & 1))
                prefetch(array.positions.data, byte_of(array.positions, low + (width >> 1)))
                starts[going], lows[going], widths[going] = first, low, width
                going += width > 0
        active = going
    return lengths


@kernel
def extend(array: SuffixArray, ids: Integers, stops: Integers, lengths: Integers) -> None:
    """Carry on the matches that reached SORTED_DEPTH, by trying each place where they occur."""
    reach = 0  # The end of the match from the token before. This token's is at least as far.
    for first in range(len(ids)):
        if lengths[first] < SORTED_DEPTH:
            continue
        reach = max(reach, first + SORTED_DEPTH)
        # A longer match would hold the SORTED_DEPTH tokens that end with the one at `reach`.
        if reach < stops[first] and lengths[reach + 1 - SORTED_DEPTH] >= SORTED_DEPTH:
            low, high = find_ranges(array, ids, np.array([first, first + SORTED_DEPTH]))[0]
            for rank in range(low, high):
                position = at(array.positions, rank)
                further = position + reach - first
                if further < array.buckets[-1] and at(array.tokens, further) == ids[reach]:
                    reach = max(reach, first + _shared(array, position, ids, first, stops[first]))
                    if reach == stops[first]:
                        break
        lengths[first] = reach - first


@kernel
def attest(
    array: SuffixArray, layout: Layout, ids: Integers, bounds: Integers, most: int
) -> tuple[Integers, Integers]:
    """Each phrase's occurrences, and up to `most` documents that hold it, padded with ABSENT."""
    ranges = find_ranges(array, ids, bounds)
    counts = ranges[:, 1] - ranges[:, 0]
    documents = np.full((len(counts), most), ABSENT, np.int64)
    for phrase in range(len(counts)):
        first, stop = bounds[phrase], bounds[phrase + 1]
        long, found = stop - first > SORTED_DEPTH, 0
        for rank in range(ranges[phrase, 0], ranges[phrase, 1]):
            position = at(array.positions, rank)
            if long and _shared(array, position, ids, first, stop) < stop - first:
                counts[phrase] -= 1
            elif found < most:
                document, fresh = document_at(layout, position), True
                for earlier in range(found):
                    fresh &= documents[phrase, earlier] != document
                if fresh:
                    documents[phrase, found] = document
                    found += 1
            if not long and (found == most or rank - ranges[phrase, 0] >= _MOST_SAMPLED):
                break
    return counts, documents
