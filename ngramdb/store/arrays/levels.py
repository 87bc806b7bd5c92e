"""Kernels that read a level: a sorted, entropy-coded map from keys to counts.

A key is `parent << shift | rank`, and an entry's position is its place in key order. Entries
come in blocks of BLOCK, and a directory of fixed-width records gives each block's first key and
bit offset. An entry is three numbers: the step in parent, the step in rank (from 0 under a new
parent), and the count. One prefix code names the bit lengths of all three, and their bits below
the leading one follow. Bits are packed from the least significant end.

Every level lies in one array of bytes, `data`, followed by at least 8 bytes of padding.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ngramdb.runtime.jit import kernel, leaf, load64, prefetch

Bytes = NDArray[np.uint8]
Integers = NDArray[np.int64]

BLOCK = 32
"""Twice as many make the starter counts 8% smaller, and their look-ups 40% slower."""
WIDEST = 56
"""The most bits of a key or a count: what one unaligned load is sure to hold."""
ABSENT = -1
_GROUP = 32

# The columns of a level's row in the layout. Places are in bits from the start of `data`.
ENTRIES, SHIFT, LEAST, KEY_BITS, OFFSET_BITS, CODE_BITS, CODE_AT, STREAM_AT, DIRECTORY_AT = range(9)
FIELDS = 9

# The decoding table holds `symbol << 12 | code length << 8 | the whole entry's length`. A symbol
# is three bit lengths of 6 bits each. A rare one is spelt out after the code of ESCAPE.
SYMBOL_BITS = 18
ESCAPE = (1 << SYMBOL_BITS) - 1


@leaf
def _bits(data: Bytes, at: int, width: int) -> int:
    return load64(data, at >> 3) >> (at & 7) & ((1 << width) - 1)


@leaf
def _number(data: Bytes, at: int, length: int) -> tuple[int, int]:
    """The number of this bit length whose lower bits stand at `at`, and where they end."""
    lower = max(length - 1, 0)
    return 1 << length >> 1 | _bits(data, at, lower), at + lower


@leaf
def _step(data: Bytes, level: Integers, at: int, key: int) -> tuple[int, int, int, int]:
    """Decode the entry after `key`: where it ends, its key, and its count's place and length."""
    code = _bits(data, at, level[CODE_BITS])
    entry = load64(data, (level[CODE_AT] >> 3) + 4 * code) & 0xFFFFFFFF
    symbol, end = entry >> 12, at + (entry & 255)
    at += entry >> 8 & 15
    if symbol == ESCAPE:
        symbol = _bits(data, at, SYMBOL_BITS)
        at += SYMBOL_BITS
        end = at + max((symbol >> 12) - 1, 0) + max((symbol >> 6 & 63) - 1, 0)
        end += max((symbol & 63) - 1, 0)
    parents, at = _number(data, at, symbol >> 12)
    ranks, at = _number(data, at, symbol >> 6 & 63)
    rank_mask = (1 << level[SHIFT]) - 1 if parents else 0
    return end, (key & ~rank_mask) + (parents << level[SHIFT]) + ranks, at, symbol & 63


@leaf
def _count(data: Bytes, level: Integers, at: int, length: int) -> int:
    """Counts are stored as their distance from the level's least. Zero stays zero."""
    return _number(data, at, length)[0] + level[LEAST] - 1 if length else 0


@leaf
def _record(level: Integers, block: int) -> int:
    return level[DIRECTORY_AT] + block * (level[KEY_BITS] + level[OFFSET_BITS])


@leaf
def _first_key(data: Bytes, level: Integers, block: int) -> int:
    return _bits(data, _record(level, block), level[KEY_BITS])


@leaf
def _start(data: Bytes, level: Integers, block: int) -> int:
    at = _record(level, block) + level[KEY_BITS]
    return level[STREAM_AT] + _bits(data, at, level[OFFSET_BITS])


@leaf
def _choose_blocks(data: Bytes, level: Integers, keys: Integers, blocks: Integers) -> None:
    """Binary searches in step with one another, so that they wait for memory together."""
    size = (level[ENTRIES] + BLOCK - 1) // BLOCK
    while size > 1:
        half = size >> 1
        for i in range(len(keys)):
            all_ones_if_reached = _first_key(data, level, blocks[i] + half) - keys[i] - 1 >> 63
            blocks[i] += half & all_ones_if_reached
        size -= half
    for block in blocks:
        prefetch(data, _start(data, level, block) >> 3)


