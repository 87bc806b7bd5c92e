"""Prose, with the way back to its source."""

import bisect
import re
from dataclasses import dataclass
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
    pinned: bool = False
    """Whether the markup depends on these very characters, as on a reference's name."""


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
    """In the order of the text. That is the source's, but for footnotes and cells of many lines."""
    comments: tuple[tuple[int, int], ...]
    """The span of each comment in the source."""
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

    def shown(self, start: int, end: int) -> str:
        """A span of the text for a person to read, with its code and URLs put back."""

        def original(placeholder: re.Match[str]) -> str:
            first, last = self.locate(start + placeholder.start(), start + placeholder.end())
            written = _TAG.sub("", self.source[first:last]).strip(PLACEHOLDER)
            return " ".join(written.split()) or "□"

        return re.sub(PLACEHOLDER, original, self.text[start:end])

    def piece_index(self, offset: int) -> int:
        return bisect.bisect_right(self.pieces, offset, key=attrgetter("offset")) - 1

    def _source_start(self, offset: int) -> int:
        piece = self.pieces[self.piece_index(offset)]
        return piece.start + offset - piece.offset if piece.literal else piece.start

    def _source_end(self, offset: int) -> int:
        if offset == 0:
            return 0
        piece = self.pieces[self.piece_index(offset - 1)]
        return piece.start + offset - piece.offset if piece.literal else piece.end
