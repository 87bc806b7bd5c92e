"""Cuts a query into operators, signs and stretches of text."""

import re
from typing import NamedTuple

from ngramdb.errors import QueryError
from ngramdb.terminal import one_line, width

_APART = r'[^\s()"\[\]{}]'
_OPERATOR = rf"(?<!{_APART})(?:AND|OR|NOT|NEAR(?:/{_APART}*)?)(?!{_APART})"
_SIGN = r'[()\[\]*＊~"{}]|</?[sS]>'
_PIECE = re.compile(
    rf"""\s*(?:
        (?P<operator>{_OPERATOR})
      | (?P<quoted>"(?:\\.|[^"\\])*")
      | (?P<verbatim>\{{(?:\\.|[^}}\\])*\}})
      | (?P<sign>\]\?|[*＊]+|{_SIGN})
      | (?P<word>(?:\\"|(?!{_SIGN})\S)+)
    )""",
    re.VERBOSE | re.DOTALL,
)
_LATIN = re.compile("[a-zA-Z]")
_ESCAPE = re.compile(r'\\(["\\}])')


class Piece(NamedTuple):
    kind: str
    """`word`, `quoted`, `verbatim` or `end`; otherwise the operator or sign itself."""
    text: str
    start: int


def pieces(query: str) -> list[Piece]:
    found = []
    for match in _PIECE.finditer(query.rstrip()):
        kind = str(match.lastgroup)
        text, start = match[kind], match.start(kind)
        if kind == "word":
            text = text.replace('\\"', '"')
        elif kind == "operator":
            kind = text.partition("/")[0]
        elif kind == "sign":
            kind = text = text.lower().replace("＊", "*")
            if "*" in kind and _LATIN.search(query[max(0, start - 1) : match.end() + 1]):
                problem = "`*` stands for a whole token, so put spaces around it."
                raise error_at(query, start, f"{problem} For a word's forms, write ~word.")
        else:
            text = _ESCAPE.sub(r"\1", text[1:-1])
        found.append(Piece(kind, text, start))
    return [*found, Piece("end", "", len(query.rstrip()))]


def error_at(query: str, place: int, problem: str) -> QueryError:
    """An error that shows the query with a caret under the place."""
    before = one_line(query[max(0, place - 60) : place])
    after = one_line(query[place : place + 40])
    return QueryError(
        f"Query, character {place + 1}: {problem}\n  {before}{after}\n  {' ' * width(before)}^"
    )
