"""A Word document with changes to its words. All else in it stays as it is."""

import difflib
import itertools
import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from rapidfuzz.distance import Levenshtein

from ngramdb.text.prose.docx.comments import add_comment
from ngramdb.text.prose.docx.editing import Editor
from ngramdb.text.prose.docx.markup import Element, Markup
from ngramdb.text.prose.docx.package import opened
from ngramdb.text.prose.docx.reading import paragraphs_in
from ngramdb.text.prose.model import PLACEHOLDER, Prose
from ngramdb.text.prose.rewriting import Edit, smallest_edits

_WORD = re.compile(r"[0-9A-Za-zÀ-ɏ]+(?:['’][A-Za-z]+)?|.", re.DOTALL)
_LINE = re.compile(r"[^\n]*\n|[^\n]+")
_BREAKS = re.compile(r"[\r\n]+")
_LONGEST_PHRASE = 80
"""Characters. Past this, new text is not fitted word by word to the formatting of the old."""


class Change(NamedTuple):
    """A span of a `Wording`, and what it becomes. With `new` None, it only gets the comment."""

    start: int
    end: int
    new: str | None
    comment: str = ""


class Wording(NamedTuple):
    """A reading of a document, and each character's offset in the source, if it has one."""

    text: str
    places: list[int | None]

    @classmethod
    def checked(cls, prose: Prose) -> "Wording":
        """The text into which findings point."""
        places: list[int | None] = []
        for piece in prose.pieces:
            places += (
                range(piece.start, piece.end) if piece.literal else [None] * len(piece.reading)
            )
        return cls(prose.text, places)

    @classmethod
    def editable(cls, prose: Prose) -> "Wording":
        """The text for a person to edit: a paragraph a line, with its code and addresses."""
        parts, places = [], list[int | None]()
        for piece in prose.pieces:
            is_break = not piece.literal and piece.reading != PLACEHOLDER
            parts.append("\n" if is_break else prose.source[piece.start : piece.end])
            places += range(piece.start, piece.start + len(parts[-1]))
        text = "".join(parts).replace(PLACEHOLDER, "□").replace("\r", "\n").rstrip("\n")
        kept = [i for i in range(len(text)) if text[i] != "\n" or text[i - 1 : i].strip("\n")]
        return cls("".join(text[i] for i in kept), [places[i] for i in kept])

    def changes_to(self, edited: str) -> Iterator[Change]:
        """What a person has changed, paragraph by paragraph. Blank lines count for nothing."""
        old, new = _LINE.findall(self.text), _LINE.findall(_BREAKS.sub("\n", edited).strip("\n"))
        starts = [0, *itertools.accumulate(map(len, old))]
        for tag, a, b, c, d in difflib.SequenceMatcher(None, old, new).get_opcodes():
            if tag == "equal":
                continue
            if b - a == d - c:
                hunks = [(starts[a + n], old[a + n], new[c + n]) for n in range(b - a)]
            else:
                hunks = [(starts[a], "".join(old[a:b]), "".join(new[c:d]))]
            for start, before, after in hunks:
                yield from (Change(*edit) for edit in _word_edits(before, after, start))


def revised(
    data: bytes,
    name: str,
    wording: Wording,
    changes: Iterable[Change],
    *,
    tracked: bool = False,
    label: bytes = b"",
) -> bytes:
    """The changes must not overlap. `label` becomes the archive's comment, which editors drop."""
    with opened(data, name) as package:
        paragraphs = paragraphs_in(package)
        markup = Markup(package)
        revision = _Revision(markup, Editor(markup, paragraphs, tracked), wording)
        for change in changes:
            revision.make(change)
        revision.editor.finish()
        return package.with_parts(markup.changed_parts(), label)


def _word_edits(old: str, new: str, offset: int) -> Iterator[Edit]:
    """Changes of whole words, as a teacher would mark them. Those that touch are one."""
    before, after = _WORD.findall(old), _WORD.findall(new)
    starts = list(itertools.accumulate(map(len, before), initial=offset))
    steps = Levenshtein.opcodes(before, after)
    for is_kept, group in itertools.groupby(steps, lambda step: step.tag == "equal"):
        if not is_kept:
            run = list(group)
            added = "".join(after[run[0].dest_start : run[-1].dest_end])
            yield Edit(starts[run[0].src_start], starts[run[-1].src_end], added)


class _Revision:
    def __init__(self, markup: Markup, editor: Editor, wording: Wording) -> None:
        self.editor = editor
        self._markup = markup
        self._text, self._places = wording

    def make(self, change: Change) -> None:
        start, end, new, comment = change
        written = self._in_runs(start, end)
        edits = () if new is None else _word_edits(self._text[start:end], new, start)
        leading: list[Element] = []
        trailing: list[Element] = []
        for edit in itertools.chain.from_iterable(map(self._fitted, edits)):
            added = self._apply(edit)
            leading += added if edit.end == start else []
            trailing += added if edit.end == end else []
        if comment and (written or leading):
            first = leading[0] if leading else self.editor.node(written[0], first=True)
            last = trailing[-1] if trailing else self.editor.node(written[-1], first=False)
            add_comment(self._markup, first, last, comment)

    def _fitted(self, edit: Edit) -> Iterator[Edit]:
        """Where the old words differ in formatting, each letter that can stay keeps its own."""
        old = self._text[edit.start : edit.end]
        looks = set(map(self.editor.look, self._in_runs(edit.start, edit.end)))
        if len(looks) < 2 or max(len(old), len(edit.new)) > _LONGEST_PHRASE:
            yield edit
            return
        merged: list[Edit] = []
        for each in smallest_edits(old, edit.new, edit.start):
            if merged and merged[-1].end == each.start and (each.start == each.end or not each.new):
                merged[-1] = Edit(merged[-1].start, each.end, merged[-1].new + each.new)
            else:
                merged.append(each)
        yield from merged

    def _apply(self, edit: Edit) -> list[Element]:
        start, end, new = edit
        self.editor.remove(place for place in self._places[start:end] if place is not None)
        if not new:
            return []
        if replaced := self._in_runs(start, end):
            return self.editor.add(new, replaced[-1], after=True, like=replaced[0])
        # New text goes on from what is before it, unless it starts a paragraph.
        before, after = (
            self._nearest(range(start - 1, -1, -1)),
            self._nearest(range(end, len(self._text))),
        )
        starts_paragraph = self._text[start - 1 : start] in ("", "\n")
        if after is not None and (starts_paragraph or before is None):
            return self.editor.add(new, after, after=False, like=after)
        if before is None:
            raise ValueError("There is no text to put this beside.")
        return self.editor.add(new, before, after=True, like=before)

    def _in_runs(self, start: int, end: int) -> list[int]:
        return [p for p in self._places[start:end] if p is not None and self.editor.is_text(p)]

    def _nearest(self, offsets: range) -> int | None:
        return next((place for at in offsets for place in self._in_runs(at, at + 1)), None)
