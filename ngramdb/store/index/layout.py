"""Which sentence, document and domain each position lies in. Empty documents are left out."""

from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ngramdb.runtime.jit import kernel, leaf, popcount, signed
from ngramdb.store.arrays.packed import MapArray, map_array, write_array

Numbers = NDArray[np.uint32]

_HINTS_A_DOCUMENT = 8
_FILES = {
    "sentence-ranks": np.int64,
    "document-starts": np.uint32,
    "document-hints": np.uint32,
    "document-domains": np.uint16,
}


class Layout(NamedTuple):
    ranks: NDArray[np.int64]
    """For each 32 positions, a bit for each sentence start, under the number of earlier starts."""
    starts: Numbers
    """Each document's first position, and then the end."""
    hints: Numbers
    """The document at every 2**shift-th position. Few enough to stay in the processor's cache."""
    domains: NDArray[np.uint16]
    shift: int

    @classmethod
    def open(cls, folder: Path, mapped: MapArray = map_array) -> "Layout":
        ranks, starts, hints, domains = (mapped(folder / n, kind) for n, kind in _FILES.items())
        return cls(ranks, starts, hints, domains, _shift(starts))

    @classmethod
    def write(
        cls, folder: Path, openings: Numbers, starts: Numbers, domains: NDArray[np.uint16]
    ) -> "Layout":
        """`openings` are where the sentences begin, and `starts` where the documents do."""
        hinted = np.arange(0, starts[-1], 1 << _shift(starts), dtype=np.uint32)
        hints = starts.searchsorted(hinted, "right") - 1
        arrays = _make_ranks(openings, int(starts[-1])), starts, hints, domains
        for (name, kind), array in zip(_FILES.items(), arrays, strict=True):
            write_array(folder / name, np.asarray(array, kind))
        return cls.open(folder)

    def first_sentences(self) -> Numbers:
        """Each document's first sentence, and then the number of sentences."""
        return holders(self, False, self.starts)

    def sentences_between(self, low: int, high: int) -> Numbers:
        """Where the sentences begin that do so from `low` and before `high`."""
        bits = self.ranks[low >> 5 : (high >> 5) + 1].astype("<u4").view(np.uint8)
        starts = np.flatnonzero(np.unpackbits(bits, bitorder="little")) + (low >> 5 << 5)
        return starts[(low <= starts) & (starts < high)].astype(np.uint32)

    def sizes(self) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
        """Each document's tokens, without the markers, and its sentences."""
        sentences = np.diff(self.first_sentences()).astype(np.int64)
        return np.diff(self.starts) - 2 * sentences, sentences


def _shift(starts: Numbers) -> int:
    return max(5, (int(starts[-1]) // (len(starts) * _HINTS_A_DOCUMENT)).bit_length())


@kernel
def _make_ranks(starts: Numbers, end: int) -> NDArray[np.int64]:
    """The end counts as a start, so that its rank is the number of sentences."""
    ranks = np.zeros((end >> 5) + 1, np.int64)
    ranks[end >> 5] = 1 << (end & 31)
    for start in starts:
        ranks[start >> 5] |= 1 << (start & 31)
    before = 0
    for i in range(len(ranks)):
        here = popcount(ranks[i])
        ranks[i] |= before << 32
        before += here
    return ranks


@leaf
def sentence_at(layout: Layout, position: int) -> int:
    entry = layout.ranks[np.uint64(position >> 5)]
    return (entry >> 32) + popcount(entry & ((2 << (position & 31)) - 1)) - 1


@leaf
def document_at(layout: Layout, position: int) -> int:
    document = signed(layout.hints[np.uint64(position >> layout.shift)])
    document += layout.starts[np.uint64(document + 1)] <= position  # usually enough, and no branch
    while layout.starts[np.uint64(document + 1)] <= position:
        document += 1
    return document


@leaf
def holder_at(layout: Layout, by_document: bool, position: int) -> int:
    return document_at(layout, position) if by_document else sentence_at(layout, position)


@kernel
def holders(layout: Layout, by_document: bool, positions: Numbers) -> Numbers:
    """The document, or else the sentence, of each position."""
    numbers = np.empty(len(positions), np.uint32)
    for i in range(len(positions)):
        numbers[i] = holder_at(layout, by_document, signed(positions[i]))
    return numbers


@kernel
def in_domain(layout: Layout, domain: int, positions: Numbers) -> NDArray[np.bool_]:
    found = np.empty(len(positions), np.bool_)
    for i in range(len(positions)):
        found[i] = layout.domains[document_at(layout, signed(positions[i]))] == domain
    return found


@kernel
def sentence_starts(layout: Layout, positions: Numbers) -> Numbers:
    """Where the sentence of each position begins."""
    starts = np.empty(len(positions), np.uint32)
    for i in range(len(positions)):
        block = signed(positions[i]) >> 5
        bits = layout.ranks[block] & ((2 << (signed(positions[i]) & 31)) - 1)
        while not bits:
            block -= 1
            bits = layout.ranks[block] & 0xFFFFFFFF
        highest = 31
        while not bits >> highest:
            highest -= 1
        starts[i] = 32 * block + highest
    return starts


@kernel
def sentence_lengths(layout: Layout, starts: Numbers) -> NDArray[np.int64]:
    """The tokens between the markers of the sentences that begin at these positions."""
    lengths = np.empty(len(starts), np.int64)
    for i in range(len(starts)):
        block = signed(starts[i]) >> 5
        bits = layout.ranks[block] & 0xFFFFFFFF & -(2 << (signed(starts[i]) & 31))
        while not bits:
            block += 1
            bits = layout.ranks[block] & 0xFFFFFFFF
        lengths[i] = 32 * block + popcount(~bits & (bits - 1)) - signed(starts[i]) - 2
    return lengths
