"""In how many sentences each pair of the most frequent words meets."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
from numpy.typing import NDArray

from build_counts.tables.scan import Corpus
from ngramdb.runtime import kernel, signed
from ngramdb.store.arrays import at, map_array, write_array
from ngramdb.store.index import SuffixArray
from ngramdb.store.words import ABSENT, spell
from ngramdb.text import MARKERS

_ROWS_OF_WORDS = 256


def frequent_words(corpus: Corpus, size: int) -> NDArray[np.int32]:
    """The ids of the most frequent tokens that have a letter or digit, ties going by spelling."""
    words, occurrences = corpus.words, corpus.occurrences()
    least = np.sort(occurrences)[-min(len(occurrences), 4 * size + 1000)]
    contenders = np.flatnonzero(occurrences >= max(least, 1))
    chosen: list[int] = []
    for word in contenders[np.argsort(-occurrences[contenders], kind="stable")]:
        if len(chosen) == size:
            break
        if (form := words.word(word)) not in MARKERS and any(map(str.isalnum, form)):
            chosen.append(word)
    return np.array(chosen, np.int32)


def count_pairs(folder: Path, corpus: Corpus, number: int, size: int) -> None:
    """Count in one segment."""
    segment, ids, _ = corpus.segment(number)
    frequent = frequent_words(corpus, size)
    places = ids.searchsorted(frequent).clip(max=len(ids) - 1)
    present = np.flatnonzero(ids[places] == frequent)
    ranks = np.full(len(ids), ABSENT, np.int16)
    ranks[places[present]] = present
    write_array(folder / "pairs", _count_pairs(segment.array, ranks, len(frequent)))


@kernel
def _count_pairs(array: SuffixArray, ranks: NDArray[np.int16], size: int) -> NDArray[np.uint32]:
    """A pair is counted in the row of whichever word came second in the sentence."""
    pairs = np.zeros((size, size), np.uint32)
    last_sentence = np.full(size, -1, np.int64)
    present = np.empty(size, np.uint32)
    sentence = count = 0
    for position in range(signed(array.buckets[-1])):
        word = at(array.tokens, position)
        rank = ranks[word]
        if word == array.end_marker:
            sentence, count = sentence + 1, 0
        elif rank != ABSENT and last_sentence[rank] != sentence:
            last_sentence[rank] = sentence
            for i in range(count):
                pairs[np.uint32(rank), present[i]] += 1
            present[count] = rank
            count += 1
    return pairs


def write_cooccurrence(folder: Path, corpus: Corpus, counted: Sequence[Path], size: int) -> None:
    frequent = frequent_words(corpus, size)
    order = np.argsort(frequent)
    names = spell(corpus.words, frequent[order].reshape(-1, 1)).to_arrow()
    text = pa.dictionary(pa.int32(), names.type)
    schema = pa.schema({"w1": text, "w2": text, "sentences": pa.int64()})
    path = folder / "cooccurrence.parquet"
    with pq.ParquetWriter(
        path, schema, compression="zstd", store_schema=False, write_statistics=["w1"]
    ) as writer:
        for start in range(0, len(order), _ROWS_OF_WORDS):
            rows = order[start : start + _ROWS_OF_WORDS]
            totals = np.zeros((len(rows), len(order)), np.int64)
            for each in counted:
                pairs = map_array(each / "pairs", np.uint32).reshape(len(order), len(order))
                totals += pairs[rows] + pairs[:, rows].T
            totals = np.triu(totals[:, order], start + 1)
            first, second = np.array(np.nonzero(totals), np.int32)
            words = [pa.DictionaryArray.from_arrays(ids, names) for ids in (first + start, second)]
            writer.write_batch(pa.record_batch([*words, totals[first, second]], schema))
