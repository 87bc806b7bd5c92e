"""The vocabulary of a table of counts: mapped as the index's is, or compressed to save room."""

import zlib
from pathlib import Path

import numpy as np

from ngramdb.errors import DatabaseError
from ngramdb.store.arrays.packed import MapArray
from ngramdb.store.manifest import RESTORE
from ngramdb.store.words.vocabulary import PADDING, Vocabulary, Words

_COMPRESSED = "words.zlib"
_NEWLINE = ord("\n")


def write_lexicon(folder: Path, words: Words, *, compact: bool) -> None:
    if compact:
        lines = np.insert(words.text[:-PADDING], words.offsets[1:], _NEWLINE)
        (folder / _COMPRESSED).write_bytes(zlib.compress(lines.tobytes(), level=9))
    else:
        Vocabulary.write(folder, words)


def open_lexicon(folder: Path, mapped: MapArray) -> Vocabulary:
    path = folder / _COMPRESSED
    if not path.exists():
        return Vocabulary.open(folder, mapped)
    try:
        lines = zlib.decompress(path.read_bytes())
    except zlib.error as error:
        raise DatabaseError(f"{path} is damaged. {RESTORE}") from error
    ends = np.flatnonzero(np.frombuffer(lines, np.uint8) == _NEWLINE)
    offsets = np.append(0, ends - np.arange(len(ends)))
    offsets.flags.writeable = False  # As a mapped array is, so the same compiled kernels serve.
    text = np.frombuffer(lines.replace(b"\n", b"") + bytes(PADDING), np.uint8)
    return Vocabulary.of(Words(text, offsets))