@leaf
def _scan(data: Bytes, level: Integers, block: int, wanted: int) -> tuple[int, int]:
    at, key = _start(data, level, block), _first_key(data, level, block)
    stop = min((block + 1) * BLOCK, level[ENTRIES])
    for position in range(block * BLOCK, stop):
        at, key, count_at, length = _step(data, level, at, key)
        if key >= wanted:
            return position, _count(data, level, count_at, length) if key == wanted else ABSENT
    return stop, ABSENT


@kernel
def seek(data: Bytes, layout: Integers, row: int, keys: Integers) -> tuple[Integers, Integers]:
    """Where each key stands or would stand in a level, and its count or ABSENT."""
    level = layout[row]
    positions, counts = np.zeros(len(keys), np.int64), np.empty(len(keys), np.int64)
    for start in range(0, len(keys), _GROUP):
        stop = min(start + _GROUP, len(keys))
        _choose_blocks(data, level, keys[start:stop], positions[start:stop])
        for i in range(start, stop):
            positions[i], counts[i] = _scan(data, level, positions[i], keys[i])
    return positions, counts


@kernel
def read(data: Bytes, layout: Integers, row: int, positions: Integers) -> tuple[Integers, Integers]:
    """The keys and counts at positions that exist. Rising positions decode each block once."""
    level = layout[row]
    keys, counts = np.empty(len(positions), np.int64), np.empty(len(positions), np.int64)
    current, at, key, count_at, length = -1, 0, 0, 0, 0
    for i in range(len(positions)):
        block = positions[i] // BLOCK
        if positions[i] < current or block != current // BLOCK:
            current = block * BLOCK - 1
            at, key = _start(data, level, block), _first_key(data, level, block)
        while current < positions[i]:
            at, key, count_at, length = _step(data, level, at, key)
            current += 1
        keys[i], counts[i] = key, _count(data, level, count_at, length)
    return keys, counts


@kernel
def find(
    data: Bytes, layout: Integers, orders: int, memo: Integers, ids: Integers, lengths: Integers
) -> tuple[Integers, Integers]:
    """Walk the trie for phrases laid end to end: each one's position and count, or ABSENT.

    Row n - 1 of the layout holds the n-grams. A word outside the vocabulary has a negative id, and
    so makes a key that no level has. All the phrases go down a level together.
    """
    shift, starts = layout[0, SHIFT], np.cumsum(lengths) - lengths
    positions, counts = np.full(len(lengths), ABSENT), np.full(len(lengths), ABSENT)
    keys, walking = np.empty_like(starts), np.empty_like(starts)
    for row in range(orders):
        size = 0
        for i in range(len(lengths)):
            last = starts[i] + row
            if row == 0 and lengths[i] == 1:
                keys[size] = ids[last]
            elif 0 < row < lengths[i] <= orders and (row == 1 or positions[i] != ABSENT):
                keys[size] = ids[last - 1] << shift | ids[last]
            else:
                continue
            walking[size] = i
            size += 1
        found, values = seek(data, layout, min(row, 1), keys[:size])
        if row > 1:  # What was found is each phrase's last two words, whose rank is the child.
            for j in range(size):
                if values[j] != ABSENT:
                    rank = found[j] - _first_pair(data, layout, memo, keys[j] >> shift)
                    keys[j] = positions[walking[j]] << shift | rank
                else:
                    keys[j] = ABSENT
            found, values = seek(data, layout, row, keys[:size])
        for j in range(size):
            positions[walking[j]] = ABSENT if values[j] == ABSENT else found[j]
            counts[walking[j]] = values[j]
    return positions, counts


@kernel
def _first_pair(data: Bytes, layout: Integers, memo: Integers, word: int) -> int:
    """Where a word's bigrams begin. `memo` starts as zeros, and threads may share it."""
    if not memo[word]:
        row: Any = np.int64(1)  # A literal would have `seek` compiled once more.
        memo[word] = seek(data, layout, row, np.full(1, word << layout[0, SHIFT]))[0][0]
    return memo[word]
