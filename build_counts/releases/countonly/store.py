"""From tables of distinct n-grams to a vocabulary and a trie. DuckDB sorts them out of core.

The table `given_N` has the columns w1 to wN and `occurrences`. With details, it also has
`documents` and `by_domain`, either of which may be null.
"""

import hashlib
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import BinaryIO

import duckdb
import numpy as np

from build_counts.tables.levels import write_level
from ngramdb.store.arrays import Integers, bits_for, levels, map_array
from ngramdb.store.countonly import (
    DOCUMENTS,
    TRIE_FILE,
    Trie,
    domain_column,
)
from ngramdb.store.words import Words, write_lexicon
from ngramdb.text import MARKERS

_ROWS = 1 << 19
# Words are ranked by how many n-grams they stand in, but only to within this many classes for
# each doubling. A class is in alphabetical order, which compresses the vocabulary.
_CLASSES_A_DOUBLING = 2


def columns(letter: str, last: int, first: int = 1) -> str:
    return ", ".join(f"{letter}{i}" for i in range(first, last + 1))


class Store:
    def __init__(self, connection: duckdb.DuckDBPyConnection, folder: Path, orders: int) -> None:
        self._connection, self._folder, self._orders = connection, folder, orders
        self.layout = np.zeros((2 * orders, levels.FIELDS), np.int64)

    def number_words(self, *, compact: bool) -> None:
        """Write the vocabulary, and make the views `numbered_N`, with ids i1 to iN."""
        orders = range(1, self._orders + 1)
        uses = [f"SELECT unnest([{columns('w', n)}]) AS word FROM given_{n}" for n in orders]
        self._connection.execute(
            f"""
            CREATE TABLE vocabulary AS
            SELECT word, row_number() OVER (
                ORDER BY list_position($markers, word) NULLS LAST,
                    floor({_CLASSES_A_DOUBLING} * log2(uses)) DESC, word
            )::INTEGER - 1 AS id
            FROM (
                SELECT word, count(*) AS uses
                FROM ({" UNION ALL ".join(uses)} UNION ALL SELECT unnest($markers)) GROUP BY word
            )""",
            {"markers": list(MARKERS)},
        )
        table = self._connection.sql("SELECT word FROM vocabulary ORDER BY id").to_arrow_table()
        strings = table["word"].cast("large_string").combine_chunks()
        words = Words.from_arrow(strings)
        write_lexicon(self._folder, words, compact=compact)
        self.words_digest = b"".join(hashlib.sha256(part.data).digest() for part in words)
        self._shift = bits_for(len(strings))
        for n in orders:
            places = range(1, n + 1)
            ids = ", ".join(f"v{i}.id AS i{i}" for i in places)
            joins = " ".join(f"JOIN vocabulary v{i} ON w{i} = v{i}.word" for i in places)
            self._connection.execute(
                f"CREATE VIEW numbered_{n} AS SELECT {ids}, given.* FROM given_{n} given {joins}"
            )

    def write_trie(self, domains: Sequence[str] | None, advance: Callable[[int], None]) -> None:
        """Write the levels of n-grams, and then their details, if `domains` is not None."""
        self._close_under_parts()
        with (self._folder / TRIE_FILE).open("wb") as file:
            for n in range(1, self._orders + 1):
                self._write(file, n - 1, self._ngrams(n, advance), self._shift)
            shift = bits_for(domain_column(len(domains or ())))
            for n in range(1, self._orders + 1):
                details = iter(()) if domains is None else self._details(n, domains, shift)
                self._write(file, self._orders + n - 1, details, shift)

    def _write(
        self, file: BinaryIO, row: int, entries: Iterator[tuple[Integers, Integers]], shift: int
    ) -> None:
        self.layout[row] = write_level(file, entries, shift, self._folder)

    def _close_under_parts(self) -> None:
        """Make the tables `level_N`, where the parts of longer n-grams have 0 if not given."""
        for n in range(self._orders, 0, -1):
            ids = columns("i", n)
            parts = [f"SELECT {ids}, occurrences FROM numbered_{n}"]
            if n == 1:
                parts.append("SELECT id, 0 FROM vocabulary")
            elif n < self._orders:
                parts.append(f"SELECT {ids}, 0 FROM level_{n + 1}")
                parts.append(f"SELECT {columns('i', n + 1, 2)}, 0 FROM level_{n + 1}")
            self._connection.execute(
                f"CREATE TABLE level_{n} AS SELECT {ids}, max(occurrences) AS occurrences "
                f"FROM ({' UNION ALL '.join(parts)}) GROUP BY ALL"
            )

    def _ngrams(
        self, n: int, advance: Callable[[int], None]
    ) -> Iterator[tuple[Integers, Integers]]:
        trie = self._written(n - 1)
        for rows in self._rows(f"SELECT * FROM level_{n} ORDER BY ALL"):
            yield trie.keys_of(rows[:, :n]), rows[:, n]
            advance(int(np.count_nonzero(rows[:, n])))

    def _details(
        self, n: int, domains: Sequence[str], shift: int
    ) -> Iterator[tuple[Integers, Integers]]:
        ids = columns("i", n)
        number = "2 * (list_position($domains::VARCHAR[], domain) - 1)"
        query = f"""
            WITH parts AS (SELECT {ids}, unnest(by_domain, recursive := true) FROM numbered_{n})
            SELECT * FROM (
                SELECT {ids}, {DOCUMENTS} AS detail, documents AS count FROM numbered_{n}
                UNION ALL SELECT {ids}, {number} + {domain_column(0)}, occurrences FROM parts
                UNION ALL SELECT {ids}, {number} + {domain_column(0, True)}, documents FROM parts
            ) WHERE count > 0 AND detail IS NOT NULL ORDER BY ALL"""
        trie = self._written(self._orders)
        for rows in self._rows(query, domains=list(domains)):
            # An n-gram's details stand together, so it need be looked up only once.
            fresh = np.append(True, (rows[1:, :n] != rows[:-1, :n]).any(axis=1))
            positions = trie.find_rows(rows[fresh, :n])[0][np.cumsum(fresh) - 1]
            yield positions << shift | rows[:, n], rows[:, n + 1]

    def _written(self, orders: int) -> Trie:
        self.layout[0, levels.SHIFT] = self._shift
        return Trie(map_array(self._folder / TRIE_FILE, np.uint8), self.layout, orders)

    def _rows(self, query: str, **parameters: object) -> Iterator[Integers]:
        for batch in self._connection.sql(query, params=parameters or None).to_arrow_reader(_ROWS):
            yield np.column_stack([column.to_numpy() for column in batch.columns]).astype(np.int64)
