"""N-grams of word ids as a compressed trie, a level for each order.

Ids fall as words grow commoner, so the steps between a parent's children are small. Above order 2
a child is not a word but that word's rank among the successors of the word before, which is
smaller still. So every prefix and suffix of an n-gram must be present: where its count was not
given, it holds 0.

After the levels of n-grams come as many levels of details, whose parent is an n-gram's position
and whose rank names a column: its documents, or one of its counts in a domain.
"""

import functools
from collections.abc import Iterator, Sequence

import numpy as np

from ngramdb.errors import QueryError
from ngramdb.store.arrays import levels
from ngramdb.store.arrays.levels import ABSENT, Bytes, Integers

Slot = Integers | None
"""The ids that may fill a place in a pattern. None is any word."""

MARKER_IDS = 2
"""The sentence markers come first in the vocabulary, and no wildcard matches them."""
MOST_CANDIDATES = 30_000_000
_MOST_PAIRS_IN_MEMORY = 1 << 25
_CACHED_MIDDLES = 32

TRIE_FILE = "trie"
DOCUMENTS = 0


def domain_column(domain: int, documents: bool = False) -> int:
    """The column of details that holds a domain's occurrences, or its documents."""
    return 1 + 2 * domain + documents


class Trie:
    def __init__(self, data: Bytes, layout: Integers, orders: int) -> None:
        self._data = data
        self._layout = layout
        self._shift = int(layout[0, levels.SHIFT])
        self.orders = orders
        self._memo = np.zeros(self.size(1), np.int64)
        self._middles: dict[int, Integers] = {}

    def size(self, order: int) -> int:
        return int(self._layout[order - 1, levels.ENTRIES])

    def find(self, ids: Integers, lengths: Integers) -> tuple[Integers, Integers]:
        """The position and count of phrases that are laid end to end, or ABSENT."""
        return levels.find(self._data, self._layout, self.orders, self._memo, ids, lengths)

    def find_rows(self, ids: Integers) -> tuple[Integers, Integers]:
        return self.find(ids.flatten(), np.full(len(ids), ids.shape[1], np.int64))

    def keys_of(self, ids: Integers) -> Integers:
        """The keys of rows of ids in their level. Only the levels below it need to exist."""
        if ids.shape[1] == 1:
            return ids[:, 0].copy()
        if ids.shape[1] == 2:
            return self._key(ids[:, 0], ids[:, 1])
        ranks = self.find_rows(ids[:, -2:])[0] - self._first_pairs(ids[:, -2])
        return self._key(self.find_rows(ids[:, :-1])[0], ranks)

    def counts_at(self, order: int, positions: Integers) -> Integers:
        return self._read(order - 1, positions)[1]

    def ids_at(self, order: int, positions: Integers) -> Integers:
        """The n-grams at some positions, a row each."""
        if order == 1:
            return positions.reshape(-1, 1)
        parents, ranks = self._split(self._read(order - 1, positions)[0])
        prefixes = self.ids_at(order - 1, parents)
        return np.column_stack([prefixes, self._words(prefixes, ranks)])

    def detail(self, order: int, positions: Integers, column: int) -> Integers:
        """One column of details for each n-gram, or ABSENT."""
        row = self.orders + order - 1
        return self._seek(row, positions << self._layout[row, levels.SHIFT] | column)[1]

    def details_between(self, order: int, start: int, stop: int) -> tuple[Integers, ...]:
        """The positions, columns and counts of all the details of a stretch of n-grams."""
        row = self.orders + order - 1
        shift = int(self._layout[row, levels.SHIFT])
        first, last = self._seek(row, np.array([start, stop], np.int64) << shift)[0]
        keys, counts = self._read(row, np.arange(first, last))
        return keys >> shift, keys & ((1 << shift) - 1), counts

    def stretches(self, order: int, rows: int) -> Iterator[Integers]:
        for start in range(0, self.size(order), rows):
            yield np.arange(start, min(start + rows, self.size(order)))

    def match(self, slots: Sequence[Slot]) -> Integers:
        """The positions of the n-grams that fit a pattern, grown outward from its rarest word."""
        weights = [np.inf if slot is None else self.counts_at(1, slot).sum() for slot in slots]
        left = right = int(np.argmin(weights))
        anchor = slots[left]
        positions = np.arange(MARKER_IDS, self.size(1)) if anchor is None else anchor
        ids = positions.reshape(-1, 1)
        while len(ids) and ids.shape[1] < len(slots):
            # A word narrows the candidates and a wildcard widens them, so words go first.
            word_on_left = left > 0 and slots[left - 1] is not None
            if right + 1 < len(slots) and not word_on_left:
                right += 1
                if (slot := slots[right]) is None:
                    ids, positions = self._children(ids, positions)
                    continue
                ids = np.column_stack(_product(ids, slot))
            else:
                left -= 1
                slot = slots[left]
                rows, words = self._preceded(ids) if slot is None else _product(ids, slot)
                ids = np.column_stack([words, rows])
            positions = self.find_rows(ids)[0]
            ids, positions = ids[positions != ABSENT], positions[positions != ABSENT]
        return positions

    def _children(self, ids: Integers, positions: Integers) -> tuple[Integers, Integers]:
        row = ids.shape[1]
        owners, children = self._child_positions(row, positions)
        prefixes = ids[owners]
        words = self._words(prefixes, self._split(self._read(row, children)[0])[1])
        kept = words >= MARKER_IDS
        return np.column_stack([prefixes, words])[kept], children[kept]

    def _child_positions(self, order: int, positions: Integers) -> tuple[Integers, Integers]:
        starts, stops = (self._seek(order, self._key(positions + i, 0))[0] for i in (0, 1))
        return _spread(starts, stops)

    def _preceded(self, ids: Integers) -> tuple[Integers, Integers]:
        """Each row, once for each word that may stand before it, and those words."""
        if self.size(2) > _MOST_PAIRS_IN_MEMORY:
            return _product(ids, np.arange(MARKER_IDS, self.size(1)))
        if ids.shape[1] > 1 and len(ids) <= _CACHED_MIDDLES:
            found = [self._before_pair(*row[:2]) for row in ids.tolist()]
            return np.repeat(ids, list(map(len, found)), axis=0), np.concatenate(found)
        bounds, predecessors = self._predecessors
        owners, places = _spread(bounds[ids[:, 0]], bounds[ids[:, 0] + 1])
        return ids[owners], predecessors[places].astype(np.int64)

    def _before_pair(self, middle: int, last: int) -> Integers:
        """Detectors ask `* the NOUN` of every noun, so the trigrams around `the` are kept."""
        if (around := self._middles.get(middle)) is None:
            firsts = self._preceded(np.array([[middle]]))[1]
            owners, children = self._child_positions(2, self._seek(1, self._key(firsts, middle))[0])
            ranks = self._split(self._read(2, children)[0])[1]
            around = np.sort(self._key(ranks, firsts[owners]))
            if len(self._middles) >= _CACHED_MIDDLES:
                self._middles = {}
            self._middles[middle] = around
        first, pair = self._seek(1, self._key(middle, np.array([0, last])))[0]
        start, stop = around.searchsorted(self._key(pair - first + np.arange(2), 0))
        return self._split(around[start:stop])[1]

    @functools.cached_property
    def _predecessors(self) -> tuple[Integers, Integers]:
        start = self._first_pairs(np.array([MARKER_IDS]))[0]
        firsts, seconds = self._split(self._read(1, np.arange(start, self.size(2)))[0])
        swapped = np.sort(self._key(seconds, firsts))
        bounds = np.searchsorted(swapped, np.arange(self.size(1) + 1) << self._shift)
        return bounds, self._split(swapped)[1].astype(np.int32)

    def _words(self, prefixes: Integers, ranks: Integers) -> Integers:
        if prefixes.shape[1] == 1:
            return ranks
        pairs = self._first_pairs(prefixes[:, -1]) + ranks
        rising = np.argsort(pairs)
        words = np.empty_like(pairs)
        words[rising] = self._split(self._read(1, pairs[rising])[0])[1]
        return words

    def _first_pairs(self, words: Integers) -> Integers:
        distinct, places = np.unique(words, return_inverse=True)
        return self._seek(1, distinct << self._shift)[0][places]

    def _key(self, parents: Integers | int, ranks: Integers | int) -> Integers:
        return np.left_shift(parents, self._shift) | ranks

    def _split(self, keys: Integers) -> tuple[Integers, Integers]:
        return keys >> self._shift, keys & ((1 << self._shift) - 1)

    def _seek(self, row: int, keys: Integers) -> tuple[Integers, Integers]:
        return levels.seek(self._data, self._layout, row, keys)

    def _read(self, row: int, positions: Integers) -> tuple[Integers, Integers]:
        return levels.read(self._data, self._layout, row, positions)


def _product(ids: Integers, words: Integers) -> tuple[Integers, Integers]:
    _limit(len(ids) * len(words))
    return np.repeat(ids, len(words), axis=0), np.tile(words, len(ids))


def _spread(starts: Integers, stops: Integers) -> tuple[Integers, Integers]:
    """Every number in some ranges, and before them the index of each one's range."""
    sizes = stops - starts
    _limit(int(sizes.sum()))
    owners = np.repeat(np.arange(len(sizes)), sizes)
    return owners, np.arange(len(owners)) + (stops - np.cumsum(sizes))[owners]


def _limit(candidates: int) -> None:
    if candidates > MOST_CANDIDATES:
        raise QueryError(
            f"This pattern has {candidates:,} candidates in these counts, and the limit is "
            f"{MOST_CANDIDATES:,}. Put a word in place of a wildcard, or use `ngramdb sql`."
        )
