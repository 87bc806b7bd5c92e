"""The `spellings` table in memory: with which capitals the corpus writes each word."""

from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from ngramdb.store.words.vocabulary import ABSENT, Vocabulary, Words, lay_out

SPELLINGS_FILE = "spellings.parquet"


class Spellings:
    """The table is sorted by word, and then by falling count."""

    def __init__(self, path: Path) -> None:
        with path.open("rb") as file:
            table = pq.ParquetFile(file).read(use_threads=False)
        words = pc.run_end_encode(table["word"].cast(pa.large_string()).combine_chunks())
        self._vocabulary = Vocabulary.of(Words.from_arrow(words.values))
        self._bounds = np.append(0, words.run_ends.to_numpy())
        self._spellings = Words.from_arrow(table["spelling"].combine_chunks())
        self._counts = table["occurrences"].to_numpy()

    def of(self, forms: Sequence[str]) -> list[Mapping[str, int]]:
        """What is not exactly one token has no spellings."""
        ids, bounds = self._vocabulary.encode(lay_out("\n".join(forms)))
        ids = np.where(bounds[1:] - bounds[:-1] == 1, np.append(ids, ABSENT)[bounds[:-1]], ABSENT)
        return [{} if word == ABSENT else self._of_word(word) for word in ids.tolist()]

    def _of_word(self, word: int) -> dict[str, int]:
        first, stop = self._bounds[word : word + 2].tolist()
        written = map(self._spellings.word, range(first, stop))
        return dict(zip(written, self._counts[first:stop].tolist(), strict=True))
