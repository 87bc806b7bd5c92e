"""Rows out of JSON, CSV, TSV and Parquet."""

import collections
import csv
import itertools
import json
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import IO, Any, NamedTuple, TextIO

import pyarrow as pa
import pyarrow.parquet as pq

from ngramdb.errors import InputError
from ngramdb.runtime.progress import advance
from ngramdb.runtime.terminal import warn

_DELIMITERS = ",;\t|"
_LINES_ABOVE_HEADER = 10
_JSON_VALUE = re.compile(r"\s*(?:\[|\{[ \t]*[\r\n])")
_JSON_BLOCK = 1 << 12
_LONGEST_JSON_PATH = 10_000


class Row(NamedTuple):
    number: int
    """From 1, the line on which it starts, or its place in a file that has no lines."""
    fields: Mapping[str, Any]
    fault: str | None = None
    unit: str = "line"


def json_rows(lines: Iterable[str]) -> Iterator[Row]:
    for number, line in enumerate(lines, 1):
        if line.isspace():
            continue
        try:
            value = json.loads(line)
        except json.JSONDecodeError as error:
            yield Row(number, {}, f"not valid JSON at column {error.colno} ({error.msg})")
        except (RecursionError, ValueError):
            yield Row(number, {}, "the JSON nests too deeply, or a number in it is too long")
        else:
            is_object = isinstance(value, dict)
            yield Row(number, value) if is_object else Row(number, {}, "not a JSON object")


def is_json_value(head: str) -> bool:
    """Whether a file is an array, or objects set out over several lines, and not JSON Lines."""
    return _JSON_VALUE.match(head) is not None


def json_value_rows(text: TextIO, name: str, limit: int) -> Iterator[Row]:
    """Streams the records, so an array may have any size. `limit` bounds one record."""
    import ijson

    number, source = 0, _Metered(text, limit)
    try:
        events = _shallow(ijson.parse(source, multiple_values=True, use_float=True))
        first = next(events)
        prefix = "item" if first[1] == "start_array" else ""
        for number, value in enumerate(ijson.items(itertools.chain([first], events), prefix), 1):
            source.since_record = 0
            fault = None if isinstance(value, dict) else "not a JSON object"
            yield Row(number, {} if fault else value, fault, "record")
    except (ijson.JSONError, ValueError) as error:
        cause = str(error).splitlines()[0]
        raise InputError(
            f"{name}, record {number + 1}: not valid JSON ({cause}). "
            "Mend it, or download the file again."
        ) from error


class _Metered:
    """A text as UTF-8, which refuses to go on past a record that is too large."""

    def __init__(self, text: TextIO, limit: int) -> None:
        self._text, self._limit, self.since_record = text, limit, 0

    def read(self, size: int) -> bytes:
        if self.since_record > self._limit:
            raise ValueError(f"a record may have {self._limit:,} characters under this --memory")
        block = self._text.read(min(size, _JSON_BLOCK))
        self.since_record += len(block)
        return block.encode()


def _shallow(events: Iterator[tuple[str, str, Any]]) -> Iterator[tuple[str, str, Any]]:
    """The parser spells out the path to each value, so its memory grows with the depth squared."""
    for event in events:
        if len(event[0]) > _LONGEST_JSON_PATH:
            raise ValueError("it nests too deeply")
        yield event


def parquet_rows(
    file: IO[bytes], name: str, wanted: Sequence[str], whole: bool, size: int
) -> Iterator[Row]:
    """Reads `whole` rows, or the `wanted` columns. The first must exist. `size` is for progress."""
    try:
        with pq.ParquetFile(file, buffer_size=1 << 20, pre_buffer=False) as table:
            columns = [column for column in wanted if column in table.schema_arrow.names]
            if wanted[0] not in columns:
                raise _no_column(name, wanted[0], table.schema_arrow.names)
            numbers = itertools.count(1)
            for batch in table.iter_batches(
                256, columns=None if whole else columns, use_threads=False
            ):
                yield from (Row(next(numbers), fields, unit="row") for fields in batch.to_pylist())
                advance(size * len(batch) // table.metadata.num_rows)
    except (pa.ArrowException, OSError, UnicodeDecodeError) as error:
        raise InputError(
            f"{name} is not a whole Parquet file ({error}). Download or write it again."
        ) from error


def csv_rows(lines: Iterator[str], name: str, wanted: Sequence[str], tabs: bool) -> Iterator[Row]:
    """The header is the first line that names `wanted[0]`. It also shows the delimiter."""
    csv.field_size_limit(2**31 - 1)
    above: list[str] = []
    for line in itertools.islice(lines, _LINES_ABOVE_HEADER):
        for delimiter in "\t" * tabs + _DELIMITERS:
            header = _column_names(next(csv.reader([line], delimiter=delimiter), []), wanted)
            if wanted[0] in header:
                if any(text.strip(_DELIMITERS + " \r\n") for text in above):
                    warn(f"{name}: the header is on line {len(above) + 1}; all above is left out.")
                yield from _body(lines, header, delimiter, len(above) + 2)
                return
        above.append(line)
    if above:
        raise _no_column(f"{name}, line 1", wanted[0], [above[0].strip()[:200]])


def _column_names(cells: list[str], wanted: Sequence[str]) -> list[str]:
    spellings = {name.casefold(): name for name in wanted if name not in cells}
    return [spellings.get(cell.strip().casefold(), cell) for cell in cells]


def _body(lines: Iterator[str], header: list[str], delimiter: str, number: int) -> Iterator[Row]:
    unread: collections.deque[str] = collections.deque()
    taken: list[str] = []

    def feed() -> Iterator[str]:
        while line := (unread.popleft() if unread else next(lines, "")):
            taken.append(line)
            yield line

    reader = csv.reader(feed(), delimiter=delimiter, strict=True)
    while True:
        fault = None
        try:
            cells = next(reader)
            if delimiter == "\t" and _are_rows(taken, len(header)):
                raise csv.Error
        except StopIteration:
            return
        except csv.Error:
            # The quote was not a field's, so the lines that it took in are rows of their own.
            unread.extendleft(reversed(taken[1:]))
            del taken[1:]
            reader = csv.reader(feed(), delimiter=delimiter, strict=True)
            cells = taken[0].rstrip("\r\n").split(delimiter)
            if delimiter != "\t":  # Most TSV quotes nothing.
                fault = "a quoted field is not closed, or has a quote mark that is not doubled"
        if len(header) == 1:
            cells = [delimiter.join(cells)]
        if len(cells) < len(header) or any(cells[len(header) :]):
            fault = fault or f"the row has {len(cells)} fields, and the header {len(header)}"
        if any(cell.strip() for cell in cells):
            yield Row(number, dict(zip(header, cells, strict=False)), fault)
        number += len(taken)
        taken.clear()


def _are_rows(lines: list[str], fields: int) -> bool:
    """Whether what parsed as one quoted record is really several, as in dialogue."""
    return len(lines) > 1 and fields > 1 and all(line.count("\t") == fields - 1 for line in lines)


def _no_column(place: str, column: str, found: Sequence[str]) -> InputError:
    return InputError(
        f"{place}: there is no column named {column!r} (found: {', '.join(found)}). "
        "Name the column that holds the text with --text-column."
    )
