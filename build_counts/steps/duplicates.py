"""Exact removal of documents whose text has come before."""

from collections.abc import Sequence
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq

from build_counts.settings import Budget
from build_counts.sources.fields import Document
from build_counts.steps.documents import Part, write_part
from build_counts.steps.merging import workspace
from build_counts.steps.tasks import Runner, Task
from ngramdb.sql import glob_escape

_REPEATS = """
    COPY (
        SELECT file_index::BIGINT AS part, file_row_number AS row
        FROM read_parquet($parts, hive_partitioning = false, union_by_name = true)
        QUALIFY row_number() OVER (PARTITION BY sha256(text) ORDER BY part, row) > 1
        ORDER BY part, row
    ) TO $target
"""


def without_duplicates(runner: Runner, old: Sequence[Path], new: Sequence[Part]) -> list[Part]:
    paths = [*old, *(part.path for part in new)]
    task = Task(find_repeats, (paths, runner.budget), sum(part.size for part in new))
    (found,) = runner.run("Comparing", "bytes", [task])
    affected = [number for number in found.value if number >= len(old)]
    tasks = [Task(drop_repeats, (paths[n], found.folder / "repeats.parquet", n)) for n in affected]
    parts = list(new)
    for number, result in zip(affected, runner.run("Removing", "parts", tasks), strict=True):
        parts[number - len(old)] = Part.of(result, "part.parquet", *result.value)
    return [part for part in parts if part.documents]


def find_repeats(folder: Path, parts: Sequence[Path], budget: Budget) -> list[int]:
    target = folder / "repeats.parquet"
    with workspace(folder, budget) as connection:
        connection.execute(
            _REPEATS, {"parts": list(map(glob_escape, parts)), "target": str(target)}
        )
        listed = "SELECT DISTINCT part FROM read_parquet(?) ORDER BY part"
        return [part for (part,) in connection.execute(listed, [glob_escape(target)]).fetchall()]


def drop_repeats(folder: Path, part: Path, repeats: Path, number: int) -> tuple[int, int]:
    dropped = set(pq.read_table(repeats, filters=[("part", "=", number)])["row"].to_pylist())
    table = pq.ParquetFile(part).read()
    table = table.set_column(3, "text", table["text"].cast(pa.binary()))
    kept = [Document(**row) for i, row in enumerate(table.to_pylist()) if i not in dropped]
    write_part(folder / "part.parquet", kept)
    return len(kept), sum(len(document.text) for document in kept)
