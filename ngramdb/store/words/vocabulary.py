"""Words and their ids. Ids follow the words' UTF-8 order, so sorting ids sorts text."""

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ngramdb.runtime.jit import kernel, leaf, load64, prefetch, store64
from ngramdb.store.arrays.packed import MapArray, map_array, write_array

if TYPE_CHECKING:
    import pyarrow as pa

Bytes = NDArray[np.uint8]

ABSENT = -1
PADDING = 8
_SPACE, _NEWLINE = b" \n"
_AHEAD = 16
_ENDING = b"\n" + bytes(PADDING)


class Words(NamedTuple):
    """Strings end to end, followed by PADDING bytes, with the offset of each and of the end."""

    text: Bytes
    offsets: NDArray[np.int64]

    @classmethod
    def of(cls, strings: Sequence[str]) -> "Words":
        encoded = [string.encode(errors="surrogatepass") for string in strings]
        offsets = np.cumsum([0, *map(len, encoded)], dtype=np.int64)
        return cls(np.frombuffer(bytearray().join([*encoded, bytes(PADDING)]), np.uint8), offsets)

    @classmethod
    def from_arrow(cls, strings: "pa.Array") -> "Words":
        strings = strings.cast("large_string")
        if not len(strings):
            return cls(np.zeros(PADDING, np.uint8), np.zeros(1, np.int64))
        _, offset_buffer, text_buffer = strings.buffers()
        offsets = np.frombuffer(offset_buffer, np.int64)[strings.offset :][: len(strings) + 1]
        text = np.frombuffer(text_buffer, np.uint8)[offsets[0] : offsets[-1]]
        return cls(np.append(text, np.zeros(PADDING, np.uint8)), offsets - offsets[0])

    @classmethod
    def open(cls, folder: Path, mapped: MapArray = map_array) -> "Words":
        return cls(mapped(folder / "words", np.uint8), mapped(folder / "offsets", np.int64))

    def save(self, folder: Path) -> None:
        write_array(folder / "words", self.text)
        write_array(folder / "offsets", self.offsets)

    def followed_by(self, others: "Words") -> "Words":
        text = np.append(self.text[: self.offsets[-1]], others.text)
        return Words(text, np.append(self.offsets, others.offsets[1:] + self.offsets[-1]))

    def to_arrow(self) -> "pa.Array":
        import pyarrow as pa

        buffers = [None, pa.py_buffer(self.offsets), pa.py_buffer(self.text)]
        return pa.Array.from_buffers(pa.large_string(), self.size, buffers)

    @property
    def size(self) -> int:
        return len(self.offsets) - 1

    def word(self, index: int) -> str:
        return self.text[self.offsets[index] : self.offsets[index + 1]].tobytes().decode()

    def strings(self) -> list[str]:
        """No word or phrase holds a newline, so all can be decoded at once."""
        lines = np.insert(self.text[: self.offsets[-1]], self.offsets[1:], _NEWLINE)
        return lines.tobytes().decode().split("\n")[:-1]


class Vocabulary(NamedTuple):
    """Sorted words, and a hash table of their ids with ABSENT in its free slots."""

    words: Words
    table: NDArray[np.int32]

    @classmethod
    def open(cls, folder: Path, mapped: MapArray = map_array) -> "Vocabulary":
        return cls(Words.open(folder, mapped), mapped(folder / "hashes", np.int32))

    @classmethod
    def of(cls, words: Words) -> "Vocabulary":
        """In memory."""
        return cls(words, _make_table(words))

    @classmethod
    def write(cls, folder: Path, words: Words) -> "Vocabulary":
        words.save(folder)
        return cls.write_table(folder, Words.open(folder))

    @classmethod
    def write_table(cls, folder: Path, words: Words) -> "Vocabulary":
        """Complete a folder that already holds the words."""
        write_array(folder / "hashes", _make_table(words))
        return cls.open(folder)

    def encode(self, phrases: bytes) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
        return encode(self, phrases)

    def ids(self, forms: Iterable[str]) -> NDArray[np.int64]:
        return self.encode(lay_out(" ".join(forms)))[0]


def lay_out(lines: str) -> bytes:
    """A phrase a line, with spaces between tokens, in the form that the kernels read."""
    return lines.encode("utf-8", "surrogatepass") + _ENDING


@leaf
def _chunk(text: Bytes | bytes, start: int, end: int) -> int:
    """Up to eight bytes of a word."""
    chunk = load64(text, start)
    return chunk if end - start >= 8 else chunk & ((1 << 8 * (end - start)) - 1)


