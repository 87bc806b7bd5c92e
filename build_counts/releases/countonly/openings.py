"""Notes which part of a split release was imported. See `ngramdb.store.countonly.coverage`."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from build_counts.releases.countonly.staging import RENAMED
from build_counts.releases.formats.readers import Rows
from ngramdb.runtime import warn
from ngramdb.store.countonly import OPENING_BYTES, Openings, opening

_ONE_OF = re.compile(r"(?P<order>[1-9])-(?P<number>\d{5})-of-(?P<files>\d{5})\b")


class OpeningsSeen:
    """Of the rows as they were written. `She` says nothing of `she`, which sorts far from it."""

    def __init__(self) -> None:
        self._seen: defaultdict[int, set[int]] = defaultdict(set)

    def noting(self, batches: Iterable[Rows]) -> Iterator[Rows]:
        for rows in batches:
            lengths = pc.list_value_length(rows.tokens).to_numpy()
            firsts = pc.list_element(rows.tokens, 0)
            for order in np.unique(lengths).tolist():
                self._seen[order].update(_openings(firsts.filter(lengths == order), order))
            yield rows

    def by_order(self, orders: int, paths: Sequence[Path]) -> Openings:
        """Google Books 2020 is split too finely for openings, but its files' names count them."""
        covered: Openings = [sorted(self._seen[n]) for n in range(1, orders + 1)]
        numbers = defaultdict(set)
        for found in filter(None, (_ONE_OF.search(path.name) for path in paths)):
            numbers[int(found["order"]), int(found["files"])].add(int(found["number"]))
        for (order, files), held in sorted(numbers.items()):
            if order <= orders:
                covered[order - 1] = None if len(held) >= files else []
                if len(held) < files:
                    warn(
                        f"These are {len(held):,} of the {files:,} files of {order}-grams. Nothing "
                        "is known of an absent phrase, and a count may lack other capitals."
                    )
        return covered


def _openings(words: pa.Array, order: int) -> Iterator[int]:
    words = words.unique()
    is_marker = pc.is_in(words, pa.array(list(RENAMED)))
    starts = pc.utf8_slice_codeunits(words.filter(pc.invert(is_marker)), 0, OPENING_BYTES).unique()
    for word in (
        *starts.to_pylist(),
        *map(RENAMED.__getitem__, words.filter(is_marker).to_pylist()),
    ):
        yield opening(word + " " * (order > 1))
