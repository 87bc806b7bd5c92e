"""The trie's n-grams as the rows that a Parquet table of them would have."""

from collections.abc import Iterator

import duckdb
import numpy as np
import pyarrow as pa

from ngramdb.sql.duck import word_columns
from ngramdb.sql.streams import Stream
from ngramdb.store.arrays.levels import Integers
from ngramdb.store.countonly.engine import CountOnly
from ngramdb.store.countonly.trie import DOCUMENTS, domain_column

_IN_DOMAIN = pa.struct({"domain": pa.string(), "occurrences": pa.int64(), "documents": pa.int64()})
BY_DOMAIN = pa.list_(_IN_DOMAIN)
_ROWS = 1 << 19


def register_ngrams(counts: CountOnly, connection: duckdb.DuckDBPyConnection) -> None:
    """Create the view `stored_ngrams`. A query that fixes `n` decodes only that order."""
    orders = []
    for order in range(1, counts.trie.orders + 1):
        connection.register(f"stored_order_{order}", _Order(counts, order))
        words = [f"w{i}" for i in range(1, order + 1)]
        unused = [f"NULL::VARCHAR AS {name}" for name in word_columns(counts.trie.orders)[order:]]
        orders.append(
            f"SELECT {order}::INTEGER AS n, concat_ws(' ', {', '.join(words)}) AS ngram, "
            f"{', '.join(words + unused)}, occurrences, documents, by_domain "
            f"FROM stored_order_{order}"
        )
    connection.execute(f"CREATE TEMP VIEW stored_ngrams AS {' UNION ALL '.join(orders)}")


class _Order(Stream):
    """The n-grams of one order."""

    def __init__(self, counts: CountOnly, order: int) -> None:
        self._counts = counts
        self._order = order
        schema = pa.schema(
            {f"w{i}": pa.large_string() for i in range(1, order + 1)}
            | {"occurrences": pa.int64(), "documents": pa.int64()}
            | {"by_domain": BY_DOMAIN}
        )
        super().__init__(schema, self._batches)

    def _batches(self) -> Iterator[pa.RecordBatch]:
        self._counts.paging.expect_scan()
        trie, words = self._counts.trie, self._counts.vocabulary.words.to_arrow()
        for positions in trie.stretches(self._order, _ROWS):
            spelt = [words.take(column) for column in trie.ids_at(self._order, positions).T]
            counts = trie.counts_at(self._order, positions)
            batch = pa.record_batch([*spelt, counts, *self._details(positions)], self._schema)
            yield batch if counts.all() else batch.filter(counts > 0)

    def _details(self, positions: Integers) -> tuple[pa.Array, pa.Array]:
        """The columns `documents` and `by_domain`, null where they were not kept."""
        start, size = int(positions[0]), len(positions)
        owners, columns, counts = self._counts.trie.details_between(
            self._order, start, start + size
        )
        owners -= start
        documents = np.zeros(size, np.int64)
        documents[owners[columns == DOCUMENTS]] = counts[columns == DOCUMENTS]

        domains, are_documents = np.divmod(columns - domain_column(0), 2)
        rows = np.flatnonzero(are_documents == 0)
        # A domain's documents, if they were kept, come straight after its occurrences.
        following = np.minimum(rows + 1, len(counts) - 1)
        lacking = (columns[following] != columns[rows] + 1) | (owners[following] != owners[rows])
        names = pa.array(self._counts.domains, pa.string()).take(domains[rows])
        in_domains = pa.StructArray.from_arrays(
            [names, pa.array(counts[rows]), pa.array(counts[following], mask=lacking)],
            fields=list(_IN_DOMAIN),
        )
        sizes = np.bincount(owners[rows], minlength=size)
        offsets = np.append(0, np.cumsum(sizes)).astype(np.int32)
        by_domain = pa.ListArray.from_arrays(offsets, in_domains, mask=pa.array(sizes == 0))
        return pa.array(documents, mask=documents == 0), by_domain
