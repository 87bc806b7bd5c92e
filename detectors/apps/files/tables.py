"""A form's export, or any table with a text in each row: CSV, TSV or .xlsx."""

import contextlib
import csv
import io
import itertools
import re
import warnings
import zipfile
import zlib
from typing import NamedTuple

from ngramdb.errors import InputError
from ngramdb.runtime import one_line, warn
from ngramdb.text import (
    decode,
    delimiter_of,
    folded_heading,
    is_filled,
    likely_header,
    named_header,
    rows_of,
)
from ngramdb.text.prose import MAX_UNPACKED_BYTES

SUFFIXES = (".csv", ".tsv", ".xlsx", ".csv.zip", ".tsv.zip")
MAX_ROWS = 100_000
MAX_COLUMNS = 1_000

_DECLARED_DELIMITER = re.compile(r'"?sep=(.)"?\r?\n')
_LONGEST_HEADING = 70

_Rows = list[list[str]]


class Columns(NamedTuple):
    """Each is a heading, or a number from 1."""

    text: str | None = None
    name: str | None = None


class Answer(NamedTuple):
    row: int
    """As a spreadsheet numbers it."""
    name: str
    text: str


def read_answers(data: bytes, name: str, columns: Columns, encoding: str | None) -> list[Answer]:
    data = _unzipped(data, name)
    if data.startswith(b"PK\x03\x04"):
        sheets = _workbook(data, name)
    else:
        sheets = {name: _delimited(decode(data, name, encoding).text, name, columns.text)}
    filled = {title: rows for title, rows in sheets.items() if any(map(is_filled, rows))}
    if not filled:
        raise InputError(f"{name} is empty. Export the answers again.")
    named = [title for title, rows in filled.items() if named_header(rows, columns.text) >= 0]
    title = (named or list(filled))[0]
    answers = _answers(filled.pop(title), title, columns)
    for other in filled:
        warn(f"{other} is not checked. To check it too, save it as a file of its own.")
    return answers


def _unzipped(data: bytes, name: str) -> bytes:
    """Google Forms hands out its table as the only file in an archive."""
    if not name.lower().endswith(".zip"):
        return data
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            (table,) = (
                member
                for member in archive.infolist()
                if member.filename.lower().endswith(SUFFIXES) and "__MACOSX" not in member.filename
            )
            if table.file_size <= MAX_UNPACKED_BYTES:
                return archive.read(table)
    except (zipfile.BadZipFile, zlib.error, RuntimeError, EOFError, ValueError) as error:
        raise InputError(
            f"{name} is damaged, or does not hold exactly one table. Unpack it, and name the table."
        ) from error
    raise InputError(f"{name} unpacks to over {MAX_UNPACKED_BYTES >> 20} MB. Split it.")


def _answers(rows: _Rows, place: str, columns: Columns) -> list[Answer]:
    first = named_header(rows, columns.text)
    first = likely_header(rows) if first < 0 else first
    header = rows[first]
    if columns.text is None:
        raise InputError(
            f"{place} is a table. Name the column that holds the texts with --text-column, and "
            f"that of the writers with --name-column. {_listed(header)}"
        )
    text = _column(header, columns.text, "--text-column", place)
    name = _column(header, columns.name, "--name-column", place) if columns.name else None
    if any(map(is_filled, rows[:first])):
        warn(f"{place}: the headings are in row {first + 1}, and all above it is left out.")
    answers = []
    for number, row in enumerate(rows[first + 1 :], first + 2):
        if is_filled(row) and row != header:
            _require_fit(row, header, f"{place}, row {number}")
            cells = row + [""] * len(header)
            answers.append(Answer(number, "" if name is None else cells[name].strip(), cells[text]))
    if not answers:
        raise InputError(f"{place} has headings, but no rows below them. Export the answers again.")
    return answers


def _require_fit(row: list[str], header: list[str], place: str) -> None:
    """A stray comma or newline would give one writer another's words, or lose some."""
    named = max(number for number, heading in enumerate(header, 1) if heading.strip())
    lacks_only_the_last = len(row) == named - 1 > 1
    if is_filled(row[len(header) :]) or (len(row) < named and not lacks_only_the_last):
        raise InputError(
            f"{place}: there are {named} headings, but the row has {len(row)}. Put quote marks "
            "around a cell that holds a delimiter or a line break, or export the table as .xlsx."
        )


