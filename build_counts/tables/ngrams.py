"""The n-gram table: one Parquet file for each order and partition, in order of their names."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from build_counts.settings import Counting
from build_counts.tables.scan import Corpus, Partition, scan
from build_counts.tables.scan_kernels import Ids, Ngrams
from build_counts.tables.spills import scan_spills
from ngramdb.runtime import kernel
from ngramdb.sql import word_columns
from ngramdb.store.words import Words, spell

_ROW_GROUP = 1 << 19
_TEXT = pa.dictionary(pa.int32(), pa.large_string())


def write_partition(
    folder: Path,
    corpus: Corpus,
    spills: Sequence[Path],
    place: int,
    partition: Partition,
    counting: Counting,
) -> None:
    """Reads the segments themselves where there are no `spills`."""
    if spills:
        words, orders = scan_spills(spills, place, partition, len(corpus.domains), counting)
    else:
        words = corpus.words
        orders = scan(corpus, partition, counting.max_order, counting.min_count)
    for ngrams in orders:
        if len(ngrams.words):
            path = folder / f"{ngrams.words.shape[1]}.parquet"
            write_ngrams(path, ngrams, words, corpus.domains, counting.max_order)


def write_ngrams(
    path: Path, ngrams: Ngrams, words: Words, domains: Sequence[str], max_order: int
) -> None:
    columns = word_columns(max_order)
    counts = [_required(name, pa.int64()) for name in ("occurrences", "documents")]
    by_domain = pa.struct([_required("domain", _TEXT), *counts])
    schema = pa.schema(
        [
            _required("n", pa.int32()),
            _required("ngram", pa.large_string()),
            *(pa.field(name, _TEXT) for name in columns),
            *counts,
            _required("by_domain", pa.list_(_required("element", by_domain))),
        ]
    )
    with pq.ParquetWriter(
        path,
        schema,
        compression="zstd",
        compression_level={"ngram": 3},
        use_dictionary=[
            "n",
            *columns,
            "by_domain.list.element.domain",
        ],  # zstd does better on counts
        dictionary_pagesize_limit=1 << 26,
        column_encoding={"ngram": "DELTA_BYTE_ARRAY"},
        write_statistics=["n", "ngram", "w1"],
        write_batch_size=1 << 16,
        max_rows_per_page=_ROW_GROUP,
        store_schema=False,  # so that readers see plain text columns
    ) as writer:
        for start in range(0, len(ngrams.words), _ROW_GROUP):
            rows = slice(start, start + _ROW_GROUP)
            ids = ngrams.words[rows]
            texts = [text_column(words, column) for column in ids.T]
            arrays = [
                np.full(len(ids), ids.shape[1], np.int32),
                spell(words, ids).to_arrow(),
                *texts,
                *[pa.nulls(len(ids), _TEXT)] * (len(columns) - len(texts)),
                ngrams.occurrences[rows],
                ngrams.documents[rows],
                _domain_column(ngrams, start, len(ids), domains, by_domain),
            ]
            writer.write_batch(pa.record_batch(arrays, schema), _ROW_GROUP)


def _required(name: str, kind: pa.DataType) -> pa.Field:
    """Parquet writes a column faster if it need not mark each value as present."""
    return pa.field(name, kind, nullable=False)


def text_column(words: Words, ids: Ids) -> pa.DictionaryArray:
    """Words as text, with a dictionary of only those that are used."""
    used, indices = _renumber(np.ascontiguousarray(ids), words.size)
    dictionary = spell(words, used.reshape(-1, 1)).to_arrow()
    return pa.DictionaryArray.from_arrays(indices, dictionary, safe=False)


@kernel
def _renumber(ids: Ids, limit: int) -> tuple[Ids, Ids]:
    numbers = np.zeros(limit, np.int32)
    for word in ids:
        numbers[word] = 1
    used = np.flatnonzero(numbers).astype(np.int32)
    for i in range(len(used)):
        numbers[used[i]] = i
    indices = np.empty(len(ids), np.int32)
    for i in range(len(ids)):
        indices[i] = numbers[ids[i]]
    return used, indices


def _domain_column(
    ngrams: Ngrams, start: int, size: int, domains: Sequence[str], struct: pa.StructType
) -> pa.ListArray:
    starts = ngrams.starts[start : start + size + 1]
    rows = slice(starts[0], starts[-1])
    names = pa.array(domains, pa.large_string())
    fields = [
        pa.DictionaryArray.from_arrays(ngrams.domains[rows], names, safe=False),
        pa.array(ngrams.domain_occurrences[rows]),
        pa.array(ngrams.domain_documents[rows]),
    ]
    values = pa.StructArray.from_arrays(fields, fields=list(struct))
    return pa.ListArray.from_arrays(
        starts - starts[0], values, pa.list_(_required("element", struct))
    )
