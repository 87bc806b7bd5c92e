"""Kernels that read a level: a sorted, entropy-coded map from keys to counts.

A key is `parent << shift | rank`, and an entry's position is its place in key order. Entries
come in blocks of BLOCK, and a directory of fixed-width records gives each block's first key and
bit offset. An entry is three numbers: the step in parent, the step in rank (from 0 under a new
parent), and the count. One prefix code names the bit lengths of all three, and their bits below
the leading one follow. Bits are packed from the least significant end.

Every level lies in one array of bytes, `data`, followed by at least 8 bytes of padding.
"""

import numpy as np
from numpy.typing import NDArray

from ngramdb.jit import kernel, leaf, load64

Bytes = NDArray[np.uint8]
Integers = NDArray[np.int64]

BLOCK = 64
WIDEST = 56
"""The most bits of a key or a count: what one unaligned load is sure to hold."""
ABSENT = -1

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
def _first_key(data: Bytes, level: Integers, block: int) -> int:
    at = level[DIRECTORY_AT] + block * (level[KEY_BITS] + level[OFFSET_BITS])
    return _bits(data, at, level[KEY_BITS])


@leaf
def _start(data: Bytes, level: Integers, block: int) -> int:
    at = level[DIRECTORY_AT] + block * (level[KEY_BITS] + level[OFFSET_BITS]) + level[KEY_BITS]
    return level[STREAM_AT] + _bits(data, at, level[OFFSET_BITS])


@kernel
def _seek(data: Bytes, layout: Integers, row: int, wanted: int) -> tuple[int, int]:
    """The position of the first key that is `wanted` or more, and its count if it is `wanted`."""
    level = layout[row]
    block, size = 0, (level[ENTRIES] + BLOCK - 1) // BLOCK
    if size == 0:
        return 0, ABSENT
    while size > 1:
        half = size >> 1
        block += half if _first_key(data, level, block + half) <= wanted else 0
        size -= half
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
    positions, counts = np.empty(len(keys), np.int64), np.empty(len(keys), np.int64)
    for i in range(len(keys)):
        positions[i], counts[i] = _seek(data, layout, row, keys[i])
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
    data: Bytes, layout: Integers, orders: int, ids: Integers, lengths: Integers
) -> tuple[Integers, Integers]:
    """Walk the trie for phrases laid end to end: each one's position and count, or ABSENT.

    Row n - 1 of the layout holds the n-grams. A negative id is a word outside the vocabulary.
    """
    positions = np.full(len(lengths), ABSENT, np.int64)
    counts = np.full(len(lengths), ABSENT, np.int64)
    stop, shift = 0, layout[0, SHIFT]
    for i in range(len(lengths)):
        start, stop = stop, stop + lengths[i]
        if not 0 < lengths[i] <= orders or ids[start] < 0:
            continue
        position, count = ids[start], ABSENT
        if lengths[i] == 1:
            position, count = _seek(data, layout, np.int64(0), position)
        for k in range(start + 1, stop):
            if ids[k] < 0:
                count = ABSENT
                break
            pair, count = _seek(data, layout, np.int64(1), ids[k - 1] << shift | ids[k])
            if k == start + 1:
                position = pair
            elif count != ABSENT:
                rank = pair - _seek(data, layout, np.int64(1), ids[k - 1] << shift)[0]
                position, count = _seek(data, layout, k - start, position << shift | rank)
            if count == ABSENT:
                break
        if count != ABSENT:
            positions[i], counts[i] = position, count
    return positions, counts
