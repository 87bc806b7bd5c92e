"""Cuts a query into operators, signs and stretches of text."""

import re
from typing import NamedTuple

from ngramdb.errors import QueryError
from ngramdb.runtime.terminal import one_line, width

_APART = r'[^\s()"\[\]{}]'
_OPERATOR = rf"(?<!{_APART})(?:AND|OR|NOT|NEAR(?:/{_APART}*)?)(?!{_APART})"
_SIGN = r'[()\[\]*＊~"{}]|</?[sS]>'
_LETTER = r"[a-zA-ZÀ-ÖØ-öø-ɏͰ-ԯḀ-ỿ]"
"""Of the scripts that put spaces between words. Beside any other, `*` is a whole token."""
_INNER_STAR = rf"(?<![*＊])(?:(?<={_LETTER})|(?<={_LETTER}-)|(?=[*＊]-?{_LETTER}))[*＊](?![*＊])"
_PIECE = re.compile(
    rf"""\s*(?:
        (?P<operator>{_OPERATOR})
      | (?P<quoted>"(?:\\.|[^"\\])*")
      | (?P<verbatim>\{{(?:\\.|[^}}\\])*\}})
      | (?P<sign>(?!{_INNER_STAR})(?:\]\?|[*＊]+|{_SIGN}))
      | (?P<word>(?:\\"|{_INNER_STAR}|(?!{_SIGN})\S)+)
    )""",
    re.VERBOSE | re.DOTALL,
)
_BESIDE_LETTER = re.compile(_LETTER)
_ATTRIBUTE = re.compile(r"""\[\s*[\w.]+\s*!?=\s*["']""")
_ESCAPE = re.compile(r'\\(["\\}])')
_NO_ATTRIBUTES = (
    "this is not CQL, and the corpus has no tags or lemmas. Write `*` for any token, ~make for "
    "any form of a word, *ful for an ending, and [at in on] for alternatives."
)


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
            text = text.replace('\\"', '"').replace("＊", "*")
        elif kind == "operator":
            kind = text.partition("/")[0]
        elif kind == "sign":
            kind = text = text.lower().replace("＊", "*")
            if "*" in kind and _BESIDE_LETTER.search(query[max(0, start - 1) : match.end() + 1]):
                problem = "`**` stands for whole tokens, so put spaces around it."
                raise error_at(query, start, f"{problem} Inside a word, write one `*`.")
            if _ATTRIBUTE.match(query, start):
                raise error_at(query, start, _NO_ATTRIBUTES)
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
