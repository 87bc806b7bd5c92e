"""Puts the phrases that either engine has counted in the order in which `search` gives them."""

import contextlib
import gc
from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from ngramdb.counts import Match
from ngramdb.index.vocabulary import Words

Tally = tuple[Words, NDArray[np.int64]]
"""Distinct phrases, spaced by token, and the count of each."""


def contenders(counts: NDArray[np.int64], limit: int | None) -> NDArray[np.bool_]:
    """Which counts may be among the highest, so that only their phrases need be spelt."""
    least = np.partition(counts, -limit)[-limit] if limit and 0 < limit < len(counts) else 1
    return counts >= max(least, 1)


def summed(tallies: Sequence[Tally], limit: int | None) -> Tally:
    """One tally of several, without the phrases that cannot be among the most frequent."""
    if len(tallies) == 1:
        return tallies[0]
    import pyarrow as pa

    phrases = pa.concat_arrays([words.to_arrow() for words, _ in tallies]).dictionary_encode()
    totals = np.zeros(len(phrases.dictionary), np.int64)
    np.add.at(totals, phrases.indices.to_numpy(), np.concatenate([n for _, n in tallies]))
    kept = contenders(totals, limit)
    return Words.from_arrow(phrases.dictionary.filter(kept)), totals[kept]


def ranked(tallies: Sequence[Tally], limit: int | None) -> list[Match]:
    """Most frequent first, and then in the order of their tokens."""
    if not tallies:
        return []
    words, counts = summed(tallies, limit)
    phrases = words.strings()
    order = np.array(sorted(range(len(phrases)), key=phrases.__getitem__), np.int64)
    best = order[np.argsort(-counts[order], kind="stable")][: limit and max(limit, 0)]
    with _no_collecting():
        tokens = [tuple(phrases[i].split(" ")) for i in best.tolist()]
        return list(map(Match._make, zip(tokens, counts[best].tolist(), strict=True)))


@contextlib.contextmanager
def _no_collecting() -> Iterator[None]:
    """Python would spend most of a long list's time on looking for cycles among its tuples."""
    enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if enabled:
            gc.enable()
