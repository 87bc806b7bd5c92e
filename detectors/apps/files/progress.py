"""How far a run over many texts has come: a bar on a terminal, and now and then a line in a log."""

import contextlib
import sys
import time
from collections.abc import Iterator

from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeRemainingColumn

from ngramdb.runtime.terminal import warn

SECONDS_BETWEEN_LINES = 20


class Meter:
    def __init__(self, title: str, total: int) -> None:
        self._title, self._total, self._done = title, total, 0
        self._last_line = time.monotonic()
        self._bar = Progress(
            TextColumn(title),
            BarColumn(20),
            MofNCompleteColumn(),
            TimeRemainingColumn(),
            console=Console(stderr=True),
            transient=True,
            redirect_stdout=False,
            disable=total < 2 or not sys.stderr.isatty(),
        )
        self._task = self._bar.add_task("", total=total)

    @contextlib.contextmanager
    def step(self) -> Iterator[None]:
        """The bar shows only during a step, so that results can be printed between steps."""
        is_due = time.monotonic() - self._last_line >= SECONDS_BETWEEN_LINES
        if self._bar.disable and self._done and is_due:
            self._last_line = time.monotonic()
            warn(f"{self._title} {self._done:,}/{self._total:,}")
        try:
            with contextlib.nullcontext() if self._bar.disable else self._bar:
                yield
        finally:
            self._done += 1
            self._bar.advance(self._task)