def _column(header: list[str], wanted: str, option: str, place: str) -> int:
    found = [
        index
        for index, heading in enumerate(header)
        if folded_heading(heading) == folded_heading(wanted)
    ]
    if len(found) == 1:
        return found[0]
    if not found and wanted.isdecimal() and 1 <= int(wanted) <= len(header):
        return int(wanted) - 1
    raise InputError(
        f"{place} has {len(found) or 'no'} columns named {wanted!r}. "
        f"Give {option} a heading or its number. {_listed(header)}"
    )


def _listed(header: list[str]) -> str:
    def short(heading: str) -> str:
        return heading if len(heading) <= _LONGEST_HEADING else f"{heading[:_LONGEST_HEADING]}…"

    lines = (f"\n  {n}  {short(one_line(h))}" for n, h in enumerate(header, 1) if h.strip())
    return f"The columns are:{''.join(lines)}"


def _delimited(text: str, name: str, heading: str | None) -> _Rows:
    if declared := _DECLARED_DELIMITER.match(text):
        text, delimiter = text[declared.end() :], declared[1]
    else:
        delimiter = delimiter_of(text, heading)
    rows: _Rows = []
    try:
        rows.extend(itertools.islice(rows_of(text, delimiter, strict=True), MAX_ROWS + 1))
    except csv.Error as error:
        if delimiter != "\t":
            raise InputError(
                f"{name}, row {len(rows) + 1}: a quoted cell is not closed, or has a quote mark "
                "that is not doubled. Mend it, or export the table as .xlsx."
            ) from error
        rows = []
    if delimiter == "\t":
        # Many programs quote nothing in TSV, so a text may just start with a quote mark.
        bare = [line.split("\t") for line in re.split(r"\r\n?|\n", text.rstrip("\r\n"))]
        if not rows or (
            len(bare) > len(rows) and {len(row) for row in bare} == {len(rows[0])} - {1}
        ):
            rows = bare
    _refuse_past_limit(rows, name)
    return rows


def _workbook(data: bytes, name: str) -> dict[str, _Rows]:
    import openpyxl

    sheets = {}
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            unpacked = sum(p.file_size for p in archive.infolist() if "/media/" not in p.filename)
        if unpacked > MAX_UNPACKED_BYTES:
            raise InputError(f"{name} unpacks to over {MAX_UNPACKED_BYTES >> 20} MB. Split it.")
        with warnings.catch_warnings(action="ignore"):  # about styles, which are not read
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            with contextlib.closing(book):
                for sheet in book.worksheets:
                    sheet.reset_dimensions()  # Some programs declare a sheet to be one cell.
                    rows: _Rows = []
                    for row in sheet.iter_rows(values_only=True):
                        rows.append(list(map(_cell_text, row)))
                        _refuse_past_limit(rows, name)
                    cells = max(map(len, rows), default=0)
                    padded = [row + [""] * (cells - len(row)) for row in rows]
                    sheets[f"{name}, sheet {sheet.title!r}"] = padded
    except InputError:
        raise
    except Exception as error:  # A damaged workbook makes openpyxl raise almost anything.
        raise InputError(
            f"{name} is not a readable Excel workbook: it is damaged, or of another format. "
            "Save it again as .xlsx or CSV."
        ) from error
    return sheets


def _cell_text(value: object) -> str:
    """Excel escapes UTF-16 units, so an emoji comes as two halves."""
    from openpyxl.utils.escape import unescape

    text = "" if value is None else unescape(str(value))
    return text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")


def _refuse_past_limit(rows: _Rows, name: str) -> None:
    if len(rows) > MAX_ROWS or (rows and len(rows[-1]) > MAX_COLUMNS):
        raise InputError(
            f"{name} has over {MAX_ROWS:,} rows or {MAX_COLUMNS:,} columns. Split it, "
            "or delete the empty ones."
        )
