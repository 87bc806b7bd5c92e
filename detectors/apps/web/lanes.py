"""Threads for slow work, kept apart by kind, so that a queue for one kind holds up no other."""

import asyncio
from collections.abc import Callable
from typing import TypeVar

from anyio import CapacityLimiter, to_thread
from starlette.types import Receive

from detectors.apps.web.corpora import Corpora
from detectors.apps.web.workers import Workers

Request = TypeVar("Request")
Result = TypeVar("Result")

_LONG_TEXT = 10_000
"""Characters. A shorter text is checked before a writer notices the wait."""


class Lane:
    def __init__(self, threads: int) -> None:
        self._limiter = CapacityLimiter(threads)

    async def run(self, work: Callable[[], Result]) -> Result:
        return await to_thread.run_sync(work, limiter=self._limiter)


class Lanes:
    def __init__(self, workers: Workers) -> None:
        self._workers = workers
        self.counts = Lane(8)
        self.batches = Lane(2)
        self.searches = Lane(4)
        self.sql = Lane(4)
        self._short_checks = Lane(workers.jobs if workers.jobs > 1 else 4)
        self._long_checks = Lane(1)

    async def check(
        self,
        text: str,
        check: Callable[[Corpora, Request], Result],
        request: Request,
        receive: Receive,
    ) -> Result:
        """`check` may run in another process, so it is a module's own function."""
        lane = self._long_checks if len(text) > _LONG_TEXT else self._short_checks
        gone = asyncio.ensure_future(_disconnection(receive))
        try:
            return await lane.run(
                lambda: self._workers.call(check, request, lambda: not gone.done())
            )
        finally:
            gone.cancel()


async def _disconnection(receive: Receive) -> None:
    while (await receive())["type"] != "http.disconnect":
        pass
