"""The lines that many pages of one site repeat: its menus, footers and notices.

A stored page keeps the hashes of the lines that it lost, so that `add` knows them without their
text, and they go when the page is removed.
"""

import itertools
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
from numpy.typing import NDArray

from build_counts.settings import Budget
from build_counts.sources.fields import Document
from build_counts.steps.cleaning.hashing import lines_of
from build_counts.steps.cleaning.tables import ROW_GROUP, Found, find, globs, numbered

MANY_PAGES = 5
LINES = "lines.parquet"

_REPEATED = f"""
    WITH lines AS NOT MATERIALIZED (FROM {numbered("lines")} WHERE line % $shares = $share),
    counted AS (
        FROM lines ANTI JOIN read_parquet($copies, hive_partitioning = false) USING (part, row)
        UNION ALL FROM lines WHERE "end" = 0
    ),
    repeated AS (SELECT line FROM counted GROUP BY line HAVING sum(pages) >= {MANY_PAGES})
    SELECT part, row, start, "end", line FROM lines SEMI JOIN repeated USING (line) WHERE "end" > 0
"""


class Cut(NamedTuple):
    document: Document
    """As it is left."""
    lost: list[bytes]


def write_lines(folder: Path, documents: Sequence[Document], sites: NDArray[np.uint64]) -> None:
    """A row for each line of a site's page. One that was cut earlier has no place, and is many."""
    rows = np.flatnonzero(sites).astype(np.int32)
    lines = lines_of([documents[row].text for row in rows.tolist()], sites[rows])
    pages = np.zeros(len(lines.hashes), np.int32)
    # A line that a page repeats counts once.
    pages[np.unique(lines.hashes + lines.owners.astype(np.uint64), return_index=True)[1]] = 1
    known = np.unique(np.frombuffer(b"".join(each.cut_lines or b"" for each in documents), "<u8"))
    columns = {
        "row": np.pad(rows[lines.owners], (0, len(known))),
        "start": np.pad(lines.starts, (0, len(known))),
        "end": np.pad(lines.ends, (0, len(known))),
        "pages": np.pad(pages, (0, len(known)), constant_values=MANY_PAGES),
        "line": np.concatenate([lines.hashes, known]),
    }
    pq.write_table(pa.table(columns), folder / LINES, 4 * ROW_GROUP, use_dictionary=False)


def find_repeated_lines(
    folder: Path,
    lines: Sequence[Path],
    copies: Sequence[Path],
    share: int,
    shares: int,
    budget: Budget,
) -> list[int]:
    """A site's copies of a page do not count, or they would take all its text from it."""
    arguments = {"lines": globs(lines), "copies": globs(copies), "share": share, "shares": shares}
    return find(folder, budget, _REPEATED, arguments)


def cut_lines(documents: Sequence[Document], cuts: Found) -> dict[int, Cut]:
    """By the row of each document that loses any."""
    table = cuts.read().sort_by([("row", "ascending"), ("start", "ascending")])
    rows, starts, ends = (table[name].to_numpy() for name in ("row", "start", "end"))
    hashes = table["line"].to_numpy().astype("<u8")
    bounds = [*np.flatnonzero(np.diff(rows, prepend=-1)).tolist(), len(rows)]
    changed = {}
    for first, last in itertools.pairwise(bounds):
        row, begins, stops = (
            int(rows[first]),
            starts[first:last].tolist(),
            ends[first:last].tolist(),
        )
        text = documents[row].text
        kept = (text[start:end] for start, end in zip([0, *stops], [*begins, None], strict=True))
        left = documents[row]._replace(text=b"".join(kept), cut_lines=hashes[first:last].tobytes())
        changed[row] = Cut(
            left, [text[start:end] for start, end in zip(begins, stops, strict=True)]
        )
    return changed
