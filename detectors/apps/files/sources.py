"""Finding the files to check, and reading them."""

import os
import sys
from collections.abc import Collection, Iterable
from pathlib import Path
from typing import NamedTuple

from detectors.apps.files import tables
from detectors.apps.files.settings import Configuration, Settings
from ngramdb.errors import InputError
from ngramdb.runtime import one_line, warn
from ngramdb.store import is_database
from ngramdb.text import STANDARD_INPUT

MAX_FILE_BYTES = 100 << 20
TRACKED_SUFFIX = ".checked.docx"

_NAMES_SHOWN = 3


class Source(NamedTuple):
    path: str
    """As the user gave it. Standard input is `-`."""
    settings: Settings
    answer: tables.Answer | None = None
    """The row that is meant, if the file is a table."""

    @property
    def name(self) -> str:
        name = STANDARD_INPUT if self.path == "-" else self.path
        if self.answer is None:
            return name
        writer = f" ({one_line(self.answer.name)})" if self.answer.name else ""
        return f"{name}, row {self.answer.row}{writer}"

    @property
    def is_table(self) -> bool:
        return self.path.lower().endswith(tables.SUFFIXES)

    def read(self) -> bytes:
        try:
            if self.path == "-":
                data = sys.stdin.buffer.read(MAX_FILE_BYTES + 1)
            else:
                with Path(self.path).open("rb") as file:
                    data = file.read(MAX_FILE_BYTES + 1)
        except OSError as error:
            raise InputError(
                f"{self.name}: {error.strerror}. Check the path and its permissions."
            ) from error
        if len(data) > MAX_FILE_BYTES:
            raise InputError(f"{self.name} is over {MAX_FILE_BYTES >> 20} MB. Split it.")
        return data


def find_sources(
    paths: Iterable[str], configuration: Configuration, suffixes: Collection[str]
) -> list[Source]:
    """Each file once, in the order given. A folder stands for its files with these suffixes."""
    found: dict[str, None] = {}
    for path in paths:
        is_folder = path != "-" and Path(path).is_dir()
        found |= dict.fromkeys(_files_below(path, configuration, suffixes) if is_folder else [path])
    return [Source(path, configuration.for_folder(Path(path).parent)) for path in found]


def _files_below(top: str, configuration: Configuration, suffixes: Collection[str]) -> list[str]:
    def fail(error: OSError) -> None:
        raise error

    files: list[Path] = []
    for folder, subfolders, names in os.walk(top, onerror=fail):
        settings = configuration.for_folder(Path(folder))
        below = _wanted(folder, subfolders, settings)
        subfolders[:] = [path.name for path in below if not is_database(path)]
        files += without_copies(_wanted(folder, names, settings))
    prose = dict.fromkeys(
        str(path) for path in files if path.name.lower().endswith(tuple(suffixes))
    )
    kinds = ", ".join(suffixes)
    if not prose:
        raise InputError(f"{top} holds no file that ends in {kinds}. Name the files themselves.")
    if others := [str(path) for path in files if str(path) not in prose]:
        more = len(others) - _NAMES_SHOWN
        warn(
            f"Not checked, since they do not end in {kinds}: "
            f"{', '.join(others[:_NAMES_SHOWN])}{f' and {more:,} more' if more > 0 else ''}."
        )
    return list(prose)


def without_copies(paths: list[Path]) -> list[Path]:
    """Leave out what `--track` has made of the others."""
    documents = (path for path in paths if path.suffix.lower() == ".docx")
    copies = {path.with_suffix(TRACKED_SUFFIX) for path in documents}
    return [path for path in paths if path not in copies]


def _wanted(folder: str, names: Iterable[str], settings: Settings) -> list[Path]:
    """Leave out what is hidden or installed, and the lock file that Word keeps beside a file."""
    visible = (name for name in names if not name.startswith((".", "~$", "node_modules")))
    paths = (Path(folder, name) for name in sorted(visible))
    return [path for path in paths if not settings.excludes(path)]
