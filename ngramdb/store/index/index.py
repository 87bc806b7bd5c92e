"""The engine of a database that has its text. No document spans two segments, so counts add up."""

import itertools
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ngramdb.counts import Match, Unit
from ngramdb.query.syntax import Expression, Pattern, Phrase
from ngramdb.store.index import matching
from ngramdb.store.index.layout import holders, sentence_starts
from ngramdb.store.index.segment import Segment, starts_of
from ngramdb.store.index.suffixes import Integers
from ngramdb.store.manifest import Manifest
from ngramdb.store.words.ranking import Tally, contenders, ranked
from ngramdb.store.words.vocabulary import Vocabulary, lay_out, spell


class Places(NamedTuple):
    """Where some spans lie. Everything is numbered from 0."""

    documents: NDArray[np.int64]
    """Rows of the documents table."""
    sentences: NDArray[np.int64]
    """Within the document."""
    tokens: NDArray[np.int64]
    """Within the sentence, whose start marker is -1."""
    lengths: NDArray[np.int64]


class Index:
    def __init__(self, folder: Path, manifest: Manifest) -> None:
        self.segments = [Segment(folder, record) for record in manifest.segments]
        self._rows_before = np.cumsum([0, *(record.documents for record in manifest.segments)])

    def look_up(self, phrases: bytes, domain: str | None) -> tuple[Integers, Integers | None]:
        if len(self.segments) == 1:
            return self.segments[0].look_up(phrases, domain)
        counts, lacking = self.segments[0].look_up(phrases, domain)
        for segment in self.segments[1:]:
            counts += segment.look_up(phrases, domain)[0]
        return counts, lacking

    def hits(self, conjunctions: Sequence[str], domain: str | None) -> Integers:
        """The documents that match each query, of folded tokens and AND. See `Segment.hits`."""
        phrases = lay_out("\n".join(conjunctions).replace(" AND ", "\n"))
        sizes = [query.count(" AND ") + 1 for query in conjunctions]
        queries = np.array([0, *itertools.accumulate(sizes)], np.int64)
        counts = self.segments[0].hits(phrases, queries, domain)
        for segment in self.segments[1:]:
            counts += segment.hits(phrases, queries, domain)
        return counts

    def count(self, expression: Expression, units: Sequence[Unit], domain: str | None) -> list[int]:
        by_segment = [segment.count(expression, units, domain) for segment in self.segments]
        return [sum(counts) for counts in zip(*by_segment, strict=True)]

    def search(self, spans: Phrase | Pattern, limit: int | None, domain: str | None) -> list[Match]:
        own_limit = limit if len(self.segments) == 1 else None
        return ranked([segment.tally(spans, own_limit, domain) for segment in self.segments], limit)

    def successors(
        self, context: Sequence[str], domain: str | None, limit: int | None
    ) -> tuple[list[Tally], int]:
        tallies, total = [], 0
        for segment in self.segments:
            ids, counts = segment.successors(context, domain)
            kept = contenders(counts, limit if len(self.segments) == 1 else None)
            words = spell(segment.vocabulary.words, ids[kept].reshape(-1, 1))
            tallies.append(Tally(words, counts[kept], is_sorted=True))
            total += int(counts.sum())
        return tallies, total

    def vocabularies(self) -> list[Vocabulary]:
        for segment in self.segments:
            segment.paging.expect_scan()
        return [segment.vocabulary for segment in self.segments]

    def bound(self, tokens: Sequence[str]) -> int:
        return 1

    def places(self, number: int, spans: NDArray[np.int64]) -> Places:
        """Of spans in the segment with this number."""
        layout, starts = self.segments[number].layout, starts_of(spans)
        documents = holders(layout, True, starts)
        sentences = holders(layout, False, starts) - holders(
            layout, False, layout.starts[documents]
        )
        tokens = (starts - sentence_starts(layout, starts)).astype(np.int64) - 1
        rows = self.document_numbers(number, documents)
        return Places(rows, sentences.astype(np.int64), tokens, spans & matching.LENGTH_MASK)

    def document_numbers(self, number: int, documents: NDArray[Any]) -> NDArray[np.int64]:
        """The rows in the documents table of a segment's documents."""
        return (
            self.segments[number].document_rows[documents].astype(np.int64)
            + self._rows_before[number]
        )

    def document_tokens(self) -> NDArray[np.int64]:
        """For each row of the documents table."""
        tokens = np.zeros(self._rows_before[-1], np.int64)
        for before, segment in zip(self._rows_before, self.segments, strict=False):
            segment.paging.expect_scan()
            tokens[before:][segment.document_rows] = segment.layout.sizes()[0]
        return tokens

    def caveat(self, spans: Phrase | Pattern, domain: str | None) -> None:
        """The index misses nothing."""

    def neighbours(
        self, spans: Phrase | Pattern, left: int, right: int, domain: str | None
    ) -> Counter[str]:
        """How many tokens of each word lie within a window of the spans."""
        totals: Counter[str] = Counter()
        for segment in self.segments:
            found = segment.spans(spans, domain)
            counts = matching.count_neighbours(segment.array, found, left, right)
            ids = np.flatnonzero(counts).astype(np.int32)
            words = spell(segment.vocabulary.words, ids.reshape(-1, 1)).strings()
            totals.update(dict(zip(words, counts[ids].tolist(), strict=True)))
        return totals
