"""N-gram counts from a stretch of suffix arrays.

Each suffix becomes a row of corpus-wide word ids, with ABSENT after its sentence's end. Ids keep
their order from segment to corpus, so each segment's rows are already sorted and need only merging.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ngramdb.runtime import kernel, leaf, prefetch, signed
from ngramdb.store.arrays import Packed, at, byte_of
from ngramdb.store.index import Layout, SuffixArray, document_at
from ngramdb.store.words import ABSENT

Ids = NDArray[np.int32]

_AHEAD = 24
_BLOCK = 256


class Suffixes(NamedTuple):
    rows: Ids
    domains: NDArray[np.uint16]
    shared: NDArray[np.uint8]
    """How many leading words each row has in common with the row before."""
    repeated: NDArray[np.uint8]
    """Up to what order its document has already had the same n-gram."""


class Ngrams(NamedTuple):
    """Sorted n-grams of one order. N-gram `i` has the domain rows from `starts[i]` on."""

    words: Ids
    occurrences: NDArray[np.int64]
    documents: NDArray[np.int64]
    starts: Ids
    domains: Ids
    domain_occurrences: NDArray[np.int64]
    domain_documents: NDArray[np.int64]


@leaf
def _bigram(array: SuffixArray, ids: Ids, rank: int) -> int:
    position = at(array.positions, rank)
    first = at(array.tokens, position)
    second = 0 if first == array.end_marker else ids[at(array.tokens, position + 1)]
    return signed(ids[first]) << 32 | second


@kernel
def sample_bigrams(array: SuffixArray, ids: Ids, step: int) -> NDArray[np.int64]:
    """The first two words of every `step`th suffix, as one number that sorts as they do."""
    return np.array([_bigram(array, ids, i) for i in range(0, signed(array.buckets[-1]), step)])


@kernel
def first_rank(array: SuffixArray, ids: Ids, bigram: int) -> int:
    low, high = 0, signed(array.buckets[-1])
    while low < high:
        middle = (low + high) >> 1
        if _bigram(array, ids, middle) < bigram:
            low = middle + 1
        else:
            high = middle
    return low


@leaf
def _common(rows: Ids, i: int, others: Ids, j: int) -> int:
    same, alive = 0, 1
    for k in range(rows.shape[1]):
        alive &= rows[i, k] == others[j, k]
        same += alive
    return same


@leaf
def _read_rows(array: SuffixArray, ids: Ids, low: int, rows: Ids, start: int, stop: int) -> None:
    """Two plain loops, since the processor overlaps their cache misses and not those of one."""
    last_position, order = signed(array.buckets[-1]) - 1, rows.shape[1]
    for row in range(start, stop):
        ahead = at(array.positions, min(low + row + _AHEAD, last_position))
        prefetch(array.tokens.data, byte_of(array.tokens, ahead))
        prefetch(array.tokens.data, byte_of(array.tokens, ahead + order) + 7)
        position = at(array.positions, low + row)
        for k in range(order):
            rows[np.uint32(row), k] = word = at(array.tokens, min(position + k, last_position))
            prefetch(ids, word)
    for row in range(start, stop):
        ended = 0
        for k in range(order):
            word = rows[np.uint32(row), k]
            rows[np.uint32(row), k] = ids[np.uint32(word)] | ended  # ABSENT has every bit set
            ended |= (word ^ array.end_marker) - 1 >> 63


@leaf
def _read_documents(
    positions: Packed, layout: Layout, low: int, documents: Ids, size: int, stamps: Ids
) -> None:
    """The documents of `size` suffixes. Each loop fetches what the next will read."""
    for i in range(size):
        prefetch(layout.hints, at(positions, low + i) >> layout.shift)
    for i in range(size):
        nearby = layout.hints[np.uint32(at(positions, low + i) >> layout.shift)]
        prefetch(layout.starts, nearby + 1)
        prefetch(layout.domains, nearby)
        prefetch(stamps, nearby)
    for i in range(size):
        documents[i] = document_at(layout, at(positions, low + i))


@kernel
def gather(
    array: SuffixArray, layout: Layout, ids: Ids, domain_ids: Ids, low: int, out: Suffixes
) -> None:
    """Fill `out` from one segment's suffixes, from rank `low` on."""
    size, order = out.rows.shape
    last_row = np.zeros(len(layout.domains), np.int32)  # counted from 1
    group_starts = np.zeros(order, np.int64)
    documents = np.empty(_BLOCK, np.int32)
    for row in range(size):
        if row % _BLOCK == 0:
            _read_rows(array, ids, low, out.rows, row, min(row + _BLOCK, size))
            block = min(_BLOCK, size - row)
            _read_documents(array.positions, layout, low + row, documents, block, last_row)
        document = np.uint32(documents[row % _BLOCK])
        last, before = last_row[document], np.uint32(max(row - 1, 0))
        differs, shared, repeated = signed(row == 0), 0, 0
        for k in range(order):
            differs |= out.rows[row, k] ^ out.rows[before, k]
            same = (differs & 0xFFFFFFFF) - 1 >> 63  # as a mask, which leaves nothing to predict
            group_starts[k] = group_starts[k] & same | row & ~same
            shared -= same
            repeated += last > group_starts[k]
        last_row[document] = row + 1
        out.domains[row] = domain_ids[layout.domains[document]]
        out.shared[row], out.repeated[row] = shared, repeated


