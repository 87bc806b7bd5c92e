"""A database's tables and counts as DuckDB views and functions."""

import itertools
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any, cast

import duckdb
import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from ngramdb.counts import UNKNOWN
from ngramdb.sql.duck import glob_escape, offline_connection, word_columns
from ngramdb.sql.matches import create_matches
from ngramdb.sql.streams import Stream
from ngramdb.store.manifest import Manifest
from ngramdb.store.querying import Querier

BatchCounter = Callable[[Sequence[str], str | None], NDArray[np.int64]]

# For a database that lacks these. A view called "stored_…" is private.
_EMPTY_TABLES = {
    "cooccurrence": "'' AS w1, '' AS w2, 0::BIGINT AS sentences",
    "runs": "'' AS run, '' AS domain, 0::BIGINT AS occurrences",
    "spellings": "'' AS word, '' AS spelling, 0::BIGINT AS occurrences",
    "domains": "'' AS domain, 0::BIGINT AS tokens, 0::BIGINT AS sentences, 0::BIGINT AS documents",
    "stored_word_documents": "'' AS word, '' AS domain, 0::BIGINT AS documents",
}
_NGRAM_COLUMNS = """
    0 AS n, '' AS ngram, {}, 0::BIGINT AS occurrences, 0::BIGINT AS documents,
    []::STRUCT(domain VARCHAR, occurrences BIGINT, documents BIGINT)[] AS by_domain
"""
_RELATION_COLUMNS = "'' AS relation, '' AS head, '' AS dependent, 0::BIGINT AS occurrences"
_RELATIONS = "SELECT * EXCLUDE (by_domain) FROM ({})"
_RELATIONS_BY_DOMAIN = """
    SELECT counts.domain, relation, head, dependent, counts.occurrences
    FROM (SELECT relation, head, dependent, unnest(by_domain) AS counts FROM ({}))
"""
_NO_METADATA = "MAP {}::MAP(VARCHAR, VARCHAR) AS metadata"
_NO_DOCUMENTS = f"""
    SELECT '' AS id, '' AS domain, '' AS source, '' AS text, false AS lines, {_NO_METADATA},
        0::BIGINT AS document, 0::BIGINT AS tokens LIMIT 0
"""
_NGRAM_VIEWS = """
    CREATE VIEW ngrams AS SELECT * EXCLUDE (by_domain) FROM stored_ngrams;
    CREATE VIEW ngrams_by_domain AS
    SELECT counts.domain, * EXCLUDE (counts), counts.occurrences, counts.documents
    FROM (
        SELECT * EXCLUDE (occurrences, documents, by_domain), unnest(by_domain) AS counts
        FROM stored_ngrams
    );
"""


def _parquet(paths: Iterable[Path], columns: str = "*") -> str:
    listed = ", ".join("'" + glob_escape(path).replace("'", "''") + "'" for path in paths)
    return f"SELECT {columns} FROM read_parquet([{listed}], hive_partitioning = false)"


def connect(folder: Path, manifest: Manifest, querier: Querier) -> duckdb.DuckDBPyConnection:
    connection = offline_connection()
    create_matches(connection, querier)
    _create_views(connection, folder, manifest, querier)
    _create_relations(connection, folder, manifest, querier)
    counters = {
        "hits": querier.query_hits,
        "occurrences": querier.query_occurrences,
    }
    _create_functions(connection, counters, querier.quote)
    return connection


def _refusal(columns: str, reason: str | None) -> str:
    """A view that says why it has no rows. To be empty would say that nothing occurs."""
    quoted = (reason or "").replace("'", "''")
    return f"SELECT {columns} WHERE error('{quoted}')"


