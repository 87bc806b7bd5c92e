"""The engine of a database that has its text. No document spans two segments, so counts add up."""

import itertools
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from ngramdb.counts import Match, Unit
from ngramdb.index import matching
from ngramdb.index.segment import Segment
from ngramdb.index.vocabulary import lay_out, spell
from ngramdb.manifest import Manifest
from ngramdb.query.syntax import Expression, Pattern, Phrase
from ngramdb.ranking import ranked


class Index:
    def __init__(self, folder: Path, manifest: Manifest) -> None:
        self.segments = [Segment(folder, record) for record in manifest.segments]

    def occurrences(self, phrases: NDArray[np.uint8], domain: str | None) -> NDArray[np.int64]:
        counts = self.segments[0].occurrences(phrases, domain)
        for segment in self.segments[1:]:
            counts += segment.occurrences(phrases, domain)
        return counts

    def hits(self, conjunctions: Sequence[Sequence[str]], domain: str | None) -> NDArray[np.int64]:
        """The documents that hold all the phrases of each query. See `Segment.hits`."""
        phrases = lay_out("\n".join(itertools.chain.from_iterable(conjunctions)))
        queries = np.cumsum([0, *map(len, conjunctions)])
        return np.sum([segment.hits(phrases, queries, domain) for segment in self.segments], axis=0)

    def count(self, expression: Expression, units: Sequence[Unit], domain: str | None) -> list[int]:
        by_segment = [segment.count(expression, units, domain) for segment in self.segments]
        return [sum(counts) for counts in zip(*by_segment, strict=True)]

    def search(self, spans: Phrase | Pattern, limit: int | None, domain: str | None) -> list[Match]:
        own_limit = limit if len(self.segments) == 1 else None
        return ranked([segment.tally(spans, own_limit, domain) for segment in self.segments], limit)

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
