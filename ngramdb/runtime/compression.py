"""Compressed input, known by its first bytes whatever its name."""

import bz2
import gzip
import io
import lzma
import re
import sys
import tarfile
import zipfile
import zlib
from collections.abc import Callable
from pathlib import PurePath
from typing import IO, Any

from ngramdb.errors import InputError

if sys.version_info >= (3, 14):
    from compression import zstd
else:
    from backports import zstd

SUFFIXES = (".gz", ".bz2", ".xz", ".zst", ".zstd")

_WIDEST_WINDOW_BITS = 31
"""What `zstd --long=31` writes. Memory is taken only as the window fills."""
_FAULTS = (
    OSError,
    EOFError,
    lzma.LZMAError,
    zlib.error,
    zstd.ZstdError,
    zipfile.BadZipFile,
    tarfile.TarError,
)


def _open_zstd(stream: IO[bytes]) -> Any:
    return zstd.open(
        stream, options={zstd.DecompressionParameter.window_log_max: _WIDEST_WINDOW_BITS}
    )


_OPENERS: dict[bytes, Callable[[Any], Any]] = {
    rb"\x1f\x8b": gzip.open,
    rb"BZh[1-9](1AY&SY|\x17rE8P)": bz2.open,
    rb"\xfd7zXZ": lzma.open,
    rb"\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\x18": _open_zstd,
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
    if opener := _opener_for(raw):
        return io.BufferedReader(_Watched(opener(raw), name, lambda size: None), BLOCK)
    return raw


def is_compressed(stream: io.BufferedReader) -> bool:
    return _opener_for(stream) is not None


def _opener_for(stream: io.BufferedReader) -> Callable[[Any], Any] | None:
    start = stream.peek(16)
    return next((opener for magic, opener in _OPENERS.items() if re.match(magic, start)), None)


class _Watched(io.RawIOBase):
    def __init__(self, stream: IO[bytes], name: str, on_read: Callable[[int], None]) -> None:
        self._stream, self._name, self._on_read = stream, name, on_read
        self._offset = 0
        self._fault: Exception | None = None

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        """Fills the buffer. What comes before a fault is given first, and the next call fails."""
        read, size = getattr(self._stream, "read1", self._stream.read), 0
        try:
            while not self._fault and size < len(buffer) and (data := read(len(buffer) - size)):
                buffer[size : size + len(data)] = data
                size += len(data)
        except _FAULTS as error:
            self._fault = error
        if self._fault and not size:
            raise InputError(
                f"{self._name} is cut short or damaged after byte {self._offset:,} of its "
                f"content ({self._fault}). Download or compress it again."
            ) from self._fault
        self._offset += size
        self._on_read(size)
        return size
