"""Putting confident suggestions into a file, and changing no other byte."""

import codecs
import contextlib
import os
import shutil
import tempfile
from pathlib import Path
from typing import NamedTuple

from detectors.files.checking import CheckedFile, UnusableFileError
from detectors.finding import Finding
from ngramdb.text.encodings import attempt
from ngramdb.text.prose import Prose

LEAST_CONFIDENCE = 0.65
"""About two to one. On CoNLL-2013 and JFLEG a higher bar loses many fixes for little precision."""


class Fixed(NamedTuple):
    text: str
    data: bytes
    changes: int


def fixed(file: CheckedFile) -> Fixed:
    """What the file would hold after the fixes."""
    prose = file.prose
    if prose.kind not in ("text", "markdown"):
        raise UnusableFileError(
            f"{file.source.name}: only plain text and Markdown can be fixed. "
            "Check it without --fix and --diff."
        )
    fixes = confident_fixes(file)
    parts, done = [], 0
    for fix in fixes:
        parts += [prose.source[done : fix.start], fix.suggestions[0]]
        done = fix.end
    text = "".join(parts) + prose.source[done:]
    return Fixed(text, _encoded(file, fixes, text), len(fixes))


def confident_fixes(file: CheckedFile) -> list[Finding]:
    return [
        finding
        for finding in file.located
        if finding.suggestions
        and finding.confidence >= LEAST_CONFIDENCE
        and not _may_empty_markup(finding, file.prose)
    ]


def _may_empty_markup(finding: Finding, prose: Prose) -> bool:
    """Deleting the word from `*the*` would leave stars that mean something else."""
    deletes = len(finding.suggestions[0].split()) < len(finding.text.split())
    return deletes and bool(prose.markup(finding.start, finding.end).strip())


def _encoded(file: CheckedFile, fixes: list[Finding], text: str) -> bytes:
    """Splice the original bytes, since code page 932 has two spellings of some characters."""
    prose = file.prose
    with contextlib.suppress(UnicodeError):
        if prose.bom + prose.source.encode(prose.encoding) == file.data:
            return prose.bom + text.encode(prose.encoding)
        body = file.data.removeprefix(prose.bom)
        offsets = _byte_offsets(body, prose.encoding)
        parts, done = [], 0
        for fix in fixes:
            parts += [body[done : offsets[fix.start]], fix.suggestions[0].encode(prose.encoding)]
            done = offsets[fix.end]
        spliced = b"".join(parts) + body[done:]
        if attempt(spliced, prose.encoding, final=True) == text:
            return prose.bom + spliced
    raise UnusableFileError(
        f"{file.source.name}: the fixes cannot be written in {prose.encoding}, so it is "
        "unchanged. Save it as UTF-8 first."
    )


def _byte_offsets(data: bytes, encoding: str) -> list[int]:
    decoder = codecs.getincrementaldecoder(encoding)()
    offsets = [0]
    for end in range(1, len(data) + 1):
        offsets += [end] * len(decoder.decode(data[end - 1 : end]))
    return offsets


def save(file: CheckedFile, data: bytes) -> None:
    """Replace the file in one step, so that a crash leaves either the old text or the new."""
    path = Path(file.source.path).resolve()
    try:
        if not path.is_file() or not path.stat().st_mode & 0o222 or not os.access(path, os.W_OK):
            raise OSError("It is read-only")
        with tempfile.TemporaryDirectory(prefix=".ngramdb-", dir=path.parent) as folder:
            draft = Path(folder, "draft")
            _write_like(path, draft, data)
            if path.read_bytes() != file.data:
                raise OSError("It was edited while it was being checked")
            draft.replace(path)
    except OSError as error:
        raise UnusableFileError(
            f"{file.source.name} was not fixed. {error.strerror or error}. "
            "Try again, or see the fixes with --diff."
        ) from error


def _write_like(original: Path, draft: Path, data: bytes) -> None:
    with draft.open("wb") as file:
        file.write(data)
        file.flush()
        os.fsync(file.fileno())
    status = original.stat()
    with contextlib.suppress(OSError, AttributeError):  # Only root may, and not on Windows.
        os.chown(draft, status.st_uid, status.st_gid)
    shutil.copymode(original, draft)
