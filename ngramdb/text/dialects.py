"""How a table of text is laid out: what stands between its cells, and which row is its header."""

import csv
import io
import itertools
import unicodedata
from collections import Counter
from collections.abc import Iterator

DELIMITERS = ",\t;|"

_ROWS_SAMPLED = 20
"""The header must be among them. A title may stand above it."""

_Rows = list[list[str]]


def delimiter_of(text: str, heading: str | None, expected: str = ",") -> str:
    """The one that shows the heading, and cuts most rows as it cuts the headings.

    >>> delimiter_of("name;text\\nAnn;Well, well, well.", "Text"), delimiter_of("text", "text")
    (';', ',')
    """

    def fitness(delimiter: str) -> tuple[bool, bool, int]:
        rows = list(itertools.islice(rows_of(text, delimiter), _ROWS_SAMPLED))
        if not any(map(is_filled, rows)):
            return False, False, 0
        named = named_header(rows, heading)
        cells = len(rows[likely_header(rows) if named < 0 else named])
        return named >= 0, cells > 1, Counter(map(len, rows))[cells]

    return max(expected + DELIMITERS, key=fitness)


def rows_of(text: str, delimiter: str, *, strict: bool = False) -> Iterator[list[str]]:
    csv.field_size_limit(2**31 - 1)
    lines = io.StringIO(text, newline="")
    return csv.reader(lines, delimiter=delimiter, strict=strict, skipinitialspace=True)


def is_filled(row: list[str]) -> bool:
    return any(cell.strip() for cell in row)


def folded_heading(heading: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", heading).casefold().split())


def named_header(rows: _Rows, heading: str | None) -> int:
    """The first row that has this heading, or -1. A column's number finds none."""
    if heading and not heading.isdecimal():
        for number, row in enumerate(rows[:_ROWS_SAMPLED]):
            if folded_heading(heading) in map(folded_heading, row):
                return number
    return -1


def likely_header(rows: _Rows) -> int:
    """The first row with two cells filled, since a title has one."""
    filled = [sum(1 for cell in row if cell.strip()) for row in rows]
    enough = min(max(filled), 2)
    return next(number for number, cells in enumerate(filled) if cells >= enough)
