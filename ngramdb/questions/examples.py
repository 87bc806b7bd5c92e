"""Matches shown in the sentences as they were written."""

import bisect
import functools
import itertools
import random
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple, get_args

import numpy as np

from ngramdb.errors import QueryError
from ngramdb.query.capitals import Capitals
from ngramdb.query.syntax import Expression
from ngramdb.store.documents import DocumentTable
from ngramdb.store.index.index import Index, Places
from ngramdb.store.index.scopes import Scope
from ngramdb.store.index.suffixes import Integers
from ngramdb.text.language import Language, Outline, Token, sure_boundary

Order = Literal["corpus", "left", "right"]

MOST_CONTEXT = 50
_PIECE = 20_000
"""A long document is split into sentences this many characters at a time."""
_GROWTH = 8


@dataclass(frozen=True, slots=True)
class Example:
    """A sentence in its own spelling. The match is `text[start:end]`."""

    text: str
    start: int
    end: int
    domain: str
    source: str
    id: str
    metadata: Mapping[str, str] = field(default_factory=dict, hash=False)
    """The other columns of the document's record."""


class _Line(NamedTuple):
    number: int
    """Its place among all the matches."""
    example: Example
    left: list[str]
    """The tokens before the match, nearest first."""
    right: list[str]


def check_options(sort: Order, context: int) -> None:
    if not 0 <= context <= MOST_CONTEXT:
        raise QueryError(f"The context is {context}. Give from 0 to {MOST_CONTEXT} sentences.")
    if sort not in get_args(Order):
        raise QueryError(f"Sort by one of: {', '.join(get_args(Order))}.")


class Concordance:
    """All the matches of a query. Only those that are asked for are read from their documents."""

    def __init__(
        self,
        index: Index,
        table: DocumentTable,
        language: Language,
        expression: Expression,
        scope: Scope,
    ) -> None:
        self._index, self._table, self._language = index, table, language
        self._spans = [segment.matches(expression, scope) for segment in index.segments]
        self._before = np.cumsum([0, *map(len, self._spans)])

    def examples(
        self, limit: int, order: Order, capitals: Capitals | None, seed: int | None, context: int
    ) -> list[Example]:
        """Evenly spaced among all the matches, so that no one source crowds out the rest.

        With a seed, they are a random sample instead.
        """
        total = int(self._before[-1])
        lines: list[_Line] = []
        tried, wanted = np.zeros(0, np.int64), limit
        # The index has no capitals, so ever more matches are read until enough have the right ones.
        while len(lines) < limit and len(tried) < total:
            picks = _choose(total, wanted, seed)
            lines += self._read(np.setdiff1d(picks, tried), capitals, context)
            tried, wanted = np.union1d(tried, picks), wanted * _GROWTH
        lines.sort(key=lambda line: line.number)
        lines = [lines[i] for i in _choose(len(lines), limit, seed)]
        if order != "corpus":
            lines.sort(key=lambda line: line.left if order == "left" else line.right)
        return [line.example for line in lines]

    def _read(self, picks: Integers, capitals: Capitals | None, context: int) -> Iterator[_Line]:
        places = self._places(picks)
        documents, firsts = np.unique(places.documents, return_index=True)
        groups = itertools.pairwise([*firsts.tolist(), len(picks)])
        for row, (first, stop) in zip(self._table.rows(documents.tolist()), groups, strict=True):
            if capitals and not capitals.may_be_in(row["text"]):
                continue
            sentence = _sentence_finder(row["text"], row["lines"], self._language)
            for i in range(first, stop):
                tokens = sentence(number := int(places.sentences[i]))
                start, end = int(places.tokens[i]), int(places.tokens[i] + places.lengths[i])
                if capitals is None or capitals.fit(row["text"], tokens[max(start, 0) : end]):
                    around = range(max(number - context, 0), number + context + 1)
                    shown = [t for n in around for t in sentence(n)] if context else tokens
                    forms = [token.form for token in tokens]
                    example = _example(row, shown, tokens, start, end)
                    yield _Line(int(picks[i]), example, forms[: max(start, 0)][::-1], forms[end:])

    def _places(self, picks: Integers) -> Places:
        by_segment = np.split(picks, picks.searchsorted(self._before[1:-1]))
        located = [
            self._index.places(number, self._spans[number][own - self._before[number]])
            for number, own in enumerate(by_segment)
        ]
        return Places(*map(np.concatenate, zip(*located, strict=True)))


def _choose(total: int, wanted: int, seed: int | None) -> Integers:
    if seed is None:
        return np.linspace(0, total, min(wanted, total), endpoint=False).astype(np.int64)
    return np.sort(np.array(random.Random(seed).sample(range(total), min(wanted, total)), np.int64))


def _example(
    row: dict[str, Any], shown: list[Token], tokens: list[Token], first: int, stop: int
) -> Example:
    """The first and the last token of the match may be markers, which have no text."""
    start = tokens[max(first, 0)].start if first < len(tokens) else tokens[-1].end
    end = tokens[min(stop, len(tokens)) - 1].end if stop > 0 else start
    offset = shown[0].start
    origin = row["domain"], row["source"], row["id"], dict(row.get("metadata") or ())
    return Example(row["text"][offset : shown[-1].end], start - offset, end - offset, *origin)


def _sentence_finder(text: str, lines: bool, language: Language) -> Callable[[int], list[Token]]:
    """A sentence's tokens by its number, or none past the last. It splits only as far as that."""
    boundary, cuts, passed = sure_boundary(lines), [0], [0]

    @functools.lru_cache(2)
    def outline(piece: int) -> Outline:
        return language.outline(text[cuts[piece] : cuts[piece + 1]], lines)

    def find(number: int) -> list[Token]:
        while number >= passed[-1] and cuts[-1] < len(text):
            found = boundary.search(text, cuts[-1] + _PIECE)
            cuts.append(found.end() if found else len(text))
            passed.append(passed[-1] + outline(len(passed) - 1).sentences)
        if number >= passed[-1]:
            return []
        piece = bisect.bisect_right(passed, number) - 1
        tokens, shift = outline(piece).sentence(number - passed[piece]), cuts[piece]
        return [Token(start + shift, end + shift, form, kind) for start, end, form, kind in tokens]

    return find
