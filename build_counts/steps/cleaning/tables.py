"""The tables in which cleaning tasks name documents to each other, by their part and row."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from build_counts.settings import Budget
from build_counts.steps.merging import workspace
from build_counts.steps.tasks import Result
from ngramdb.sql import glob_escape

FOUND = "found.parquet"
ROW_GROUP = 1 << 14


class Found(NamedTuple):
    """The rows about one part, in the tables that some tasks wrote."""

    files: list[Path]
    part: int

    @classmethod
    def by_part(cls, results: Sequence[Result]) -> dict[int, "Found"]:
        found: dict[int, Found] = {}
        for result in results:
            for part in result.value:
                found.setdefault(part, cls([], part)).files.append(result.folder / FOUND)
        return found

    def read(self) -> pa.Table:
        return pa.concat_tables(map(self._read, self.files))

    def _read(self, path: Path) -> pa.Table:
        with pq.ParquetFile(path) as file:
            groups = map(file.metadata.row_group, range(file.num_row_groups))
            ranges = enumerate(group.column(0).statistics for group in groups)
            wanted = [number for number, parts in ranges if parts.min <= self.part <= parts.max]
            table = file.read_row_groups(wanted, use_threads=False)
        return table.filter(pc.equal(table["part"], self.part))


def numbered(files: str) -> str:
    """SQL for the rows of a list of files, one for each part, with that part's number."""
    source = f"read_parquet(${files}, hive_partitioning = false, union_by_name = true)"
    return f"(SELECT *, file_index::BIGINT AS part, file_row_number FROM {source})"


def globs(paths: Sequence[Path]) -> list[str]:
    return list(map(glob_escape, paths))


def find(folder: Path, budget: Budget, query: str, arguments: Mapping[str, Any]) -> list[int]:
    """Saves a query's rows, whose first column is `part`, and returns the parts that have any."""
    target = folder / FOUND
    with workspace(folder, budget) as connection:
        connection.execute(
            f"COPY (FROM ({query}) ORDER BY part) TO $target (ROW_GROUP_SIZE {ROW_GROUP})",
            {**arguments, "target": str(target)},
        )
        listed = "SELECT DISTINCT part FROM read_parquet(?) ORDER BY part"
        return [part for (part,) in connection.execute(listed, globs([target])).fetchall()]
