"""CSV that a spreadsheet shows as text, and does not run."""

import csv
from collections.abc import Iterable, Sequence
from typing import IO, Any

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def write_csv(file: IO[str], rows: Iterable[Sequence[Any]], *, guard: bool = True) -> None:
    """With `guard`, text that could start a formula gets the apostrophe that marks plain text."""
    writer = csv.writer(file, lineterminator="\n")
    writer.writerows((map(_guarded, row) for row in rows) if guard else rows)


def _guarded(value: Any) -> Any:
    risky = isinstance(value, str) and len(value) > 1 and value.startswith(_FORMULA_STARTS)
    return f"'{value}" if risky else value