@kernel
def drop_shared(suffixes: Suffixes) -> Ids:
    """The rows' words end to end, less those that each has in common with the row before."""
    words, size = np.empty(suffixes.rows.size, np.int32), 0
    for row in range(len(suffixes.rows)):
        for k in range(suffixes.rows.shape[1]):
            words[np.uint64(size)] = suffixes.rows[row, k]
            size += k >= suffixes.shared[row]
    return words[:size]


@kernel
def restore_shared(words: Ids, out: Suffixes) -> None:
    """Fill in the rows from what `drop_shared` gave."""
    taken = 0
    for row in range(len(out.rows)):
        for k in range(out.rows.shape[1]):
            fresh = k >= out.shared[row]
            out.rows[row, k] = words[np.uint64(taken)] if fresh else out.rows[row - 1, k]
            taken += fresh


@leaf
def _copy(source: Suffixes, i: int, out: Suffixes, row: int) -> None:
    for k in range(out.rows.shape[1]):
        out.rows[row, k] = source.rows[i, k]
    out.domains[row], out.repeated[row] = source.domains[i], source.repeated[i]
    out.shared[row] = _common(out.rows, row, out.rows, row - 1) if row else 0


@kernel
def merge(first: Suffixes, second: Suffixes, out: Suffixes) -> None:
    i = j = 0
    for row in range(len(out.rows)):
        take_first = j == len(second.rows)
        if i < len(first.rows) and not take_first:
            k = min(_common(first.rows, i, second.rows, j), out.rows.shape[1] - 1)
            take_first = first.rows[i, k] <= second.rows[j, k]
        if take_first:
            _copy(first, i, out, row)
            i += 1
        else:
            _copy(second, j, out, row)
            j += 1


@kernel
def _frequent_groups(suffixes: Suffixes, order: int, min_count: int) -> Ids:
    """The first and the stop row of each n-gram that occurs often enough. No loop branches."""
    size = len(suffixes.rows)
    groups = np.empty((size // min_count + 1, 2), np.int32)
    first = found = kept = 0
    for row in range(1, size + 1):
        groups[np.uint32(found), 0], groups[np.uint32(found), 1] = first, row
        ends = -signed(row == size or suffixes.shared[np.uint32(row)] < order)
        found += ends & (row - first >= min_count)
        first += ends & row - first
    for group in range(found):
        prefetch(suffixes.rows, groups[min(group + _AHEAD, found), 0] * suffixes.rows.shape[1])
        first, stop = groups[group, 0], groups[group, 1]
        groups[np.uint32(kept), 0], groups[np.uint32(kept), 1] = first, stop
        kept += suffixes.rows[np.uint32(first), order - 1] != ABSENT
    return groups[:kept]


@kernel
def count(suffixes: Suffixes, order: int, min_count: int, domain_count: int) -> Ngrams:
    groups = _frequent_groups(suffixes, order, min_count)
    kept, room = len(groups), np.minimum(groups[:, 1] - groups[:, 0], domain_count).sum()
    words = np.empty((kept, order), np.int32)
    totals = np.zeros((2, kept), np.int64)
    starts = np.zeros(kept + 1, np.int32)
    domains, by_domain = np.empty(room, np.int32), np.empty((2, room), np.int64)
    running = np.zeros((domain_count, 2), np.int64)
    end = 0
    for i in range(kept):
        first, stop = groups[i, 0], groups[i, 1]
        for k in range(order):
            words[i, k] = suffixes.rows[first, k]
        for row in range(np.uint32(first), np.uint32(stop)):
            domain = suffixes.domains[row]
            if running[domain, 0] == 0:  # Insert it among the domains seen, in order.
                place = end
                while place > starts[i] and domains[place - 1] > domain:
                    domains[place] = domains[place - 1]
                    place -= 1
                domains[place] = domain
                end += 1
            running[domain, 0] += 1
            running[domain, 1] += suffixes.repeated[row] < order
        for place in range(starts[i], end):
            for unit in range(2):
                by_domain[unit, place] = running[domains[place], unit]
                totals[unit, i] += by_domain[unit, place]
                running[domains[place], unit] = 0
        starts[i + 1] = end
    return Ngrams(
        words, totals[0], totals[1], starts, domains[:end], by_domain[0, :end], by_domain[1, :end]
    )


@kernel
def count_words(
    array: SuffixArray,
    layout: Layout,
    ids: Ids,
    domain_ids: Ids,
    first: int,
    counts: NDArray[np.int64],
) -> None:
    """Add one segment's occurrences and documents to `counts[word - first, domain]`."""
    last_word = np.full(len(layout.domains), ABSENT, np.int32)
    low, high = np.searchsorted(ids, first), np.searchsorted(ids, first + len(counts))
    documents = np.empty(_BLOCK, np.int32)
    word, stop = low, signed(array.buckets[high])
    for start in range(signed(array.buckets[low]), stop, _BLOCK):
        block = min(_BLOCK, stop - start)
        _read_documents(array.positions, layout, start, documents, block, last_word)
        for i in range(block):
            while array.buckets[word + 1] <= start + i:
                word += 1
            document = np.uint32(documents[i])
            row, domain = np.uint32(ids[word] - first), domain_ids[layout.domains[document]]
            counts[row, domain, 0] += 1
            counts[row, domain, 1] += last_word[document] != word
            last_word[document] = word
