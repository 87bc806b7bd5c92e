"""How often each word of a shard is written with each choice of capitals."""

from collections.abc import Sequence
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq

from build_counts.steps.indexing.suffix_sort import count_words
from ngramdb.store.words import SPELLINGS_FILE
from ngramdb.text import MARKERS, Encoded

SCHEMA = pa.schema({"word": pa.string(), "spelling": pa.string(), "occurrences": pa.int64()})


def count_spellings(encoded: Encoded) -> pa.RecordBatch:
    """A row for each id, so a spelling may have several. `sum_spellings` adds them up."""
    counts = count_words(encoded.ids, len(encoded.words))
    counts[: len(MARKERS)] = 0
    return pa.record_batch([encoded.words, encoded.spellings, counts], SCHEMA)


def save_spellings(folder: Path, batches: Sequence[pa.RecordBatch]) -> None:
    path = folder / SPELLINGS_FILE
    with pq.ParquetWriter(path, SCHEMA, compression="none", use_dictionary=False) as writer:
        for batch in batches:
            writer.write_batch(batch.filter(batch["occurrences"].to_numpy() > 0))
