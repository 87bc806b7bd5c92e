"""The cells of a table that is drawn with characters."""

import re
from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise

from ngramdb.runtime.terminal import width
from ngramdb.text.prose.rst.inline import Span

GRID_BORDER = re.compile(r"\+[-=][-=+]*\+")
SIMPLE_BORDER = re.compile(r"=+(?: +=+)+")

_SIMPLE_CELL = re.compile(r"\S+(?: \S+)*")
_RULE = re.compile(r"[-=+|\s]*")
_CORNER = re.compile(r"\+")


def grid_cells(source: str, lines: Sequence[Span]) -> Iterator[list[Span]]:
    """Each paragraph of each cell, as its lines."""
    corners = {
        corner.start() - start
        for start, end in lines
        if source[start] == "+"
        for corner in _CORNER.finditer(source, start, end)
    }
    columns: dict[int, list[Span]] = {}
    for start, end in lines:
        texts = {}
        places = zip(
            accumulate(map(width, source[start:end]), initial=0), range(start, end), strict=False
        )
        walls = [(column, at) for column, at in places if column in corners and source[at] in "|+"]
        for (column, left), (_, right) in pairwise(walls):
            if not _RULE.fullmatch(cell := source[left + 1 : right]):
                texts[column] = right - len(cell.lstrip()), left + 1 + len(cell.rstrip())
        for column in [column for column in columns if column not in texts]:
            yield columns.pop(column)
        for column, span in texts.items():
            columns.setdefault(column, []).append(span)
    yield from columns.values()


def simple_cells(source: str, lines: Sequence[Span], indents: Sequence[int]) -> list[list[Span]]:
    """A line that leaves the first column empty goes on with the last cell above it."""
    cells: list[list[Span]] = []
    for (start, end), indent in zip(lines, indents, strict=True):
        if not _RULE.fullmatch(source, start, end):
            spans = [cell.span() for cell in _SIMPLE_CELL.finditer(source, start, end)]
            if cells and indent > indents[0] and len(spans) == 1:
                cells[-1] += spans
            else:
                cells += [[span] for span in spans]
    return cells
