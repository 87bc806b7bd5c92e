"""A file as text to edit on the page, and that text put back into its file."""

import difflib
import itertools
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from rapidfuzz.distance import Levenshtein

from detectors.apps.files import tables
from detectors.apps.files.checking import CheckedFile
from detectors.apps.files.fixing import encoded, spliced
from detectors.apps.output.tracking import comment_on, tracked
from detectors.apps.web.limits import TEXT_CHARACTERS
from ngramdb.errors import InputError
from ngramdb.text.prose import NEWLINE, Change, Prose, Wording, extract, revised

Span = tuple[int, int]
Check = Callable[[bytes], CheckedFile]

_LINE = re.compile(r"([^\r\n]*)(\r\n?|\n|\Z)")


def opened(data: bytes, name: str) -> Prose:
    if name.lower().endswith(tables.SUFFIXES):
        raise InputError(f"{name} is a table. Check it with `ngramdb check --text-column`.")
    return extract(data, name, limit=TEXT_CHARACTERS)


def editable(prose: Prose) -> str:
    """Of a Word document, only the words can be edited."""
    if prose.kind == "docx":
        return Wording.editable(prose).text.replace("\n", "\n\n")
    return prose.source


def saved(data: bytes, name: str, text: str) -> bytes:
    """The file with the edits in `text`, and no other change."""
    prose = opened(data, name)
    if prose.kind == "docx":
        wording = Wording.editable(prose)
        changes = list(wording.changes_to(text))
        return revised(data, name, wording, changes) if changes else data
    edits = list(_line_edits(prose.source, text))
    if (written := encoded(prose, data, edits)) is not None:
        return written
    # A new character may not fit the old encoding. The mark tells other programs of the new one.
    return spliced(prose.source, edits).encode("utf-8-sig")


def saved_tracked(
    data: bytes, name: str, text: str, rejected: Sequence[Span], check: Check
) -> bytes:
    """The edits in `text` as tracked changes, and so too the findings that are still open."""
    if (prose := opened(data, name)).kind != "docx":
        raise InputError(f"{name} is no Word document, so changes to it cannot be tracked.")
    wording = Wording.editable(prose)
    if changes := list(wording.changes_to(text)):
        before = check(data)
        explained = (_explained(change, wording, before) for change in changes)
        data = revised(data, name, wording, explained, tracked=True)
    file = check(data)
    # The page's text differs from the document's only in its white space.
    visible = [
        place for each, place in zip(*Wording.editable(file.prose), strict=True) if each.strip()
    ]
    passed = [0, *itertools.accumulate(not each.isspace() for each in text)]
    spans = ((start, end) for start, end in rejected if 0 <= start <= end <= len(text))
    unwanted = {place for start, end in spans for place in visible[passed[start] : passed[end]]}
    kept = [
        f for f in file.findings if unwanted.isdisjoint(range(*file.prose.locate(f.start, f.end)))
    ]
    return tracked(replace(file, findings=kept))


def _explained(change: Change, wording: Wording, file: CheckedFile) -> Change:
    """A change that takes up a suggestion keeps the finding's reason."""
    place = wording.places[min(change.start, len(wording.places) - 1)] or 0
    for finding, located in zip(file.findings, file.located, strict=True):
        follows = any((change.new or "").strip() in each for each in finding.suggestions)
        if located.start - 1 <= place <= located.end and follows:
            return change._replace(comment=comment_on(finding, file))
    return change


def _line_edits(source: str, text: str) -> Iterator[tuple[int, int, str]]:
    """A browser's text has one kind of line end, so each line keeps the one that it had."""
    lines = [line for line in _LINE.finditer(source) if line[0]]
    old = [line[1] + "\n" * bool(line[2]) for line in lines]
    new = [line[1] + "\n" * bool(line[2]) for line in _LINE.finditer(text) if line[0]]
    starts = [*(line.start() for line in lines), len(source)]
    usual = first[0] if (first := NEWLINE.search(source)) else "\n"
    for tag, a, b, c, d in difflib.SequenceMatcher(None, old, new).get_opcodes():
        if tag != "equal":
            ends = itertools.chain(
                (line[2] or usual for line in lines[a:b]), itertools.repeat(usual)
            )
            written = "".join(line.replace("\n", next(ends)) for line in new[c:d])
            yield from _narrowed(source[starts[a] : starts[b]], written, starts[a])


def _narrowed(old: str, new: str, offset: int) -> Iterator[tuple[int, int, str]]:
    """Characters that stay keep their bytes, of which code page 932 has several for some."""
    for step in Levenshtein.opcodes(old, new):
        if step.tag != "equal":
            written = new[step.dest_start : step.dest_end]
            yield offset + step.src_start, offset + step.src_end, written
