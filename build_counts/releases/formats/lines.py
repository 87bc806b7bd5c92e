"""Text files of tab-separated lines, written in bulk."""

import bz2
import contextlib
import gzip
import lzma
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import IO, Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc


def join_lines(fields: Sequence[pa.Array]) -> bytes:
    """A line for each row. A null field is left out, with its tab."""
    texts = [field.cast(pa.string()) for field in fields]
    rows = pc.binary_join_element_wise(*texts, "\t", null_handling="skip")
    lines = pc.binary_join_element_wise(rows, "", "\n")
    if not len(lines):
        return b""
    _, offsets, characters = lines.buffers()
    return bytes(characters[: np.frombuffer(offsets, np.int32)[len(lines)]])


@contextlib.contextmanager
def compressed_by_suffix(path: Path) -> Iterator[IO[bytes]]:
    """Create a file. The same content always gives the same bytes."""
    with path.open("wb") as file, _compressor(file, path.suffix) as stream:
        yield stream


def _compressor(file: IO[bytes], suffix: str) -> Any:
    if suffix == ".gz":
        return gzip.GzipFile("", "wb", compresslevel=6, fileobj=file, mtime=0)
    if suffix == ".bz2":
        return bz2.BZ2File(file, "wb")
    if suffix == ".xz":
        return lzma.LZMAFile(file, "wb")
    if suffix == ".zst":
        return pa.CompressedOutputStream(file, "zstd")
    return contextlib.nullcontext(file)
