"""Spreads a batch over threads: one for each core, or many more while it waits for the disk."""

import contextlib
import os
import sys
from collections import deque
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from ngramdb.errors import InputError

if sys.platform != "win32":
    import resource

Item = TypeVar("Item")
Answer = TypeVar("Answer")

_READERS = 32
"""A thread waits for one page at a time, and a disk is fastest with many reads in its queue."""
_LEAST_PIECE = 16
_ITEMS_FOR_A_WAIT = 16
"""A batch that waits for the disk more often than this spends most of its time so."""


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _waits_for_disk() -> int:
    return 0 if sys.platform == "win32" else resource.getrusage(resource.RUSAGE_SELF).ru_majflt


def _map(function: Callable[[Item], Answer], items: Sequence[Item], threads: int) -> list[Answer]:
    """The caller is one of the threads. Waking it for each answer would hold up the others."""
    waiting, answers = deque(enumerate(items)), {}

    def take() -> tuple[int, Item] | None:
        with contextlib.suppress(IndexError):
            return waiting.popleft()
        return None

    def work() -> None:
        try:
            for place, item in iter(take, None):
                answers[place] = function(item)
        finally:
            waiting.clear()  # After an error or Ctrl-C, the others stop too.

    with ThreadPoolExecutor(threads) as pool:
        helpers = [pool.submit(work) for _ in range(min(threads, len(items)) - 1)]
        work()
        for helper in helpers:
            helper.result()
    return [answers[place] for place in range(len(items))]


class Spreader:
    """Its threads end with each batch, so a process may fork between batches."""

    def __init__(self, threads: int | None) -> None:
        if threads is not None and threads < 1:
            raise InputError(f"threads is {threads}. Give 1 or more, or None for every core.")
        self._most_threads = threads or sys.maxsize
        self._from_disk = True
        """Whether the last batch waited for the disk. The first is expected to."""

    def run(
        self,
        count: Callable[[Sequence[Item]], NDArray[np.int64]],
        items: Sequence[Item],
        piece: int,
    ) -> NDArray[np.int64]:
        """`piece` items are worth a thread, and fit in the processor's cache."""
        if len(items) < 2 * _LEAST_PIECE:
            return count(items)
        if self._from_disk and self._most_threads > 1:
            threads = min(_READERS, self._most_threads)
            piece = min(piece, max(_LEAST_PIECE, len(items) // threads))
        else:
            threads = min(cores(), self._most_threads) if len(items) > piece else 1
        pieces = [items[start : start + piece] for start in range(0, len(items), piece)]
        waits = _waits_for_disk()
        counts = _map(count, pieces, threads) if threads > 1 else list(map(count, pieces))
        self._from_disk = (_waits_for_disk() - waits) * _ITEMS_FOR_A_WAIT > len(items)
        return np.concatenate(counts)
