"""Cuts a query into operators, signs and stretches of text."""

import itertools
import re
from collections.abc import Iterator
from typing import NamedTuple

from ngramdb.errors import QueryError
from ngramdb.runtime.terminal import one_line, width

_APART = r'[^\s()"\[\]{}]'
_OPERATOR = rf"(?<!{_APART})(?:AND|OR|NOT|NEAR(?:/{_APART}*)?)(?!{_APART})"
_SIGN = r'[()\[\]*＊~"{}]|</?[sS]>'
_RELATION = r"=\w+=>"
_LETTER = r"[a-zA-ZÀ-ÖØ-öø-ɏͰ-ԯḀ-ỿ]"
"""Of the scripts that put spaces between words. Beside any other, `*` is a whole token."""
_INNER_STAR = rf"(?<![*＊])(?:(?<={_LETTER})|(?<={_LETTER}-)|(?=[*＊]-?{_LETTER}))[*＊](?![*＊])"
_PIECE = re.compile(
    rf"""\s*(?:
        (?P<operator>{_OPERATOR})
      | (?P<relation>{_RELATION})
      | (?P<quoted>"(?:\\.|[^"\\])*")
      | (?P<verbatim>\{{(?:\\.|[^}}\\])*\}})
      | (?P<sign>(?!{_INNER_STAR})(?:\]\?|[*＊]+|{_SIGN}))
      | (?P<word>(?:\\"|{_INNER_STAR}|(?!{_SIGN}|{_RELATION})\S)+)
    )""",
    re.VERBOSE | re.DOTALL,
)
_BESIDE_LETTER = re.compile(_LETTER)
QUOTED = r"""(?<!\\)"(?:\\.|[^"\\])*+"|(?<=[=\[(|\s])'(?:\\.|[^'\\\s])*+'(?=[\s\]%&|)])"""
_ATTRIBUTE = re.compile(r"""\[(?=[\s!(]*+[\w.]++\s*+!?==?\s*+["'])""")
_OUTSIDE_QUOTES = re.compile(
    rf"{QUOTED}|(?P<attribute>{_ATTRIBUTE.pattern})|(?P<operator>{_OPERATOR})|(?P<bracket>[()])"
)
_ESCAPE = re.compile(r'\\(["\\}])')


class Piece(NamedTuple):
    kind: str
    """`word`, `quoted`, `verbatim`, `relation`, `cql` or `end`; else the operator or the sign."""
    text: str
    start: int
    is_spaced: bool = True
    """Whether white space stands before it."""


def braced(text: str) -> str:
    """As a query writes tokens that are to be taken as they stand."""
    return "{" + re.sub(r"([\\}])", r"\\\1", text) + "}"


def pieces(query: str) -> list[Piece]:
    found, done, end = list[Piece](), 0, len(query.rstrip())
    for start, stop in _in_cql(query) if _ATTRIBUTE.search(query) else ():
        found += [*_pieces(query, done, start), Piece("cql", query[start:stop], start)]
        done = stop
    return [*found, *_pieces(query, done, end), Piece("end", "", end)]


def _in_cql(query: str) -> Iterator[tuple[int, int]]:
    """The operands that have an attribute in brackets, without brackets that reach past them."""
    start, stop, has_attribute, opened = 0, None, False, list[int]()
    for match in itertools.chain(_OUTSIDE_QUOTES.finditer(query), [None]):
        if match is None or match["operator"]:
            if has_attribute:
                yield (opened or [start])[-1], stop or (match.start() if match else len(query))
            start, stop, has_attribute, opened = match.end() if match else 0, None, False, []
        elif match["attribute"]:
            has_attribute = True
        elif match["bracket"] == "(" and not stop:
            opened.append(match.end())
        elif match["bracket"] and opened:
            opened.pop()
        elif match["bracket"]:
            stop = stop or match.start()


def _pieces(query: str, first: int, end: int) -> Iterator[Piece]:
    for match in _PIECE.finditer(query, first, first + len(query[first:end].rstrip())):
        kind = str(match.lastgroup)
        text, start = match[kind], match.start(kind)
        if kind == "word":
            text = text.replace('\\"', '"').replace("＊", "*")
        elif kind == "operator":
            kind = text.partition("/")[0]
        elif kind == "sign":
            kind = text = text.lower().replace("＊", "*")
            if "*" in kind and _BESIDE_LETTER.search(query[max(0, start - 1) : match.end() + 1]):
                problem = "`**` stands for whole tokens, so put spaces around it."
                raise error_at(query, start, f"{problem} Inside a word, write one `*`.")
        elif kind != "relation":
            text = _ESCAPE.sub(r"\1", text[1:-1])
        yield Piece(kind, text, start, start > match.start())


def error_at(query: str, place: int, problem: str) -> QueryError:
    """An error that shows the query with a caret under the place."""
    before = one_line(query[max(0, place - 60) : place])
    after = one_line(query[place : place + 40])
    return QueryError(
        f"Query, character {place + 1}: {problem}\n  {before}{after}\n  {' ' * width(before)}^"
    )
