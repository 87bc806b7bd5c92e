"""A cursor that moves through a source, and is told how each stretch of it reads."""

import re

from ngramdb.text.prose.model import PLACEHOLDER, Piece, Prose

NEWLINE = re.compile(r"\r\n?|\n")
URL = r"(?<![A-Za-z0-9.+-])(?:[a-z][a-z0-9+]{1,15}://|www\.)[!#-&(-;=?-~]*[A-Za-z0-9/#=_]"
"""Its last character is never punctuation, which belongs to the sentence."""

_EMAIL = r"(?<![A-Za-z0-9_.+-])[A-Za-z0-9_.+-]+@[A-Za-z0-9-]+(?:\.[A-Za-z0-9-]+)+"
_INVISIBLE = r"[\u00ad\u200b\u2060\ufeff]+"
_NOT_WORDS = re.compile(f"(?P<address>{URL}|{_EMAIL})|{_INVISIBLE}")
_JAPANESE = re.compile(r"[、-ヿ㐀-鿿！-ﾟ]")


class Reader:
    """Each method reads from `position` to `end`. The cursor never goes back."""

    def __init__(self, source: str, *, lines: bool = False) -> None:
        self.source = source
        self.lines = lines
        self.position = 0
        self._length = 0
        self._pieces: list[Piece] = []
        self._comments: list[tuple[int, int]] = []

    def keep(self, end: int) -> None:
        """Read prose as it stands, apart from addresses and invisible characters."""
        for found in _NOT_WORDS.finditer(self.source, self.position, end):
            self._add(found.start(), self.source[self.position : found.start()], literal=True)
            self.replace(found.end(), PLACEHOLDER if found["address"] else "")
        self._add(end, self.source[self.position : end], literal=True)

    def replace(self, end: int, reading: str) -> None:
        self._add(end, reading, literal=False)

    def skip(self, end: int) -> None:
        self.replace(end, "")

    def code(self, end: int) -> None:
        self.replace(end, PLACEHOLDER)

    def picture(self, end: int) -> None:
        """A picture among words stands for one, as in "press ⏎ twice"."""
        self.replace(end, "" if self._at_block_start() else PLACEHOLDER)

    def comment(self, end: int) -> None:
        self._comments.append((self.position, end))
        self.skip(end)

    def block(self, end: int) -> None:
        """Read markup that no sentence runs across."""
        self.replace(end, "" if self._at_block_start() else "\n\n")

    def space(self, end: int) -> None:
        """Read the white space where a line is wrapped. Japanese wraps even inside a word."""
        wrapped = NEWLINE.search(self.source, self.position, end)
        in_japanese = _JAPANESE.match(self._last()) and _JAPANESE.match(self.source, end)
        if wrapped and self.lines:
            self.block(end)
        elif self._last().isspace() or (wrapped and in_japanese):
            self.skip(end)
        else:
            self.replace(end, " ")

    def line_break(self, end: int) -> None:
        """Read a break that the writer chose. It ends a sentence unless lower case follows."""
        if self.source[end : end + 80].lstrip()[:1].islower():
            self.space(end)
        else:
            self.block(end)

    def finish(self, kind: str) -> Prose:
        text = "".join(piece.reading for piece in self._pieces)
        pieces, comments = tuple(self._pieces), tuple(self._comments)
        return Prose(text, self.source, kind, self.lines, pieces, comments)

    def _last(self) -> str:
        return self._pieces[-1].reading[-1] if self._pieces else "\n"

    def _at_block_start(self) -> bool:
        return self._last() == "\n"

    def _add(self, end: int, reading: str, *, literal: bool) -> None:
        end = max(end, self.position)
        if reading:
            self._pieces.append(Piece(self._length, self.position, end, reading, literal))
            self._length += len(reading)
        self.position = end
