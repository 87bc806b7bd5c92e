"""Tells the system how to read mapped files that are not in memory.

By default it reads far around each page that is touched, up to megabytes. That suits a scan. A
look-up needs a few scattered pages, and would push a database that is larger than memory out of it.
"""

import mmap
from pathlib import Path
from typing import Any

from numpy.typing import DTypeLike, NDArray

from ngramdb.store.arrays.packed import map_array

_BYTES_FOR_A_SEEK = 1 << 17
"""A solid-state disk reads about this much in order while it would fetch one scattered page."""


class Paging:
    """Files that are read page by page, until a scan is announced.

    Threads that share them may overrule each other's advice. That costs only time.
    """

    def __init__(self) -> None:
        self._maps: list[mmap.mmap] = []
        self._size = 0
        self._reads_ahead = False

    def map_array(self, path: Path, dtype: DTypeLike) -> NDArray[Any]:
        array = map_array(path, dtype)
        if array.nbytes > _BYTES_FOR_A_SEEK and hasattr(mmap, "MADV_RANDOM"):
            mapped = array.base.obj  # type: ignore[union-attr]
            mapped.madvise(mmap.MADV_NORMAL if self._reads_ahead else mmap.MADV_RANDOM)
            self._maps.append(mapped)
            self._size += array.nbytes
        return array

    def expect_look_ups(self) -> None:
        if self._reads_ahead:
            self._advise(reads_ahead=False)

    def expect_scan(self) -> None:
        if not self._reads_ahead:
            self._advise(reads_ahead=True)

    def expect(self, places: int) -> None:
        """Before visiting so many places. Reads ahead if reading everything would be quicker."""
        if places * _BYTES_FOR_A_SEEK > self._size:
            self.expect_scan()

    def _advise(self, reads_ahead: bool) -> None:
        self._reads_ahead = reads_ahead
        for mapped in self._maps:
            mapped.madvise(mmap.MADV_NORMAL if reads_ahead else mmap.MADV_RANDOM)
