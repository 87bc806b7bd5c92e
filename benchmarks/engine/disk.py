"""Empties the page cache of given files, and counts what is then read. Linux only."""

import gc
import os
import re
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any, NamedTuple

from benchmarks.measuring import timed


class Cold(NamedTuple):
    seconds: float
    bytes_read: int
    result: Any


def _bytes_read() -> int:
    return int(re.findall(r"^read_bytes: (\d+)", Path("/proc/self/io").read_text(), re.M)[0])


def _evict(folder: Path) -> None:
    if f"{folder.resolve()}/" in Path("/proc/self/maps").read_text():
        raise SystemExit(f"Files of {folder} are still mapped, so they cannot be evicted.")
    for path in filter(Path.is_file, folder.rglob("*")):
        with path.open("rb") as file:
            os.fsync(file.fileno())
            os.posix_fadvise(file.fileno(), 0, 0, os.POSIX_FADV_DONTNEED)


def from_cold(folders: Iterable[Path], action: Callable[..., Any], *arguments: Any) -> Cold:
    gc.collect()
    for folder in folders:
        _evict(folder)
    before = _bytes_read()
    seconds, result = timed(action, *arguments)
    return Cold(seconds, _bytes_read() - before, result)
