"""The documents of one source, whatever its format."""

import contextlib
import io
import itertools
import re
import shutil
import sys
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import IO, NamedTuple, TextIO, cast

from build_counts.settings import Format, Reading
from build_counts.sources import archives
from build_counts.sources.discovery import STDIN, Source
from build_counts.sources.fields import Document, document_of, stored
from build_counts.sources.formats import books, corpora, recognition, records
from ngramdb.errors import InputError
from ngramdb.runtime.compression import BLOCK, decompressed, plain_suffix
from ngramdb.runtime.progress import advance
from ngramdb.text import decoding, prose
from ngramdb.text.language import load_language

DEEPEST_ARCHIVE = 3

_FORMATS: dict[str, Format] = {
    **dict.fromkeys((".jsonl", ".ndjson", ".json"), "jsonl"),
    **dict.fromkeys((".parquet", ".pq"), "parquet"),
    ".conllu": "conllu",
    ".csv": "csv",
    ".tsv": "tsv",
    **prose.SUFFIXES,
}
_RECORDS = ("jsonl", "csv", "tsv", "parquet", "lines", *corpora.READERS)
_BOOKS = {"aozora": books.aozora, "gutenberg": books.gutenberg}
_JSON_START = re.compile(r'\s*\{\s*"')
_HTML_START = re.compile(r"\W*<(!doctype\s+html|html\b)", re.IGNORECASE)
_PARQUET_MAGIC = b"PAR1"
_HEAD_BYTES = 1 << 14


class _File(NamedTuple):
    """A source, or a file in an archive."""

    stream: io.BufferedReader
    """Its content, decompressed."""
    name: str
    """For messages."""
    source: Source
    path: Path | None = None
    """Where it lies, if it can be opened again."""
    depth: int = 0


