"""A scratch folder, and DuckDB with the whole memory budget and its tables in that folder."""

import contextlib
import tempfile
from collections.abc import Iterator
from pathlib import Path

import duckdb

from build_counts.settings import Budget
from build_counts.steps.merging import workspace
from ngramdb.errors import InputError

_LEAST_MEMORY = 150_000_000


@contextlib.contextmanager
def scratch_space(parent: Path, budget: Budget) -> Iterator[tuple[Path, duckdb.DuckDBPyConnection]]:
    with (
        tempfile.TemporaryDirectory(prefix=".ngramdb-", dir=parent) as name,
        workspace(Path(name), budget) as connection,
    ):
        connection.execute(f"SET memory_limit = '{max(_LEAST_MEMORY, budget.usable // 2)}B'")
        connection.execute(f"SET threads = {budget.threads}")
        file = str(Path(name) / "scratch.duckdb").replace("'", "''")
        connection.execute(f"ATTACH '{file}' AS scratch; USE scratch")
        try:
            yield Path(name), connection
        except duckdb.OutOfMemoryException as error:
            raise InputError(
                "Sorting the counts ran out of memory. Give a larger --memory."
            ) from error
