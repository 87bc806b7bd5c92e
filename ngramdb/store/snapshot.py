"""Keeps the files that a reader opened in place while a writer commits newer ones.

A reader holds a shared lock on its tables' folder. A writer removes old tables only when it can
lock them alone. Where the system has no such locks, readers must reopen after a write.
"""

import contextlib
import os
import sys
import weakref
from pathlib import Path

from ngramdb.errors import DatabaseError, InputError
from ngramdb.grammar.readings import TAGGERS
from ngramdb.store.manifest import (
    MANIFEST,
    RESTORE,
    UNFINISHED,
    DamagedManifestError,
    Manifest,
    read_manifest,
)
from ngramdb.text.language import load_language

_STARTER = Path(__file__).parents[1] / "starter"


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


def starter_folder(language: str) -> Path:
    return _STARTER / language


def locate(path: str | Path | None, language: str) -> Path:
    """The given folder; or else `$NGRAMDB`; or else the language's starter counts."""
    if path is None and not (path := os.environ.get("NGRAMDB")):
        load_language(language)
        return starter_folder(language)
    return Path(path)


def _pin_latest(folder: Path) -> tuple[Manifest, Pin]:
    manifest = read_manifest(folder)
    while True:
        pin = Pin(folder / manifest.tables)
        latest = read_manifest(folder)
        if latest.tables == manifest.tables:  # Otherwise a writer committed before the pin held.
            return manifest, pin
        manifest = latest


def open_snapshot(folder: Path, held: Manifest | None = None) -> tuple[Manifest, Pin]:
    """The current manifest, once all its files are seen to be there and of the right size.

    `held` takes its place, for a process that is to read just what another one has open.
    """
    manifest, pin = (held, Pin(folder / held.tables)) if held else _pin_latest(folder)
    if held and not (folder / held.tables).is_dir():
        raise DatabaseError(f"{folder} has changed or moved since it was opened. Open it again.")
    for name, problem in manifest.problems(folder, thorough=False):
        raise DatabaseError(f"{folder / name} {problem}. {RESTORE}")
    try:
        load_language(manifest.language, manifest.tokenizer)
    except InputError as error:
        raise DatabaseError(
            f"{folder} was made with the tokeniser {manifest.tokenizer}, which this ngramdb "
            "lacks. Upgrade ngramdb, or build the database again."
        ) from error
    if manifest.tagger not in ("", *TAGGERS.values()):
        raise DatabaseError(
            f"{folder} was made with the tagger {manifest.tagger}, which this ngramdb lacks. "
            "Upgrade ngramdb, or build the database again."
        )
    return manifest, pin


def find_damage(folder: Path) -> list[tuple[str, str]]:
    """Each faulty file and its fault, by reading them all."""
    if any(folder.glob("tables-*")) and not any(
        (folder / n).exists() for n in (MANIFEST, UNFINISHED)
    ):
        return [(MANIFEST, "is missing")]
    try:
        manifest, pin = _pin_latest(folder)
    except DamagedManifestError:
        return [(MANIFEST, "is damaged")]
    with contextlib.closing(pin):
        return list(manifest.problems(folder, thorough=True))
