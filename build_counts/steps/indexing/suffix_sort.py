"""Sorts suffixes as far as their sentence's end, or SORTED_DEPTH tokens.

A counting sort puts each position in its first token's bucket. Within a bucket, as many following
tokens as fit are packed into a 64-bit key, and the keys are sorted. Ties get new keys from further
on. Sentences are short, so few suffixes need a second key, and the depth bounds the worst case.
"""

import numpy as np
from numpy.typing import NDArray

from ngramdb.runtime import kernel, leaf, prefetch, signed
from ngramdb.store.arrays import Packed, at
from ngramdb.store.index import SORTED_DEPTH

Ids = NDArray[np.uint32]
Keys = NDArray[np.uint64]

SPARE_TOKENS = 64
"""A key may read this far past the last sentence."""

_SMALL = 12
_AHEAD = 16
_ENDED = np.uint64(1)
"""A key's lowest bit: the sentence ends within it."""


@kernel
def translate(ids: Packed, new_ids: NDArray[np.int32], tokens: Ids) -> None:
    for i in range(len(tokens)):
        tokens[i] = new_ids[np.uint32(at(ids, i))]


@kernel
def count_words(tokens: Ids, words: int) -> Ids:
    counts = np.zeros(words, np.uint32)
    for token in tokens:
        counts[token] += 1
    return counts


@kernel
def scatter(tokens: Ids, start: int, stop: int, cursors: Ids, suffixes: Ids) -> None:
    """Put each position at its token's cursor, so that a bucket's positions ascend."""
    for position in range(start, stop):
        prefetch(suffixes, cursors[tokens[min(position + _AHEAD, stop - 1)]])
        suffixes[cursors[tokens[position]]] = position
        cursors[tokens[position]] += 1


@leaf
def _key(tokens: Ids, position: int, bits: int, end_marker: int) -> np.uint64:
    key, alive = np.uint64(0), np.uint64(1)
    for i in range(63 // bits):
        token = np.uint64(tokens[position + i])
        key = key << np.uint64(bits) | token * alive
        alive &= np.uint64(token != np.uint64(end_marker))
    return key << np.uint64(1) | alive ^ _ENDED


@leaf
def _insertion_sort(keys: Keys, positions: Ids, low: int, high: int) -> None:
    for i in range(low + 1, high):
        key, position, j = keys[i], positions[i], i
        while j > low and keys[j - 1] > key:
            keys[j], positions[j] = keys[j - 1], positions[j - 1]
            j -= 1
        keys[j], positions[j] = key, position


@leaf
def _partition(keys: Keys, positions: Ids, low: int, high: int, most: np.uint64) -> int:
    """Move the keys up to `most` to the front, without a branch that could be mispredicted."""
    split = np.uint64(low)
    for i in range(np.uint64(low), np.uint64(high)):
        key, position = keys[i], positions[i]
        keys[i], positions[i] = keys[split], positions[split]
        keys[split], positions[split] = key, position
        split += np.uint64(key <= most)
    return signed(split)


@leaf
def _quicksort(keys: Keys, positions: Ids, low: int, high: int, stack: NDArray[np.int64]) -> None:
    waiting, seed = 0, high
    while waiting >= 0:
        if high - low <= _SMALL:
            _insertion_sort(keys, positions, low, high)
            waiting -= 1
            low, high = stack[max(waiting, 0), 0], stack[max(waiting, 0), 1]
            continue
        seed = seed * 6364136223846793005 + 1442695040888963407
        a = keys[low + ((seed >> 33 & 0x7FFFFFFF) * (high - low) >> 31)]
        b = keys[low + ((seed >> 10 & 0x7FFFFF) * (high - low) >> 23)]
        pivot = max(min(a, b), min(max(a, b), keys[(low + high) >> 1]))
        split = _partition(keys, positions, low, high, pivot)
        if split == high:  # The pivot is the greatest key, so its copies are done.
            high = _partition(keys, positions, low, high, pivot - _ENDED) if pivot else low
        elif split - low < high - split:
            stack[waiting, 0], stack[waiting, 1], high = split, high, split
            waiting += 1
        else:
            stack[waiting, 0], stack[waiting, 1], low = low, split, split
            waiting += 1


@kernel
def sort_buckets(tokens: Ids, suffixes: Ids, buckets: Ids, bits: int, end_marker: int) -> None:
    """Sort the buckets between the given bounds in place."""
    base = signed(buckets[0])
    positions = suffixes[base : buckets[-1]]
    keys = np.empty(len(positions), np.uint64)
    stack = np.zeros((64, 2), np.int64)
    ties = np.empty((len(positions) // 2 + 1, 2), np.uint32)
    later = np.empty((len(positions) // 2 + 1, 2), np.uint32)
    count = 0
    for word in range(len(buckets) - 1):
        low, high = buckets[word] - base, buckets[word + 1] - base
        if high - low > 1 and tokens[positions[low]] != end_marker:
            ties[count, 0], ties[count, 1] = low, high
            count += 1
    for depth in range(1, SORTED_DEPTH, 63 // bits):
        remaining = 0
        for tie in range(count):
            low, high = signed(ties[tie, 0]), signed(ties[tie, 1])
            coming = ties[min(tie + 4, count - 1), 0]
            prefetch(tokens, positions[coming] + depth)
            prefetch(tokens, positions[coming + 1] + depth)
            for i in range(low, high):
                prefetch(tokens, positions[min(i + _AHEAD, high - 1)] + depth)
                keys[i] = _key(tokens, positions[i] + depth, bits, end_marker)
            _quicksort(keys, positions, low, high, stack)
            start = low
            for i in range(low + 1, high + 1):
                if i == high or keys[i] != keys[start]:
                    if i - start > 1 and not keys[start] & _ENDED:
                        later[remaining, 0], later[remaining, 1] = start, i
                        remaining += 1
                    start = i
        ties, later, count = later, ties, remaining
