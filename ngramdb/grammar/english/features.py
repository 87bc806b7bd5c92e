"""What the tagger knows of a word: itself, its endings, its start and its shape.

Each feature is a number: a hash of some bytes of the word, with the feature's kind in its lowest
bits. No step overflows, so the numbers are the same with Numba's compilation off.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from ngramdb.runtime.jit import kernel, leaf, signed

WORD, SHAPE, START = 0, 1, 2
ENDINGS = 4
KINDS = 3 + ENDINGS
KIND_BITS = 3

CAPITAL, INNER_CAPITAL, NO_LOWER_CASE, DIGIT, HYPHEN, PERIOD, OTHER_SIGN = (
    1 << bit for bit in range(7)
)

_PRIME = (1 << 50) - 27
_START_BYTES = 3

Bytes = NDArray[np.uint8]


def features_of(forms: Sequence[str], spellings: Sequence[str]) -> NDArray[np.int64]:
    """A row for each word, with a feature of each kind."""
    return _features(*_joined(forms), *_joined(spellings))


def _joined(words: Sequence[str]) -> tuple[Bytes, NDArray[np.int64]]:
    text = np.frombuffer("\n".join(["", *words, ""]).encode(errors="surrogatepass"), np.uint8)
    return text, np.flatnonzero(text == ord("\n"))


@leaf
def _hash(text: Bytes, start: int, end: int, kind: int) -> int:
    mixed = 0
    for at in range(start, end):
        mixed = (mixed * 263 + signed(text[at])) % _PRIME
    return mixed << KIND_BITS | kind


@leaf
def _shape(text: Bytes, start: int, end: int) -> int:
    shape = NO_LOWER_CASE
    for at in range(start, end):
        byte = text[at]
        if ord("a") <= byte <= ord("z"):
            shape &= ~NO_LOWER_CASE
        elif ord("A") <= byte <= ord("Z"):
            shape |= INNER_CAPITAL if at > start else CAPITAL
        elif ord("0") <= byte <= ord("9"):
            shape |= DIGIT
        elif byte < 128:
            shape |= HYPHEN if byte == ord("-") else PERIOD if byte == ord(".") else OTHER_SIGN
    return shape


@kernel
def _features(
    forms: Bytes, form_breaks: NDArray[np.int64], spellings: Bytes, breaks: NDArray[np.int64]
) -> NDArray[np.int64]:
    rows = np.empty((len(breaks) - 1, KINDS), np.int64)
    for word in range(len(rows)):
        start, end, written = form_breaks[word] + 1, form_breaks[word + 1], breaks[word] + 1
        shape = _shape(spellings, written, breaks[word + 1])
        # Outside ASCII, a capital shows in that folding has changed the first two bytes.
        if spellings[written] > 127 and spellings[written + 1] != forms[start + 1]:
            shape |= CAPITAL
        rows[word, WORD] = _hash(forms, start, end, WORD)
        rows[word, SHAPE] = shape << KIND_BITS | SHAPE
        rows[word, START] = _hash(forms, start, min(start + _START_BYTES, end), START)
        for size in range(1, ENDINGS + 1):
            rows[word, START + size] = _hash(forms, max(start, end - size), end, START + size)
    return rows
