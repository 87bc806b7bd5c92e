"""DuckDB as an out-of-core sorter and adder, within the build's memory."""

import contextlib
import errno
import os
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path

import duckdb

from build_counts.settings import Budget
from ngramdb.sql import glob_escape, offline_connection

_LEAST_MEMORY = 150_000_000
_SUM_RUNS = """
    COPY (
        SELECT run, domain, sum(occurrences)::BIGINT AS occurrences
        FROM read_parquet($files, hive_partitioning = false) GROUP BY ALL ORDER BY run, domain
    ) TO $target (COMPRESSION zstd)
"""


@contextlib.contextmanager
def workspace(folder: Path, budget: Budget) -> Iterator[duckdb.DuckDBPyConnection]:
    """A connection that spills into `folder`, and takes one thread's share of the memory."""
    memory = max(_LEAST_MEMORY, budget.usable // budget.threads * 2 // 3)
    with tempfile.TemporaryDirectory(dir=folder) as spill:
        settings = {"memory_limit": f"{memory}B", "threads": 1, "temp_directory": spill}
        try:
            with offline_connection(**settings) as connection:
                yield connection
        except duckdb.Error as error:
            for code in errno.ENOSPC, errno.EDQUOT, errno.EFBIG:
                if os.strerror(code) in str(error) or "max_temp_directory_size" in str(error):
                    raise OSError(code, str(error)) from error
            raise


def write_runs(folder: Path, files: Sequence[Path], budget: Budget) -> None:
    with workspace(folder, budget) as connection:
        arguments = {"files": list(map(glob_escape, files)), "target": str(folder / "runs.parquet")}
        connection.execute(_SUM_RUNS, arguments)
