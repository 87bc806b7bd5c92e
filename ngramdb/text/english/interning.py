"""Gives tokens ids without making a Python object for each.

A token of up to 16 ASCII shapes is its own key, and so is a single character. Any other gets a new
id each time, as does every token when the table fills and starts afresh. That is allowed: a form
may stand under several ids.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ngramdb.runtime.jit import kernel, leaf, load64, prefetch, signed
from ngramdb.text.english.scanner import Codes, Offsets, Shapes
from ngramdb.text.language import MARKERS

_SLOT_BITS = 19
_NOT_ASCII = ~0x7F7F7F7F7F7F7F7F
_NO_KEY = 0
_AHEAD = 12


class Known(NamedTuple):
    """The tokens of the texts so far."""

    table: NDArray[np.int32]
    """A hash table of rows of `keys`. Row 0 stands for a free slot."""
    keys: NDArray[np.int64]
    """The two halves of a key, and its id."""
    next: NDArray[np.int64]
    """The next free row and id."""

    @classmethod
    def nothing(cls) -> "Known":
        keys = np.empty((1 << _SLOT_BITS - 1, 3), np.int64)
        return cls(np.zeros(1 << _SLOT_BITS, np.int32), keys, np.array([1, len(MARKERS)], np.int64))


@leaf
def _key(text: Shapes, codes: Codes, start: int, length: int) -> tuple[int, int]:
    head = load64(text, start) << 64 - 8 * min(length, 8)
    tail = load64(text, start + 8) << (128 - 8 * length & 63) & -signed(length > 8)
    if length > 16 or (head | tail) & _NOT_ASCII:
        return signed(codes[start]) if length == 1 else _NO_KEY, 0
    return head, tail


@kernel
def intern(
    known: Known,
    text: Shapes,
    codes: Codes,
    starts: Offsets,
    ends: Offsets,
    final: NDArray[np.bool_],
) -> tuple[NDArray[np.uint32], Offsets]:
    """The ids, with the markers' 0 and 1 around each sentence, and a token for each new id."""
    table, keys, free_row, first_id = known.table, known.keys, known.next[0], known.next[1]
    sought = np.empty((len(starts), 3), np.int64)
    for token in range(len(starts)):
        head, tail = _key(text, codes, starts[token], ends[token] - starts[token])
        mixed = (head ^ head >> 32 ^ tail >> 16) * 0x2545F4914F6CDD1D
        sought[token, 0], sought[token, 1] = head, tail
        sought[token, 2] = mixed >> 64 - _SLOT_BITS & len(table) - 1
    ids = np.empty(len(starts) + 2 * np.count_nonzero(final) + 3, np.uint32)
    samples = np.empty(len(starts), np.int64)
    ids[0], entries, new, last = 0, 1, 0, len(starts) - 1
    for token in range(len(starts)):
        prefetch(table, sought[min(token + 2 * _AHEAD, last), 2])
        prefetch(keys, 3 * table[sought[min(token + _AHEAD, last), 2]])
        head, tail, slot = sought[token, 0], sought[token, 1], sought[token, 2]
        row = np.uint32(table[slot])
        while row and (keys[row, 0] != head or keys[row, 1] != tail):
            slot = slot + 1 & len(table) - 1
            row = np.uint32(table[slot])
        if row:
            ids[entries] = keys[row, 2]
        else:
            ids[entries], samples[new] = first_id + new, token
            new += 1
            if head != _NO_KEY:
                table[slot] = free_row
                keys[free_row, 0], keys[free_row, 1], keys[free_row, 2] = head, tail, ids[entries]
                free_row += 1
                if free_row == len(keys):
                    table[:], free_row = 0, 1
        ids[entries + 1], ids[entries + 2] = 1, 0
        entries += 1 + 2 * final[token]
    known.next[0], known.next[1] = free_row, first_id + new
    return ids[: entries - 1], samples[:new]
