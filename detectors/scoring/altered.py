"""A database's counts, altered in some way before they are weighed."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ngramdb.counts import UNKNOWN, Count, Counts, Match
from ngramdb.text import SENTENCE_END, SENTENCE_START

MOST_WEIGHT = 10
"""A use in a small domain counts as at most this many, so that one slip there is not a habit."""


class Altered:
    """`Counts` that answer as the corpus does, wherever a subclass does not."""

    def __init__(self, corpus: Counts) -> None:
        self._corpus = corpus

    def __getattr__(self, name: str) -> Any:
        if name.startswith("__"):  # Pickle asks before there is a corpus.
            raise AttributeError(name)
        return getattr(self._corpus, name)


class Leaning(Altered):
    """The counts as they would be if a domain were repeated until it was half of the corpus."""

    def __init__(self, corpus: Counts, domain: str) -> None:
        super().__init__(corpus)
        own, self._domain = corpus.domains[domain].tokens, domain
        self._more = min(max(corpus.size.tokens // max(own, 1) - 2, 0), MOST_WEIGHT - 1)
        self.size = replace(corpus.size, tokens=corpus.size.tokens + self._more * own)

    def occurrences(
        self, phrases: Sequence[Sequence[str]], domain: str | None = None
    ) -> NDArray[np.int64]:
        within = self._corpus.occurrences(phrases, self._domain).clip(min=0)
        return self._corpus.occurrences(phrases, domain) + self._more * within


class HeldOutCounts(Altered):
    """`Counts` as they would be without some sentences, which must be in the corpus.

    Like a count-only database, it knows occurrences, and not sentences or documents. Spellings
    and runs stay the whole corpus's.
    """

    def __init__(
        self, corpus: Counts, sentences: Sequence[Sequence[str]], domain: str | None = None
    ) -> None:
        super().__init__(corpus)
        self._sentences = [(SENTENCE_START, *forms, SENTENCE_END) for forms in sentences]
        self._domain = domain
        self._own: Counter[tuple[str, ...]] = Counter()
        self._counted_orders: set[int] = set()

    def occurrences(
        self, phrases: Sequence[Sequence[str]], domain: str | None = None
    ) -> NDArray[np.int64]:
        counts = self._corpus.occurrences(phrases, domain)
        remaining = np.maximum(counts - self._own_occurrences(phrases, domain), 0)
        return np.where(counts == UNKNOWN, UNKNOWN, remaining)

    def hits(self, queries: Sequence[str], domain: str | None = None) -> NDArray[np.int64]:
        return np.full(len(queries), UNKNOWN, dtype=np.int64)

    def count(self, query: str, domain: str | None = None) -> Count:
        whole = self._corpus.count(query, domain)
        occurrences = None
        if whole.occurrences is not None:
            occurrences = sum(match.occurrences for match in self.search(query, None, domain))
        return Count(query, whole.tokens, occurrences, None, None)

    def search(
        self, pattern: str, limit: int | None = 20, domain: str | None = None
    ) -> list[Match]:
        matches = self._corpus.search(pattern, None, domain)
        own = self._own_occurrences([match.tokens for match in matches], domain).tolist()
        remaining = [
            Match(match.tokens, match.occurrences - count)
            for match, count in zip(matches, own, strict=True)
            if match.occurrences > count
        ]
        return sorted(remaining, key=lambda match: -match.occurrences)[:limit]

    def _own_occurrences(
        self, phrases: Sequence[Sequence[str]], domain: str | None
    ) -> NDArray[np.int64]:
        if domain not in (None, self._domain):
            return np.zeros(len(phrases), dtype=np.int64)
        for order in set(map(len, phrases)) - self._counted_orders:
            self._counted_orders.add(order)
            for sentence in self._sentences:
                self._own.update(zip(*(sentence[skip:] for skip in range(order)), strict=False))
        own = self._own.get
        return np.array([own(tuple(phrase), 0) for phrase in phrases], dtype=np.int64)
