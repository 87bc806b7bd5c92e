"""Rows out of JSON Lines, CSV, TSV and Parquet."""

import collections
import csv
import itertools
import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import IO, Any, NamedTuple

import pyarrow as pa
import pyarrow.parquet as pq

from build_counts.progress import advance
from ngramdb.errors import InputError
from ngramdb.terminal import warn

_DELIMITERS = ",;\t|"
_LINES_ABOVE_HEADER = 10


class Row(NamedTuple):
    number: int
    """The line on which it starts or, in Parquet, its row, from 1."""
    fields: Mapping[str, Any]
    fault: str | None = None


def json_rows(lines: Iterable[str]) -> Iterator[Row]:
    for number, line in enumerate(lines, 1):
        if line.isspace():
            continue
        if number == 1 and line.lstrip().startswith(("[{", "[\n", "[\r", "{\n", "{\r")):
            remedy = "Write one object a line, as `jq -c '.[]'` does"
            yield Row(number, {}, f"the file is one JSON value, not JSON Lines. {remedy}")
            return
        try:
            value = json.loads(line)
        except json.JSONDecodeError as error:
            yield Row(number, {}, f"not valid JSON at column {error.colno} ({error.msg})")
        except (RecursionError, ValueError):
            yield Row(number, {}, "the JSON nests too deeply, or a number in it is too long")
        else:
            is_object = isinstance(value, dict)
            yield Row(number, value) if is_object else Row(number, {}, "not a JSON object")


def parquet_rows(
    file: IO[bytes] | str, name: str, wanted: Sequence[str], size: int = 0
) -> Iterator[Row]:
    """`wanted` names the columns to read, of which the first must exist. `size` is for progress."""
    try:
        with pq.ParquetFile(file, buffer_size=1 << 20, pre_buffer=False) as table:
            columns = [column for column in wanted if column in table.schema_arrow.names]
            if wanted[0] not in columns:
                raise _no_column(name, wanted[0], table.schema_arrow.names)
            numbers = itertools.count(1)
            for batch in table.iter_batches(256, columns=columns, use_threads=False):
                yield from (Row(next(numbers), fields) for fields in batch.to_pylist())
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
