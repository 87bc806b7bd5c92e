"""Matches shown in the sentences as they were written."""

import itertools
import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

import numpy as np

from ngramdb.query.capitals import Capitals
from ngramdb.query.syntax import Expression
from ngramdb.store.documents import DocumentTable
from ngramdb.store.index.index import Index, Places
from ngramdb.store.index.suffixes import Integers
from ngramdb.text.language import Language, Token, sure_boundary

Order = Literal["corpus", "left", "right"]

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


class Concordance:
    """All the matches of a query. Only those that are asked for are read from their documents."""

    def __init__(
        self,
        index: Index,
        table: DocumentTable,
        language: Language,
        expression: Expression,
        domain: str | None,
    ) -> None:
        self._index, self._table, self._language = index, table, language
        self._spans = [segment.matches(expression, domain) for segment in index.segments]
        self._before = np.cumsum([0, *map(len, self._spans)])

    def examples(self, limit: int, order: Order, capitals: Capitals | None) -> list[Example]:
        """Evenly spaced among all the matches, so that no one source crowds out the rest."""
        total = int(self._before[-1])
        lines: list[_Line] = []
        tried, wanted = np.zeros(0, np.int64), limit
        # The index has no capitals, so ever more matches are read until enough have the right ones.
        while len(lines) < limit and len(tried) < total:
            picks = _evenly(total, wanted)
            lines += self._read(np.setdiff1d(picks, tried), capitals)
            tried, wanted = np.union1d(tried, picks), wanted * _GROWTH
        lines.sort(key=lambda line: line.number)
        lines = [lines[i] for i in _evenly(len(lines), limit)]
        if order != "corpus":
            lines.sort(key=lambda line: line.left if order == "left" else line.right)
        return [line.example for line in lines]

    def _read(self, picks: Integers, capitals: Capitals | None) -> Iterator[_Line]:
        places = self._places(picks)
        documents, firsts = np.unique(places.documents, return_index=True)
        groups = itertools.pairwise([*firsts.tolist(), len(picks)])
        for row, (first, stop) in zip(self._table.rows(documents.tolist()), groups, strict=True):
            if capitals and not capitals.may_be_in(row["text"]):
                continue
            sentence = _sentence_finder(row["text"], row["lines"], self._language)
            for i in range(first, stop):
                text, tokens = sentence(int(places.sentences[i]))
                start, end = int(places.tokens[i]), int(places.tokens[i] + places.lengths[i])
                if capitals is None or capitals.fit(text, tokens[max(start, 0) : end]):
                    forms = [token.form for token in tokens]
                    example = _example(row, text, tokens, start, end)
                    yield _Line(int(picks[i]), example, forms[: max(start, 0)][::-1], forms[end:])

    def _places(self, picks: Integers) -> Places:
        by_segment = np.split(picks, picks.searchsorted(self._before[1:-1]))
        located = [
            self._index.places(number, self._spans[number][own - self._before[number]])
            for number, own in enumerate(by_segment)
        ]
        return Places(*map(np.concatenate, zip(*located, strict=True)))


def _evenly(total: int, wanted: int) -> Integers:
    return np.linspace(0, total, min(wanted, total), endpoint=False).astype(np.int64)


def _example(row: dict[str, Any], text: str, tokens: list[Token], first: int, stop: int) -> Example:
    """The first and the last token of the match may be markers, which have no text."""
    start = tokens[max(first, 0)].start if first < len(tokens) else tokens[-1].end
    end = tokens[min(stop, len(tokens)) - 1].end if stop > 0 else start
    offset = tokens[0].start
    origin = row["domain"], row["source"], row["id"], dict(row.get("metadata") or ())
    return Example(text[offset : tokens[-1].end], start - offset, end - offset, *origin)


def _sentence_finder(
    text: str, lines: bool, language: Language
) -> Callable[[int], tuple[str, list[Token]]]:
    """For rising numbers, a piece of the document and a sentence's tokens in it."""
    pieces = _pieces(text, sure_boundary(lines))
    piece = next(pieces)
    outline, passed = language.outline(piece, lines), 0

    def find(number: int) -> tuple[str, list[Token]]:
        nonlocal piece, outline, passed
        while number >= passed + outline.sentences:
            passed += outline.sentences
            piece = next(pieces)
            outline = language.outline(piece, lines)
        return piece, outline.sentence(number - passed)

    return find


def _pieces(text: str, boundary: re.Pattern[str]) -> Iterator[str]:
    start = 0
    while found := boundary.search(text, start + _PIECE):
        yield text[start : found.end()]
        start = found.end()
    yield text[start:]
