"""Writing for people and for scripts. Users' text is shown as text, never obeyed as a code."""

import json
import math
import re
import sys
import unicodedata
from collections.abc import Collection, Iterable, Mapping, Sequence
from decimal import Decimal
from typing import Any

_CONTROLS = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")
_EIGHTHS = " ▏▎▍▌▋▊▉"


def printable(text: str) -> str:
    r"""Spell out the characters that would move the cursor or turn the text around.

    >>> print(printable("\x1b[31m"))
    \x1b[31m
    """
    return _CONTROLS.sub(lambda found: ascii(found[0])[1:-1], text)


def one_line(text: str) -> str:
    return printable(re.sub(r"[\t\r\n]+", " ", text))


def width(text: str) -> int:
    """The terminal cells that a text takes: two for a wide character, none for a combining one."""
    if text.isascii():
        return len(text)
    from rich.cells import cell_len

    return cell_len(unicodedata.normalize("NFC", text))


def bar(share: float, cells: int = 20) -> str:
    whole, part = divmod(round(share * cells * 8), 8)
    return ("█" * whole + _EIGHTHS[part]).rstrip()


def print_table(
    header: Sequence[str], rows: Iterable[Sequence[Any]], right: Collection[int] = ()
) -> None:
    print("\n".join(table_lines(header, rows, right)))


def table_lines(
    header: Sequence[str], rows: Iterable[Sequence[Any]], right: Collection[int] = ()
) -> list[str]:
    """Aligned columns. Numbers, and the columns in `right`, are set to the right."""
    values = list(rows)
    numeric = {i for row in values for i, value in enumerate(row) if isinstance(value, int | float)}
    lines = [[cell(value) for value in row] for row in [header, *values]]
    widths = [max(map(width, column)) for column in zip(*lines, strict=True)]
    aligned = []
    for line in lines:
        cells = []
        for i, text in enumerate(line):
            padding = " " * (widths[i] - width(text))
            cells.append(padding + text if i in numeric or i in right else text + padding)
        aligned.append("  ".join(cells).rstrip())
    return aligned


def cell(value: Any) -> str:
    if value is None:
        return "-"
    if isinstance(value, int) and not isinstance(value, bool):
        return f"{value:,}"
    if isinstance(value, float):
        return f"{value:.2g}" if 0 < abs(value) < 0.01 else f"{value:,.2f}"
    return one_line(str(value))


def print_json(record: Mapping[str, Any]) -> None:
    """Print one object on one line."""
    escape = not (sys.stdout.encoding or "utf-8").lower().startswith("utf")
    text = json.dumps(_plain(record), ensure_ascii=escape)
    print(re.sub(r"[\x7f-\x9f\u2028\u2029]", lambda found: f"\\u{ord(found[0]):04x}", text))


def _plain(value: Any) -> Any:
    """A value as JSON can hold it. JSON has no NaN or infinity."""
    if isinstance(value, Mapping):
        return {str(key): _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    if isinstance(value, float | Decimal):
        return float(value) if math.isfinite(value) else None
    return value if value is None or isinstance(value, str | int) else str(value)


def warn(message: str) -> None:
    print(printable(message), file=sys.stderr)
