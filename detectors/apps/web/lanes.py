"""Threads for slow work, kept apart by kind, so that a queue for one kind holds up no other."""

from collections.abc import Callable
from typing import TypeVar

from anyio import CapacityLimiter, to_thread

Result = TypeVar("Result")

_LONG_TEXT = 10_000
"""Characters. A shorter text is checked before a writer notices the wait."""


class Lane:
    def __init__(self, threads: int) -> None:
        self._limiter = CapacityLimiter(threads)

    async def run(self, work: Callable[[], Result]) -> Result:
        return await to_thread.run_sync(work, limiter=self._limiter)


class Lanes:
    def __init__(self) -> None:
        self.counts = Lane(8)
        self.batches = Lane(2)
        self.searches = Lane(4)
        self.sql = Lane(4)
        self._short_checks = Lane(4)
        self._long_checks = Lane(1)

    def checks(self, text: str) -> Lane:
        return self._long_checks if len(text) > _LONG_TEXT else self._short_checks
