"""The kernels that cleaning runs over all the text: a hash of each line, and a sketch of each page.

A sketch is a MinHash of a text's word 5-grams (Broder, "On the resemblance and containment of
documents"). Two sketches agree at a place with the chance that a 5-gram of either text is in both.
Each place keeps six bits, as an ASCII character, so that SQL can compare sketches as strings.

A word is a run of letters and digits, or one Chinese, Japanese or Korean character. No tokeniser is
used, since that would cost as much as the rest of a build. Stored parts hold hashes of lines, so
those must never change.
"""

import functools
import hashlib
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ngramdb.runtime import kernel, leaf

SKETCH_SIZE = 120

_GRAM = 5
_SHIFT = np.uint64(13)
"""Five of these push all of a word out of a rolling hash of 64 bits."""
_BASIS, _PRIME = np.uint64(0xCBF29CE484222325), np.uint64(0x100000001B3)
_MIXER = np.uint64(0xD6E8FEB86659FD93)
_HALF, _TO_SLOT, _TO_SIX_BITS = np.uint64(32), np.uint64(48), np.uint64(58)
_SCALES, _OFFSETS = (
    np.frombuffer(hashlib.shake_128(name).digest(4 * SKETCH_SIZE), "<u4") | np.uint32(1)
    for name in (b"scales", b"offsets")
)
_NEWLINE, _SPACE, _ZERO = 10, 32, 48


class Sketches(NamedTuple):
    characters: NDArray[np.uint8]
    """A row of `SKETCH_SIZE` for each text."""
    words: NDArray[np.int64]
    marked_words: NDArray[np.int64]


class Lines(NamedTuple):
    """Those that are not blank. A line takes in its newline."""

    owners: NDArray[np.int32]
    starts: NDArray[np.int32]
    ends: NDArray[np.int32]
    hashes: NDArray[np.uint64]


def sketches_of(texts: Sequence[bytes], marked: str) -> Sketches:
    """Also counts each text's words, and those that are among the words of `marked`."""
    words, marked_words = np.zeros((2, len(texts)), np.int64)
    found = Sketches(np.empty((len(texts), SKETCH_SIZE), np.uint8), words, marked_words)
    _sketch(*_joined(texts), _slots_of(marked), _SCALES, _OFFSETS, *found)
    return found


def lines_of(texts: Sequence[bytes], salts: NDArray[np.uint64]) -> Lines:
    """Two lines have one hash if they have one salt, and differ only in white space."""
    text, bounds = _joined(texts)
    most = np.count_nonzero(text == _NEWLINE) + len(texts)
    owners, starts, ends = np.empty((3, most), np.int32)
    found = Lines(owners, starts, ends, np.empty(most, np.uint64))
    count = _hash_lines(text, bounds, salts, *found)
    return Lines._make(column[:count] for column in found)


def _joined(texts: Sequence[bytes]) -> tuple[NDArray[np.uint8], NDArray[np.int64]]:
    bounds = np.cumsum([0, *map(len, texts)], dtype=np.int64)
    return np.frombuffer(b"".join(texts), np.uint8), bounds


@functools.cache
def _slots_of(words: str) -> NDArray[np.uint8]:
    """A set of words as a table of their hashes, which errs for one other word in a thousand."""
    slots = np.zeros(1 << 16, np.uint8)
    _mark(np.frombuffer(words.encode(), np.uint8), slots)
    return slots


@leaf
def _mixed(value: Any) -> Any:
    value = (value ^ (value >> _HALF)) * _MIXER
    return (value ^ (value >> _HALF)) * _MIXER


@leaf
def _next_word(text: Any, at: int, end: int) -> tuple[bool, Any, int]:
    """Whether there is one, its hash in lower case, and where it ends."""
    word, found = _BASIS, False
    while at < end:
        byte = text[at]
        if 0x61 <= (byte | 0x20) <= 0x7A or 0x30 <= byte <= 0x39:
            word, found, at = (word ^ np.uint64(byte | 0x20)) * _PRIME, True, at + 1
        elif byte < 0x80 or byte == 0xC2 or byte == 0xE2:  # Spaces, punctuation and symbols.
            if found:
                break
            at += 1 if byte < 0x80 else 2 if byte == 0xC2 else 3
        elif 0xE3 <= byte <= 0xEF:
            if not found:
                for place in range(at, min(at + 3, end)):
                    word = (word ^ np.uint64(text[place])) * _PRIME
                found, at = True, at + 3
            break
        else:
            word, found, at = (word ^ np.uint64(byte)) * _PRIME, True, at + 1
    return found, _mixed(word), at


@leaf
def _take_in(gram: Any, scales: Any, offsets: Any, lowest: Any) -> None:
    value = np.uint32(_mixed(gram) >> _HALF)
    for place in range(SKETCH_SIZE):
        lowest[place] = min(lowest[place], np.uint32(value * scales[place] + offsets[place]))


@kernel
def _mark(text: Any, slots: Any) -> None:
    found, word, at = _next_word(text, 0, len(text))
    while found:
        slots[word >> _TO_SLOT] = 1
        found, word, at = _next_word(text, at, len(text))


@kernel
def _sketch(
    text: Any,
    bounds: Any,
    slots: Any,
    scales: Any,
    offsets: Any,
    characters: Any,
    words: Any,
    marked_words: Any,
) -> None:
    lowest = np.empty(SKETCH_SIZE, np.uint32)
    for row in range(len(words)):
        lowest[:] = 0xFFFFFFFF
        gram, count, marked, at, end = np.uint64(0), 0, 0, bounds[row], bounds[row + 1]
        while True:
            found, word, at = _next_word(text, at, end)
            if not found:
                break
            gram, count = (gram << _SHIFT) + word, count + 1
            marked += int(slots[word >> _TO_SLOT])
            if count >= _GRAM:
                _take_in(gram, scales, offsets, lowest)
        if not count:
            for byte in text[bounds[row] : end]:
                gram = (gram ^ np.uint64(byte)) * _PRIME
        if count < _GRAM:  # A shorter text is its only gram.
            _take_in(gram, scales, offsets, lowest)
        words[row], marked_words[row] = count, marked
        for place in range(SKETCH_SIZE):
            characters[row, place] = _mixed(np.uint64(lowest[place])) >> _TO_SIX_BITS
            characters[row, place] += _ZERO


@kernel
def _hash_lines(
    text: Any, bounds: Any, salts: Any, owners: Any, starts: Any, ends: Any, hashes: Any
) -> int:
    count = 0
    for row in range(len(salts)):
        first, end = bounds[row], bounds[row + 1]
        start, line, is_filled = first, salts[row], False
        for at in range(first, end):
            if text[at] > _SPACE:
                line, is_filled = (line ^ np.uint64(text[at])) * _PRIME, True
            if text[at] == _NEWLINE or at == end - 1:
                if is_filled:
                    owners[count], hashes[count] = row, _mixed(line)
                    starts[count], ends[count] = start - first, at + 1 - first
                    count += 1
                start, line, is_filled = at + 1, salts[row], False
    return count
