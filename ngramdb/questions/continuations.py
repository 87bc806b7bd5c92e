"""The next word after the longest end of a phrase that the corpus has, as infini-gram finds it."""

import bisect
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ngramdb.questions.rows import Table
from ngramdb.store.engine import Engine
from ngramdb.store.index.scopes import Scope
from ngramdb.store.words.ranking import in_order
from ngramdb.store.words.vocabulary import Words, lay_out
from ngramdb.text.language import SENTENCE_END


class Continuation(NamedTuple):
    word: str
    occurrences: int
    probability: float
    context: str
    """The tokens that it follows. With none, the distribution is that of all words."""


class Distribution(Table[Continuation]):
    """Likeliest first. Much of the vocabulary follows "the", so rows are made as they are read."""

    columns = Continuation._fields

    def __init__(self, words: Words, counts: NDArray[np.int64], total: int, context: str) -> None:
        self._words, self._counts, self._total = words, counts, total
        self.context = context

    def __len__(self) -> int:
        return len(self._counts)

    def __getitem__(self, index: Any) -> Any:
        chosen = range(len(self))[index]
        if isinstance(chosen, range):
            return [self[number] for number in chosen]
        return self._row(self._words.word(chosen), int(self._counts[chosen]))

    def __iter__(self) -> Iterator[Continuation]:
        return map(self._row, self._words.strings(), self._counts.tolist())

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Sequence) and list(self) == list(other)

    def __repr__(self) -> str:
        return f"<{len(self):,} words after {self.context!r}: {self[:3]}>"

    def _row(self, word: str, count: int) -> Continuation:
        return Continuation(word, count, count / self._total, self.context)


def find_continuations(
    engine: Engine, tokens: Sequence[str], limit: int | None, scope: Scope
) -> Distribution:
    def is_known(start: int) -> bool:
        if SENTENCE_END in tokens[start:]:
            return False
        return bool(engine.look_up(lay_out(" ".join(tokens[start:])), scope)[0][0] > 0)

    # The corpus has every end of what it has, so the longest can be found by halving.
    longest = bisect.bisect_left(range(len(tokens)), True, key=is_known)
    for start in range(longest, len(tokens) + 1):  # Pruned counts may know of nothing after it.
        tallies, total = engine.successors(tokens[start:], scope, limit)
        if total:
            break
    return Distribution(*in_order(tallies, limit), total, " ".join(tokens[start:]))
