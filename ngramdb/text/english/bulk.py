"""Turns the scanner's spans into token ids, without making a Python object for each token."""

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from ngramdb.jit import kernel, leaf
from ngramdb.text.language import MARKERS

_START, _END = (np.frombuffer(marker.encode(), np.uint8) for marker in MARKERS)


@leaf
def _put(spelling: NDArray[np.uint8], at: int, code: int) -> int:
    """Write a code point as UTF-8, with ASCII in lower case."""
    if code < 0x80:
        spelling[at] = code | 32 * (65 <= code <= 90)
        return at + 1
    trailing = 1 if code < 0x800 else 2 if code < 0x10000 else 3
    spelling[at] = 0xFF80 >> trailing | code >> 6 * trailing
    for i in range(1, trailing + 1):
        spelling[at + i] = 0x80 | code >> 6 * (trailing - i) & 0x3F
    return at + trailing + 1


@leaf
def _put_marker(spelling: NDArray[np.uint8], at: int, marker: NDArray[np.uint8]) -> int:
    for i in range(len(marker)):
        spelling[at + i] = marker[i]
    return at + len(marker)


@kernel
def _spell(
    codes: NDArray[np.uint32],
    starts: NDArray[np.int64],
    ends: NDArray[np.int64],
    final: NDArray[np.bool_],
) -> tuple[NDArray[np.uint8], NDArray[np.int64]]:
    """The tokens' bytes end to end, markers included, and the offset of each."""
    sentences = np.count_nonzero(final)
    spelling = np.empty(4 * len(codes) + (len(_START) + len(_END)) * sentences, np.uint8)
    offsets = np.zeros(len(starts) + 2 * sentences + 1, np.int64)
    at = entries = 0
    for token in range(len(starts)):
        if token == 0 or final[token - 1]:
            entries += 1
            at = offsets[entries] = _put_marker(spelling, at, _START)
        for i in range(starts[token], ends[token]):
            at = _put(spelling, at, np.int64(codes[i]))
        entries += 1
        offsets[entries] = at
        if final[token]:
            entries += 1
            at = offsets[entries] = _put_marker(spelling, at, _END)
    return spelling[:at], offsets


def intern(
    codes: NDArray[np.uint32],
    starts: NDArray[np.int64],
    ends: NDArray[np.int64],
    final: NDArray[np.bool_],
) -> tuple[list[str], NDArray[np.uint32]]:
    """The distinct spellings, led by the markers, and the id of each token and marker."""
    spelling, offsets = _spell(codes, starts, ends, final)
    buffers = [None, pa.py_buffer(offsets), pa.py_buffer(spelling)]
    tokens = pa.Array.from_buffers(pa.large_string(), len(offsets) - 1, buffers)
    encoded = pa.chunked_array([pa.array(MARKERS, pa.large_string()), tokens]).dictionary_encode()
    ids = encoded.chunk(1).indices.to_numpy() if len(tokens) else np.empty(0, np.int32)
    return encoded.chunk(0).dictionary.to_pylist(), ids.view(np.uint32)
