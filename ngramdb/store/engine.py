"""What stands behind a `Database`: the index of a corpus, or the counts of a count-only one."""

from collections.abc import Sequence
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from ngramdb.counts import Match, Unit
from ngramdb.query.syntax import Expression, Grouping, Spans
from ngramdb.store.index.scopes import Scope
from ngramdb.store.words.ranking import Tally
from ngramdb.store.words.vocabulary import Vocabulary


class Engine(Protocol):
    """Safe to share between threads. A `scope` names only domains that the manifest has."""

    def look_up(
        self, phrases: bytes, scope: Scope
    ) -> tuple[NDArray[np.int64], NDArray[np.int64] | None]:
        """Count folded phrases, as `lay_out` gives them.

        Also gives the numbers of some phrases: at least all that hold a word that the corpus lacks.
        None is quicker to return than an empty array.
        """

    def count(
        self, expression: Expression, units: Sequence[Unit], scope: Scope
    ) -> Sequence[int | None]:
        """The count in each unit. Only `Spans` are asked for their occurrences."""

    def search(self, spans: Spans, by: Grouping, limit: int | None, scope: Scope) -> list[Match]:
        """The matching phrases, most frequent first and then in the order of their tokens."""

    def successors(
        self, context: Sequence[str], scope: Scope, limit: int | None
    ) -> tuple[list[Tally], int]:
        """The tokens that follow a context, with their counts, and what all would add up to."""

    def vocabularies(self) -> list[Vocabulary]:
        """For a caller who will read them through."""

    def bound(self, tokens: Sequence[str]) -> int | None:
        """A number that a phrase's count is under if it is not stored, or None."""

    def caveat(self, spans: Spans, scope: Scope) -> str | None:
        """What `search` may have missed, in a sentence."""
