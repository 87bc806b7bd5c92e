"""A small sample of the suffix array, which takes a search most of its way.

Every SPACING-th suffix has a key: as many of the tokens after its first as fit in 63 bits, with
zeros after the sentence's end. So keys ascend within a word's bucket. A step among them is one read
of a small file, where a step among suffixes is two reads of large ones. A segment of format 1 has
none, and its searches start from the whole bucket.
"""

import numpy as np
from numpy.typing import NDArray

from ngramdb.jit import kernel, leaf, prefetch, signed

Integers = NDArray[np.int64]

SIGNPOSTS_FILE = "signposts"
SPACING = 128
"""Part of the format."""

_MOST_TOKENS = 7


@leaf
def _tokens_in_key(bits: int) -> int:
    return min(63 // bits, _MOST_TOKENS)


@kernel
def make_signposts(
    tokens: NDArray[np.uint32], suffixes: NDArray[np.uint32], bits: int, end_marker: int
) -> Integers:
    keys = np.zeros((len(suffixes) + SPACING - 1) // SPACING, np.int64)
    for post in range(len(keys)):
        position = signed(suffixes[post * SPACING])
        for _ in range(_tokens_in_key(bits)):
            keys[post] <<= bits
            if tokens[position] != end_marker:
                position += 1
                keys[post] |= signed(tokens[position])
    return keys


@leaf
def key_range(ids: Integers, first: int, stop: int, bits: int) -> tuple[int, int, bool]:
    """The least and greatest key of a phrase's suffixes, and whether keys hold the whole phrase."""
    least = unknown = 0
    for i in range(first + 1, first + 1 + _tokens_in_key(bits)):
        least = least << bits | (ids[i] if i < stop else 0)
        unknown += bits * (i >= stop)
    return least, least | (1 << unknown) - 1, stop - first - 1 <= _tokens_in_key(bits)


@leaf
def pass_keys(
    signposts: Integers, posts: Integers, widths: Integers, limits: Integers, count: int
) -> None:
    """Move each of `count` posts past the keys up to its limit, within its width. All abreast."""
    going = True
    while going:
        going = False
        for i in range(count):
            if widths[i]:
                half = widths[i] >> 1
                beyond = signposts[posts[i] + half] <= limits[i]
                posts[i] += beyond * (half + 1)
                widths[i] = half - beyond * (1 - (widths[i] & 1))
                prefetch(signposts, posts[i] + (widths[i] >> 1))
                going = True