def _create_views(
    connection: duckdb.DuckDBPyConnection, folder: Path, manifest: Manifest, querier: Querier
) -> None:
    """Without an n-gram table on disk, the rows come from a count-only engine."""
    prefix, lack = f"{manifest.tables}/", querier.lack_of_tables()
    if lack:
        words = ", ".join(f"'' AS {word}" for word in word_columns(manifest.max_order))
        connection.execute(
            f"CREATE VIEW stored_ngrams AS {_refusal(_NGRAM_COLUMNS.format(words), lack)}"
        )
    elif ngrams := sorted(name for name in manifest.files if name.startswith(f"{prefix}ngrams/")):
        stored = _parquet(folder / name for name in ngrams)
        connection.execute(f"CREATE VIEW stored_ngrams AS {stored}")
    else:
        from ngramdb.sql.stored_ngrams import register_ngrams

        register_ngrams(cast(Any, querier.engine()), connection)
    connection.execute(_NGRAM_VIEWS)
    for table, columns in _EMPTY_TABLES.items():
        name = f"{prefix}{table.removeprefix('stored_').replace('_', '-')}.parquet"
        rows = _parquet([folder / name]) if name in manifest.files else f"SELECT {columns} LIMIT 0"
        rows = _refusal(columns, lack) if lack and table != "domains" else rows
        connection.execute(f"CREATE VIEW {table} AS {rows}")
    documents = _documents(folder, manifest)
    if own := querier.slices.slice:
        connection.register("stored_slice", pa.table({"document": np.flatnonzero(own.members)}))
        documents = f"FROM ({documents}) SEMI JOIN stored_slice USING (document)"
        sizes = [{"domain": name, **asdict(size)} for name, size in querier.slices.domains.items()]
        schema = connection.sql("FROM domains LIMIT 0").to_arrow_table().schema
        connection.execute("DROP VIEW domains")
        connection.register("domains", pa.Table.from_pylist(sizes, schema))
    connection.execute(f"CREATE {'TEMP' * bool(own)} VIEW documents AS {documents}")


def _create_relations(
    connection: duckdb.DuckDBPyConnection, folder: Path, manifest: Manifest, querier: Querier
) -> None:
    prefix = f"{manifest.tables}/relations/"
    lack = querier.lacks.relations() or querier.lack_of_tables()
    pairs = _refusal(_RELATION_COLUMNS, lack)
    by_domain = _refusal(f"'' AS domain, {_RELATION_COLUMNS}", lack or querier.lacks.tags())
    files = sorted(name for name in manifest.files if name.startswith(prefix))
    if files and not lack:
        stored = _parquet(folder / name for name in files)
        pairs, by_domain = _RELATIONS.format(stored), _RELATIONS_BY_DOMAIN.format(stored)
    elif not lack and (table := querier.relations):
        connection.register("stored_relations", Stream(table.schema(), table.batches))
        pairs = "SELECT * FROM stored_relations WHERE head IS NOT NULL AND dependent IS NOT NULL"
    connection.execute(f"CREATE TEMP VIEW relations AS {pairs}")
    connection.execute(f"CREATE VIEW relations_by_domain AS {by_domain}")


def _documents(folder: Path, manifest: Manifest) -> str:
    """All the parts, with each row's number. Those of format version 1 have no metadata."""
    selects, before = [], 0
    for has_metadata, group in itertools.groupby(manifest.parts, lambda part: part.has_metadata):
        parts = list(group)
        *firsts, before = itertools.accumulate((part.documents for part in parts), initial=before)
        number = f"({firsts}::BIGINT[])[file_index::BIGINT + 1] + file_row_number"
        metadata = "metadata" if has_metadata else _NO_METADATA
        columns = f"id, domain, source, text, lines, {metadata}, {number} AS document"
        selects.append(_parquet((folder / part.file for part in parts), columns))
    if not selects:
        return _NO_DOCUMENTS
    return f"SELECT *, _tokens(document) AS tokens FROM ({' UNION ALL '.join(selects)})"


def _create_functions(
    connection: duckdb.DuckDBPyConnection,
    counters: Mapping[str, BatchCounter],
    quote: Callable[[list[str]], str],
) -> None:
    def create(name: str, function: Callable[..., Any], arguments: int, result: Any) -> None:
        options: Any = {"type": "arrow", "null_handling": "special"}
        connection.create_function(name, function, ["VARCHAR"] * arguments, result, **options)

    for name, counter in counters.items():
        create(f"_{name}", _vectorised(counter), 2, "BIGINT")
        connection.execute(
            f"CREATE MACRO {name}(query) AS _{name}(query, NULL), "
            f"(query, domain) AS _{name}(query, domain)"
        )

    def literal(ngrams: pa.ChunkedArray) -> pa.Array:
        return pa.array([text and quote(text.split()) for text in ngrams.to_pylist()], pa.string())

    create("literal", literal, 1, "VARCHAR")


def _vectorised(counter: BatchCounter) -> Callable[[pa.ChunkedArray, pa.ChunkedArray], pa.Array]:
    def count(queries: pa.ChunkedArray, domains: pa.ChunkedArray) -> pa.Array:
        texts = queries.to_pylist()
        rows_by_domain: dict[str | None, list[int]] = {}
        for row, domain in enumerate(domains.to_pylist()):
            if texts[row] is not None:
                rows_by_domain.setdefault(domain, []).append(row)
        counts = np.full(len(texts), UNKNOWN, np.int64)
        for domain, rows in rows_by_domain.items():
            counts[rows] = counter([texts[row] for row in rows], domain)
        return pa.array(counts, mask=counts == UNKNOWN)

    return count
