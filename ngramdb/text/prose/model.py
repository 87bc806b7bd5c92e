"""Prose, with the way back to its source."""

import bisect
import re
from dataclasses import dataclass
from itertools import pairwise
from operator import attrgetter
from typing import NamedTuple, Self

PLACEHOLDER = "\ufffc"
"""Stands for code, a formula or a URL. It reads as a noun, and no finding may touch it."""

_TAG = re.compile(r"</?[A-Za-z][\w-]*(?:\s[^<>]*)?>")


class Piece(NamedTuple):
    """A stretch of the source, and its reading, which stands at `offset` in the prose."""

    offset: int
    start: int
    end: int
    reading: str
    literal: bool
    """Whether the two match character for character. If not, they match only as wholes."""


@dataclass(frozen=True, slots=True)
class Prose:
    text: str
    """What a reader reads. A blank line stands between blocks."""
    source: str
    """The decoded file. That of a .docx is its paragraphs joined by newlines."""
    kind: str
    lines: bool
    """Whether every newline in `text` ends a sentence."""
    pieces: tuple[Piece, ...]
    """In order. What lies between them in the source is markup."""
    comments: tuple[tuple[int, int], ...]
    """The span of each `<!-- comment -->` in the source."""
    encoding: str = "utf-8"
    bom: bytes = b""
    labels: tuple[tuple[int, int], ...] = ()
    """Spans of `text` that need not be sentences: headings, captions, cells, list items."""

    @classmethod
    def verbatim(cls, text: str) -> Self:
        """A text read exactly as it stands, a sentence a line."""
        return cls(text, text, "text", True, (Piece(0, 0, len(text), text, True),), ())

    def locate(self, start: int, end: int) -> tuple[int, int]:
        """The span of the source that a span of the text came from."""
        source_end = self._source_end(end)
        return (self._source_start(start) if start < end else source_end), source_end

    def rewrite(self, start: int, end: int, replacement: str) -> str:
        """The source of a span of the text, changed to read as `replacement`. Markup survives."""
        old = self.text[start:end]
        head = _common_length(old, replacement)
        tail = _common_length(old[head:][::-1], replacement[head:][::-1])
        outer_start, outer_end = self.locate(start, end)
        inner_start, inner_end = self.locate(start + head, end - tail)
        inner_start, inner_end = max(inner_start, outer_start), max(inner_end, outer_start)
        return (
            self.source[outer_start:inner_start]
            + replacement[head : len(replacement) - tail]
            + self.markup(inner_start, inner_end)
            + self.source[inner_end:outer_end]
        )

    def markup(self, start: int, end: int) -> str:
        """The markup between the first and the last words of a span of the source."""
        first = bisect.bisect_right(self.pieces, start, key=attrgetter("end"))
        last = bisect.bisect_left(self.pieces, end, key=attrgetter("start"))
        return "".join(self.source[a.end : b.start] for a, b in pairwise(self.pieces[first:last]))

    def shown(self, start: int, end: int) -> str:
        """A span of the text for a person to read, with its code and URLs put back."""

        def original(placeholder: re.Match[str]) -> str:
            first, last = self.locate(start + placeholder.start(), start + placeholder.end())
            return _TAG.sub("", self.source[first:last]).strip(PLACEHOLDER) or "□"

        return re.sub(PLACEHOLDER, original, self.text[start:end])

    def _piece_at(self, offset: int) -> Piece:
        return self.pieces[bisect.bisect_right(self.pieces, offset, key=attrgetter("offset")) - 1]

    def _source_start(self, offset: int) -> int:
        piece = self._piece_at(offset)
        return piece.start + offset - piece.offset if piece.literal else piece.start

    def _source_end(self, offset: int) -> int:
        if offset == 0:
            return 0
        piece = self._piece_at(offset - 1)
        return piece.start + offset - piece.offset if piece.literal else piece.end


def _common_length(first: str, second: str) -> int:
    differences = (i for i, (a, b) in enumerate(zip(first, second, strict=False)) if a != b)
    return next(differences, min(len(first), len(second)))
