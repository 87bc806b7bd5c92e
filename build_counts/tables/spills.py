"""The table merge, for a corpus whose segments do not fit in memory together.

A partition's suffixes point all over their segment's tokens. If each partition read every segment,
the reads would grow with the square of the corpus. So each segment is read once, and spilled as one
piece for each partition. A piece holds all that its partition needs, down to the words' spellings.
"""

import os
import threading
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from build_counts.settings import Budget, Counting
from build_counts.tables import scan, scan_kernels
from build_counts.tables.scan import Corpus, Partition, Source
from build_counts.tables.scan_kernels import Ids, Ngrams, Suffixes
from ngramdb.runtime import advance
from ngramdb.store.arrays import write_array
from ngramdb.store.words import ABSENT, PADDING, Words, spell

_PIECES, _STARTS = "pieces", "starts"


class _Piece(NamedTuple):
    ids: Ids
    """The corpus-wide ids of its distinct words, in no order. ABSENT may be among them."""
    text: NDArray[np.uint8]
    lengths: NDArray[Any]
    """Of each word's spelling in `text`."""
    words: NDArray[Any]
    """As places in `ids`: each row's word, or what each suffix does not share with the last."""
    columns: NDArray[Any]
    """Each row's domain, and then its two counts or its suffix's `shared` and `repeated`."""


def spill_segment(
    folder: Path,
    corpus: Corpus,
    number: int,
    partitions: Sequence[Partition],
    order: int,
    budget: Budget,
) -> None:
    source, domains = corpus.segment(number), len(corpus.domains)
    starts, writing = np.zeros(len(partitions), np.int64), threading.Lock()
    with (folder / _PIECES).open("wb") as file, ThreadPoolExecutor(budget.threads) as pool:

        def spill(place: int) -> int:
            piece = _cut_piece(source, partitions[place], order, domains)
            with writing:
                starts[place] = file.tell()
                for array in piece:
                    np.lib.format.write_array_header_1_0(
                        file, np.lib.format.header_data_from_array_1_0(array)
                    )
                    file.write(array.data)  # Unlike `np.save`, this reports a full disk as such.
            return piece.columns.shape[1] * (not partitions[place].unigrams)

        for size in pool.map(spill, range(len(partitions))):
            advance(size)
    write_array(folder / _STARTS, starts)


def _cut_piece(source: Source, partition: Partition, order: int, domains: int) -> _Piece:
    if partition.unigrams:
        counts = scan.count_words([source], partition, domains)
        rows, in_domains = np.nonzero(counts[:, :, 0])
        words = (rows + partition.first).astype(np.int32)
        columns = np.vstack([in_domains, counts[rows, in_domains].T])
    else:
        suffixes = scan.gather(source, partition, order)
        words, columns = scan_kernels.drop_shared(suffixes), np.vstack(suffixes[1:])
    coded = pa.array(words).dictionary_encode()
    ids = coded.dictionary.to_numpy()
    own = np.where(ids == ABSENT, ABSENT, source.ids.searchsorted(ids)).astype(np.int32)
    text, offsets = spell(source.segment.vocabulary.words, own.reshape(-1, 1))
    numbers = np.diff(offsets), coded.indices.to_numpy(), columns
    return _Piece(ids, text[:-PADDING], *map(_narrowed, numbers))


def _narrowed(numbers: NDArray[Any]) -> NDArray[Any]:
    return np.ascontiguousarray(numbers, np.min_scalar_type(numbers.max(initial=0)))


def scan_spills(
    spills: Sequence[Path], place: int, partition: Partition, domains: int, counting: Counting
) -> tuple[Words, Iterator[Ngrams]]:
    """The words of the partition at `place` in the plan, and its n-grams as ids of those."""
    pieces = [_read_piece(spill, place) for spill in spills]
    words, renumbered = _join_words(pieces)

    def words_of(number: int) -> Ids:
        return renumbered[number].take(pieces[number].words)

    def suffixes_of(number: int) -> Suffixes:
        columns = pieces[number].columns
        suffixes = scan.allocate(columns.shape[1], counting.max_order)
        suffixes.domains[:], suffixes.shared[:], suffixes.repeated[:] = columns
        scan_kernels.restore_shared(words_of(number), suffixes)
        return suffixes

    if partition.unigrams:
        counts = np.zeros((words.size, domains, 2), np.int64)
        for number, piece in enumerate(pieces):
            counts[words_of(number), piece.columns[0]] += piece.columns[1:].T
        return words, iter([scan.unigrams(counts, 0)])
    suffixes = scan.merge(suffixes_of, range(len(pieces)))
    return words, scan.count_orders(suffixes, counting.min_count, domains)


def _read_piece(spill: Path, place: int) -> _Piece:
    with (spill / _STARTS).open("rb") as starts, (spill / _PIECES).open("rb") as file:
        if hasattr(os, "posix_fadvise"):  # Reading ahead would fetch other partitions' pieces.
            for each in starts, file:
                os.posix_fadvise(each.fileno(), 0, 0, os.POSIX_FADV_RANDOM)
        starts.seek(8 * place)
        file.seek(int.from_bytes(starts.read(8), "little"))
        return _Piece(*(np.lib.format.read_array(file) for _ in _Piece._fields))


def _join_words(pieces: Sequence[_Piece]) -> tuple[Words, list[Ids]]:
    """All the pieces' words in order, and for each piece the new ids of its own."""
    ids = np.concatenate([np.full(1, ABSENT, np.int32), *(piece.ids for piece in pieces)])
    _, firsts, places = np.unique(ids, return_index=True, return_inverse=True)
    text = np.concatenate([*(piece.text for piece in pieces), np.zeros(PADDING, np.uint8)])
    lengths = np.concatenate([np.zeros(2, np.uint8), *(piece.lengths for piece in pieces)])
    spellings = Words(text, np.cumsum(lengths, dtype=np.int64))
    words = spell(spellings, firsts[1:].astype(np.int32).reshape(-1, 1))
    cuts = np.cumsum([len(piece.ids) for piece in pieces[:-1]], dtype=np.int64)
    return words, np.split((places[1:] - 1).astype(np.int32), cuts)  # ABSENT sorted first
