"""CSV that a spreadsheet shows as text, and does not run."""

import csv
import json
import sys
from collections.abc import Iterable, Mapping, Sequence
from typing import IO, Any

from ngramdb.runtime.terminal import print_json, printable

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def write_csv(file: IO[str], rows: Iterable[Sequence[Any]], *, guard: bool = True) -> None:
    """With `guard`, text that could start a formula gets the apostrophe that marks plain text."""
    writer = csv.writer(file, lineterminator="\n")
    writer.writerows((map(_guarded, row) for row in rows) if guard else rows)


def _guarded(value: Any) -> Any:
    risky = isinstance(value, str) and len(value) > 1 and value.startswith(_FORMULA_STARTS)
    return f"'{value}" if risky else value


def print_records(
    records: Iterable[Mapping[str, Any]], output: str, columns: Sequence[str]
) -> None:
    """Print for a script, as JSON or as CSV. `columns` gives a CSV its header if it has no rows."""
    if output == "json":
        for record in records:
            print_json(record)
        return
    rows = [dict(_flattened(record)) for record in records]
    header = list(dict.fromkeys(name for row in rows for name in row)) or list(columns)
    lines: list[list[Any]] = [header, *([row.get(name) for name in header] for row in rows)]
    if sys.stdout.isatty():
        lines = [[printable(v) if isinstance(v, str) else v for v in line] for line in lines]
    write_csv(sys.stdout, lines)


def _flattened(record: Mapping[str, Any], prefix: str = "") -> Iterable[tuple[str, Any]]:
    """A nested record gives columns such as `metadata.year`, and a list of tokens one cell."""
    for name, value in record.items():
        if isinstance(value, Mapping):
            yield from _flattened(value, f"{prefix}{name}.")
        elif not isinstance(value, list | tuple):
            yield prefix + name, value
        elif all(isinstance(item, str) for item in value):
            yield prefix + name, " ".join(value)
        else:
            yield prefix + name, json.dumps(value, ensure_ascii=False)
