"""Progress on standard error: a bar on a terminal, and plain lines in a log."""

import contextlib
import contextvars
import datetime
import sys
import threading
import time
from collections.abc import Callable, Iterator

from rich.console import Console
from rich.progress import BarColumn, Progress, TextColumn, TimeRemainingColumn

from ngramdb.runtime.terminal import warn

SECONDS_BETWEEN_LINES = 20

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
    """Says how far one stage is. Given the work's `unit`, it also says how fast it goes."""

    def __init__(self, title: str, total: int, unit: str = "", *, shown: bool = True) -> None:
        self._title = f"{title:<16}" if unit else title
        self._total, self._unit, self._shown = total, unit, shown
        self.done = 0
        self._started = self._last_line = time.monotonic()
        self._lock = threading.Lock()
        self._bar: Progress | None = None
        if shown and sys.stderr.isatty():
            self._bar = Progress(
                TextColumn(self._title),
                BarColumn(20),
                TextColumn("{task.description}"),
                *(() if unit else [TimeRemainingColumn()]),
                console=Console(stderr=True, markup=False, highlight=False, soft_wrap=True),
                transient=True,
                redirect_stdout=False,
            )
            self._task = self._bar.add_task(self._describe(), total=total or None)

    def advance(self, amount: int) -> None:
        with self._lock:
            self.done += amount
            now = time.monotonic()
            if self._bar:
                self._bar.update(self._task, completed=self.done, description=self._describe())
            elif self.done != self._total and now - self._last_line >= SECONDS_BETWEEN_LINES:
                self._last_line = now
                self._say(self._describe())

    @contextlib.contextmanager
    def step(self) -> Iterator[None]:
        """One unit of work. The bar shows only during it, so that results can be printed after."""
        try:
            with self._visible():
                yield
        finally:
            self.advance(1)

    def _visible(self) -> contextlib.AbstractContextManager[object]:
        return self._bar or contextlib.nullcontext()

    def _say(self, description: str) -> None:
        if self._shown:
            warn(f"{self._title} {description}")

    def _describe(self, *, finished: bool = False) -> str:
        if not self._unit:
            return f"{self.done:,}/{self._total:,}"
        elapsed = max(time.monotonic() - self._started, 1e-3)
        rate = f"{_short(self.done / elapsed)}/s"
        if finished:
            return f"{_short(self.done)} {self._unit} in {elapsed:.1f} s, {rate}"
        if not 0 < self.done <= self._total:  # a stream of unknown length
            return f"{_short(self.done)} {self._unit}, {rate}"
        left = datetime.timedelta(seconds=round(elapsed * (self._total / self.done - 1)))
        return f"{_short(self.done)} of {_short(self._total)} {self._unit}, {rate}, {left} left"


@contextlib.contextmanager
def stage(title: str, total: int, unit: str = "", *, shown: bool = True) -> Iterator[Meter]:
    """A bar for the length of the block, and then a line that sums it up."""
    meter = Meter(title, total, unit, shown=shown)
    with meter._visible():
        yield meter
    meter._say(meter._describe(finished=True))


@contextlib.contextmanager
def stages() -> Iterator[Callable[[str, int, int], None]]:
    """For work that reports its stage, how much is done and the total. A new title ends a stage."""
    with contextlib.ExitStack() as current:
        running: dict[str, Meter] = {}

        def report(title: str, done: int, total: int) -> None:
            if title not in running:
                current.close()
                running.clear()
                running[title] = current.enter_context(stage(title, total))
            running[title].advance(done - running[title].done)

        yield report
