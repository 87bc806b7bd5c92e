"""The blocks of a document, read a line at a time. An unknown directive is left unread."""

import re
from collections.abc import Callable, Iterable
from typing import NamedTuple

from ngramdb.text.prose.reader import Reader
from ngramdb.text.prose.rst import tables
from ngramdb.text.prose.rst.inline import Inline, Span, reference_name

_LINE = re.compile(r"([^\S\r\n]*+)([^\r\n]*)(?:\r\n?|\n|\Z)")
_ADORNMENT = re.compile(r"([!-/:-@\[-`{-~])\1++")
_ITEM = re.compile(r"(?:[-*+•‣⁃]|\(?(?:\d{1,9}|[A-Za-z#]|[ivxlc]{2,7}|[IVXLC]{2,7})[.)])(?:\s+|\Z)")
_INITIAL = re.compile(r"([A-Z]|II)\. (?=[A-Z])")
_OPTION = r"(?:--?|/)[A-Za-z0-9][\w-]*+(?:[ =](?:[A-Za-z][\w-]*+|<[^<>]*+>))?"
_FIELD = re.compile(
    rf":(?![: ])(?:[^:`\\]|\\.|:(?![ `]|\Z))++:(?:\s+|\Z)|{_OPTION}(?:, {_OPTION})*+(?:\s\s+|\Z)"
)
_LINE_BLOCK = re.compile(r"\|(?:\s+|\Z)")
_EXPLICIT = re.compile(r"(?:\.\.|__)(?:\s|\Z)")
_ADMONITION = re.compile(
    r"""\.\.\s+(?:\[[^\]\s]+\]|(?i:attention|caution|danger|error|hint|important|note|seealso|tip
        |todo|warning|epigraph|highlights|pull-quote|compound|impl-detail)\ ?::
        |(?:version(?:added|changed|removed)|deprecated)::\s+\S+)(?:\s+|\Z)""",
    re.VERBOSE,
)
"""Footnotes, and the directives whose text may start on their first line."""
_WITH_PROSE = re.compile(
    r"""\.\.\s+(?:admonition|topic|sidebar|rubric|figure|table|list-table|container|only|glossary
        |hlist|centered|dropdown|tabs?|tab-set|tab-item|card|grid|grid-item(?:-card)?|describe
        |option|envvar|(?:(?:py|c|cpp|js|rst):)?(?:auto)?(?:module|function|class|method|attribute
        |property|data|exception|decorator|(?:class|static)method|member|macro|type|struct|enum|var
        |directive|role))\ ?::(?:\s|\Z)""",
    re.VERBOSE,
)
"""The directives whose body, after their arguments and options, is prose."""
_CODE_FIELD = re.compile(r":(?:r?type|vartype|meta|class|name|orphan|tocdepth|nosearch)\b")
_REFERENCE = re.compile(r"`([^`<>]{1,200})`_|(?<![\w.-])([\w.-]{1,200})_(?!\w)")
_QUOTED = re.compile(r"[!-/:-@\[-`{-~]")
_TAB = 8


class _Line(NamedTuple):
    indent: int
    start: int
    end: int
    """Without its indentation and trailing spaces, so a blank line is empty."""


def read(reader: Reader) -> None:
    _Blocks(reader).read()


