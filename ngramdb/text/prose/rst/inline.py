"""The inline markup of one paragraph, title or cell."""

import re
from collections.abc import Collection, Sequence

from ngramdb.text.prose.reader import URL, Reader

Span = tuple[int, int]

_NAME = r"[^\W_]++(?:[-_.:+][^\W_]++)*+"
_ROLE = r":[\w.+-]{1,40}(?::[\w.+-]{1,40}){0,2}:"
# Japanese writers leave out the spaces that should stand around markup.
_BEFORE = r"""(?<![^\s\-:/'"<(\[{\u2010-\u201f\u3000-\u9fff\uff00-\uffef])"""
_AFTER = r"""(?![^\s\-.,:;!?\\/'")\]}>\u2010-\u2026\u3000-\u9fff\uff00-\uffef])"""
_START = re.compile(
    rf"""(?P<escape>\\.?) | (?P<url>{URL})
       | {_BEFORE} (?:
            (?P<note>\[(?:\d+|\*|\#(?:{_NAME})?)\]_){_AFTER}
          | (?P<citation>\[{_NAME}\]_){_AFTER}
          | (?P<opener>``|\*\*|\*|_`|(?:{_ROLE})?`|\|)(?=\S)
          | (?P<word>{_NAME})(?P<link>__?{_AFTER})?
       )""",
    re.VERBOSE | re.DOTALL,
)
_ENDS = {
    "``": re.compile(rf"(?<=\S)``{_AFTER}"),
    "**": re.compile(rf"(?<=[^\s\\])\*\*{_AFTER}"),
    "*": re.compile(rf"(?<=[^\s\\])\*{_AFTER}"),
    "`": re.compile(rf"(?<=[^\s\\])`(?:__?|{_ROLE})?{_AFTER}"),
    "|": re.compile(rf"(?<=[^\s\\])\|_{{0,2}}{_AFTER}"),
}
_RAISING_ROLES = (":sup:`", ":superscript:`")
_LOWERING_ROLES = (":sub:`", ":subscript:`")
_QUOTES = ("''", '""', "<>", "()", "[]", "{}", "“”", "‘’")
_IN_TEXT = re.compile(r"\\.?|\n", re.DOTALL)


def reference_name(text: str) -> str:
    return " ".join(text.lower().split())


class Inline:
    """Reads some lines as one text. `referenced` holds the names that links refer to."""

    def __init__(self, reader: Reader, lines: Sequence[Span], referenced: Collection[str]) -> None:
        self._reader = reader
        self._referenced = referenced
        self._text = "\n".join(reader.source[start:end] for start, end in lines)
        self._places = [place for start, end in lines for place in range(start, end + 1)]
        self._done = 0
        self._unclosed: set[str] = set()

    def read(self) -> None:
        self._reader.jump(self._places[0])
        position = 0
        while found := _START.search(self._text, position):
            position = found.end()
            if found["opener"]:
                position = self._enclosed(found)
            elif found["link"]:
                self._prose(found.start())
                self._name(found.end("word"), position)
            elif found["citation"]:
                self._prose(found.start())
                self._reader.citation(self._advance(position))
            elif found["note"]:
                self._prose(max(found.start() - self._follows_space(found.start()), self._done))
                self._reader.skip(self._advance(position))
        self._prose(len(self._text))

    def _follows_space(self, position: int) -> bool:
        return self._text[position - 1 : position].isspace()

    def _enclosed(self, start: re.Match[str]) -> int:
        """Read from an opening mark to its closing one. If it has none, it is only text."""
        opener, text = start["opener"], self._text
        mark = opener if opener in _ENDS else "`"
        is_quoted = text[start.start() - 1 : start.start()] + text[start.end()] in _QUOTES
        if is_quoted or mark in self._unclosed:
            return start.end()
        if not (end := _ENDS[mark].search(text, start.end() + 1)):
            self._unclosed.add(mark)
            return start.end()
        self._prose(start.start())
        content = text[start.end() : end.start()]
        is_link = opener == "`" and end[0].endswith("_") and not content.startswith("<")
        if opener in _RAISING_ROLES:
            self._reader.raised(self._places[start.end()], self._places[end.start()])
            self._reader.skip(self._advance(end.end()))
            return end.end()
        if not (is_link or opener in ("*", "**", "_`", *_LOWERING_ROLES)):
            self._reader.code(self._advance(end.end()))
            return end.end()
        self._reader.skip(self._advance(start.end()))
        label = content[: content.rfind("<")].rstrip() if content.endswith(">") else content
        if not is_link:
            label = content
        is_name = opener == "_`" or (is_link and (label == content or self._is_named(label)))
        if is_name:
            self._name(start.end() + len(label), end.end())
        else:
            self._prose(start.end() + len(label))
            self._reader.skip(self._advance(end.end()))
        return end.end()

    def _is_named(self, label: str) -> bool:
        return reference_name(label) in self._referenced

    def _name(self, end: int, markup_end: int) -> None:
        """Words by which a link finds its target can be read, but not changed."""
        outer, self._reader.pinned = self._reader.pinned, True
        self._prose(end)
        self._reader.pinned = outer
        self._reader.skip(self._advance(markup_end))

    def _prose(self, end: int) -> None:
        reader, places = self._reader, self._places
        for found in _IN_TEXT.finditer(self._text, self._done, end):
            reader.keep(places[found.start()])
            if found[0] == "\n":
                reader.space(places[found.end()])
            else:  # An escaped space is no space at all.
                reader.skip(places[found.end() if found[0][-1].isspace() else found.start() + 1])
        reader.keep(self._advance(end))

    def _advance(self, end: int) -> int:
        self._done = end
        return self._places[end]
