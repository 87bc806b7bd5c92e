"""Our own export: a Parquet file for each order, and the runs, spellings and domains.

Each file of n-grams carries the `Facts` in its footer, so that it can be imported without the rest.
"""

import contextlib
import json
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import duckdb
import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from build_counts.releases.countonly.relations import RELATIONS_FILE
from build_counts.releases.facts import Facts
from build_counts.releases.formats.readers import Rows
from build_counts.releases.scanning import Batch
from ngramdb.errors import InputError
from ngramdb.sql import BY_DOMAIN, glob_escape, word_columns
from ngramdb.store.countonly import WORD_DOCUMENTS_FILE
from ngramdb.store.words import SPELLINGS_FILE

RUNS = "runs.parquet"
DOMAINS = "domains.parquet"
VERSION = 1

_KEY = b"ngramdb"
_FREQUENT_RUNS = """
    SELECT * FROM read_parquet(?, hive_partitioning = false)
    QUALIFY sum(occurrences) OVER (PARTITION BY run) >= ? ORDER BY run, domain
"""


class Export(NamedTuple):
    """Parquet files, by what they hold. Without facts, they were written by something else."""

    facts: Facts | None
    orders: dict[int, Path]
    tables: dict[str, Path]
    """The smaller tables, by the names of their files in a database."""
    others: list[Path]


def write_ngrams(folder: Path, batches: Iterable[Batch], facts: Facts) -> None:
    """Write `ngrams/N.parquet` for every order, with the columns of a database's own table."""
    words = word_columns(len(facts.cutoffs))
    schema = pa.schema(
        {"n": pa.int32(), "ngram": pa.string(), **dict.fromkeys(words, pa.string())}
        | {"occurrences": pa.int64(), "documents": pa.int64(), "by_domain": BY_DOMAIN}
    )
    (folder / "ngrams").mkdir()
    with contextlib.ExitStack() as files:
        writers = []
        for n in range(1, len(facts.cutoffs) + 1):
            footer = json.dumps({"version": VERSION, "order": n, "facts": facts.dumps()})
            writer = pq.ParquetWriter(
                folder / "ngrams" / f"{n}.parquet",
                schema.with_metadata({_KEY: footer}),
                compression="zstd",
                use_dictionary=[name for name in schema.names if name != "ngram"],
                column_encoding={"ngram": "DELTA_BYTE_ARRAY"},
            )
            writers.append(files.enter_context(writer))
        for batch in batches:
            order, size = len(batch.words), len(batch.occurrences)
            unused = [pa.nulls(size, pa.string())] * (len(words) - order)
            arrays = [np.full(size, order, np.int32), batch.phrases(), *batch.words, *unused]
            arrays += [batch.occurrences, batch.documents, batch.by_domain]
            writers[order - 1].write_batch(pa.record_batch(arrays, schema))


def copy_runs(
    connection: duckdb.DuckDBPyConnection, source: Path, target: Path, least: int
) -> None:
    """Keep the runs seen `least` times in all, so that one absent from a domain is a true zero."""
    runs = connection.sql(_FREQUENT_RUNS, params=[glob_escape(source), least]).to_arrow_reader()
    with pq.ParquetWriter(
        target,
        runs.schema,
        compression="zstd",
        compression_level=15,
        use_dictionary=["domain", "occurrences"],
        column_encoding={"run": "DELTA_BYTE_ARRAY"},
        max_rows_per_page=1 << 20,
        data_page_size=1 << 23,
    ) as writer:
        for batch in runs:
            writer.write_batch(batch)


def read_export(paths: Sequence[Path]) -> Export:
    facts, orders, tables, others = None, dict[int, Path](), {}, []
    for path in paths:
        schema = _schema(path)
        if footer := (schema.metadata or {}).get(_KEY):
            order, own = _read_footer(path, footer)
            if order in orders or facts not in (None, own):
                raise InputError(
                    f"{path} and {next(iter(orders.values()))} come from different exports, "
                    "whose pruned counts cannot be added up. Import one at a time."
                )
            facts, orders[order] = own, path
        elif schema.names == ["run", "domain", "occurrences"]:
            tables[RUNS] = path
        elif schema.names == ["word", "spelling", "occurrences"]:
            tables[SPELLINGS_FILE] = path
        elif schema.names == ["word", "domain", "documents"]:
            tables[WORD_DOCUMENTS_FILE] = path
        elif schema.names == ["relation", "head", "dependent", "occurrences"]:
            tables[RELATIONS_FILE] = path
        elif {"ngram", "occurrences"} <= set(schema.names):
            others.append(path)
        elif schema.names[:2] != ["domain", "tokens"]:
            raise InputError(
                f"{path} has no columns `ngram` and `occurrences`, so it holds no counts. Give "
                "what `ngramdb export --format parquet` wrote. For text, use `ngramdb build`."
            )
    if facts and others:
        raise InputError(f"{others[0]} is not part of the export beside it. Import one at a time.")
    return Export(facts, orders, tables, others)


def read_plain_rows(path: Path) -> Iterator[Rows]:
    """The columns `ngram` and `occurrences` of a table that something else wrote."""
    done = 0
    for batch in pq.ParquetFile(path).iter_batches(columns=["ngram", "occurrences"]):
        try:
            ngrams = pc.ascii_trim_whitespace(batch["ngram"].cast(pa.string())).fill_null("")
            counts = batch["occurrences"].cast(pa.int64()).fill_null(0).to_numpy()
        except pa.ArrowException as error:
            raise InputError(
                f"{path}: {error}. Make `ngram` a text and `occurrences` a whole number."
            ) from error
        if len(wrong := np.flatnonzero((counts < 1) | (pc.binary_length(ngrams).to_numpy() < 1))):
            raise InputError(
                f"{path}, row {done + wrong[0] + 1}: the n-gram is empty, or its count is not "
                "1 or more. Mend or remove that row."
            )
        yield Rows(pc.ascii_split_whitespace(ngrams), counts)
        done += len(batch)


def _schema(path: Path) -> pa.Schema:
    try:
        return pq.read_schema(path)
    except pa.ArrowException as error:
        raise InputError(
            f"{path} is not a whole Parquet file. Copy it again, or give another --format."
        ) from error


def _read_footer(path: Path, footer: bytes) -> tuple[int, Facts]:
    try:
        content = json.loads(footer)
        if content["version"] > VERSION:
            raise InputError(f"{path} was exported by a newer ngramdb. Upgrade this one.")
        return int(content["order"]), Facts.from_json(json.loads(content["facts"]))
    except (ValueError, KeyError, TypeError) as error:
        raise InputError(f"The footer of {path} is damaged. Export it again.") from error
