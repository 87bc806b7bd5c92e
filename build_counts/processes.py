"""Processes, for work that holds Python's lock and so gains nothing from threads."""

import collections
import multiprocessing
import os
import sys
import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor, Future, ProcessPoolExecutor
from typing import TypeVar

from ngramdb import cli

WORTH_PROCESSES = 4_000_000
"""Less work than this, in bytes, is done before they have started."""

Item = TypeVar("Item")
Outcome = TypeVar("Outcome")


def may_spawn() -> bool:
    """A new process imports the main module again, which a user's script may not be ready for."""
    return getattr(sys.modules["__main__"], "main", None) is cli.main


def process_pool(workers: int) -> Executor:
    context = multiprocessing.get_context("spawn")
    return ProcessPoolExecutor(workers, context, initializer=_end_with_parent)


def spread(
    function: Callable[[Item], Outcome], items: Iterable[Item], workers: int
) -> Iterator[Outcome]:
    """As `map`. It reads only a few items ahead, so there may be any number of them."""
    waiting: collections.deque[Future[Outcome]] = collections.deque()
    with process_pool(workers) as pool:
        for item in items:
            waiting.append(pool.submit(function, item))
            if len(waiting) > 2 * workers:
                yield waiting.popleft().result()
        yield from (future.result() for future in waiting)


def _end_with_parent() -> None:
    """A pool's process would otherwise wait for ever after the build is killed."""

    def watch() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=watch, daemon=True).start()
