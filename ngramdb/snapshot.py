"""Keeps the files that a reader opened in place while a writer commits newer ones.

A reader holds a shared lock on its tables' folder. A writer removes old tables only when it can
lock them alone. Where the system has no such locks, readers must reopen after a write.
"""

import contextlib
import os
import sys
import weakref
from pathlib import Path

from ngramdb.errors import DatabaseError
from ngramdb.manifest import RESTORE, Manifest, read_manifest


class Pin:
    """A lock on a folder, released by `close` or when it is dropped."""

    def __init__(self, folder: Path, *, alone: bool = False) -> None:
        """With `alone`, raises BlockingIOError if a reader has the folder."""
        stack = contextlib.ExitStack()
        self.close = weakref.finalize(self, stack.close)
        if sys.platform != "win32":
            import fcntl

            try:
                descriptor = os.open(folder, os.O_RDONLY)
                stack.callback(os.close, descriptor)
                fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB if alone else fcntl.LOCK_SH)
            except BlockingIOError:
                raise
            except OSError:  # The folder is gone, or its file system cannot lock.
                pass


def open_snapshot(folder: Path) -> tuple[Manifest, Pin]:
    """The current manifest, once all its files are seen to be there and of the right size."""
    manifest = read_manifest(folder)
    while True:
        pin = Pin(folder / manifest.tables)
        problem = next(manifest.problems(folder, thorough=False), None)
        latest = read_manifest(folder)
        if latest.tables != manifest.tables:  # A writer committed meanwhile.
            manifest = latest
        elif problem:
            raise DatabaseError(f"{folder / problem[0]} {problem[1]}. {RESTORE}")
        else:
            return manifest, pin
