"""From the paths that a user gives to a list of files, each with its domain."""

import os
import re
import uuid
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from ngramdb.errors import InputError
from ngramdb.runtime import warn
from ngramdb.store import is_database

DEFAULT_DOMAIN = "default"
STDIN = "-"

_LEIPZIG_TABLE = re.compile(
    r"[a-z]{3}.*_\d+[KM]-(?:words\w*|co_[ns]|inv_so|inv_w|sources|meta|import)\.(?:txt|sql)"
)


class Source(NamedTuple):
    path: str
    name: str
    """The path within its domain's folder, which stays the same wherever the corpus lies."""
    domain: str
    size: int
    version: str
    """Changes when the file does, so that a resumed build reads it again."""
    names_domains: bool = False
    """Whether, if it is an archive, its first-level folders name the domains."""

    @property
    def is_stream(self) -> bool:
        """Whether it can be read only once, and only by this process."""
        return self.version.startswith("stream")


def find_sources(paths: Iterable[str | Path], domain: str | None, database: Path) -> list[Source]:
    found: dict[str, Source] = {}
    for path in paths:
        for source in _sources(Path(path), domain, database.resolve()):
            if found.setdefault(source.path, source) is not source:
                warn(f"{source.path} is named twice, and is read once.")
    if not found:
        raise InputError("There are no files to read. Give files, folders that hold some, or -.")
    return list(found.values())


def _sources(path: Path, domain: str | None, database: Path) -> Iterator[Source]:
    if str(path) == STDIN:
        yield Source(
            STDIN, STDIN, domain or DEFAULT_DOMAIN, 0, f"stream {uuid.uuid4()}", not domain
        )
    elif path.is_dir():
        for file in _walk(path, database, ancestors=()):
            first, *rest = file.relative_to(path).parts
            if rest and domain is None:
                yield _source(file, "/".join(rest), first)
            else:
                yield _source(file, "/".join([first, *rest]), domain or DEFAULT_DOMAIN)
    else:
        yield _source(path, path.name, domain or DEFAULT_DOMAIN)._replace(names_domains=not domain)


def _source(path: Path, name: str, domain: str) -> Source:
    if not path.exists():
        raise InputError(f"{path}: there is no such file or folder. Check the path.")
    status = path.stat()
    version = str(status.st_mtime_ns) if path.is_file() else f"stream {uuid.uuid4()}"
    place = path.parent.resolve() / path.name
    return Source(str(place), _storable(name), _storable(domain), status.st_size, version)


def _storable(name: str) -> str:
    return os.fsencode(name).decode(errors="backslashreplace")


def why_left_out(name: str) -> str | None:
    """For a file or a folder that is found among others, and is not part of their text."""
    if name.startswith((".", "~$", "__MACOSX")) or name == "Thumbs.db":
        return "a hidden or system file"
    return "a table of a Leipzig corpus" if _LEIPZIG_TABLE.fullmatch(name) else None


def _walk(folder: Path, database: Path, ancestors: tuple[Path, ...]) -> Iterator[Path]:
    here = folder.resolve()
    if here == database or here in ancestors:
        return
    for path in sorted(folder.iterdir()):
        if reason := why_left_out(path.name):
            warn(f"{path} is {reason}, and is left out.")
        elif is_database(path):
            warn(f"{path} is a database, and is left out.")
        elif not path.exists():
            warn(f"{path} is a broken link, and is left out.")
        elif path.is_dir():
            yield from _walk(path, database, (*ancestors, here))
        else:
            yield path
