"""Putting confident suggestions into a file, and changing no other byte."""

import bisect
import codecs
import contextlib
import os
import re
import shutil
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from detectors.apps.files.checking import CheckedFile, UnusableFileError, is_sure
from detectors.finding import Finding
from detectors.languages import BLOCK
from ngramdb.errors import InputError
from ngramdb.runtime import replacing
from ngramdb.text import PROSE_FORMATS, attempt
from ngramdb.text.prose import (
    PLACEHOLDER,
    Prose,
    extract,
    from_text,
    rewrite,
)

_CODE = re.compile(r"[_=\\/<>{}|@#$^*~`]|\w[.(\[]\w|^--?[A-Za-z]|[a-z][A-Z]|\w\(\)|::")
"""Marks a string of ASCII between spaces as a name, a path, an option or the like."""
_ASCII_RUN = re.compile(r"[!-~]+")
_CODE_SHARE = 0.25
"""A paragraph with this share of such strings is code that its writer has not marked up."""


class Fix(NamedTuple):
    """`written` goes into the source from `start` to `end`."""

    start: int
    end: int
    written: str
    finding: Finding


class Fixed(NamedTuple):
    text: str
    data: bytes
    changes: int


def why_unfixable(file: CheckedFile, *, saving: bool = True) -> str | None:
    if file.source.answer or not PROSE_FORMATS[file.prose.kind].is_fixable:
        return (
            "Only plain text, Markdown, LaTeX, reStructuredText and Word files can be. "
            "Check it without --fix and --diff."
        )
    if file.guessed and saving:
        return "That could damage a format that ngramdb does not know. Name its format with --as."
    return None


def fixed(file: CheckedFile) -> Fixed:
    """What the file would hold after the fixes."""
    if file.prose.kind == "docx":
        return _fixed_document(file)
    prose = file.prose
    changes = [fix[:3] for fix in _faithful(confident_fixes(file), prose, file.tokenized)]
    if (data := encoded(prose, file.data, changes)) is None:
        raise UnusableFileError(
            f"{file.source.name}: the fixes cannot be written in {prose.encoding}, so it is "
            "unchanged. Save it as UTF-8 first."
        )
    return Fixed(spliced(prose.source, changes), data, len(changes))


def _fixed_document(file: CheckedFile) -> Fixed:
    name, findings = file.source.name, [fix.finding for fix in confident_fixes(file)]
    if not findings:
        return Fixed(file.prose.source, file.data, 0)
    from ngramdb.text.prose import Change, Wording, revised

    changes = [Change(each.start, each.end, each.suggestions[0]) for each in findings]
    data = revised(file.data, name, Wording.checked(file.prose), changes)
    return Fixed(extract(data, name).source, data, len(changes))


def confident_fixes(file: CheckedFile) -> list[Fix]:
    """In the order of the source. A finding's confidence is in its first suggestion alone."""
    prose = file.prose
    sure = [finding for finding in file.findings if finding.suggestions and is_sure(finding)]
    fixes = [
        Fix(*prose.locate(finding.start, finding.end), written, finding)
        for finding in _clear_of_code(sure, prose.text)
        if (written := rewrite(prose, finding.start, finding.end, finding.suggestions[0]))
        is not None
    ]
    apart: list[Fix] = []
    for fix in sorted(fixes, key=lambda fix: fix.start):
        # A fix may enclose a footnote, and the footnote have a fix of its own.
        if not apart or apart[-1].end <= fix.start:
            apart.append(fix)
    return apart


def _clear_of_code(findings: list[Finding], text: str) -> Iterator[Finding]:
    """Leave to the writer what is code, or stands beside it: nothing tells its number or sound."""
    for block in BLOCK.finditer(text):
        first, last = (
            bisect.bisect_left(findings, at, key=lambda f: f.start) for at in block.span()
        )
        if first == last:
            continue
        strings = list(_ASCII_RUN.finditer(text, *block.span()))
        code = [string.span() for string in strings if _CODE.search(string[0])]
        if block[0].isascii() and len(code) >= _CODE_SHARE * len(strings):
            continue
        for finding in findings[first:last]:
            after = bisect.bisect_left(code, (finding.end + 2, 0))
            touches_code = after > 0 and code[after - 1][1] >= finding.start - 1
            if not touches_code and not _depends_on_placeholder(finding, text):
                yield finding


def _depends_on_placeholder(finding: Finding, text: str) -> bool:
    """A verb may agree with the code before it, and an article with the code after it."""
    before, after = (
        text[max(finding.start - 2, 0) : finding.start],
        text[finding.end : finding.end + 2],
    )
    if finding.category.startswith("VERB"):
        return PLACEHOLDER in before
    return finding.category != "SPELL" and PLACEHOLDER in before + after


def _faithful(fixes: list[Fix], prose: Prose, tokenized: bool) -> list[Fix]:
    """The fixes after which the file, read again, differs in just the words that were meant.

    Dropping the first word of a line, say, can turn the `1.` after it into a list.
    """

    def reads_as_meant(some: list[Fix]) -> bool:
        changes = [(f.finding.start, f.finding.end, f.finding.suggestions[0]) for f in some]
        source = spliced(prose.source, [fix[:3] for fix in some])
        try:
            text = from_text(source, prose.kind, lines=prose.lines).text
        except InputError:
            return False
        return "".join(text.split()) == "".join(spliced(prose.text, sorted(changes)).split())

    def sifted(kept: list[Fix], untried: list[Fix]) -> list[Fix]:
        if reads_as_meant(kept + untried):
            return kept + untried
        half = len(untried) // 2
        return sifted(sifted(kept, untried[:half]), untried[half:]) if half else kept

    return sifted([], fixes) if fixes and not tokenized else fixes


def spliced(text: str, changes: list[tuple[int, int, str]]) -> str:
    parts, done = [], 0
    for start, end, new in changes:
        parts += [text[done:start], new]
        done = end
    return "".join(parts) + text[done:]


def encoded(prose: Prose, data: bytes, changes: list[tuple[int, int, str]]) -> bytes | None:
    """A file's bytes after changes to its source. None if its encoding cannot hold them.

    The original bytes are spliced, since code page 932 has two spellings of some characters.
    """
    text = spliced(prose.source, changes)
    with contextlib.suppress(UnicodeError):
        if prose.bom + prose.source.encode(prose.encoding) == data:
            return prose.bom + text.encode(prose.encoding)
        body = data.removeprefix(prose.bom)
        offsets = _byte_offsets(body, prose.encoding)
        parts, done = [], 0
        for start, end, written in changes:
            parts += [body[done : offsets[start]], written.encode(prose.encoding)]
            done = offsets[end]
        joined = b"".join(parts) + body[done:]
        if attempt(joined, prose.encoding, final=True) == text:
            return prose.bom + joined
    return None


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
        with replacing(path) as draft:
            write_like(path, draft, data)
            if path.read_bytes() != file.data:
                raise OSError("It was edited while it was being checked")
    except OSError as error:
        raise UnusableFileError(
            f"{file.source.name} was not fixed. {error.strerror or error}. "
            "Try again, or see the fixes with --diff."
        ) from error


def write_like(original: Path, draft: Path, data: bytes) -> None:
    with draft.open("wb") as file:
        file.write(data)
        file.flush()
        os.fsync(file.fileno())
    status = original.stat()
    with contextlib.suppress(OSError, AttributeError):  # Only root may, and not on Windows.
        os.chown(draft, status.st_uid, status.st_gid)
    shutil.copymode(original, draft)