class Reader(NamedTuple):
    reading: Reading
    scratch: Path
    on_bad: Callable[[str], None]
    """Is told the place and the fault of each record that cannot be used."""
    on_note: Callable[[str, str], None]
    """Is told a file's name, and what the user should know of how it was read."""

    def documents(self, source: Source) -> Iterator[Document]:
        name = decoding.STANDARD_INPUT if source.path == STDIN else source.path
        piped = contextlib.nullcontext(sys.stdin.buffer)
        with piped if source.path == STDIN else Path(name).open("rb") as file:
            path = None if source.is_stream else Path(name)
            yield from self._read(_File(decompressed(file, name, advance), name, source, path))

    def _read(self, file: _File) -> Iterator[Document]:
        named = _FORMATS.get(plain_suffix(file.source.name))
        if (kind := archives.kind_of(file.stream)) and "docx" not in (named, self.reading.format):
            yield from self._archive(file, kind)
            return
        form = self.reading.format or self._recognise(file, named)
        if form in _RECORDS:
            yield from self._records(file, form)
            return
        try:
            yield self._whole_file(file, form)
        except InputError as error:
            self.on_bad(str(error))

    def _recognise(self, file: _File, named: Format | None) -> Format:
        """Corpora are often called .txt or .tsv whatever they hold, so their content decides."""
        if named not in (None, "text", "tsv"):
            return named
        if file.stream.peek(4).startswith(_PARQUET_MAGIC):
            return "parquet"
        head = self._head(file)
        if form := recognition.recognise(head):
            self.on_note(file.name, f"is read as {recognition.NAMES[form]} (--format {form}).")
            return form
        if named is None and _HTML_START.match(head):
            return "html"
        if named is None and _JSON_START.match(head):
            return "jsonl"
        if named != "tsv" and (warning := recognition.suspicion(head)):
            self.on_note(file.name, warning)
        return named or "text"

    def _head(self, file: _File) -> str:
        """The first lines. What cannot be decoded is reported when the file is read."""
        start = file.stream.peek(_HEAD_BYTES)[:_HEAD_BYTES]
        try:
            head = self._text(io.BytesIO(start), file.name, keep_faults=True).read()
        except InputError:
            return ""
        return head if len(start) < _HEAD_BYTES else head.rpartition("\n")[0] or head

    def _text(self, stream: IO[bytes], name: str, keep_faults: bool) -> TextIO:
        encoding, language = self.reading.encoding, self.reading.language
        return decoding.open_text(stream, name, encoding, language, keep_faults=keep_faults)

    @contextlib.contextmanager
    def _seekable(self, file: _File) -> Iterator[IO[bytes]]:
        """Parquet and zip are read from their ends."""
        if file.path:
            with file.path.open("rb") as plain:
                if file.stream.peek(8).startswith(plain.read(8)):
                    plain.seek(0)
                    yield plain
                    return
        with tempfile.TemporaryFile(dir=self.scratch) as copy:
            shutil.copyfileobj(file.stream, copy)
            copy.seek(0)
            yield copy

    def _archive(self, file: _File, kind: archives.Kind) -> Iterator[Document]:
        """As the folder that it would unpack into. A folder around all its files names nothing."""
        if file.depth >= DEEPEST_ARCHIVE:
            raise InputError(f"{file.name}: archives may nest {DEEPEST_ARCHIVE} deep. Unpack it.")
        with contextlib.ExitStack() as stack:
            content: IO[bytes] = file.stream
            if kind == "zip" or (file.source.names_domains and not file.path):
                content = stack.enter_context(self._seekable(file))
            wrapped = file.source.names_domains and self._has_one_folder(file, content, kind)
            for path, member in archives.members(content, kind, file.name):
                first, *rest = path.parts[wrapped:]
                source = file.source._replace(
                    name=f"{file.source.name}/{path}", names_domains=False
                )
                if rest and file.source.names_domains:
                    source = source._replace(domain=first)
                name = f"{file.name}/{path}"
                yield from self._read(
                    _File(decompressed(member, name), name, source, None, file.depth + 1)
                )

    def _has_one_folder(self, file: _File, content: IO[bytes], kind: archives.Kind) -> bool:
        with contextlib.ExitStack() as stack:
            if content is file.stream and file.path:  # A stream cannot go back, so open another.
                content = decompressed(stack.enter_context(file.path.open("rb")), file.name)
            else:
                stack.callback(content.seek, 0)
            tops = set()
            for path, _ in archives.members(content, kind, file.name, quiet=True):
                tops.add(path.parts[0])
                if len(path.parts) == 1 or len(tops) > 1:
                    return False
            return True

    def _records(self, file: _File, form: Format) -> Iterator[Document]:
        reading = self.reading
        column = corpora.TEXT if form in (*corpora.READERS, "lines") else reading.text_column
        too_large: set[str] = set()
        for row in self._rows(file, form):
            try:
                yield document_of(row, column, file.source, reading, too_large)
            except InputError as error:
                self.on_bad(f"{file.name}, {row.unit} {row.number}: {error}")
        for name in sorted(too_large):
            self.on_note(
                file.name, f"has binary or very long values of {name!r}, not kept as metadata."
            )

    def _rows(self, file: _File, form: Format) -> Iterator[records.Row]:
        reading = self.reading
        wanted = [column for column in (reading.text_column, reading.domain_column, "id") if column]
        if form == "parquet":
            with self._seekable(file) as content:
                size = max(0, file.source.size - BLOCK) if file.path else 0
                yield from records.parquet_rows(content, file.name, wanted, reading.metadata, size)
            return
        is_one_value = form == "jsonl" and records.is_json_value(self._head(file))
        text = self._text(file.stream, file.name, reading.skip_bad)
        lines = self._lines(text, file.name)
        if is_one_value:
            yield from records.json_value_rows(text, file.name, reading.largest_document)
        elif form == "jsonl":
            yield from records.json_rows(lines)
        elif form == "lines":
            texts = ((number, line.rstrip("\r\n")) for number, line in enumerate(lines, 1))
            yield from (records.Row(n, {corpora.TEXT: text}) for n, text in texts if text.strip())
        elif form in corpora.READERS:
            separator = load_language(reading.language).SEPARATOR
            try:
                yield from corpora.READERS[form](lines, separator, reading.largest_document)
            except corpora.TooLargeError as error:
                raise InputError(f"{file.name}, line {error}: {self._too_large()}.") from error
        else:
            yield from records.csv_rows(lines, file.name, wanted, tabs=form == "tsv")

    def _lines(self, text: TextIO, name: str) -> Iterator[str]:
        limit = self.reading.largest_document
        for number in itertools.count(1):
            if not (line := text.readline(limit + 1)):
                return
            if len(line) > limit:
                raise InputError(f"{name}, line {number}: {self._too_large()}.")
            yield line

    def _whole_file(self, file: _File, form: Format) -> Document:
        reading, data, metadata = self.reading, bytearray(), dict[str, str]()
        while block := file.stream.read(1 << 20):
            data += block
            if len(data) > reading.largest_document:
                raise InputError(f"{file.name}: {self._too_large()}, or use --format lines.")
        how = bytes(data), file.name, reading.encoding, reading.language
        if form == "text":
            text, lines = decoding.decode(*how).text, False
        elif form in _BOOKS:
            text, metadata = _BOOKS[form](stored(decoding.decode(*how).text).decode())
            lines = form == "aozora"
        else:
            found = prose.extract(*how, kind=cast(prose.Kind, form))
            text, lines = found.text, found.lines
        lines = lines if reading.lines is None else reading.lines
        name, fields = file.source.name, list(metadata.items()) if reading.metadata else []
        return Document(name, file.source.domain, name, stored(text), lines, fields)

    def _too_large(self) -> str:
        limit = f"{self.reading.largest_document / 1e6:,.0f} MB"
        return (
            f"one document may have {limit} at most under this --memory. Raise it, split the text"
        )
