"""Rows out of JSON, CSV, TSV and Parquet."""

import collections
import csv
import itertools
import json
import re
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from typing import IO, Any, TextIO

import pyarrow as pa
import pyarrow.parquet as pq

from build_counts.sources.formats.file import File, Row
from ngramdb.errors import InputError
from ngramdb.runtime import BLOCK, advance, warn
from ngramdb.text import DELIMITERS, delimiter_of

_LINES_ABOVE_HEADER = 10
_JSON_VALUE = re.compile(r"\s*(?:\[|\{[ \t]*[\r\n])")
"""Starts an array, or objects set out over several lines, which are not JSON Lines."""
_JSON_RECORD = re.compile(r'\s*(?:\[\s*)?\{\s*"')
_SURROGATES = re.compile(
    r"\\(?:\\|u[dD][89abAB]\w\w\\u[dD][c-fC-F]\w\w|(?P<half>u[dD][89a-fA-F]\w\w))"
)
_LONGEST_ESCAPE = len(r"\ud83d\ude00")
_OUT_OF_RANGE = (OverflowError, ValueError)
_JSON_BLOCK = 1 << 12
_LONGEST_JSON_PATH = 10_000


def is_json(head: str, lines: Sequence[str]) -> bool:
    if not _JSON_RECORD.match(head):
        return False
    try:
        return head.lstrip()[0] == "[" or isinstance(json.loads(lines[0]), dict)
    except (ValueError, RecursionError):
        return lines[0].strip() == "{"


def json_rows(file: File) -> Iterator[Row]:
    if _JSON_VALUE.match(file.head()):
        return _json_value_rows(file.text(), file.name, file.reading.largest_document)
    return _json_line_rows(file.lines())


def _json_line_rows(lines: Iterable[str]) -> Iterator[Row]:
    for number, line in enumerate(lines, 1):
        if line.isspace():
            continue
        try:
            value = json.loads(_whole_characters(line))
        except json.JSONDecodeError as error:
            yield Row(number, {}, f"not valid JSON at column {error.colno} ({error.msg})")
        except (RecursionError, ValueError):
            yield Row(number, {}, "the JSON nests too deeply, or a number in it is too long")
        else:
            is_object = isinstance(value, dict)
            yield Row(number, value) if is_object else Row(number, {}, "not a JSON object")


def _whole_characters(source: str) -> str:
    """Half an emoji, as a program leaves it when it cuts a text short, becomes U+FFFD."""
    return _SURROGATES.sub(lambda found: r"\ufffd" if found["half"] else found[0], source)


def _json_value_rows(text: TextIO, name: str, limit: int) -> Iterator[Row]:
    """Streams the records, so an array may have any size. `limit` bounds one record."""
    import ijson

    number, source = 0, _Metered(text, limit)
    try:
        events = _shallow(ijson.parse(source, multiple_values=True))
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
        self._held = ""

    def read(self, size: int) -> bytes:
        if self.since_record > self._limit:
            raise ValueError(f"a record may have {self._limit:,} characters under this --memory")
        if not size:
            return b""
        block = self._text.read(_JSON_BLOCK)
        self.since_record += len(block)
        text = self._held + block
        # The end waits for the next block, since it may be the start of an escape.
        end = len(text) - _LONGEST_ESCAPE * (len(block) == _JSON_BLOCK)
        end = max([end, *(each.end() for each in _SURROGATES.finditer(text) if each.start() < end)])
        self._held = text[end:]
        return _whole_characters(text[:end]).encode()


def _shallow(events: Iterator[tuple[str, str, Any]]) -> Iterator[tuple[str, str, Any]]:
    """The parser spells out the path to each value, so its memory grows with the depth squared."""
    for event in events:
        if len(event[0]) > _LONGEST_JSON_PATH:
            raise ValueError("it nests too deeply")
        # Asked for floats itself, the parser refuses an integer of 64 bits.
        yield (*event[:2], float(event[2])) if isinstance(event[2], Decimal) else event


def _wanted(file: File) -> list[str]:
    """The columns that have a use of their own. The first must exist."""
    return [name for name in (file.reading.text_column, file.reading.domain_column, "id") if name]


def parquet_rows(file: File) -> Iterator[Row]:
    size = max(0, file.source.size - BLOCK) if file.path else 0
    with file.seekable() as content:
        yield from _parquet_rows(content, file.name, _wanted(file), file.reading.metadata, size)


def _parquet_rows(
    file: IO[bytes], name: str, wanted: Sequence[str], whole: bool, size: int
) -> Iterator[Row]:
    """Reads `whole` rows, or the `wanted` columns. `size` is for progress."""
    try:
        with pq.ParquetFile(file, buffer_size=1 << 20, pre_buffer=False) as table:
            columns = [column for column in wanted if column in table.schema_arrow.names]
            if wanted[0] not in columns:
                raise _no_column(name, wanted[0], table.schema_arrow.names)
            numbers, strange = itertools.count(1), _StrangeValues(name)
            for batch in table.iter_batches(
                256, columns=None if whole else columns, use_threads=False
            ):
                yield from strange.rows(batch, numbers)
                advance(size * len(batch) // table.metadata.num_rows)
            strange.report()
    except (pa.ArrowException, OSError, UnicodeDecodeError) as error:
        raise InputError(
            f"{name} is not a whole Parquet file ({error}). Download or write it again."
        ) from error


class _StrangeValues:
    """Parquet holds dates that Python cannot, such as the year 0. A row goes on without them."""

    def __init__(self, name: str) -> None:
        self._name = name
        self._first_rows: dict[str, int] = {}
        self._counts = collections.Counter[str]()

    def rows(self, batch: pa.RecordBatch, numbers: Iterator[int]) -> Iterator[Row]:
        try:
            records = batch.to_pylist()
        except _OUT_OF_RANGE:
            return (self._row(batch, index, next(numbers)) for index in range(len(batch)))
        return (Row(next(numbers), fields, unit="row") for fields in records)

    def _row(self, batch: pa.RecordBatch, index: int, number: int) -> Row:
        fields = {}
        for column, values in zip(batch.schema.names, batch.columns, strict=True):
            try:
                fields[column] = values[index].as_py()
            except UnicodeDecodeError:
                raise
            except _OUT_OF_RANGE:
                fields[column] = None
                self._first_rows.setdefault(column, number)
                self._counts[column] += 1
        return Row(number, fields, unit="row")

    def report(self) -> None:
        for column, row in self._first_rows.items():
            others = self._counts[column] - 1
            warn(
                f"{self._name}, row {row}{f', like {others:,} more' if others else ''}: the date "
                f"or time in {column!r} is out of range, and is not kept as metadata."
            )


def tsv_rows(file: File) -> Iterator[Row]:
    return csv_rows(file, expected="\t")


def csv_rows(file: File, expected: str = ",") -> Iterator[Row]:
    """The header is the first line that names the text's column. It also shows the delimiter."""
    csv.field_size_limit(2**31 - 1)
    lines, name, wanted = file.lines(), file.name, _wanted(file)
    above: list[str] = []
    for line in itertools.islice(lines, _LINES_ABOVE_HEADER):
        delimiter = delimiter_of(line, wanted[0], expected)
        header = _column_names(next(csv.reader([line], delimiter=delimiter), []), wanted)
        if wanted[0] in header:
            if any(text.strip(DELIMITERS + " \r\n") for text in above):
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
