"""The `spellings` table: how often each word is written with each choice of capitals."""

from collections.abc import Sequence
from pathlib import Path

import pyarrow.parquet as pq

from build_counts.settings import Budget
from build_counts.steps.merging import workspace
from build_counts.steps.tokenising.spellings import SCHEMA
from ngramdb.sql import glob_escape
from ngramdb.store.words import SPELLINGS_FILE

_SUMS = """
    SELECT word, spelling, sum(occurrences)::BIGINT AS occurrences
    FROM read_parquet($files, hive_partitioning = false) GROUP BY word, spelling
    {} ORDER BY word, 3 DESC, spelling
"""
_FREQUENT = "QUALIFY sum(sum(occurrences)) OVER (PARTITION BY word) >= {:d}"


def sum_spellings(
    folder: Path, files: Sequence[Path], budget: Budget, least: int = 1, compression: int = 3
) -> None:
    """Write the table, with all the spellings of each word that occurs `least` times."""
    query = _SUMS.format(_FREQUENT.format(least) if least > 1 else "")
    with (
        workspace(folder, budget) as connection,
        pq.ParquetWriter(
            folder / SPELLINGS_FILE,
            SCHEMA,
            compression="zstd",
            compression_level=compression,
            use_dictionary=["occurrences"],
            column_encoding={"word": "DELTA_BYTE_ARRAY"},
            max_rows_per_page=1 << 20,
            data_page_size=1 << 23,
        ) as writer,
    ):
        rows = connection.sql(query, params={"files": list(map(glob_escape, files))})
        for batch in rows.to_arrow_reader():
            writer.write_batch(batch.cast(SCHEMA))
