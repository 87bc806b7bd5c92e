"""The engine of a database that has its text. No document spans two segments, so counts add up."""

import itertools
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ngramdb.counts import Match, Unit
from ngramdb.query.conditions import Attribute, Condition
from ngramdb.query.syntax import Expression, Grouping, Spans
from ngramdb.store.index.layout import holders, sentence_starts
from ngramdb.store.index.patterns import grouping, matching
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
        self.segments = [Segment(folder, record, manifest.language) for record in manifest.segments]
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

    def search(
        self, spans: Spans, by: Grouping, limit: int | None, domain: str | None
    ) -> list[Match]:
        own_limit = limit if len(self.segments) == 1 else None
        tallies = [grouping.tally(each, spans, by, own_limit, domain) for each in self.segments]
        return ranked(tallies, limit)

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

    def caveat(self, spans: Spans, domain: str | None) -> None:
        """The index misses nothing."""

    def tags(self) -> frozenset[str]:
        return frozenset(tag for each in self.segments for _, tag, _ in each.readings.table.tagset)

    def neighbours(
        self, spans: Spans, window: tuple[int, int], kind: Kind, domain: str | None
    ) -> tuple[Counter[str], int]:
        """The tokens of a kind within a window of the spans, and how many of any kind are."""
        totals, every = Counter[str](), 0
        for segment in self.segments:
            tags = NO_TAGS if kind == Kind() else segment.readings.tags
            found = segment.spans(spans, domain)
            counts = matching.count_neighbours(segment.array, tags, found, *window)
            every += int(counts.sum())
            if kind == Kind():
                totals.update(_named(segment.vocabulary.words, counts))
            else:
                totals.update(_named(*grouping.summed_by(segment, *kind, counts)))
        return totals, every

    def frequencies(self, values: Sequence[str], kind: Kind, domain: str | None) -> Integers:
        """How many tokens of a kind have each of some words, or lemmas."""
        if kind == Kind():
            return self.look_up(lay_out("\n".join(values)), domain)[0][: len(values)]
        totals = np.zeros(len(values), np.int64)
        for segment in self.segments:
            counts = np.append(grouping.word_list(segment, *kind, domain)[1], 0)
            totals += counts[segment.readings.lemma_ids(values).clip(max=len(counts) - 1)]
        return totals


def _named(words: Words, counts: Integers) -> dict[str, int]:
    ids = np.flatnonzero(counts).astype(np.int32)
    return dict(zip(spell(words, ids.reshape(-1, 1)).strings(), counts[ids].tolist(), strict=True))
