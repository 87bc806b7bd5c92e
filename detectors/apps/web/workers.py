"""Checks in other processes, so that a server uses every core."""

import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
from typing import TypeVar

from detectors.apps.web.corpora import Corpora
from ngramdb.runtime import warn

Request = TypeVar("Request")
Answer = TypeVar("Answer")

_corpora: Corpora


class Workers:
    """Until `start`, and after a process is lost, checks run in the caller's thread."""

    def __init__(self, corpora: Corpora) -> None:
        self.corpora = corpora
        self.jobs = 1
        self._pool: ProcessPoolExecutor | None = None
        self._processes: set[multiprocessing.process.BaseProcess] = set()

    def start(self, jobs: int, reopen: Callable[[], Corpora]) -> None:
        """Call this before any thread starts. `reopen` serves where a process cannot be forked."""
        self.jobs, can_fork = jobs, sys.platform == "linux"
        context = multiprocessing.get_context("fork" if can_fork else "spawn")
        opener = (lambda: self.corpora) if can_fork else reopen
        others = set(multiprocessing.active_children())
        # One more is for long texts, so that they never hold up short ones.
        self._pool = ProcessPoolExecutor(jobs + 1, context, _start, (opener,))
        for started in [self._pool.submit(os.getpid) for _ in range(jobs + 1)]:
            started.result()
        self._processes = set(multiprocessing.active_children()) - others

    def call(self, check: Callable[[Corpora, Request], Answer], request: Request) -> Answer:
        if pool := self._pool:
            try:
                return pool.submit(_call, check, request).result()
            except BrokenExecutor:  # As when memory runs out.
                if self._pool:
                    self._pool = None
                    warn("A checking process has died. Restart the server to use every core again.")
                if not self._processes:
                    raise
        return check(self.corpora, request)

    def close(self) -> None:
        """End the processes without waiting for their checks."""
        processes, self._processes, self._pool = self._processes, set(), None
        for process in processes:
            process.kill()


def _start(opener: Callable[[], Corpora]) -> None:
    global _corpora
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with_the_server, daemon=True).start()
    _corpora = opener()


def _end_with_the_server() -> None:
    if server := multiprocessing.parent_process():
        server.join()
        os._exit(1)


def _call(check: Callable[[Corpora, Request], Answer], request: Request) -> Answer:
    return check(_corpora, request)
