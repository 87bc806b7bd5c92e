"""Writing a file wholly or not at all."""

import contextlib
import os
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path


@contextlib.contextmanager
def replacing(path: Path, scratch: Path | None = None) -> Iterator[Path]:
    """Gives a draft to write, which takes the place of `path` in one step if the block succeeds.

    The draft has the same suffix. It lies beside `path`, or in `scratch` on the same file system.
    A link at `path` is itself replaced, and what it leads to is not.
    """
    with tempfile.TemporaryDirectory(prefix=".ngramdb-", dir=scratch or path.parent) as folder:
        draft = Path(folder, f"draft{path.suffix}")
        yield draft
        flush(draft)
        draft.replace(path)


def flush(path: Path) -> None:
    """Wait until a file's content, or a folder's list of names, is on the disk."""
    if sys.platform != "win32":
        descriptor = os.open(path, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
