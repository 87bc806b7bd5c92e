"""Gives tokens ids without making a Python object for each.

A token of up to 16 ASCII shapes is its own key. Any other gets a new id each time, as does every
token when the table fills and starts afresh. That is allowed: a form may stand under several ids.
"""

import numpy as np
from numpy.typing import NDArray

from ngramdb.jit import kernel, load64
from ngramdb.text.english.scanner import Offsets, Shapes
from ngramdb.text.language import MARKERS

_SLOT_BITS = 19
_NOT_ASCII = ~0x7F7F7F7F7F7F7F7F
_FIRST_ID = len(MARKERS)


@kernel
def intern(
    text: Shapes, starts: Offsets, ends: Offsets, final: NDArray[np.bool_]
) -> tuple[NDArray[np.uint32], Offsets]:
    """The ids, with the markers' 0 and 1 around each sentence, and a token for each other id."""
    ids = np.empty(len(starts) + 2 * np.count_nonzero(final) + 1, np.uint32)
    samples = np.empty(len(starts) + _FIRST_ID, np.int64)
    keys = np.empty((len(starts) + _FIRST_ID, 2), np.int64)
    table = np.zeros(1 << _SLOT_BITS, np.int32)
    ids[0], entries, next_id, stored = 0, 1, _FIRST_ID, 0
    for token in range(len(starts)):
        start, length = starts[token], ends[token] - starts[token]
        head = load64(text, start) << 64 - 8 * min(length, 8)
        tail = load64(text, start + 8) << 128 - 8 * min(length, 16) if length > 8 else 0
        found = 0
        if length <= 16 and not (head | tail) & _NOT_ASCII:
            mixed = (head ^ head >> 32 ^ tail >> 16) * 0x2545F4914F6CDD1D
            slot = mixed >> 64 - _SLOT_BITS & len(table) - 1
            while table[slot] and (keys[table[slot], 0] != head or keys[table[slot], 1] != tail):
                slot = slot + 1 & len(table) - 1
            found = table[slot]
            if not found:
                table[slot], keys[next_id, 0], keys[next_id, 1] = next_id, head, tail
                stored += 1
                if 2 * stored > len(table):
                    table[:] = stored = 0
        if not found:
            found, samples[next_id] = next_id, token
            next_id += 1
        ids[entries] = found
        entries += 1
        if final[token]:
            ids[entries], ids[entries + 1] = 1, 0
            entries += 2
    return ids[: entries - 1], samples[_FIRST_ID:next_id]
