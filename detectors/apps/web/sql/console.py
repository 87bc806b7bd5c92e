"""SQL in child processes, which can be killed whatever a statement makes them do."""

import contextlib
import dataclasses
import json
import os
import queue
import subprocess
import sys
import threading
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from detectors.apps.web.limits import SqlLimits
from ngramdb.errors import DatabaseError, QueryError

WORKERS = 2
_GRACE_SECONDS = 1.0
"""How long past the time limit a worker has to stop a statement by itself."""


class Console:
    """Runs up to WORKERS statements at once. A worker starts when it is first needed."""

    def __init__(self, database: Path, limits: SqlLimits) -> None:
        self._workers = [_Worker(database, limits) for _ in range(WORKERS)]
        self._idle: queue.LifoQueue[_Worker] = queue.LifoQueue()
        for worker in self._workers:
            self._idle.put(worker)

    def run(self, sql: str, rows: int, spare: bool = False) -> dict[str, Any]:
        """The `columns`, at most so many `rows`, and whether they are `truncated`.

        With `spare`, more rows follow for as long as the result is small.
        """
        return self._ask({"sql": sql, "rows": rows, "spare": spare})

    def meeting(self, condition: str, fingerprint: str) -> tuple[NDArray[np.bool_], list[str]]:
        """Which documents meet a condition, and the fields that it names."""
        answer = self._ask({"condition": condition})
        if answer["fingerprint"] != fingerprint:
            raise DatabaseError("The database has changed since the server started. Restart it.")
        bits = np.unpackbits(np.frombuffer(bytes.fromhex(answer["members"]), np.uint8))
        return bits[: answer["documents"]].astype(np.bool_), answer["fields"]

    def _ask(self, request: dict[str, Any]) -> dict[str, Any]:
        worker = self._idle.get()
        try:
            answer = worker.run(request)
        finally:
            self._idle.put(worker)
        if "error" in answer:
            raise QueryError(answer["error"])
        return answer

    def close(self) -> None:
        for worker in self._workers:
            worker.stop()


class _Worker:
    def __init__(self, database: Path, limits: SqlLimits) -> None:
        self._database = database
        self._limits = limits
        self._process: subprocess.Popen[bytes] | None = None

    def run(self, request: dict[str, Any]) -> dict[str, Any]:
        process = self._running()
        alarm = threading.Timer(self._limits.seconds + _GRACE_SECONDS, process.kill)
        alarm.start()
        answer = _exchange(process, request)
        overdue = alarm.finished.is_set()
        alarm.cancel()
        if answer is None:
            self.stop()
            raise QueryError(self._limits.out_of_time if overdue else self._limits.out_of_memory)
        return answer

    def stop(self) -> None:
        process, self._process = self._process, None
        if process is not None:
            with contextlib.suppress(BrokenPipeError), process:
                process.kill()

    def _running(self) -> subprocess.Popen[bytes]:
        if self._process is not None and self._process.poll() is None:
            return self._process
        self.stop()
        self._process = process = subprocess.Popen(
            [sys.executable, "-P", "-m", "detectors.apps.web.sql.worker"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            # Arrow's own allocator reserves a gigabyte at a time, which counts against the limit.
            env=os.environ | {"ARROW_DEFAULT_MEMORY_POOL": "system"},
        )
        setup = {"path": str(self._database), "limits": dataclasses.asdict(self._limits)}
        if _exchange(process, setup) is None:
            self.stop()
            raise DatabaseError("The SQL console could not start. The server's log says why.")
        return process


def _exchange(process: subprocess.Popen[bytes], request: dict[str, Any]) -> dict[str, Any] | None:
    """Send a line and read one. None if the process ended first."""
    assert process.stdin
    assert process.stdout
    try:
        process.stdin.write(json.dumps(request).encode() + b"\n")
        process.stdin.flush()
        return json.loads(process.stdout.readline())
    except (OSError, ValueError):
        return None
