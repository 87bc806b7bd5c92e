"""Merges sorted vocabularies through files, so that their size does not count against memory."""

import tempfile
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from ngramdb.runtime import kernel, leaf, signed
from ngramdb.store.words import PADDING, Words

_STEP = 1 << 18


def write_union(folder: Path, vocabularies: Sequence[Words]) -> Words:
    """Write every distinct word, in order, as `Words.open` reads it."""
    if len(vocabularies) <= 2:
        _merge(folder, vocabularies[0], vocabularies[-1])
        return Words.open(folder)
    half = len(vocabularies) // 2
    with (
        tempfile.TemporaryDirectory(dir=folder) as left,
        tempfile.TemporaryDirectory(dir=folder) as right,
    ):
        first = write_union(Path(left), vocabularies[:half])
        _merge(folder, first, write_union(Path(right), vocabularies[half:]))
    return Words.open(folder)


def _merge(folder: Path, first: Words, second: Words) -> None:
    with (folder / "words").open("wb") as text, (folder / "offsets").open("wb") as offsets:
        offsets.write(bytes(8))
        i = j = 0
        while i < first.size or j < second.size:
            merged, i, j = _merge_step(first, i, second, j)
            offsets.write((merged.offsets[1:] + text.tell()).data)
            text.write(merged.text.data)
        text.write(bytes(PADDING))


@leaf
def _compare(first: Words, i: int, second: Words, j: int) -> int:
    start, other = first.offsets[i], second.offsets[j]
    length, other_length = first.offsets[i + 1] - start, second.offsets[j + 1] - other
    for k in range(min(length, other_length)):
        if first.text[start + k] != second.text[other + k]:
            return signed(first.text[start + k]) - signed(second.text[other + k])
    return length - other_length


@leaf
def _append(merged: Words, count: int, words: Words, i: int) -> None:
    start, length = words.offsets[i], words.offsets[i + 1] - words.offsets[i]
    end = merged.offsets[count]
    for k in range(length):
        merged.text[end + k] = words.text[start + k]
    merged.offsets[count + 1] = end + length


@kernel
def _merge_step(first: Words, i: int, second: Words, j: int) -> tuple[Words, int, int]:
    """The next words of the union, without padding, and how far each side has been read."""
    i_stop, j_stop = len(first.offsets) - 1, len(second.offsets) - 1
    room = first.offsets[min(i + _STEP, i_stop)] - first.offsets[i]
    room += second.offsets[min(j + _STEP, j_stop)] - second.offsets[j]
    merged = Words(np.empty(room, np.uint8), np.zeros(_STEP + 1, np.int64))
    count = 0
    while count < _STEP and (i < i_stop or j < j_stop):
        order = 1 if i == i_stop else -1 if j == j_stop else _compare(first, i, second, j)
        if order <= 0:
            _append(merged, count, first, i)
        else:
            _append(merged, count, second, j)
        i += order <= 0
        j += order >= 0
        count += 1
    return Words(merged.text[: merged.offsets[count]], merged.offsets[: count + 1]), i, j


@kernel
def locate(words: Words, union: Words) -> NDArray[np.int32]:
    """Each word's id in a union that holds them all, found by galloping."""
    ids = np.empty(len(words.offsets) - 1, np.int32)
    low, size = 0, len(union.offsets) - 1
    for i in range(len(ids)):
        step = 1
        while low + step < size and _compare(words, i, union, low + step) >= 0:
            low += step
            step *= 2
        while step > 1:
            step //= 2
            if low + step < size and _compare(words, i, union, low + step) >= 0:
                low += step
        ids[i] = low
        low += 1
    return ids
