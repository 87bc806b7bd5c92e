"""The engine of a database that has its text. No document spans two segments, so counts add up."""

import functools
import itertools
from collections import Counter
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ngramdb.counts import Match, Unit
from ngramdb.query.conditions import Attribute, Condition
from ngramdb.query.syntax import Expression, Grouping, Spans
from ngramdb.store.index.layout import holders, sentence_starts
from ngramdb.store.index.patterns import grouping, matching
from ngramdb.store.index.scopes import Scope
from ngramdb.store.index.segment import Segment, starts_of
from ngramdb.store.index.suffixes import Integers
from ngramdb.store.manifest import Manifest
from ngramdb.store.tags.planes import NO_TAGS
from ngramdb.store.words.ranking import Tally, contenders, ranked
from ngramdb.store.words.vocabulary import Vocabulary, Words, lay_out, spell


class Places(NamedTuple):
    """Where some spans lie. Everything is numbered from 0."""

    documents: NDArray[np.int64]
    """Rows of the documents table."""
    sentences: NDArray[np.int64]
    """Within the document."""
    tokens: NDArray[np.int64]
    """Within the sentence, whose start marker is -1."""
    lengths: NDArray[np.int64]


class Kind(NamedTuple):
    """Which tokens to count, and what to tell them apart by."""

    attribute: Attribute = "word"
    condition: Condition | None = None


class Index:
    def __init__(self, folder: Path, manifest: Manifest) -> None:
        self._rows_before = np.cumsum([0, *(record.documents for record in manifest.segments)])
        self.segments = [
            Segment(folder, record, manifest.language, first_row)
            for record, first_row in zip(
                manifest.segments, self._rows_before.tolist(), strict=False
            )
        ]

    def look_up(self, phrases: bytes, scope: Scope) -> tuple[Integers, Integers | None]:
        if len(self.segments) == 1:
            return self.segments[0].look_up(phrases, scope)
        counts, lacking = self.segments[0].look_up(phrases, scope)
        for segment in self.segments[1:]:
            counts += segment.look_up(phrases, scope)[0]
        return counts, lacking

    def hits(self, conjunctions: Sequence[str], scope: Scope) -> Integers:
        """The documents that match each query, of folded tokens and AND. See `Segment.hits`."""
        phrases = lay_out("\n".join(conjunctions).replace(" AND ", "\n"))
        sizes = [query.count(" AND ") + 1 for query in conjunctions]
        queries = np.array([0, *itertools.accumulate(sizes)], np.int64)
        counts = self.segments[0].hits(phrases, queries, scope)
        for segment in self.segments[1:]:
            counts += segment.hits(phrases, queries, scope)
        return counts

    def count(self, expression: Expression, units: Sequence[Unit], scope: Scope) -> list[int]:
        by_segment = [segment.count(expression, units, scope) for segment in self.segments]
        return [sum(counts) for counts in zip(*by_segment, strict=True)]

    def search(self, spans: Spans, by: Grouping, limit: int | None, scope: Scope) -> list[Match]:
        own_limit = limit if len(self.segments) == 1 else None
        tallies = [grouping.tally(each, spans, by, own_limit, scope) for each in self.segments]
        return ranked(tallies, limit)

    def successors(
        self, context: Sequence[str], scope: Scope, limit: int | None
    ) -> tuple[list[Tally], int]:
        tallies, total = [], 0
        for segment in self.segments:
            ids, counts = segment.successors(context, scope)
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

    @functools.cached_property
    def document_sizes(self) -> Integers:
        """The tokens over the sentences, for each row of the documents table."""
        return self.by_row(lambda segment: np.array(segment.layout.sizes()))

    @functools.cached_property
    def document_marks(self) -> NDArray[np.uint64]:
        from ngramdb.store.index.marks import document_marks

        return self.by_row(
            lambda each: document_marks(
                each.array.tokens, each.vocabulary.words, each.layout.starts
            )
        ).view(np.uint64)

    def by_row(self, by_document: Callable[[Segment], Integers]) -> Integers:
        """Values by document of each segment, for each row of the documents table. A row whose
        document has no tokens gets zeros."""
        columns = []
        for segment in self.segments:
            segment.paging.expect_scan()
            values = by_document(segment)
            columns.append(np.zeros((*values.shape[:-1], segment.record.documents), np.int64))
            columns[-1][..., segment.document_rows] = values
        return np.concatenate(columns, axis=-1)

    def caveat(self, spans: Spans, scope: Scope) -> None:
        """The index misses nothing."""

    def tags(self) -> frozenset[str]:
        return frozenset(tag for each in self.segments for _, tag, _ in each.readings.table.tagset)

    def neighbours(
        self, spans: Spans, window: tuple[int, int], kind: Kind, scope: Scope
    ) -> tuple[Counter[str], int]:
        """The tokens of a kind within a window of the spans, and how many of any kind are."""
        totals, every = Counter[str](), 0
        for segment in self.segments:
            tags = NO_TAGS if kind == Kind() else segment.readings.tags
            found = segment.spans(spans, scope)
            counts = matching.count_neighbours(segment.array, tags, found, *window)
            every += int(counts.sum())
            if kind == Kind():
                totals.update(_named(segment.vocabulary.words, counts))
            else:
                totals.update(_named(*grouping.summed_by(segment, *kind, counts)))
        return totals, every

    def frequencies(self, values: Sequence[str], kind: Kind, scope: Scope) -> Integers:
        """How many tokens of a kind have each of some words, or lemmas."""
        if kind == Kind():
            return self.look_up(lay_out("\n".join(values)), scope)[0][: len(values)]
        totals = np.zeros(len(values), np.int64)
        for segment in self.segments:
            counts = np.append(grouping.word_list(segment, *kind, scope)[1], 0)
            totals += counts[segment.readings.lemma_ids(values).clip(max=len(counts) - 1)]
        return totals


def _named(words: Words, counts: Integers) -> dict[str, int]:
    ids = np.flatnonzero(counts).astype(np.int32)
    return dict(zip(spell(words, ids.reshape(-1, 1)).strings(), counts[ids].tolist(), strict=True))
