"""The manifest names all that a database holds. Replacing it atomically is the commit."""

import dataclasses
import hashlib
import json
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal, NamedTuple

from ngramdb.counts import Size
from ngramdb.errors import DatabaseError

FORMAT_VERSION = 3
"""Version 2 adds the metadata of documents, and which parts of a release were imported.
Version 3 adds tags and relations, and lets the tables wait."""
MANIFEST = "manifest.json"
UNFINISHED = "unfinished-build"
"""The folder where a writer keeps its work until the commit."""

RESTORE = "Restore it from a copy, or build the database again."


class FileRecord(NamedTuple):
    size: int
    sha256: str

    @classmethod
    def of(cls, path: Path) -> "FileRecord":
        with path.open("rb") as file:
            return cls(path.stat().st_size, hashlib.file_digest(file, "sha256").hexdigest())


class SourceRecord(NamedTuple):
    name: str
    domain: str
    documents: int
    digest: str
    """Of its documents' text, so the same under any name, encoding or compression."""


class SegmentRecord(NamedTuple):
    folder: str
    entries: int
    """Tokens and sentence markers."""
    documents: int
    domains: list[str]


class PartRecord(NamedTuple):
    """One file of the documents table. Parts and segments list the documents in one order."""

    file: str
    documents: int
    has_metadata: bool = False
    keeps_tags: bool = False
    """Whether it would hold any tags that its sources gave."""


@dataclass(frozen=True, kw_only=True)
class Manifest:
    kind: Literal["index", "counts"]
    language: str
    tokenizer: str
    fingerprint: str
    max_order: int
    cutoffs: list[int]
    """For each order from 1, the least count that the tables keep."""
    size: Size
    domains: dict[str, Size]
    settings: dict[str, Any] = field(default_factory=dict)
    """What else the kind of database needs to know of how it was made."""
    sources: list[SourceRecord] = field(default_factory=list)
    segments: list[SegmentRecord] = field(default_factory=list)
    parts: list[PartRecord] = field(default_factory=list)
    text_digest: str = ""
    """The sum of the documents' hashes, from which `add` carries the fingerprint on."""
    tagger: str = ""
    """Empty without tags. A count-only database has only the relations that its tagger found."""
    tags_digest: str = ""
    """The sum of the hashes of the documents that brought tags of their own, with those tags."""
    has_tables: bool = True
    """If not, their folder holds only the sizes of the domains."""
    tables: str = ""
    """The folder of the tables. The commit fills in this and `files`."""
    files: dict[str, FileRecord] = field(default_factory=dict)

    @property
    def tags_origin(self) -> str | None:
        """What to cite beside a result that used tags."""
        own = f"+source-{self.tags_digest[-16:]}" if self.tags_digest else ""
        return f"{self.tagger}{own}" or None

    def dumps(self) -> str:
        content = {"format": FORMAT_VERSION, **vars(self)}
        content = json.loads(json.dumps(content, default=dataclasses.asdict))
        content["checksum"] = _checksum(content)
        lines = [f" {json.dumps(key)}: {json.dumps(value)}" for key, value in content.items()]
        return "{\n" + ",\n".join(lines) + "\n}\n"

    def problems(self, folder: Path, *, thorough: bool) -> Iterator[tuple[str, str]]:
        """Each faulty file and its fault. Only a thorough look reads the files."""
        for name, record in self.files.items():
            path = folder / name
            if not path.is_file():
                yield name, "is missing"
            elif (size := path.stat().st_size) != record.size:
                yield name, f"is damaged: it has {size:,} bytes and should have {record.size:,}"
            elif thorough and FileRecord.of(path) != record:
                yield name, "is damaged: its checksum has changed"


class DamagedManifestError(DatabaseError):
    def __init__(self, path: Path) -> None:
        super().__init__(f"{path} is damaged, or is not an ngramdb manifest. {RESTORE}")


def is_database(folder: Path) -> bool:
    """Other programs write a manifest.json too, so look for the tables beside it."""
    return (folder / MANIFEST).exists() and any(folder.glob("tables-*"))


def read_manifest(folder: Path) -> Manifest:
    path = folder / MANIFEST
    if not path.is_file():
        raise DatabaseError(_why_no_database(folder))
    try:
        content = json.loads(path.read_bytes())
        newer = content["format"] > FORMAT_VERSION
    except (ValueError, KeyError, TypeError, RecursionError):
        raise DamagedManifestError(path) from None
    if newer:
        raise DatabaseError(
            f"{folder} has format version {content['format']}, which is newer than this ngramdb "
            f"reads ({FORMAT_VERSION}). Upgrade ngramdb."
        )
    if content.pop("checksum", None) != _checksum(content):
        raise DamagedManifestError(path)
    del content["format"]
    content["size"] = Size(**content["size"])
    content["domains"] = {name: Size(**size) for name, size in content["domains"].items()}
    content["files"] = {name: FileRecord(*row) for name, row in content["files"].items()}
    for key, record in (
        ("sources", SourceRecord),
        ("segments", SegmentRecord),
        ("parts", PartRecord),
    ):
        content[key] = [record(*row) for row in content[key]]
    return Manifest(**content)


def _checksum(content: dict[str, Any]) -> str:
    return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()


def _why_no_database(folder: Path) -> str:
    if (folder / UNFINISHED).is_dir():
        return f"The build of {folder} has not finished. Wait for it, or run it again to resume."
    cause = f"it has no {MANIFEST}" if folder.is_dir() else "there is no such folder"
    return (
        f"No database at {folder}: {cause}. "
        f"Check the path, or make one with: ngramdb build SOURCE --db {folder}"
    )
