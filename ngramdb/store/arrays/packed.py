"""Arrays on disk: plain ones, and integers packed into as few bits as the largest needs.

A packed array is little-endian and ends in spare bytes, so any entry is one 8-byte load.
"""

import itertools
import mmap
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import DTypeLike, NDArray

from ngramdb.runtime.jit import kernel, leaf, load64

MapArray = Callable[[Path, DTypeLike], NDArray[Any]]

_CHUNK = 1 << 20
_HUGE_PAGE = 1 << 21


class Packed(NamedTuple):
    data: NDArray[np.uint8]
    bits: int


def bits_for(values: int) -> int:
    """The bits that tell this many values apart. A packed entry may have up to 56."""
    return max(1, (values - 1).bit_length())


def map_array(path: Path, dtype: DTypeLike) -> NDArray[Any]:
    """A read-only view of a file, unmapped when the last reference to it goes."""
    with path.open("rb") as file:
        if path.stat().st_size == 0:
            return np.frombuffer(b"", dtype)
        return np.frombuffer(mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ), dtype)


def write_array(path: Path, array: NDArray[Any]) -> None:
    """Unlike `ndarray.tofile`, this reports a full disk as such."""
    path.write_bytes(np.ascontiguousarray(array).data)


def write_parts(path: Path, arrays: Iterable[NDArray[Any]]) -> None:
    """Arrays end to end. Linux keeps whole blocks as huge pages, which are quicker to search."""
    pending = bytearray()
    with path.open("wb") as file:
        for array in arrays:
            pending += array.data
            if whole := len(pending) // _HUGE_PAGE * _HUGE_PAGE:
                file.write(memoryview(pending)[:whole])
                del pending[:whole]
        file.write(pending)


def write_packed(
    path: Path, values: NDArray[Any], bits: int, progress: Iterable[int] | None = None
) -> None:
    """If the values are still being worked on, `progress` yields how many more are final."""

    def parts() -> Iterator[NDArray[Any]]:
        final, ready = itertools.accumulate([len(values)] if progress is None else progress), 0
        for start in range(0, len(values), _CHUNK):
            chunk = values[start : start + _CHUNK]
            while ready < start + len(chunk):
                ready = next(final)
            yield _pack(chunk, bits)
        yield np.zeros(8, np.uint8)

    write_parts(path, parts())


@leaf
def at(packed: Packed, index: int) -> int:
    bit = index * packed.bits
    return load64(packed.data, bit >> 3) >> (bit & 7) & ((1 << packed.bits) - 1)


@leaf
def byte_of(packed: Packed, index: int) -> int:
    return index * packed.bits >> 3


@kernel
def _pack(values: NDArray[Any], bits: int) -> NDArray[np.uint64]:
    words = np.zeros((len(values) * bits + 63) >> 6, np.uint64)
    filled = shift = pending = np.uint64(0)
    for value in values:
        pending |= np.uint64(value) << shift
        shift += np.uint64(bits)
        words[filled] = pending
        if shift >= 64:
            filled, shift = filled + np.uint64(1), shift - np.uint64(64)
            pending = np.uint64(value) >> np.uint64(bits) - shift
    if shift:
        words[filled] = pending
    return words
