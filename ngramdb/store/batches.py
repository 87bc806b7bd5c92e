"""Batches as users hold them: lists, or columns of pandas, Arrow and NumPy."""

import itertools
from collections.abc import Callable, Iterable, Sequence
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from ngramdb.errors import QueryError
from ngramdb.store.engine import Engine
from ngramdb.store.index.scopes import Scope
from ngramdb.store.words.vocabulary import lay_out
from ngramdb.text.language import MARKERS, Language

Answer = TypeVar("Answer")

_MOST_REMEMBERED = 500_000
_SEQUENCES = frozenset([list, tuple])


def items_of(batch: Any, example: str) -> Sequence[Any]:
    if isinstance(batch, (list, tuple)):
        return batch
    if isinstance(batch, str | bytes) or not isinstance(batch, Iterable):
        raise QueryError(f"Give a list or a column, as in {example}.")
    if getattr(batch, "column_names", None) or hasattr(batch, "columns"):
        raise QueryError(f"Give one column of this table, or a list as in {example}.")
    for method in "to_pylist", "tolist", "to_list":
        if hasattr(batch, method):
            return getattr(batch, method)()
    return list(batch)


def each_text(batch: Any, example: str, answer: Callable[[str], Answer]) -> list[Answer]:
    """An error names the position of the item that caused it."""
    answers = []
    for position, item in enumerate(items_of(batch, example)):
        if not isinstance(item, str):
            raise _bad_item(position, item, "text. Drop or fill the missing values")
        try:
            answers.append(answer(item))
        except QueryError as error:
            raise QueryError(f"Item {position} of the batch: {error}") from error
    return answers


def _bad_item(position: int, item: Any, wanted: str) -> QueryError:
    return QueryError(f"Item {position} of the batch is {item!r:.60}, which is not {wanted}.")


class PhraseCounter:
    """Counts batches of token sequences. Threads may share one."""

    def __init__(self, language: Language) -> None:
        self._language, self._fold = language, language.fold
        self._whole: set[str] = set()
        """Tokens that have been seen to need no cutting."""

    def count(
        self, engine: Engine, phrases: Sequence[Sequence[str]], scope: Scope
    ) -> NDArray[np.int64]:
        """A word that is several tokens to us, such as "don't", is counted as those tokens.

        Raises TypeError for an item that is no sequence of tokens. `refuse_first_bad` names it.
        """
        if not phrases:
            return np.zeros(0, np.int64)
        counts, lacking = engine.look_up(self._laid_out(phrases), scope)
        if lacking is None:
            return counts
        missed = lacking[counts[lacking] <= 0].tolist()
        tokens = set(itertools.chain.from_iterable(map(phrases.__getitem__, missed)))
        if (new := tokens - self._whole) and (cuts := self._cuts(engine, list(new))):
            again = [i for i in missed if not cuts.keys().isdisjoint(phrases[i])]
            recut = [[part for t in phrases[i] for part in cuts.get(t, [t])] for i in again]
            counts[again] = self.as_given(engine, recut, scope)
        return counts

    def as_given(
        self, engine: Engine, phrases: Sequence[Sequence[str]], scope: Scope
    ) -> NDArray[np.int64]:
        if not len(phrases):
            return np.zeros(0, np.int64)
        return engine.look_up(self._laid_out(phrases), scope)[0]

    def _laid_out(self, phrases: Sequence[Sequence[str]]) -> bytes:
        if len(phrases) == 1 and type(phrases[0]) in _SEQUENCES:  # Every step shows in one call.
            return lay_out(self._fold(" ".join(phrases[0]).replace("\n", " ")))
        if not _SEQUENCES.issuperset(map(type, phrases)) and any(
            isinstance(phrase, str) for phrase in phrases
        ):
            raise TypeError
        lines = "\n".join(map(" ".join, phrases))
        if lines.count("\n") >= len(phrases):
            lines = "\n".join(" ".join(phrase).replace("\n", " ") for phrase in phrases)
        return lay_out(self._fold(lines))

    def _cuts(self, engine: Engine, tokens: list[str]) -> dict[str, list[str]]:
        """Our tokens for those words that the corpus lacks and that its tokeniser would change."""
        counts = self.as_given(engine, [(token,) for token in tokens], None)
        cuts = {}
        for token in itertools.compress(tokens, (counts <= 0).tolist()):
            folded, parts = self._fold(token), self._language.tokenize(token)
            if parts and parts != [folded] and folded not in (*MARKERS, "<unk>"):
                cuts[token] = parts
        if len(self._whole) > _MOST_REMEMBERED:
            self._whole = set()
        self._whole.update(set(tokens).difference(cuts))
        return cuts


def refuse_first_bad(phrases: Sequence[Any]) -> None:
    for position, phrase in enumerate(phrases):
        if isinstance(phrase, str):
            raise QueryError(
                f"Item {position} of the batch is a string. Give each phrase as its tokens, as in "
                '[("depends", "on")], or count strings with `frequencies`.'
            )
        if not (isinstance(phrase, Iterable) and all(isinstance(t, str) for t in phrase)):
            raise _bad_item(position, phrase, "a sequence of tokens")
