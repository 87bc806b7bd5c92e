"""The lemmas and tags that a source gives its words, tied to places in the document's text.

As stored, each word is a line: its start, end, lemma, class and tag, between tabs. Any of the last
three may be empty.
"""

import re
from collections.abc import Sequence
from typing import NamedTuple

from ngramdb.grammar import CLASSES

_FARTHEST = 50
"""A word is looked for this many characters past the last one."""
_UNSTATED = ("_", "<unknown>", "")
_WITH_CLASS = re.compile(r".+-[a-z]")
"""Sketch Engine's lemmas may end in a letter for their class, as in `go-v`."""


class Annotated(NamedTuple):
    form: str
    columns: Sequence[str]


class Annotation:
    """Of one document."""

    def __init__(self) -> None:
        self._tokens: list[tuple[str, list[Annotated]]] = []
        """Of the unfinished line: each as it is written, and the words that it stands for."""
        self._placed: list[tuple[int, int, Annotated]] = []

    def add_token(self, written: str) -> None:
        self._tokens.append((written, []))

    def add_word(self, form: str, columns: Sequence[str]) -> None:
        """To the last token. One such as `don't` has two."""
        if self._tokens:
            self._tokens[-1][1].append(Annotated(form, columns))

    def end_line(self, line: str, offset: int) -> None:
        done = 0
        for written, words in self._tokens:
            if (start := line.find(written, done, done + _FARTHEST + len(written))) < 0:
                continue
            done = start + len(written)
            if "".join(word.form for word in words) != written:
                words = [word._replace(form=written) for word in words[:1]]
            for word in words:
                self._placed.append((offset + start, offset + start + len(word.form), word))
                start += len(word.form)
        self._tokens.clear()

    def stored(self, order: Sequence[int | None] | None = None) -> bytes | None:
        """`order` is the columns of the lemma, the class and the tag. By default it is guessed."""
        words = [word for *_, word in self._placed]
        columns = [[_value(word, at) for word in words] for at in order or _guess_order(words)]
        if all(map(_WITH_CLASS.fullmatch, filter(None, columns[0]))) and not order:
            columns[0] = [lemma[:-2] for lemma in columns[0]]
        rows = zip(self._placed, *columns, strict=True)
        lines = ["\t".join(map(str, (*span, *own))) for (*span, _), *own in rows if any(own)]
        return "\n".join(lines).encode(errors="replace") or None


def _value(word: Annotated, column: int | None) -> str:
    value = "" if column is None or column >= len(word.columns) else word.columns[column].strip()
    return "" if value in _UNSTATED else "_".join(value.split())


def _guess_order(words: Sequence[Annotated]) -> tuple[int | None, int | None, int | None]:
    """Vertical files name no columns. Lemmas begin as their words do, and are not in capitals."""
    columns = [*range(min(3, max((len(word.columns) for word in words), default=0)))]
    spelt = [word for word in words if word.form[:1].isalpha()]

    def likeness(column: int) -> int:
        values = ((_value(word, column), word.form[0].lower()) for word in spelt)
        return sum(value[:1].lower() == first and not value.isupper() for value, first in values)

    classes = next((at for at in columns if {_value(w, at) for w in words} <= {*CLASSES, ""}), None)
    others = [at for at in columns if at != classes]
    lemma = max(others[1:2] + others, key=likeness, default=None)
    if lemma is not None and len(others) == 1 and 2 * likeness(lemma) <= len(spelt):
        lemma = None
    return lemma, classes, next((at for at in others if at != lemma), None)


def read_annotation(stored: str) -> tuple[list[tuple[int, int]], list[list[str]]]:
    """The words' spans, and their lemmas, classes and tags."""
    rows = [line.split("\t") for line in stored.split("\n")]
    return [(int(row[0]), int(row[1])) for row in rows], [row[2:] for row in rows]
