"""Checking texts in other processes, ahead of their turn to be printed."""

import contextlib
import multiprocessing
import signal
import sys
from collections.abc import Iterator, Sequence
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor

from detectors.apps.files.checking import FileChecker
from detectors.apps.files.sources import Source
from detectors.finding import Finding
from ngramdb.errors import NgramdbError
from ngramdb.runtime import cores

Result = tuple[bytes, list[Finding]] | tuple[None, None]
"""A text as it was read, and its findings. Neither, if it is left to be checked in its turn."""

_LEFT = (None, None)
_CAN_FORK = sys.platform == "linux"
_TEXTS_FOR_A_PROCESS = 3 if _CAN_FORK else 20
"""A process that is not forked must load the models again."""

_checker: FileChecker


def checked_ahead(
    checker: FileChecker, sources: Sequence[Source], jobs: int | None
) -> Iterator[Result]:
    """A result for each text. The caller checks the first, which loads the models to be shared."""
    workers = min(jobs or cores(), len(sources) // _TEXTS_FOR_A_PROCESS)
    yield _LEFT
    done = 1
    if workers > 1:
        context = multiprocessing.get_context("fork" if _CAN_FORK else "spawn")
        pool = ProcessPoolExecutor(workers, context, _start, (checker,))
        try:
            with contextlib.suppress(BrokenExecutor):  # As when memory runs out.
                for result in pool.map(_check, sources[1:]):
                    done += 1
                    yield result
        finally:
            pool.shutdown(cancel_futures=True)
    yield from [_LEFT] * (len(sources) - done)


def _start(checker: FileChecker) -> None:
    global _checker
    _checker = checker
    signal.signal(signal.SIGINT, signal.SIG_DFL)


def _check(source: Source) -> Result:
    if source.path != "-":
        with contextlib.suppress(NgramdbError):  # It is raised again in its turn.
            file = _checker.check(source)
            return file.data, file.findings
    return _LEFT
