"""A small sample of the suffix array, which takes a search most of its way.

A suffix's key is as many of the tokens after its first as fit in 63 bits, with zeros after the
sentence's end. So keys ascend within a word's bucket. The signposts are the keys of every
SPACING-th suffix. A step among them is one read of a small file, where a step among suffixes is two
reads of large ones. A segment of format 1 has none, and its searches start from the whole bucket.
"""

import numpy as np
from numpy.typing import NDArray

from ngramdb.runtime.jit import kernel, leaf, prefetch, signed
from ngramdb.store.arrays.packed import Packed, at

Integers = NDArray[np.int64]

SIGNPOSTS_FILE = "signposts"
SPACING = 128
"""Part of the format."""

FEW_SEARCHES = 4
"""So few leave the memory idle, and each may also fetch what its next steps might read."""
FORESEEN = 6

_MOST_TOKENS = 7


@leaf
def tokens_in_key(bits: int) -> int:
    return min(63 // bits, _MOST_TOKENS)


@kernel
def make_signposts(
    tokens: NDArray[np.uint32], suffixes: NDArray[np.uint32], bits: int, end_marker: int
) -> Integers:
    keys = np.zeros((len(suffixes) + SPACING - 1) // SPACING, np.int64)
    for post in range(len(keys)):
        position = signed(suffixes[post * SPACING])
        for _ in range(tokens_in_key(bits)):
            keys[post] <<= bits
            if tokens[position] != end_marker:
                position += 1
                keys[post] |= signed(tokens[position])
    return keys


@leaf
def key_at(tokens: Packed, position: int, length: int, last: int) -> int:
    """A suffix's key, without branches. What follows the sentence's end is not zeroed.

    That changes no comparison with a phrase, since a phrase cannot go on after an end.
    """
    key = 0
    for i in range(1, length + 1):
        key = key << tokens.bits | at(tokens, min(position + i, last))
    return key


@leaf
def key_range(ids: Integers, first: int, stop: int, length: int, bits: int) -> tuple[int, int]:
    """The least and the greatest key that a phrase's suffixes may have."""
    least = 0
    for i in range(first + 1, first + 1 + length):
        least = least << bits | ids[np.uint64(min(i, stop - 1))]
    free = (1 << bits * max(0, first + 1 + length - stop)) - 1
    return least & ~free, least | free


@leaf
def later_probe(low: int, width: int, number: int) -> int:
    """One of the FORESEEN places that a binary search may probe in the two steps after this one."""
    path = number + 2  # After a leading 1, a bit for each step: whether it goes up.
    while path > 1:
        low += (path & 1) * ((width >> 1) + 1)
        width = width - (path & 1) >> 1
        path >>= 1
    return low + (width >> 1)


@leaf
def pass_keys(signposts: Integers, searches: Integers, active: int, posts: Integers) -> None:
    """Binary searches abreast. Each row is a place in `posts`, a width above 0, and a key.

    That post moves past the keys up to the given one, at most by the width.
    """
    while active:
        going = np.uint64(0)
        for i in range(active):
            place, width, limit = np.uint64(searches[i, 0]), searches[i, 1], searches[i, 2]
            half = width >> 1
            if active <= FEW_SEARCHES:
                for number in range(FORESEEN):
                    prefetch(signposts, later_probe(posts[place], width, number))
            beyond = -signed(signposts[np.uint64(posts[place] + half)] <= limit)
            posts[place] += beyond & half + 1
            width = half - (beyond & ~width & 1)
            prefetch(signposts, posts[place] + (width >> 1))
            searches[going, 0], searches[going, 1], searches[going, 2] = place, width, limit
            going += np.uint64(width > 0)
        active = signed(going)
