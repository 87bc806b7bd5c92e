"""Compressed input, known by its first bytes whatever its name."""

import bz2
import gzip
import io
import lzma
import re
import zlib
from collections.abc import Callable
from pathlib import PurePath
from typing import IO, Any

import pyarrow as pa

from ngramdb.errors import InputError

SUFFIXES = (".gz", ".bz2", ".xz", ".zst", ".zstd")

_OPENERS: dict[bytes, Callable[[Any], Any]] = {
    rb"\x1f\x8b": gzip.open,
    rb"BZh[1-9](1AY&SY|\x17rE8P)": bz2.open,
    rb"\xfd7zXZ": lzma.open,
    rb"\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\x18": lambda raw: pa.CompressedInputStream(raw, "zstd"),
}
BLOCK = 1 << 18


def plain_suffix(name: str) -> str:
    """The suffix that tells a file's format: `.jsonl` for `a.jsonl.zst`."""
    path = PurePath(name.lower())
    return (path.with_suffix("") if path.suffix in SUFFIXES else path).suffix


def decompressed(
    stream: IO[bytes], name: str, on_read: Callable[[int], None] = lambda size: None
) -> io.BufferedReader:
    """The stream's content. `on_read` hears of the raw bytes as they go. The stream stays open."""
    raw: io.BufferedReader = io.BufferedReader(_Watched(stream, name, on_read), BLOCK)
    for magic, opener in _OPENERS.items():
        if re.match(magic, raw.peek(16)):
            return io.BufferedReader(_Watched(opener(raw), name, lambda size: None), BLOCK)
    return raw


class _Watched(io.RawIOBase):
    def __init__(self, stream: IO[bytes], name: str, on_read: Callable[[int], None]) -> None:
        self._stream, self._name, self._on_read = stream, name, on_read
        self._offset = 0

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        try:
            data = self._stream.read(len(buffer))
        except (OSError, EOFError, lzma.LZMAError, zlib.error) as error:
            raise InputError(
                f"{self._name} is cut short or damaged after byte {self._offset:,} of its "
                f"content ({error}). Download or compress it again."
            ) from error
        buffer[: len(data)] = data
        self._offset += len(data)
        self._on_read(len(data))
        return len(data)