@leaf
def _slot(text: Bytes | bytes, start: int, end: int, slots: int) -> int:
    """Where a word's probing starts. Stored tables depend on this: it is part of the format."""
    mixed = 0
    for i in range(start, end, 8):
        mixed = (mixed ^ _chunk(text, i, end)) * 0x2545F4914F6CDD1D
        mixed ^= mixed >> 29
    return (mixed * 0x2545F4914F6CDD1D >> 33 & 0x7FFFFFFF) * slots >> 31


@kernel
def _make_table(words: Words) -> NDArray[np.int32]:
    table = np.full(2 * len(words.offsets), ABSENT, np.int32)
    for word in range(len(words.offsets) - 1):
        slot = _slot(words.text, words.offsets[word], words.offsets[word + 1], len(table))
        while table[slot] != ABSENT:
            slot = slot + 1 if slot + 1 < len(table) else 0
        table[slot] = word
    return table


@leaf
def _same(text: bytes, start: int, end: int, other: Bytes, at: int) -> bool:
    for i in range(0, end - start, 8):
        if _chunk(text, start + i, end) != _chunk(other, at + i, at + end - start):
            return False
    return True


@kernel
def encode(vocabulary: Vocabulary, phrases: bytes) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """The id of every token in `lay_out`'s phrases, and the offset of each phrase's ids."""
    (text, offsets), table = vocabulary
    length = len(phrases) - PADDING
    breaks = np.empty(length + 1, np.int64)
    found = 0
    for i in range(length):  # without a branch, which would be mispredicted at every word's end
        breaks[np.uint64(found)] = i
        found += (phrases[i] == _SPACE) | (phrases[i] == _NEWLINE)
    rows = np.empty((4, found + 1), np.int64)  # One allocation, as each shows in a single look-up.
    starts, ends, bounds = rows[0], rows[1], rows[2]
    ids = rows[3]  # slots at first, so that they can be prefetched
    bounds[0] = tokens = lines = start = 0
    for end in breaks[:found]:
        if end > start:
            starts[tokens], ends[tokens] = start, end
            ids[tokens] = _slot(phrases, start, end, len(table))
            prefetch(table, ids[tokens])
            tokens += 1
        start, bounds[lines + 1] = end + 1, tokens
        lines += phrases[end] == _NEWLINE
    for token in range(min(tokens, _AHEAD)):  # A single phrase's cache misses overlap too.
        prefetch(text, offsets[max(0, table[ids[token]])])
    for token in range(tokens):
        if token + 3 * _AHEAD < tokens:
            prefetch(table, ids[token + 3 * _AHEAD])
            prefetch(offsets, table[ids[token + 2 * _AHEAD]])
            prefetch(text, offsets[max(0, table[ids[token + _AHEAD]])])
        slot, start, end = ids[token], starts[token], ends[token]
        while table[slot] != ABSENT:
            first, last = offsets[table[slot]], offsets[table[slot] + 1]
            if last - first == end - start and _same(phrases, start, end, text, first):
                break
            slot = slot + 1 if slot + 1 < len(table) else 0
        ids[token] = table[slot]
    return ids[:tokens], bounds[: lines + 1]


@kernel
def lacking(ids: NDArray[np.int64], bounds: NDArray[np.int64]) -> NDArray[np.int64] | None:
    """The numbers of the phrases that hold an ABSENT word, if any do."""
    if not len(ids) or ids.min() != ABSENT:
        return None
    phrases = np.empty(len(bounds), np.int64)
    found = 0
    for phrase in range(len(bounds) - 1):
        absent = False
        for i in range(bounds[phrase], bounds[phrase + 1]):
            absent |= ids[i] == ABSENT
        phrases[found] = phrase
        found += absent
    return phrases[:found]


@kernel
def spell(words: Words, rows: NDArray[np.int32]) -> Words:
    """Each row of ids as its words with spaces between. ABSENT ends a row early."""
    size = 0
    for row in range(len(rows)):
        for k in range(rows.shape[1]):
            word = rows[row, k]
            if word != ABSENT:
                size += words.offsets[np.uint32(word + 1)] - words.offsets[np.uint32(word)] + 1
    text = np.empty(size + PADDING, np.uint8)
    offsets = np.zeros(len(rows) + 1, np.int64)
    for row in range(len(rows)):
        end = offsets[row]
        for k in range(rows.shape[1]):
            word = rows[row, k]
            if word != ABSENT:
                start, stop = words.offsets[np.uint32(word)], words.offsets[np.uint32(word + 1)]
                for i in range(0, stop - start, 8):  # What runs over is overwritten later.
                    store64(text, end + i, load64(words.text, start + i))
                end += stop - start + 1
                text[end - 1] = _SPACE
        offsets[row + 1] = max(offsets[row], end - 1)
    store64(text, offsets[-1], 0)
    return Words(text[: offsets[-1] + PADDING], offsets)
