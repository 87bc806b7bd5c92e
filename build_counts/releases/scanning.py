"""The n-grams of either kind of database, for export. An index has even the rarest."""

from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple, Protocol

import duckdb
import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from build_counts.releases.countonly.store import columns
from build_counts.releases.kneser_ney import Counted
from build_counts.settings import Budget
from build_counts.tables.scan import Corpus, join_vocabularies, scan
from build_counts.tables.scan_kernels import Ngrams
from ngramdb.sql import BY_DOMAIN, register_ngrams
from ngramdb.store import Manifest
from ngramdb.store.countonly import CountOnly

_ROWS = 1 << 19
_PARTITION_ROWS = 2_000_000


class Batch(NamedTuple):
    """N-grams of one order, as columns."""

    words: list[pa.Array]
    occurrences: pa.Array
    documents: pa.Array
    by_domain: pa.Array

    def phrases(self) -> pa.Array:
        return pc.binary_join_element_wise(*self.words, " ")


class Scanner(Protocol):
    """Orders may take turns, but each order's rows come sorted."""

    words: pa.Array
    """By id."""
    work: int
    """What a whole scan reports to `advance`."""

    def batches(self, min_counts: Sequence[int], advance: Callable[[int], None]) -> Iterator[Batch]:
        """The orders that `min_counts` covers, sorted by words."""

    def counted(self, orders: int, advance: Callable[[int], None]) -> Iterator[Counted]:
        """All the n-grams, sorted by ids."""


class IndexScanner:
    def __init__(self, folder: Path, manifest: Manifest, scratch: Path, budget: Budget) -> None:
        rows = min(budget.partition_rows, _PARTITION_ROWS)
        self._partitions = join_vocabularies(scratch, folder, manifest.segments, rows)
        self._corpus = Corpus(folder, manifest.segments, scratch)
        self.words = self._corpus.words.to_arrow()
        self.work = sum(partition.weight for partition in self._partitions)

    def batches(self, min_counts: Sequence[int], advance: Callable[[int], None]) -> Iterator[Batch]:
        for ngrams in self._scan(len(min_counts), min(min_counts[1:], default=1), advance):
            kept = np.flatnonzero(ngrams.occurrences >= min_counts[ngrams.words.shape[1] - 1])
            by_domain = self._by_domain(ngrams)
            for start in range(0, len(kept), _ROWS):
                rows = kept[start : start + _ROWS]
                words = [self.words.take(ids).cast(pa.string()) for ids in ngrams.words[rows].T]
                counts = pa.array(ngrams.occurrences[rows]), pa.array(ngrams.documents[rows])
                yield Batch(words, *counts, by_domain.take(rows))

    def counted(self, orders: int, advance: Callable[[int], None]) -> Iterator[Counted]:
        return ((ngrams.words, ngrams.occurrences) for ngrams in self._scan(orders, 1, advance))

    def _scan(self, orders: int, least: int, advance: Callable[[int], None]) -> Iterator[Ngrams]:
        for partition in self._partitions:
            yield from scan(self._corpus, partition, orders, least)
            advance(partition.weight)

    def _by_domain(self, ngrams: Ngrams) -> pa.Array:
        names = pa.array(self._corpus.domains, pa.string()).take(ngrams.domains)
        fields = [names, ngrams.domain_occurrences, ngrams.domain_documents]
        rows = pa.StructArray.from_arrays(fields, fields=list(BY_DOMAIN.value_type))
        return pa.ListArray.from_arrays(ngrams.starts, rows)


class CountOnlyScanner:
    def __init__(self, counts: CountOnly, connection: duckdb.DuckDBPyConnection) -> None:
        register_ngrams(counts, connection)
        counts.paging.expect_scan()
        self._trie, self._connection = counts.trie, connection
        self.words = counts.vocabulary.words.to_arrow()
        self.work = sum(self._trie.size(n) for n in range(1, self._trie.orders + 1))

    def batches(self, min_counts: Sequence[int], advance: Callable[[int], None]) -> Iterator[Batch]:
        for n, least in enumerate(min_counts, 1):
            words = columns("w", n)
            rows = self._connection.sql(
                f"SELECT {words}, occurrences, documents, by_domain FROM stored_ngrams "
                f"WHERE n = {n} AND occurrences >= {least} ORDER BY {words}"
            )
            for batch in rows.to_arrow_reader(_ROWS):
                *spelt, occurrences, documents, by_domain = batch.columns
                yield Batch(spelt, occurrences, documents, by_domain.cast(BY_DOMAIN))
                advance(len(batch))

    def counted(self, orders: int, advance: Callable[[int], None]) -> Iterator[Counted]:
        for n in range(1, orders + 1):
            for positions in self._trie.stretches(n, _ROWS):
                yield self._trie.ids_at(n, positions), self._trie.counts_at(n, positions)
                advance(len(positions))