class _Blocks:
    """A method that is given a line's number reads from it, and returns the next to read."""

    def __init__(self, reader: Reader) -> None:
        self._reader = reader
        self._source = reader.source
        self._lines = [
            _Line(
                len(line[1].expandtabs(_TAB)), line.start(2), line.start(2) + len(line[2].rstrip())
            )
            for line in _LINE.finditer(reader.source)
        ]
        self._referenced = {reference_name(a or b) for a, b in _REFERENCE.findall(reader.source)}
        initials = (_INITIAL.match(reader.source, *line[1:]) for line in self._lines)
        self._capitals = {initial[1] for initial in initials if initial}
        self._item_indent: int | None = None
        """The indentation of the outermost list item or field that is open."""

    def read(self) -> None:
        number = 0
        while number < len(self._lines):
            number = number + 1 if self._is_blank(number) else self._block(number)

    def _block(self, number: int) -> int:
        indent, start, end = self._lines[number]
        source = self._source
        if self._item_indent is not None and indent <= self._item_indent:
            self._item_indent = None
        if self._is_title(number):
            # Its underline is as long as it is, and links find it by its words.
            self._read_text([(start, end)], label=True, pinned=True)
            return number + 2
        if _ADORNMENT.fullmatch(source, start, end) and source[start:end] not in ("::", ".."):
            return number + 1
        margin = indent
        while not self._opens_with_initial(number) and (marker := self._marker(start, end)):
            if _CODE_FIELD.match(source, start, end):
                return self._past_indented(number + 1, indent)
            if marker.re is not _ADMONITION and self._item_indent is None:
                self._item_indent = indent
            parent, indent, start = indent, indent + len(marker[0]), marker.end()
            # Only a list item's text sets its own margin. That of the rest is set by what follows.
            margin = indent if marker.re is _ITEM else self._body_indent(number + 1, parent)
        if start == end:
            return number + 1
        if _WITH_PROSE.match(source, start, end):
            return self._past(number + 1, lambda line: line.indent > indent)
        if _EXPLICIT.match(source, start, end):
            return self._explicit(number, start, indent)
        if source.startswith(">>>", start):
            return self._past(number + 1, lambda line: line.indent >= indent)
        if tables.GRID_BORDER.fullmatch(source, start, end):
            return self._grid_table(number)
        if tables.SIMPLE_BORDER.fullmatch(source, start, end):
            return self._simple_table(number)
        return self._paragraph(number, start, margin)

    def _marker(self, start: int, end: int) -> re.Match[str] | None:
        patterns = (_ITEM, _FIELD, _LINE_BLOCK, _ADMONITION)
        return next(filter(None, (each.match(self._source, start, end) for each in patterns)), None)

    def _opens_with_initial(self, number: int) -> bool:
        """Whether a line starts like "A. Einstein wrote", and is no item of a lettered list."""
        indent, start, end = self._lines[number]
        if not (initial := _INITIAL.match(self._source, start, end)):
            return False
        if not self._is_blank(number + 1):
            following = self._lines[number + 1]
            return following.indent == indent and not _ITEM.match(self._source, *following[1:])
        letter = ord(initial[1])
        neighbours = {chr(letter - 1), chr(letter + 1), initial[1] + "I"}
        return self._capitals.isdisjoint(neighbours)

    def _is_title(self, number: int) -> bool:
        if self._is_blank(number + 1):
            return False
        title, under = self._lines[number : number + 2]
        if _ADORNMENT.fullmatch(self._source, *title[1:]):
            return False
        is_long_enough = under.end - under.start >= min(title.end - title.start, 4)
        is_adorned = _ADORNMENT.fullmatch(self._source, *under[1:])
        return bool(is_adorned and is_long_enough and under.indent <= title.indent)

    def _explicit(self, number: int, start: int, indent: int) -> int:
        """A comment, a target, a substitution's definition, or a directive that is not prose."""
        end = self._lines[number].end
        self._reader.jump(start)
        self._reader.comment(end)
        if end - start == len("..") and self._is_blank(number + 1):
            return number + 1
        return self._past_indented(number + 1, indent)

    def _paragraph(self, number: int, start: int, margin: int) -> int:
        stop = self._past(number + 1, lambda line: line.indent == margin)
        spans = [(start, self._lines[number].end), *self._spans(number + 1, stop)]
        is_term = stop == number + 1 and not self._is_blank(stop)
        is_term = is_term and self._lines[stop].indent > margin
        first, last = spans[-1]
        if not self._source.endswith("::", first, last):
            self._read_text(spans, label=is_term)
            return stop
        # Both colons are markup, so that nothing can be put between them.
        spans[-1] = first, first + len(self._source[first : last - 2].rstrip())
        self._read_text(spans, label=False)
        if self._source[first : last - 2][-1:].strip():
            self._reader.pinned = True
            self._reader.replace(last, ":")
            self._reader.pinned = False
        return self._past_literal(stop, margin)

    def _past_literal(self, number: int, margin: int) -> int:
        """A literal block is indented, or else each of its lines starts with the same sign."""
        while number < len(self._lines) and self._is_blank(number):
            number += 1
        if number < len(self._lines) and (line := self._lines[number]).indent == margin:
            sign = self._source[line.start]
            if _QUOTED.match(sign) and not _EXPLICIT.match(self._source, *line[1:]):
                return self._past(number, lambda line: self._source[line.start] == sign)
        return self._past_indented(number, margin)

    def _grid_table(self, number: int) -> int:
        stop = self._past(number + 1, lambda line: self._source[line.start] in "+|")
        self._read_cells(tables.grid_cells(self._source, self._spans(number, stop)))
        return stop

    def _simple_table(self, number: int) -> int:
        """It ends at a border that has a blank line below it."""
        stop = number + 1
        while stop < len(self._lines):
            stop += 1
            is_border = tables.SIMPLE_BORDER.fullmatch(self._source, *self._lines[stop - 1][1:])
            if is_border and self._is_blank(stop):
                break
        indents = [line.indent for line in self._lines[number:stop]]
        self._read_cells(tables.simple_cells(self._source, self._spans(number, stop), indents))
        return stop

    def _read_cells(self, cells: Iterable[list[Span]]) -> None:
        """A cell cannot change its width without breaking the table."""
        for cell in cells:
            self._read_text(cell, label=True, pinned=True)

    def _read_text(self, spans: list[Span], *, label: bool, pinned: bool = False) -> None:
        reader = self._reader
        reader.in_label, reader.pinned = label or self._item_indent is not None, pinned
        Inline(reader, spans, self._referenced).read()
        reader.pinned = False

    def _spans(self, first: int, stop: int) -> list[Span]:
        return [(line.start, line.end) for line in self._lines[first:stop]]

    def _is_blank(self, number: int) -> bool:
        return number >= len(self._lines) or self._lines[number].start == self._lines[number].end

    def _body_indent(self, number: int, parent: int) -> int:
        """The indentation of the text that goes on from a marker, or the least that it could be."""
        return parent + 1 if self._is_blank(number) else max(self._lines[number].indent, parent + 1)

    def _past(self, number: int, belongs: Callable[[_Line], bool]) -> int:
        while not self._is_blank(number) and belongs(self._lines[number]):
            number += 1
        return number

    def _past_indented(self, number: int, indent: int) -> int:
        while number < len(self._lines) and (
            self._is_blank(number) or self._lines[number].indent > indent
        ):
            number += 1
        return number
