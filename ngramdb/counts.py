"""What a database answers, and the small protocol through which detectors ask."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

UNKNOWN = -1
"""Stands in a NumPy array for a count that the database cannot know. Unknown is never zero."""

Unit = Literal["occurrences", "sentences", "documents"]


@dataclass(frozen=True, slots=True)
class Count:
    """A query's count in each unit. None means that it does not apply or cannot be known."""

    query: str
    tokens: tuple[str, ...]
    occurrences: int | None
    sentences: int | None
    documents: int | None
    hint: str | None = None
    """A likely misunderstanding of the query language, or why the counts are unknown."""
    tagger: str | None = None
    """Where the tags came from, if the query used any."""


class Match(NamedTuple):
    """One distinct phrase that fits a pattern."""

    tokens: tuple[str, ...]
    occurrences: int

    @property
    def phrase(self) -> str:
        return " ".join(self.tokens)


@dataclass(frozen=True, slots=True)
class Size:
    """How much text a corpus or a domain holds. Sentence markers are not tokens."""

    tokens: int
    sentences: int | None
    documents: int | None

    @classmethod
    def of_all(cls, sizes: Sequence["Size"]) -> "Size":
        sentences, documents = (
            None if None in values else sum(filter(None, values))
            for values in ([size.sentences for size in sizes], [size.documents for size in sizes])
        )
        return cls(sum(size.tokens for size in sizes), sentences, documents)


class Counts(Protocol):
    """All that a detector may know of a corpus. `Database` implements it."""

    @property
    def language(self) -> str: ...

    @property
    def fingerprint(self) -> str: ...

    @property
    def size(self) -> Size: ...

    @property
    def domains(self) -> Mapping[str, Size]: ...

    @property
    def longest_phrase(self) -> int | None:
        """The most tokens that a phrase may have and still be counted. None is any number."""

    def cutoff(self, order: int) -> int:
        """The least count that is kept for phrases of this length: 1 where nothing is pruned."""

    def bound(self, tokens: Sequence[str]) -> int | None:
        """A number that an unknown phrase's count is under. None where even that is unknown."""

    def occurrences(
        self, phrases: Sequence[Sequence[str]], domain: str | None = None
    ) -> NDArray[np.int64]:
        """Count a batch of token sequences, with UNKNOWN where the database cannot know."""

    def hits(self, queries: Sequence[str], domain: str | None = None) -> NDArray[np.int64]:
        """Count the documents that match each query, with UNKNOWN as in `occurrences`."""

    def count(self, query: str, domain: str | None = None) -> Count: ...

    def search(
        self, pattern: str, limit: int | None = 20, domain: str | None = None
    ) -> list[Match]:
        """The phrases that fit a pattern, most frequent first. Pruned phrases are absent."""

    def spellings(self, words: Sequence[str]) -> list[Mapping[str, int]] | None:
        """How often each word is written with each choice of capitals, commonest first.

        A word that is absent or pruned has no spellings. None means that they were not counted.
        """

    def runs(self, domain: str) -> Mapping[str, int]:
        """The occurrences in a domain of each maximal run of function words, spaced by token."""
