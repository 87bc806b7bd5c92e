"""Maximal runs of function words and punctuation, which the register detector compares."""

from collections.abc import Sequence

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from ngramdb.runtime import kernel
from ngramdb.store.arrays import Packed
from ngramdb.store.index import LENGTH_BITS, LENGTH_MASK, span_tokens, tally
from ngramdb.store.words import Words, spell
from ngramdb.text import Encoded

RUNS_SCHEMA = pa.schema(
    {"run": pa.large_string(), "domain": pa.string(), "occurrences": pa.int64()}
)
LONGEST_RUN = 32


@kernel
def _find_runs(functional: NDArray[np.bool_]) -> NDArray[np.int64]:
    """As spans. Markers are not functional, so every run ends within its sentence."""
    spans = np.empty(len(functional) // 2 + 1, np.int64)
    found = length = 0
    for i in range(len(functional)):
        spans[found] = (i - length) << LENGTH_BITS | length
        found += (not functional[i]) & (length > 0) & (length <= LONGEST_RUN)
        length = (length + 1) * functional[i]
    return spans[:found]


def count_runs(
    words: Words,
    ids: NDArray[np.uint32],
    encoded: Encoded,
    document_domains: NDArray[np.int32],
    domains: Sequence[str],
) -> list[pa.RecordBatch]:
    tokens = Packed(ids.view(np.uint8), 32)  # The last marker gives the spare bytes.
    spans = _find_runs(encoded.functional)
    ends = spans.searchsorted(np.cumsum(encoded.lengths) << LENGTH_BITS)
    span_domains = np.repeat(document_domains, np.diff(ends, prepend=0))
    batches = []
    for domain in np.unique(document_domains):
        samples, counts = tally(tokens, spans[span_domains == domain])
        rows = span_tokens(tokens, samples, int((samples & LENGTH_MASK).max(initial=0)))
        name = pa.repeat(domains[domain], len(counts))
        batches.append(pa.record_batch([spell(words, rows).to_arrow(), name, counts], RUNS_SCHEMA))
    return batches
