"""A cursor that moves through a source, and is told how each stretch of it reads."""

import re

from ngramdb.errors import InputError
from ngramdb.text.prose.model import PLACEHOLDER, Piece, Prose

MAX_NESTING = 100

NEWLINE = re.compile(r"\r\n?|\n")
URL = r"(?<![A-Za-z0-9.+-])(?:[a-z][a-z0-9+]{1,15}://|www\.)[!#-&(-;=?-~]*[A-Za-z0-9/#=_]"
"""Its last character is never punctuation, which belongs to the sentence."""

_EMAIL = r"(?<![A-Za-z0-9_.+-])[A-Za-z0-9_.+-]+@[A-Za-z0-9-]+(?:\.[A-Za-z0-9-]+)+"
_INVISIBLE = r"[\u00ad\u200b\u2060\ufeff]+"
_NOT_WORDS = re.compile(f"(?P<address>{URL}|{_EMAIL})|{_INVISIBLE}")
_JAPANESE = re.compile(r"[、-ヿ㐀-鿿！-ﾟ]")
_HYPHEN = re.compile(r"[^\W\d_][-\u2010\u2011]\Z")
_ORDINAL_ENDING = re.compile(r"st|nd|rd|th", re.IGNORECASE)
_SPACES = re.compile(r"[ \t]*")
_BEFORE_A_NOUN = re.compile(
    r"(?:[.!?:;,(\n]|\b(?:and|as|by|following|from|in|like|of|on|or|see|than|to|unlike|with))\s*\Z",
    re.IGNORECASE,
)
_TITLE = re.compile(r"^[^\n]{0,59}[^\s.!?。！？\"'”’)」](?= *\n\n\S)", re.MULTILINE)
"""A short block that has no final punctuation, and is not the last, is taken for a title."""


def line_number(source: str, position: int) -> int:
    return len(NEWLINE.findall(source, 0, position)) + 1


class MarkupError(InputError):
    """Markup that cannot be read for certain. The message starts with its line."""

    def __init__(self, source: str, position: int, problem: str) -> None:
        self.position, self.problem = position, problem
        line = line_number(source, position)
        super().__init__(f"line {line}: {problem}")


class Reader:
    """Each method reads from `position` to `end`, and never backwards."""

    def __init__(self, source: str, *, lines: bool = False) -> None:
        self.source = source
        self.lines = lines
        self.position = 0
        self.in_label = False
        """Whether what is read now need not be a sentence."""
        self.pinned = False
        """Whether what is read now must not be changed."""
        self._length = 0
        self._recent = "\n"
        self._labels: list[tuple[int, int]] = []
        self._label_is_open = False
        self._pieces: list[Piece] = []
        self._comments: list[tuple[int, int]] = []

    def keep(self, end: int) -> None:
        """Read prose as it stands, apart from addresses and invisible characters."""
        if self._recent[-1] == " " and self._pieces[-1].end != self.position:
            # The spaces on both sides of something unread are one space to a reader.
            self.skip(
                next(_SPACES.finditer(self.source, self.position, max(end, self.position))).end()
            )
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

    def raised(self, start: int, end: int) -> None:
        """Read raised text. It is a note's mark and no word, unless it ends an ordinal: 2nd."""
        self.skip(start)
        is_ending = self._last().isalnum() and _ORDINAL_ENDING.fullmatch(self.source, start, end)
        (self.keep if is_ending else self.skip)(end)

    def citation(self, end: int, *, aside: bool = False) -> None:
        """A citation stands for a noun. After another noun it is an aside, and so in brackets."""
        aside = aside or not _BEFORE_A_NOUN.search(self._recent)
        self.replace(end, f"({PLACEHOLDER})" if aside else PLACEHOLDER)

    def picture(self, end: int) -> None:
        """A picture among words stands for one, as in "press ⏎ twice"."""
        self.replace(end, "" if self._at_block_start() else PLACEHOLDER)

    def comment(self, end: int) -> None:
        self._comments.append((self.position, end))
        self.skip(end)

    def block(self, end: int) -> None:
        """Read markup that no sentence runs across."""
        self._label_is_open = False
        self.replace(end, "" if self._at_block_start() else "\n\n")

    def jump(self, position: int) -> None:
        """Start a block anywhere in the source, to read a footnote or a cell out of its turn."""
        self.block(self.position)
        self.position = position

    def space(self, end: int) -> None:
        """Read the white space where a line is wrapped. Japanese wraps even inside a word."""
        wrapped = NEWLINE.search(self.source, self.position, end)
        in_japanese = _JAPANESE.match(self._last()) and _JAPANESE.match(self.source, end)
        after_soft_hyphen = self.source.endswith("\xad", 0, self.position)
        if wrapped and self.lines:
            self.block(end)
        elif wrapped and _HYPHEN.search(self._recent) and self.source[end : end + 1].isalpha():
            self.replace(end, "\n")  # The tokeniser mends a word that is broken there.
        elif self._last().isspace() or (wrapped and (in_japanese or after_soft_hyphen)):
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
        labels = dict(self._labels)
        if not self.lines or kind == "docx":
            labels = dict(title.span() for title in _TITLE.finditer(text)) | labels
        spans = tuple(sorted(labels.items()))
        return Prose(text, self.source, kind, self.lines, pieces, comments, labels=spans)

    def _last(self) -> str:
        return self._recent[-1]

    def _at_block_start(self) -> bool:
        return self._last() == "\n"

    def _add(self, end: int, reading: str, *, literal: bool) -> None:
        end = max(end, self.position)
        if reading:
            piece = Piece(self._length, self.position, end, reading, literal, self.pinned)
            self._pieces.append(piece)
            if self.in_label and not reading.isspace():
                self._extend_label(piece)
            self._length += len(reading)
            self._recent = (self._recent + reading[-16:])[-16:]
        self.position = end

    def _extend_label(self, piece: Piece) -> None:
        start = piece.offset + len(piece.reading) - len(piece.reading.lstrip())
        if self._label_is_open:
            start = self._labels.pop()[0]
        self._labels.append((start, piece.offset + len(piece.reading.rstrip())))
        self._label_is_open = True
