"""One writer at a time, and a commit that happens wholly or not at all.

New files are made in the `unfinished-build` folder, linked into place under names that no manifest
has used, and flushed. Replacing the manifest then commits them.
"""

import contextlib
import dataclasses
import errno
import os
import re
import shutil
from collections.abc import Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path
from typing import Literal

import filelock

from ngramdb.errors import DatabaseError
from ngramdb.runtime import flush, replacing, warn
from ngramdb.store import (
    MANIFEST,
    UNFINISHED,
    FileRecord,
    Manifest,
    Pin,
    open_snapshot,
    read_manifest,
)

Mode = Literal["create", "overwrite", "append"]

_LOCK = "writer.lock"
_GENERATION = re.compile(r"tables-(\d+)|segments/(\d+)-\d{6}|documents/(\d+)-\d{6}\.parquet")


class Transaction:
    def __init__(self, folder: Path, previous: Manifest | None) -> None:
        self.folder, self.previous = folder, previous
        self.work = folder / UNFINISHED
        self.generation = 1 + max((generation for _, generation in _owned(folder)), default=0)
        self.tables = f"tables-{self.generation}"
        self._adopted: dict[str, tuple[Path, FileRecord]] = {}
        self._flusher = ThreadPoolExecutor(1)  # so that the disk works while the build goes on
        self._flushes: list[Future[None]] = []

    def adopt(self, path: Path, name: str, record: FileRecord | None = None) -> None:
        """Have the commit put a finished file at `name`, which must be new in this generation."""
        self._adopted[name] = path, record or FileRecord.of(path)
        self._flushes.append(self._flusher.submit(flush, path))

    def commit(self, manifest: Manifest) -> Manifest:
        """Keeps those of the previous segments and parts that the manifest still names."""
        named = {record[0] for record in (*manifest.segments, *manifest.parts)}
        files = {
            name: record
            for name, record in (self.previous.files if self.previous else {}).items()
            if name in named or name.rpartition("/")[0] in named
        }
        for flushing in self._flushes:
            flushing.result()
        (self.folder / self.tables).mkdir()
        for name, (path, record) in self._adopted.items():
            _place(path, self.folder / name)
            files[name] = record
        for parent in {parent for name in self._adopted for parent in Path(name).parents}:
            flush(self.folder / parent)
        manifest = dataclasses.replace(manifest, tables=self.tables, files=files)
        with replacing(self.folder / MANIFEST, self.work) as draft:
            draft.write_text(manifest.dumps())
        flush(self.folder)
        self.tidy(manifest)
        return manifest

    def tidy(self, manifest: Manifest) -> None:
        """End by removing all that the committed manifest does not name."""
        self.discard()
        _remove_unused(self.folder, manifest)

    def discard(self) -> None:
        shutil.rmtree(self.work, ignore_errors=True)


@contextlib.contextmanager
def transaction(folder: Path, mode: Mode) -> Iterator[Transaction]:
    _check_target(folder, mode)
    folder.mkdir(parents=True, exist_ok=True)
    lock = filelock.FileLock(folder / _LOCK)
    try:
        lock.acquire(blocking=False)
    except filelock.Timeout:
        raise DatabaseError(
            f"Another ngramdb is writing to {folder}. Wait for it to finish, and try again."
        ) from None
    try:
        _check_target(folder, mode)
        (folder / UNFINISHED).mkdir(exist_ok=True)
        previous = open_snapshot(folder)[0] if mode == "append" else None
        yield Transaction(folder.resolve(), previous)
    except KeyboardInterrupt:
        warn("Stopped. Nothing is lost: run the same command again to go on.")
        raise
    except OSError as error:
        if error.errno not in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
            raise
        raise DatabaseError(
            f"Out of disk space in {folder} ({os.strerror(error.errno)}). Nothing is lost: "
            "free some space, and run the same command again."
        ) from error
    finally:
        with contextlib.suppress(OSError):
            (folder / UNFINISHED).rmdir()  # if no task has finished
        lock.release()


def _check_target(folder: Path, mode: Mode) -> None:
    if mode == "append":
        read_manifest(folder)
    elif folder.exists() and not folder.is_dir():
        raise DatabaseError(f"{folder} is a file. Give --db a new or empty folder.")
    elif folder.exists():
        names = {path.name for path in folder.iterdir()}
        committed = not names.isdisjoint([MANIFEST, _LOCK]) and any(_owned(folder))
        if names - {_LOCK} and not (committed or UNFINISHED in names):
            raise DatabaseError(f"{folder} holds other files. Give --db a new or empty folder.")
        if MANIFEST in names and mode == "create":
            raise DatabaseError(
                f"A database already exists at {folder}. Replace it with --overwrite, "
                "extend it with `ngramdb add`, or give another --db."
            )


def _owned(folder: Path) -> Iterator[tuple[str, int]]:
    """The tables, segments and parts in the folder, committed or not, with their generations."""
    for pattern in "tables-*", "segments/*", "documents/*":
        for path in folder.glob(pattern):
            name = path.relative_to(folder).as_posix()
            if found := _GENERATION.fullmatch(name):
                yield name, int(found[1] or found[2] or found[3])


def _place(path: Path, target: Path) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    try:
        target.hardlink_to(path)  # so that a build killed here can still resume
    except OSError:
        path.replace(target)


def _remove_unused(folder: Path, manifest: Manifest) -> None:
    """Remove what the manifest does not name. While a reader is on old tables, leave it all."""
    used = {manifest.tables, *(record[0] for record in (*manifest.segments, *manifest.parts))}
    unused = [folder / name for name, _ in _owned(folder) if name not in used]
    with contextlib.ExitStack() as pins, contextlib.suppress(OSError):
        for path in unused:
            if path.parent == folder:
                pins.callback(Pin(path, alone=True).close)
        for path in unused:
            shutil.rmtree(path) if path.is_dir() else path.unlink()
