"""Checks in other processes, so that a server uses every core."""

import _thread
import itertools
import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor, wait
from typing import Any, TypeVar

from detectors.apps.web.corpora import Corpora
from ngramdb.errors import InputError
from ngramdb.runtime import warn

Request = TypeVar("Request")
Answer = TypeVar("Answer")

_WATCH_SECONDS = 0.1

_corpora: Corpora
_abandoned: Any
"""Shared with the server: the number of the last check that is no longer wanted."""
_running: int | None = None


class _Interrupted(BaseException):
    """Like Ctrl-C, it passes through whatever catches errors."""


class Workers:
    """Until `start`, and after a process is lost, checks run in the caller's thread."""

    def __init__(self, corpora: Corpora) -> None:
        self.corpora = corpora
        self.jobs = 1
        self._numbers = itertools.count(1)
        self._pool: ProcessPoolExecutor | None = None
        self._processes: set[multiprocessing.process.BaseProcess] = set()

    def start(self, jobs: int, reopen: Callable[[], Corpora]) -> None:
        """Call this before any thread starts. `reopen` serves where a process cannot be forked."""
        self.jobs, can_fork = jobs, sys.platform == "linux"
        context = multiprocessing.get_context("fork" if can_fork else "spawn")
        opener = (lambda: self.corpora) if can_fork else reopen
        self._abandoned = context.RawValue("q", 0)
        others = set(multiprocessing.active_children())
        # One more is for long texts, so that they never hold up short ones.
        self._pool = ProcessPoolExecutor(jobs + 1, context, _start, (opener, self._abandoned))
        for started in [self._pool.submit(os.getpid) for _ in range(jobs + 1)]:
            started.result()
        self._processes = set(multiprocessing.active_children()) - others

    def call(
        self,
        check: Callable[[Corpora, Request], Answer],
        request: Request,
        is_wanted: Callable[[], bool],
    ) -> Answer:
        """A check that is no longer wanted does not start. In a process, it also stops."""
        if not is_wanted():
            raise InputError("The client has gone.")
        if pool := self._pool:
            try:
                future = pool.submit(_call, check, request, number := next(self._numbers))
                while wait([future], _WATCH_SECONDS).not_done:
                    if not is_wanted():
                        self._abandoned.value = number
                return future.result()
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


def _start(opener: Callable[[], Corpora], abandoned: Any) -> None:
    global _corpora, _abandoned
    _abandoned = abandoned
    signal.signal(signal.SIGINT, _stop_if_abandoned)  # Ctrl-C itself is the server's.
    threading.Thread(target=_watch_the_server, daemon=True).start()
    _corpora = opener()


def _watch_the_server() -> None:
    if server := multiprocessing.parent_process():
        while server.is_alive():
            server.join(_WATCH_SECONDS)
            if _abandoned.value == _running:
                _thread.interrupt_main()
        os._exit(1)


def _stop_if_abandoned(*_: object) -> None:
    global _running
    if _abandoned.value == _running:
        _running = None
        raise _Interrupted


def _call(check: Callable[[Corpora, Request], Answer], request: Request, number: int) -> Answer:
    global _running
    try:
        _running = number
        return check(_corpora, request)
    except _Interrupted:
        raise InputError("The client has gone.") from None
    finally:
        _running = None
