"""Puts the phrases that either engine has counted in the order in which `search` gives them."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ngramdb.counts import Match
from ngramdb.runtime.collecting import no_collecting
from ngramdb.store.words.vocabulary import PADDING, Words, spell


class Tally(NamedTuple):
    """Distinct phrases, spaced by token, and the count of each."""

    phrases: Words
    counts: NDArray[np.int64]
    is_sorted: bool = False
    """Whether the phrases are already in the order of their tokens."""

    @classmethod
    def of(cls, counts: Mapping[str, int]) -> "Tally":
        return cls(Words.of(list(counts)), np.array(list(counts.values()), np.int64))


def contenders(counts: NDArray[np.int64], limit: int | None) -> NDArray[np.bool_]:
    """Which counts may be among the highest, so that only their phrases need be spelt."""
    least = np.partition(counts, -limit)[-limit] if limit and 0 < limit < len(counts) else 1
    return counts >= max(least, 1)


def summed(tallies: Sequence[Tally], limit: int | None) -> Tally:
    """One tally of several, without the phrases that cannot be among the most frequent."""
    if len(tallies) == 1:
        return tallies[0]
    import pyarrow as pa

    phrases = pa.concat_arrays([tally.phrases.to_arrow() for tally in tallies]).dictionary_encode()
    totals = np.zeros(len(phrases.dictionary), np.int64)
    np.add.at(
        totals, phrases.indices.to_numpy(), np.concatenate([tally.counts for tally in tallies])
    )
    kept = contenders(totals, limit)
    return Tally(Words.from_arrow(phrases.dictionary.filter(kept)), totals[kept])


def in_order(tallies: Sequence[Tally], limit: int | None) -> tuple[Words, NDArray[np.int64]]:
    """Phrases and their counts, most frequent first, and then in the order of their tokens."""
    if not tallies:
        return Words(np.zeros(PADDING, np.uint8), np.zeros(1, np.int64)), np.zeros(0, np.int64)
    words, counts, is_sorted = summed(tallies, limit)
    order = np.arange(len(counts))
    if not is_sorted:
        order = np.array(sorted(order.tolist(), key=words.strings().__getitem__), np.int64)
    best = order[np.argsort(-counts[order], kind="stable")][: limit and max(limit, 0)]
    return spell(words, best.astype(np.int32).reshape(-1, 1)), counts[best]


def ranked(tallies: Sequence[Tally], limit: int | None) -> list[Match]:
    phrases, counts = in_order(tallies, limit)
    with no_collecting():
        tokens = [tuple(phrase.split(" ") if phrase else ()) for phrase in phrases.strings()]
        return list(map(Match._make, zip(tokens, counts.tolist(), strict=True)))
