"""Each token's tag, in bit planes, so that 64 tokens are tested at once.

A tag is stored as a code, and code 0 is the markers'. A word's readings all have different codes,
so a token's word and code together give its reading. Row `b` of the planes holds tokens 64b to
64b + 63, with their lowest bits in column 0. The last row is spare.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ngramdb.runtime.jit import kernel, leaf, popcount, signed


class Tags(NamedTuple):
    planes: NDArray[np.int64]
    starts: NDArray[np.uint32]
    """Each word's first reading, and then the end."""
    codes: NDArray[np.uint16]
    """By reading."""


NO_TAGS = Tags(
    np.frombuffer(b"", np.int64).reshape(0, 1),
    np.frombuffer(b"", np.uint32),
    np.frombuffer(b"", np.uint16),
)
"""With these, each word has one reading, whose number is the word's id."""


@leaf
def code_at(planes: NDArray[np.int64], position: int) -> int:
    code = 0
    for bit in range(planes.shape[1]):
        code |= (planes[np.uint64(position >> 6), bit] >> (position & 63) & 1) << bit
    return code


@leaf
def write_code(planes: NDArray[np.int64], position: int, code: int) -> None:
    for bit in range(planes.shape[1]):
        planes[np.uint64(position >> 6), bit] |= (code >> bit & 1) << (position & 63)


@leaf
def reading_at(tags: Tags, word: int, position: int) -> int:
    if not len(tags.starts):
        return word
    reading, last = signed(tags.starts[word]), signed(tags.starts[word + 1]) - 1
    if reading < last:
        code = code_at(tags.planes, position)
        while reading < last and tags.codes[reading] != code:
            reading += 1
    return reading


@kernel
def keep_followed(
    marks: NDArray[np.int64], planes: NDArray[np.int64], codes: NDArray[np.int64], distance: int
) -> None:
    """Of the marked positions, keep those that have one of some codes less than 64 further on."""
    later = 0
    for block in range(len(planes) - 1, -1, -1):
        here = 0
        for code in codes:
            same = -1
            for bit in range(planes.shape[1]):
                same &= planes[block, bit] ^ (code >> bit & 1) - 1
            here |= same
        marks[block] &= signed(np.uint64(here) >> np.uint64(distance)) | later << 1 << 63 - distance
        later = here


@kernel
def marked_positions(marks: NDArray[np.int64]) -> NDArray[np.uint32]:
    """With two spare entries, so that they can be read as a packed array."""
    size = 0
    for bits in marks:
        size += popcount(bits)
    positions = np.zeros(size + 2, np.uint32)
    found = 0
    for block in range(len(marks)):
        bits = marks[block]
        while bits:
            positions[found] = 64 * block + popcount(~bits & (bits - 1))
            bits &= bits - 1
            found += 1
    return positions
