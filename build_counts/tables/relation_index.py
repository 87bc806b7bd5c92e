"""Writes the mapped form of the table of relations. `ngramdb.store.tags.relations` describes it."""

from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

import numpy as np

from build_counts.tables.levels import write_level
from ngramdb.store.arrays import Integers, bits_for, write_array
from ngramdb.store.tags import ROLE_BITS
from ngramdb.store.words import Words, spell, write_lexicon

TERM_BITS = 28
"""The width of a term in a key, while all the lemmas still have numbers."""


def write_relation_index(
    folder: Path,
    entries: Callable[[], Iterable[Integers]],
    lemmas: Words,
    labels: int,
    cutoff: int,
    *,
    compact: bool,
) -> None:
    """`entries` gives batches of rising keys over their counts. Only their lemmas are kept."""
    is_used = np.arange(labels + lemmas.size) < labels
    for keys, _ in entries():
        is_used[keys >> TERM_BITS + ROLE_BITS] = True
    kept = np.flatnonzero(is_used[labels:]).astype(np.int32)
    write_lexicon(folder, spell(lemmas, kept.reshape(-1, 1)), compact=compact)
    ranks = np.append(0, np.cumsum(is_used))
    shift = bits_for(int(ranks[-1]) + 1)

    def renumbered() -> Iterator[tuple[Integers, Integers]]:
        for keys, counts in entries():
            parents, partners = np.divmod(keys, 1 << TERM_BITS)
            terms, roles = np.divmod(parents, 1 << ROLE_BITS)
            yield (ranks[terms] << ROLE_BITS | roles) << shift | ranks[partners], counts

    with (folder / "level").open("wb") as file:
        layout = write_level(file, renumbered(), shift, folder)
    write_array(folder / "layout", np.append(layout, cutoff))
