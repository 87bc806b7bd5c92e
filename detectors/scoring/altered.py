"""A database's counts, altered in some way before they are weighed."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ngramdb.counts import Counts

MOST_WEIGHT = 10
"""A use in a small domain counts as at most this many, so that one slip there is not a habit."""


class Altered:
    """`Counts` that answer as the corpus does, wherever a subclass does not."""

    def __init__(self, corpus: Counts) -> None:
        self._corpus = corpus

    def __getattr__(self, name: str) -> Any:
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
