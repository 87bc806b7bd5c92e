"""The documents of each common word by domain, for counts too compact to keep those of phrases."""

from pathlib import Path

import duckdb
import pyarrow.parquet as pq

from ngramdb.sql import glob_escape

_COMMON_WORDS = """
    SELECT word, counts.domain AS domain, counts.documents AS documents FROM (
        SELECT w1 AS word, unnest(by_domain) AS counts
        FROM read_parquet(?, hive_partitioning = false) WHERE n = 1 AND occurrences >= ?
    ) WHERE counts.documents IS NOT NULL ORDER BY 1, 2
"""


def write_word_documents(
    connection: duckdb.DuckDBPyConnection, tables: Path, target: Path, least: int
) -> None:
    """From a database's table of n-grams, for the words seen `least` times in all."""
    files = [glob_escape(path) for path in sorted(tables.glob("ngrams/*.parquet"))]
    pq.write_table(
        connection.sql(_COMMON_WORDS, params=[files, least]).to_arrow_table(),
        target,
        compression="zstd",
        compression_level=19,
        use_dictionary=["domain", "documents"],
        column_encoding={"word": "DELTA_BYTE_ARRAY"},
        max_rows_per_page=1 << 20,
        data_page_size=1 << 23,
    )
