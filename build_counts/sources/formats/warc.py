"""Web archives: WARC, which holds the replies of servers, and WET, which holds their text."""

import functools
import io
import re
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, NamedTuple

from fastwarc.warc import ArchiveIterator

from build_counts.processes import WORTH_PROCESSES, may_spawn, spread
from build_counts.settings import ReadingOptions
from build_counts.sources.formats.file import TEXT, File, Row
from build_counts.sources.formats.replies import (
    LARGEST_PAGE,
    NoPageError,
    Reply,
    page_text,
    parse_reply,
    within_limit,
)
from ngramdb.errors import InputError
from ngramdb.text import URL_FIELD, decode_page

_FIELDS = {
    "id": "warc-record-id",
    URL_FIELD: "warc-target-uri",
    "date": "warc-date",
    "language": "warc-identified-content-language",
}
_WITH_TEXT = ("conversion", "response", "resource")
_WITHOUT_TEXT = ("warcinfo", "request", "metadata", "revisit", "continuation")
_WEB_ADDRESS = re.compile(r"https?://", re.IGNORECASE)
_BARE_LINE_FEEDS = re.compile(rb"\s*WARC/[\d.]+\n")
_LONGEST_HTTP_HEADER = 1 << 16
_NO_FURTHER = "so nothing further is read"
_BATCH_BYTES = 1_000_000
_BATCH_RECORDS = 1_000


class _Record(NamedTuple):
    offset: int
    """In the archive's decompressed content."""
    kind: str = ""
    content_type: str = ""
    fields: Mapping[str, str] = {}
    block: bytes = b""
    fault: str | None = None


def warc_rows(file: File) -> Iterator[Row]:
    """In the archive's order, though other processes may look for the main text."""
    read, workers = functools.partial(_rows, reading=file.reading), file.reading.processes
    batches, replies = _batches(_records(file)), 0
    for batch in batches:
        yield from read(batch)
        replies += sum(len(record.block) for record in batch if record.kind != "conversion")
        if replies > WORTH_PROCESSES and workers > 1 and may_spawn():
            for rows in spread(read, batches, workers):
                yield from rows


def _batches(records: Iterable[_Record]) -> Iterator[list[_Record]]:
    batch, size = [], 0
    for record in records:
        batch.append(record)
        size += len(record.block)
        if size >= _BATCH_BYTES or len(batch) >= _BATCH_RECORDS:
            yield batch
            batch, size = [], 0
    yield batch


def _rows(records: list[_Record], reading: ReadingOptions) -> list[Row]:
    return [_row(record, reading) for record in records]


def _row(record: _Record, reading: ReadingOptions) -> Row:
    if record.fault:
        return Row(record.offset, {}, record.fault, "offset", remedy="Download it again")
    try:
        if not (text := _text(record, reading).strip()):
            raise NoPageError("pages without text")
    except NoPageError as reason:
        return Row(record.offset, {}, left_out=str(reason))
    return Row(record.offset, {**record.fields, TEXT: text}, unit="offset")


def _text(record: _Record, reading: ReadingOptions) -> str:
    address = record.fields[URL_FIELD]
    if record.kind not in _WITH_TEXT:
        raise NoPageError(f"{record.kind if record.kind in _WITHOUT_TEXT else 'unknown'} records")
    if record.kind == "conversion" and not record.content_type.startswith(("image", "app")):
        return decode_page(within_limit(record.block), reading.encoding, reading.language)
    if not _WEB_ADDRESS.match(address) or address.endswith("/robots.txt"):
        raise NoPageError("logs, look-ups and robots.txt files")
    is_http = record.kind == "response"
    reply = parse_reply(record.block) if is_http else Reply(record.block, record.content_type)
    return page_text(reply, reading.encoding, reading.language)


def _records(file: File) -> Iterator[_Record]:
    """FastWARC takes a record that is cut off for a short one, so this checks each length."""
    lenient = bool(_BARE_LINE_FEEDS.match(file.stream.peek(32)))
    stream: Any = _UpToDamage(file.stream)
    offset = None
    try:
        for record in ArchiveIterator(
            stream, parse_http=False, stream_detect=False, quirks_mode=lenient
        ):
            offset, length = record.stream_pos, record.content_length
            headers = {name.lower(): value for name, value in record.headers.items()}
            kind = headers.get("warc-type", "").lower()
            wanted = min(length, LARGEST_PAGE + _LONGEST_HTTP_HEADER) if kind in _WITH_TEXT else 0
            block = record.reader.read(wanted) if wanted else b""
            found = len(block) + (record.reader.consume() if wanted < length else 0)
            if found < length or not headers.get("content-length", "").isdigit():
                cause = "is cut off inside" if stream.has_ended else "gives no length for"
                yield _Record(offset, fault=f"the archive {cause} this record, {_NO_FURTHER}")
                return
            fields = {name: headers.get(key, "").strip("<> ") for name, key in _FIELDS.items()}
            yield _Record(offset, kind, headers.get("content-type", "").lower(), fields, block)
    except OSError:
        fault = f"the archive is cut off or damaged after this record, {_NO_FURTHER}"
        yield _Record(offset or 0, fault="this is no WARC record" if offset is None else fault)
        return
    if stream.is_damaged:
        yield _Record(stream.tell(), fault=f"the archive is cut off or damaged here, {_NO_FURTHER}")


class _UpToDamage:
    """Ends where a compressed stream fails, so that every record before that place is read."""

    def __init__(self, stream: io.BufferedReader) -> None:
        self._stream, self._offset = stream, 0
        self.has_ended = self.is_damaged = False

    def read(self, size: int) -> bytes:
        try:
            data = b"" if self.is_damaged else self._stream.read1(size)
        except InputError:
            data, self.is_damaged = b"", True
        self._offset += len(data)
        self.has_ended = not data
        return data

    def tell(self) -> int:
        return self._offset
