"""Progress on standard error: a bar on a terminal, and plain lines in a log."""

import contextlib
import contextvars
import datetime
import threading
import time
from collections.abc import Callable, Iterator

from rich.console import Console
from rich.progress import BarColumn, Progress, TextColumn

_SECONDS_BETWEEN_LINES = 20

listener: contextvars.ContextVar[Callable[[int], None]] = contextvars.ContextVar("listener")


def advance(amount: int) -> None:
    """Report work within a task. On a cluster nobody listens, and only whole tasks show."""
    listener.get(lambda amount: None)(amount)


def _short(number: float) -> str:
    for limit, prefix in (1e9, "G"), (1e6, "M"), (1e3, "k"):
        if number >= limit:
            return f"{number / limit:.1f}{prefix}"
    return f"{number:.0f}"


class Meter:
    """Says how far one stage is, how fast it goes and how long is left."""

    def __init__(self, total: int, unit: str, show: Callable[[int, str], None]) -> None:
        self._total, self._unit, self._show = total, unit, show
        self._done = 0
        self._started = time.monotonic()
        self._lock = threading.Lock()

    def advance(self, amount: int) -> None:
        with self._lock:
            self._done += amount
            self._show(self._done, self.describe())

    def describe(self, *, finished: bool = False) -> str:
        elapsed = max(time.monotonic() - self._started, 1e-3)
        rate = f"{_short(self._done / elapsed)}/s"
        if finished:
            return f"{_short(self._done)} {self._unit} in {elapsed:.1f} s, {rate}"
        if not 0 < self._done <= self._total:  # a stream of unknown length
            return f"{_short(self._done)} {self._unit}, {rate}"
        left = datetime.timedelta(seconds=round(elapsed * (self._total / self._done - 1)))
        return f"{_short(self._done)} of {_short(self._total)} {self._unit}, {rate}, {left} left"


@contextlib.contextmanager
def stage(title: str, total: int, unit: str, *, shown: bool = True) -> Iterator[Meter]:
    console = Console(stderr=True, quiet=not shown, markup=False, highlight=False, soft_wrap=True)
    columns = TextColumn(f"{title:<16}"), BarColumn(20), TextColumn("{task.description}")
    next_line = time.monotonic() + _SECONDS_BETWEEN_LINES
    live = shown and console.is_terminal
    with (
        Progress(*columns, console=console, transient=True)
        if live
        else contextlib.nullcontext() as bar
    ):
        task = bar.add_task("", total=total or None) if bar else None

        def show(done: int, description: str) -> None:
            nonlocal next_line
            if bar and task is not None:
                bar.update(task, completed=done, description=description)
            elif time.monotonic() > next_line:
                next_line = time.monotonic() + _SECONDS_BETWEEN_LINES
                console.print(f"{title:<16} {description}")

        meter = Meter(total, unit, show)
        yield meter
    console.print(f"{title:<16} {meter.describe(finished=True)}")
