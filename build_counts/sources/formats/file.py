"""What the reader of a format is given, and what it gives back."""

import contextlib
import io
import itertools
import shutil
import tempfile
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import IO, Any, NamedTuple, TextIO

from build_counts.settings import ReadingOptions
from build_counts.sources.discovery import Source
from ngramdb.errors import InputError
from ngramdb.text import decode, open_text

TEXT = "text"
"""The field that holds a row's text, in a format whose fields the user does not name."""

_HEAD_BYTES = 1 << 14


class Row(NamedTuple):
    number: int
    """From 1, the line on which it starts, or its place in a file that has no lines."""
    fields: Mapping[str, Any]
    fault: str | None = None
    unit: str = "line"
    tags: bytes | None = None
    """The source's own, as `annotation` stores them."""
    remedy: str = "Mend it"
    left_out: str | None = None
    """For a sound record that is no document, the kind under which the report counts it."""


class Whole(NamedTuple):
    """A file that is one document."""

    text: str
    metadata: Mapping[str, str]
    lines: bool = False
    """Whether each newline ends a sentence."""


class File(NamedTuple):
    """A source, or a file in an archive."""

    stream: io.BufferedReader
    """Its content, decompressed."""
    name: str
    """For messages."""
    source: Source
    reading: ReadingOptions
    scratch: Path
    path: Path | None = None
    """Where it lies, if it can be opened again."""
    depth: int = 0
    """How many archives are around it."""
    format: str = "text"

    def head(self) -> str:
        """The first lines. What cannot be decoded is reported when the file is read."""
        start = self.stream.peek(_HEAD_BYTES)[:_HEAD_BYTES]
        try:
            head = self._decoded(io.BytesIO(start), keep_faults=True).read()
        except InputError:
            return ""
        return head if len(start) < _HEAD_BYTES else head.rpartition("\n")[0] or head

    def text(self) -> TextIO:
        return self._decoded(self.stream, keep_faults=self.reading.skip_bad)

    def lines(self) -> Iterator[str]:
        text, limit = self.text(), self.reading.largest_document
        for number in itertools.count(1):
            if not (line := text.readline(limit + 1)):
                return
            if len(line) > limit:
                raise self.too_large(number)
            yield line

    def numbered_lines(self) -> Iterator[tuple[int, str]]:
        """From 1, and without their ends."""
        return ((number, line.rstrip("\r\n")) for number, line in enumerate(self.lines(), 1))

    def whole_bytes(self) -> bytes:
        data = bytearray()
        while block := self.stream.read(1 << 20):
            data += block
            if len(data) > self.reading.largest_document:
                raise InputError(f"{self.name}: {self._limit()}, or use --format lines.")
        return bytes(data)

    def whole_text(self) -> str:
        reading = self.reading
        return decode(self.whole_bytes(), self.name, reading.encoding, reading.language).text

    @contextlib.contextmanager
    def seekable(self) -> Iterator[IO[bytes]]:
        """Parquet and zip are read from their ends."""
        if self.path:
            with self.path.open("rb") as plain:
                if self.stream.peek(8).startswith(plain.read(8)):
                    plain.seek(0)
                    yield plain
                    return
        with tempfile.TemporaryFile(dir=self.scratch) as copy:
            shutil.copyfileobj(self.stream, copy)
            copy.seek(0)
            yield copy

    def too_large(self, line: int) -> InputError:
        """For a document that starts on this line."""
        return InputError(f"{self.name}, line {line}: {self._limit()}.")

    def _limit(self) -> str:
        limit = f"{self.reading.largest_document / 1e6:,.0f} MB"
        return (
            f"one document may have {limit} at most under this --memory. Raise it, split the text"
        )

    def _decoded(self, stream: IO[bytes], keep_faults: bool) -> TextIO:
        encoding, language = self.reading.encoding, self.reading.language
        return open_text(stream, self.name, encoding, language, keep_faults=keep_faults)
