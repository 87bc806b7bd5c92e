"""Clocks and tables that the counting benchmarks share."""

import itertools
import os
import subprocess
import sys
import time
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import Any, NamedTuple


class Run(NamedTuple):
    seconds: float
    peak_bytes: int


def timed(action: Callable[..., Any], *arguments: Any) -> tuple[float, Any]:
    start = time.perf_counter()
    result = action(*arguments)
    return time.perf_counter() - start, result


def run_ngramdb(*arguments: object) -> Run:
    """Run the command in a new process. The peak includes the mapped files that it has touched."""
    # A child starts with its parent's peak, so a small process stands between.
    script = (
        "import resource, subprocess, sys; subprocess.run(sys.argv[1:], check=True, stdout=-3);"
        "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
    )
    program = Path(sys.executable).with_name("ngramdb")
    os.sync()
    command = [sys.executable, "-c", script, program, *map(str, arguments)]
    seconds, peak = timed(subprocess.check_output, command)
    return Run(seconds, int(peak) * (1 if sys.platform == "darwin" else 1024))


def duration(seconds: float) -> str:
    for unit, size in ("s", 1.0), ("ms", 1e-3):
        if seconds >= size:
            return f"{seconds / size:.3g} {unit}"
    return f"{seconds * 1e6:.3g} µs"


def print_markdown(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    for row in itertools.chain([header, ["---"] * len(header)], rows):
        print("| " + " | ".join(map(str, row)) + " |", flush=True)
    print()


def agree(name: str, ours: Sequence[Any], theirs: Sequence[Any]) -> None:
    if list(ours) != list(theirs):
        raise SystemExit(f"{name}: the answers differ, so the times would mean nothing.")
