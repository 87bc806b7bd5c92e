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
from typing import NamedTuple

from build_counts.compression import BLOCK, decompressed, plain_suffix
from build_counts.progress import advance
from build_counts.settings import Format, Reading
from build_counts.sources import records
from build_counts.sources.discovery import STDIN, Source
from ngramdb.errors import InputError
from ngramdb.terminal import warn
from ngramdb.text import decoding, prose

_FORMATS: dict[str, Format] = {
    **dict.fromkeys((".jsonl", ".ndjson", ".json"), "jsonl"),
    **dict.fromkeys((".parquet", ".pq"), "parquet"),
    ".csv": "csv",
    ".tsv": "tsv",
    **prose.SUFFIXES,
}
_JSON_START = re.compile(rb'\s*\{\s*"')
_HTML_START = re.compile(rb"\W*<(!doctype\s+html|html\b)", re.IGNORECASE)
_MARKUP_START = re.compile(rb"(\xef\xbb\xbf)?\s*<[?!a-zA-Z]")
_PARQUET_MAGIC = b"PAR1"


class Document(NamedTuple):
    id: str
    domain: str
    source: str
    text: bytes
    """UTF-8, with every newline as LF."""
    lines: bool
    """Whether each newline ends a sentence."""


def read_documents(
    source: Source, reading: Reading, scratch: Path, on_bad: Callable[[str], None]
) -> Iterator[Document]:
    """`on_bad` is told the place and the fault of each record that cannot be used."""
    name = decoding.STANDARD_INPUT if source.path == STDIN else source.path
    with contextlib.ExitStack() as stack:
        file = (
            sys.stdin.buffer if source.path == STDIN else stack.enter_context(Path(name).open("rb"))
        )
        stream = decompressed(file, name, advance)
        form = reading.format or _FORMATS.get(plain_suffix(source.name)) or _sniff(stream)
        if form not in ("jsonl", "csv", "tsv", "parquet", "lines"):
            try:
                yield _whole_file(stream, source, name, form, reading)
            except InputError as error:
                on_bad(str(error))
            return
        for row in _rows(stream, source, name, form, reading, scratch):
            try:
                yield _document(row, source, reading)
            except InputError as error:
                on_bad(f"{name}, {'row' if form == 'parquet' else 'line'} {row.number}: {error}")


def _sniff(stream: io.BufferedReader) -> Format | None:
    start = stream.peek(256)[:256]
    if start.startswith(_PARQUET_MAGIC):
        return "parquet"
    if _HTML_START.match(start):
        return "html"
    return "jsonl" if _JSON_START.match(start.translate(None, b"\0\xef\xbb\xbf\xff\xfe")) else None


def _rows(
    stream: io.BufferedReader, source: Source, name: str, form: Format, reading: Reading, tmp: Path
) -> Iterator[records.Row]:
    wanted = [column for column in (reading.text_column, reading.domain_column, "id") if column]
    if form != "parquet":
        lines = _lines(stream, name, reading)
        if form == "jsonl":
            yield from records.json_rows(lines)
        elif form == "lines":
            texts = ((number, line.rstrip("\r\n")) for number, line in enumerate(lines, 1))
            yield from (records.Row(n, {wanted[0]: text}) for n, text in texts if text.strip())
        else:
            yield from records.csv_rows(lines, name, wanted, tabs=form == "tsv")
    elif not source.is_stream and _is_plain_parquet(Path(source.path)):
        yield from records.parquet_rows(source.path, name, wanted, max(0, source.size - BLOCK))
    else:
        with tempfile.TemporaryFile(dir=tmp) as copy:  # Parquet is read from its end.
            shutil.copyfileobj(stream, copy)
            yield from records.parquet_rows(copy, name, wanted)


def _is_plain_parquet(path: Path) -> bool:
    with path.open("rb") as file:
        return file.read(len(_PARQUET_MAGIC)) == _PARQUET_MAGIC


def _lines(stream: io.BufferedReader, name: str, reading: Reading) -> Iterator[str]:
    text = decoding.open_text(
        stream, name, reading.encoding, reading.language, keep_faults=reading.skip_bad
    )
    for number in itertools.count(1):
        if not (line := text.readline(reading.largest_document + 1)):
            return
        if len(line) > reading.largest_document:
            raise InputError(f"{name}, line {number}: {_too_large(reading)}.")
        yield line


def _document(row: records.Row, source: Source, reading: Reading) -> Document:
    if row.fault:
        raise InputError(f"{row.fault}. Mend it.")
    text = _field(row, reading.text_column, "--text-column")
    domain = source.domain
    if reading.domain_column:
        domain = (
            _stored(_field(row, reading.domain_column, "--domain-column")).decode().strip()
            or domain
        )
    given = row.fields.get("id")
    name = str(row.number if given in (None, "") else given).encode(errors="replace").decode()
    return Document(name, domain, source.name, _stored(text), reading.lines is not False)


def _field(row: records.Row, column: str, option: str) -> str:
    if column not in row.fields:
        found = ", ".join(itertools.islice(row.fields, 12)) or "none"
        raise InputError(f"no field {column!r} (found: {found}). Name the field with {option}.")
    value = row.fields[column]
    if option == "--domain-column" and isinstance(value, int):  # a year, say
        return str(value)
    if not isinstance(value, str):
        kind = "null" if value is None else type(value).__name__
        raise InputError(f"the field {column!r} is {kind}, not text. Mend it.")
    return value


def _stored(text: str) -> bytes:
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    try:
        return text.encode()
    except UnicodeEncodeError as error:
        place = f"character {error.start + 1} of the text"
        raise InputError(f"{place} is a stray byte or half a surrogate pair. Remove it.") from None


def _whole_file(
    stream: io.BufferedReader, source: Source, name: str, form: Format | None, reading: Reading
) -> Document:
    data = bytearray()
    while block := stream.read(1 << 20):
        data += block
        if len(data) > reading.largest_document:
            raise InputError(f"{name}: {_too_large(reading)}, or use --format lines.")
    if form is None and _MARKUP_START.match(data):
        warn(f"{name} looks like markup, and its tags are counted. --format html leaves them out.")
    if form in ("markdown", "html", "latex", "rst", "docx"):
        found = prose.extract(bytes(data), name, reading.encoding, reading.language, kind=form)
        text, lines = found.text, found.lines
    else:
        text = decoding.decode(bytes(data), name, reading.encoding, reading.language).text
        lines = False
    lines = lines if reading.lines is None else reading.lines
    return Document(source.name, source.domain, source.name, _stored(text), lines)


def _too_large(reading: Reading) -> str:
    limit = f"{reading.largest_document / 1e6:,.0f} MB"
    return f"one document may have {limit} at most under this --memory. Raise it, split the text"
