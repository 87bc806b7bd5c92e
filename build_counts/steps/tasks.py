"""Runs a build's tasks on threads, processes or a cluster, and never runs a finished one again.

A task is a function that writes into an empty folder and returns plain data. The folder is named
after the function and its arguments, and gets that name only when the task has finished. So a
killed build leaves whole results or none, and two workers may safely run the same task.
"""

import concurrent.futures as futures
import contextlib
import contextvars
import hashlib
import json
import shutil
import tempfile
import threading
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import pyarrow as pa

import ngramdb
from build_counts.processes import WORTH_PROCESSES, may_spawn, process_pool
from build_counts.settings import Budget
from ngramdb.runtime import progress
from ngramdb.store import FileRecord

_RECEIPT = "receipt.json"
_PARTIAL = "partial-"


class Task(NamedTuple):
    function: Callable[..., Any]
    arguments: tuple[Any, ...]
    """Passed after the folder. Their `repr` must say all that the result depends on."""
    weight: int = 1
    """Its share of the stage's progress."""
    here: bool = False
    """Whether it must run in this thread, which has standard input and hears Ctrl-C."""

    @property
    def key(self) -> str:
        identity = ascii((ngramdb.__version__, self.arguments)).encode()
        return f"{self.function.__name__}-{hashlib.sha256(identity).hexdigest()[:20]}"


class Result(NamedTuple):
    folder: Path
    value: Any
    files: dict[str, FileRecord]


def _load(folder: Path) -> Result:
    receipt = json.loads((folder / _RECEIPT).read_bytes())
    files = {name: FileRecord(*record) for name, record in receipt["files"].items()}
    return Result(folder, receipt["value"], files)


def _finished(folder: Path) -> Result | None:
    """The result of an earlier run, unless a power cut or anything else has harmed it."""
    with contextlib.suppress(OSError, ValueError):
        result = _load(folder)
        if all(FileRecord.of(folder / name) == record for name, record in result.files.items()):
            return result
    shutil.rmtree(folder, ignore_errors=True)
    return None


def perform(task: Task, work: Path) -> Result:
    folder = work / task.key
    partial = Path(tempfile.mkdtemp(prefix=_PARTIAL, dir=work))
    try:
        partial.chmod(work.stat().st_mode)
        value = task.function(partial, *task.arguments)
        paths = sorted(partial.iterdir())
        with futures.ThreadPoolExecutor(2) as pool:  # A segment has two large files.
            files = dict(
                zip((path.name for path in paths), pool.map(FileRecord.of, paths), strict=True)
            )
        (partial / _RECEIPT).write_text(json.dumps({"value": value, "files": files}))
        try:
            partial.rename(folder)
        except OSError:
            if not folder.is_dir():  # Otherwise another worker was first.
                raise
    finally:
        shutil.rmtree(partial, ignore_errors=True)
    return _load(folder)


class Runner:
    def __init__(
        self,
        work: Path,
        budget: Budget,
        *,
        show_progress: bool = False,
        cluster: futures.Executor | None = None,
    ) -> None:
        self.work, self.budget = work.resolve(), budget
        self._shown, self._cluster = show_progress, cluster
        self._stopping = threading.Event()
        self.resumed = 0
        for partial in work.glob(f"{_PARTIAL}*"):
            shutil.rmtree(partial, ignore_errors=True)

    def run(
        self,
        title: str,
        unit: str,
        tasks: Sequence[Task],
        *,
        at_once: int | None = None,
        holds_gil: bool = False,
    ) -> list[Result]:
        results = {task.key: _finished(self.work / task.key) for task in tasks}
        pending = [task for task in tasks if results[task.key] is None]
        self.resumed += len(tasks) - len(pending)
        total = sum(task.weight for task in pending)
        workers = at_once or self.budget.threads
        with contextlib.ExitStack() as stack:
            meter = stack.enter_context(
                progress.stage(title, total, unit, shown=self._shown and bool(pending))
            )
            away = self._cluster
            if not away and holds_gil and total > WORTH_PROCESSES and may_spawn():
                away = stack.enter_context(process_pool(workers))
            threads = stack.enter_context(futures.ThreadPoolExecutor(workers))
            running = {
                away.submit(perform, task, self.work)
                if away
                else threads.submit(self._perform_here, task, meter): task
                for task in pending
                if not task.here
            }
            stack.enter_context(self._stopped_on_failure(list(running)))
            for task in pending:
                if task.here:
                    context = contextvars.copy_context()
                    results[task.key] = context.run(self._perform_here, task, meter)
            for future in futures.as_completed(running):
                results[running[future].key] = future.result()
                if away:
                    meter.advance(running[future].weight)
        # Allocators keep what a stage has freed, which would add to the peak of the next.
        for pool in pa.default_memory_pool(), pa.system_memory_pool():
            pool.release_unused()
        return [result for task in tasks if (result := results[task.key])]

    def _perform_here(self, task: Task, meter: progress.Meter) -> Result:
        reported = 0

        def listen(amount: int) -> None:
            nonlocal reported
            if self._stopping.is_set():
                raise futures.CancelledError
            reported += amount
            meter.advance(amount)

        progress.listener.set(listen)
        result = perform(task, self.work)
        meter.advance(max(0, task.weight - reported))
        return result

    @contextlib.contextmanager
    def _stopped_on_failure(self, running: list[futures.Future[Result]]) -> Iterator[None]:
        try:
            yield
        except BaseException:
            self._stopping.set()
            for future in running:
                future.cancel()
            raise
