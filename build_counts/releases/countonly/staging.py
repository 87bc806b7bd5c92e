"""The first step of an import: rows of any order, with their tokens folded, spooled to disk."""

import contextlib
from collections import Counter
from collections.abc import Iterable
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from build_counts.releases.formats.arpa import UNKNOWN_WORD
from build_counts.releases.formats.readers import Rows
from ngramdb.text import SENTENCE_END, SENTENCE_START, Language

_MARKERS = {
    **dict.fromkeys(["<S>", "_START_"], SENTENCE_START),
    **dict.fromkeys(["</S>", "_END_"], SENTENCE_END),
    "<UNK>": UNKNOWN_WORD,
}
_BRACKETS = {"-LRB-": "(", "-RRB-": ")", "-LSB-": "[", "-RSB-": "]", "-LCB-": "{", "-RCB-": "}"}
RENAMED = _MARKERS | _BRACKETS


def stage_rows(
    batches: Iterable[Rows], folder: Path, language: Language, highest: int, left_out: Counter[str]
) -> dict[int, Path]:
    """Write a Parquet file for each order, with a column for each word, and `occurrences`."""
    paths: dict[int, Path] = {}
    writers: dict[int, pq.ParquetWriter] = {}
    with contextlib.ExitStack() as files:
        for tokens, counts in batches:
            encoded = tokens.flatten().dictionary_encode()
            forms = pa.array(_folded(encoded.dictionary.to_pylist(), language), pa.string())
            words = forms.take(encoded.indices)
            lengths = pc.list_value_length(tokens).to_numpy()
            starts = np.cumsum(lengths) - lengths
            left_out[f"of more than {highest} tokens"] += int((lengths > highest).sum())
            for order in np.unique(lengths[lengths <= highest]).tolist():
                rows = lengths == order
                columns = {f"w{i + 1}": words.take(starts[rows] + i) for i in range(order)}
                table = pa.table(columns | {"occurrences": counts[rows]})
                if order not in writers:
                    paths[order] = folder / f"staged-{order}.parquet"
                    writer = pq.ParquetWriter(paths[order], table.schema, compression="zstd")
                    writers[order] = files.enter_context(writer)
                writers[order].write_table(table)
    return paths


def _folded(tokens: list[str], language: Language) -> list[str]:
    """Our forms of a release's tokens. A token that would vanish or fall in two stays as it is."""
    if not tokens:
        return []
    forms = language.fold("\n".join(map(RENAMED.get, tokens, tokens))).split("\n")
    return [f if f and " " not in f else t for t, f in zip(tokens, forms, strict=True)]
