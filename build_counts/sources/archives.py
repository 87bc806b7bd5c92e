"""The files in a zip or tar archive. They are streamed, and none is ever written under its name."""

import io
import lzma
import re
import tarfile
import zipfile
import zlib
from collections.abc import Iterator
from pathlib import PurePosixPath
from typing import IO, Literal

from build_counts.sources.discovery import why_left_out
from ngramdb.errors import InputError
from ngramdb.runtime import warn

Kind = Literal["zip", "tar"]

_UTF8_NAME = 1 << 11
_OFFICE_FILES = {"[Content_Types].xml", "mimetype"}
_FAULTS = (zipfile.BadZipFile, tarfile.TarError, EOFError, zlib.error, lzma.LZMAError)


def kind_of(stream: io.BufferedReader) -> Kind | None:
    start = stream.peek(512)
    if start.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return "zip"
    return "tar" if start[257:263] in (b"ustar\0", b"ustar ") else None


def members(
    file: IO[bytes], kind: Kind, name: str, *, quiet: bool = False
) -> Iterator[tuple[PurePosixPath, IO[bytes]]]:
    """Each is readable until the next is asked for. A zip archive must be able to seek."""
    try:
        for path, content in _zipped(file, name) if kind == "zip" else _tarred(file):
            reasons = filter(None, map(why_left_out, path.parts))
            if content and not (reason := next(reasons, None)):
                yield path, content
            elif not quiet:
                warn(f"{name}/{path} is {reason if content else 'a link'}, and is left out.")
    except _FAULTS as error:
        raise InputError(
            f"{name} is cut short or damaged ({error}). Download or pack it again."
        ) from error


def _zipped(file: IO[bytes], name: str) -> Iterator[tuple[PurePosixPath, IO[bytes] | None]]:
    with zipfile.ZipFile(file) as archive:
        if not _OFFICE_FILES.isdisjoint(archive.namelist()):
            raise InputError(
                f"{name} is an office document or an e-book. Save it as text or .docx."
            )
        for member in sorted(archive.infolist(), key=lambda member: member.filename):
            if member.is_dir():
                continue
            try:
                content = archive.open(member)
            except (RuntimeError, NotImplementedError) as error:
                raise InputError(
                    f"{name}/{member.filename} has a password, or a kind of compression that "
                    "cannot be read here. Unpack the archive first."
                ) from error
            with content:
                is_link = member.external_attr >> 28 == 0o12
                yield _path(_zip_name(member)), None if is_link else content


def _zip_name(member: zipfile.ZipInfo) -> str:
    """Older tools write a name in their system's encoding, and do not say which."""
    if not member.flag_bits & _UTF8_NAME:
        for encoding in "utf-8", "cp932":
            try:
                return member.orig_filename.encode("cp437").decode(encoding)
            except UnicodeError:
                continue
    return member.filename


def _tarred(file: IO[bytes]) -> Iterator[tuple[PurePosixPath, IO[bytes] | None]]:
    with tarfile.open(fileobj=file, mode="r|", errors="backslashreplace") as archive:
        for member in archive:
            if not member.isdir():
                yield _path(member.name), archive.extractfile(member) if member.isfile() else None
        # `tarfile` takes a file that ends between two members for a whole one.
        if archive.fileobj.tell() < archive.offset + tarfile.BLOCKSIZE:
            raise tarfile.ReadError("it has no end mark")


def _path(name: str) -> PurePosixPath:
    parts = [part for part in re.split(r"[/\\]", name) if part not in ("", ".", "..")]
    return PurePosixPath(*parts or ["unnamed"])
