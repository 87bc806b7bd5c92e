"""The documents of one source, whatever its format."""

import contextlib
import re
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import IO, NamedTuple

from build_counts.settings import ReadingOptions
from build_counts.sources import archives
from build_counts.sources.discovery import STDIN, Source
from build_counts.sources.fields import Document, document_of, stored
from build_counts.sources.formats import FORMATS, SUFFIXES, load, recognition
from build_counts.sources.formats.file import TEXT, File, Whole
from ngramdb.errors import InputError
from ngramdb.runtime import advance, decompressed, plain_suffix
from ngramdb.text import PROSE_FORMATS, decoding

DEEPEST_ARCHIVE = 3

_BINARY = [kind for kind, each in PROSE_FORMATS.items() if each.is_binary]
"""These may be zip files, and are not read as archives."""
_JSON_START = re.compile(r'\s*\{\s*"')
_HTML_START = re.compile(r"\W*<(!doctype\s+html|html\b)", re.IGNORECASE)
_PARQUET_MAGIC = b"PAR1"
_WARC_START = re.compile(rb"\s*WARC/\d\.\d+\r?\n[\w-]+:")


class SourceReader(NamedTuple):
    reading: ReadingOptions
    scratch: Path
    on_bad: Callable[[str], None]
    """Is told the place and the fault of each record that cannot be used."""
    on_note: Callable[[str, str], None]
    """Is told a file's name, and what the user should know of how it was read."""
    on_left_out: Callable[[str], None]
    """Is told the kind of each record of a web archive that is no page."""

    def documents(self, source: Source) -> Iterator[Document]:
        name = decoding.STANDARD_INPUT if source.path == STDIN else source.path
        piped = contextlib.nullcontext(sys.stdin.buffer)
        with piped if source.path == STDIN else Path(name).open("rb") as file:
            path = None if source.is_stream else Path(name)
            stream = decompressed(file, name, advance)
            yield from self._read(File(stream, name, source, self.reading, self.scratch, path))

    def _read(self, file: File) -> Iterator[Document]:
        named = SUFFIXES.get(plain_suffix(file.source.name))
        is_binary = any(name in _BINARY for name in (named, self.reading.format))
        if (kind := archives.kind_of(file.stream)) and not is_binary:
            yield from self._archive(file, kind)
            return
        form = self.reading.format or self._recognise(file, named)
        file = file._replace(format=form if form in FORMATS else "text")
        if FORMATS[file.format].holds != "document":
            yield from self._records(file)
            return
        try:
            yield self._whole_file(file)
        except InputError as error:
            self.on_bad(str(error))

    def _recognise(self, file: File, named: str | None) -> str:
        """Corpora are often called .txt or .tsv whatever they hold, so their content decides."""
        if _WARC_START.match(file.stream.peek(64)):
            if named != "warc":
                self.on_note(file.name, "is read as a web archive (--format warc).")
            return "warc"
        if named not in (None, "text", "tsv"):
            return named
        if file.stream.peek(4).startswith(_PARQUET_MAGIC):
            return "parquet"
        head = file.head()
        if form := recognition.recognise(head):
            self.on_note(file.name, f"is read as {FORMATS[form].title} (--format {form}).")
            return form
        if named is None and _HTML_START.match(head):
            return "html"
        if named is None and _JSON_START.match(head):
            return "jsonl"
        if named != "tsv" and (warning := recognition.suspicion(head)):
            self.on_note(file.name, warning)
        return named or "text"

    def _archive(self, file: File, kind: archives.Kind) -> Iterator[Document]:
        """As the folder that it would unpack into. A folder around all its files names nothing."""
        if file.depth >= DEEPEST_ARCHIVE:
            raise InputError(f"{file.name}: archives may nest {DEEPEST_ARCHIVE} deep. Unpack it.")
        with contextlib.ExitStack() as stack:
            content: IO[bytes] = file.stream
            if kind == "zip" or (file.source.names_domains and not file.path):
                content = stack.enter_context(file.seekable())
            wrapped = file.source.names_domains and self._has_one_folder(file, content, kind)
            for path, member in archives.members(content, kind, file.name):
                first, *rest = path.parts[wrapped:]
                source = file.source._replace(
                    name=f"{file.source.name}/{path}", names_domains=False
                )
                if rest and file.source.names_domains:
                    source = source._replace(domain=first)
                name = f"{file.name}/{path}"
                stream, depth = decompressed(member, name), file.depth + 1
                yield from self._read(
                    File(stream, name, source, self.reading, self.scratch, depth=depth)
                )

    def _has_one_folder(self, file: File, content: IO[bytes], kind: archives.Kind) -> bool:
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

    def _records(self, file: File) -> Iterator[Document]:
        form, reading = FORMATS[file.format], self.reading
        column = reading.text_column if form.holds == "records" else TEXT
        too_large: set[str] = set()
        for row in load(form.read)(file):
            if row.left_out:
                self.on_left_out(row.left_out)
                continue
            try:
                yield document_of(row, column, file.source, reading, too_large)
            except InputError as error:
                self.on_bad(f"{file.name}, {row.unit} {row.number}: {error}")
        for name in sorted(too_large):
            self.on_note(
                file.name, f"has binary or very long values of {name!r}, not kept as metadata."
            )

    def _whole_file(self, file: File) -> Document:
        whole: Whole = load(FORMATS[file.format].read)(file)
        lines = whole.lines if self.reading.lines is None else self.reading.lines
        name, fields = (
            file.source.name,
            list(whole.metadata.items()) if self.reading.metadata else [],
        )
        return Document(name, file.source.domain, name, stored(whole.text), lines, fields)
