"""Sets of sentences or documents, as plain bitmaps.

Only frequent words have stored bitmaps. For any other word or phrase, marking the holders of its
range of suffixes takes about as long as reading a stored set would, and needs no disk.
"""

from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ngramdb.runtime.jit import kernel, leaf, popcount, prefetch, signed
from ngramdb.store.arrays.packed import Packed, at, byte_of, map_array
from ngramdb.store.index.layout import Layout, Numbers, document_at, holder_at
from ngramdb.store.index.suffixes import Integers, SuffixArray, find_ranges
from ngramdb.store.words.vocabulary import Vocabulary, encode

Bitmap = NDArray[np.int64]

_PREFETCHED = 128


class Postings(NamedTuple):
    words: Integers
    """Sorted ids."""
    bitmaps: Bitmap
    """A row for each of those words."""

    @classmethod
    def open(cls, folder: Path, unit: str, holders: int) -> "Postings":
        bitmaps = map_array(folder / f"{unit}-bitmaps", np.int64).reshape(-1, width_for(holders))
        return cls(map_array(folder / f"{unit}-words", np.int64), bitmaps)

    def row(self, word: int) -> Bitmap | None:
        place = self.words.searchsorted(word)
        return (
            self.bitmaps[place] if place < len(self.words) and self.words[place] == word else None
        )


def width_for(holders: int) -> int:
    return (holders >> 6) + 1


def from_flags(flags: NDArray[np.bool_]) -> Bitmap:
    padded = np.append(flags, np.zeros(64 * width_for(len(flags)) - len(flags), np.bool_))
    return np.packbits(padded, bitorder="little").view(np.int64)


def contains(bitmap: Bitmap, numbers: Numbers) -> NDArray[np.bool_]:
    return (bitmap[numbers >> 6] >> (numbers & 63) & 1).astype(np.bool_)


def size(bitmap: Bitmap) -> int:
    return int(np.bitwise_count(bitmap.view(np.uint64)).sum())


@leaf
def _set(bitmap: Bitmap, number: int) -> None:
    bitmap[np.uint64(number >> 6)] |= 1 << (number & 63)


@leaf
def _intersect(bitmap: Bitmap, other: Bitmap) -> None:
    for i in range(len(bitmap)):
        bitmap[i] &= other[i]


@kernel
def mark(layout: Layout, by_document: bool, positions: Numbers, width: int) -> Bitmap:
    bitmap = np.zeros(width, np.int64)
    for position in positions:
        _set(bitmap, holder_at(layout, by_document, signed(position)))
    return bitmap


@kernel
def count_holders(layout: Layout, by_document: bool, positions: Numbers, width: int) -> int:
    """The size of `mark`'s bitmap, in a time that does not depend on its width."""
    numbers = np.empty(len(positions), np.uint32)
    bitmap = np.empty(width, np.int64)
    for i in range(len(positions)):
        numbers[i] = holder_at(layout, by_document, signed(positions[i]))
    for number in numbers:
        bitmap[number >> 6] = 0
    distinct = 0
    for number in numbers:
        distinct += ~bitmap[number >> 6] >> (number & 63) & 1
        _set(bitmap, signed(number))
    return distinct


@kernel
def find_sets(
    vocabulary: Vocabulary, array: SuffixArray, posted: Integers, phrases: bytes
) -> tuple[Integers, Integers, int]:
    """Each phrase's range of ranks, its place in `posted` or -1, and the widest range with none."""
    ids, bounds = encode(vocabulary, phrases)
    ranges = find_ranges(array, ids, bounds)
    rows = np.empty(len(ranges), np.int64)
    widest = 0
    for phrase in range(len(ranges)):
        word = ids[bounds[phrase]] if bounds[phrase + 1] - bounds[phrase] == 1 else -1
        row, width = 0, len(posted)
        while width > 1:
            row += (width >> 1) * (posted[row + (width >> 1)] <= word)
            width -= width >> 1
        rows[phrase] = row if width and posted[row] == word else -1
        if rows[phrase] < 0:
            widest = max(widest, ranges[phrase, 1] - ranges[phrase, 0])
    return ranges, rows, widest


@kernel
def count_conjunctions(
    positions: Packed,
    layout: Layout,
    postings: Postings,
    within: Bitmap,
    ranges: Integers,
    rows: Integers,
    bounds: Integers,
) -> Integers:
    """For each query, how many of the documents `within` hold all its phrases.

    Query `q` has the phrases from `bounds[q]` on. Each has a range of ranks, and a row of
    `postings` or -1.
    """
    counts = np.zeros(len(bounds) - 1, np.int64)
    common, marked = np.empty(len(within), np.int64), np.empty(len(within), np.int64)
    for query in range(len(counts)):
        possible = True
        for phrase in range(bounds[query], bounds[query + 1]):
            possible &= ranges[phrase, 1] > ranges[phrase, 0]
            if rows[phrase] < 0:
                prefetch(positions.data, byte_of(positions, ranges[phrase, 0]))
            else:  # so that the bitmaps arrive together
                for i in range(0, min(len(within), _PREFETCHED), 8):
                    prefetch(postings.bitmaps, rows[phrase] * len(within) + i)
        if not possible:
            continue
        for i in range(len(within)):
            common[i] = within[i]
        for phrase in range(bounds[query], bounds[query + 1]):
            if rows[phrase] >= 0:
                _intersect(common, postings.bitmaps[rows[phrase]])
                continue
            for i in range(len(marked)):
                marked[i] = 0
            for rank in range(ranges[phrase, 0], ranges[phrase, 1]):
                _set(marked, document_at(layout, at(positions, rank)))
            _intersect(common, marked)
        total = 0
        for i in range(len(common)):
            total += popcount(common[i])
        counts[query] = total
    return counts


@kernel
def count_by_domain(positions: Packed, layout: Layout, domains: int, ranges: Integers) -> Integers:
    """For each range, how many of its suffixes lie in each domain."""
    counts = np.zeros((len(ranges), domains), np.int64)
    for phrase in range(len(ranges)):
        for rank in range(ranges[phrase, 0], ranges[phrase, 1]):
            counts[phrase, layout.domains[document_at(layout, at(positions, rank))]] += 1
    return counts
