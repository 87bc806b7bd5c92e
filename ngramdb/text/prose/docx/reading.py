"""The body, with its tables and text boxes, and then the notes, as if all changes were accepted."""

import itertools
import re
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from ngramdb.text.prose import plain
from ngramdb.text.prose.docx.package import Package, opened
from ngramdb.text.prose.docx.styles import Styles, Traits, note_trait
from ngramdb.text.prose.model import PLACEHOLDER, Prose
from ngramdb.text.prose.reader import NEWLINE, Reader

_REMOVED = ("del", "moveFrom")
_UNREAD = frozenset({*_REMOVED, "Fallback", "rt", "pPrChange", "rPrChange", "oMath"})
_CHARACTERS = {"tab": "\t", "ptab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
_RAISED = re.compile(r"\s*+(.*?)[\s.,;:]{0,9}", re.DOTALL)
"""Writers often raise the space or the stop after a mark too."""

_Use = Literal["prose", "code", "raised", "unread"]


class Stretch(NamedTuple):
    """The text of one element, which is known by its number in the order of its part."""

    text: str
    use: _Use
    element: int


@dataclass
class Paragraph:
    part: str
    element: int
    parent: int
    traits: Traits
    stretches: list[Stretch] = field(default_factory=list)
    is_drop_cap: bool = False
    has_break: bool = True
    """False if a tracked change has deleted it."""

    def runs_into(self, following: "Paragraph") -> bool:
        is_sibling = (self.part, self.parent) == (following.part, following.parent)
        return is_sibling and (self.is_drop_cap or not self.has_break)


def read(data: bytes, name: str) -> Prose:
    with opened(data, name) as package:
        return prose_of(paragraphs_in(package))


def paragraphs_in(package: Package) -> list[Paragraph]:
    styles = Styles(package)
    parts = package.parts("document", "footnotes", "endnotes")
    return [each for part in parts for each in _Story(package, part, styles).paragraphs]


def prose_of(paragraphs: list[Paragraph]) -> Prose:
    source = "\n".join("".join(each.text for each in p.stretches) for p in paragraphs)
    reader = Reader(source, lines=True)
    end, previous = 0, None
    for paragraph in paragraphs:
        (reader.skip if previous and previous.runs_into(paragraph) else reader.block)(end)
        reader.in_label = paragraph.traits.get("label", False)
        reader.pinned = paragraph.is_drop_cap
        # Word splits runs anywhere, even inside a word, so like ones are read as one.
        for use, stretches in itertools.groupby(paragraph.stretches, lambda each: each.use):
            end += sum(len(each.text) for each in stretches)
            _read_stretch(reader, use, end)
        end, previous = end + 1, paragraph
    return reader.finish("docx")


def _read_stretch(reader: Reader, use: _Use, end: int) -> None:
    if use in ("code", "unread"):
        (reader.code if use == "code" else reader.skip)(end)
        return
    if use == "raised" and (raised := _RAISED.fullmatch(reader.source, reader.position, end)):
        reader.keep(raised.start(1))
        reader.raised(*raised.span(1))
    for newline in NEWLINE.finditer(reader.source, reader.position, end):
        plain.read_line(reader, newline.start())
        reader.block(newline.end())
    plain.read_line(reader, end)


def _use(traits: Traits) -> _Use:
    if traits.get("hidden") or traits.get("struck"):
        return "unread"
    return "code" if traits.get("code") else "raised" if traits.get("raised") else "prose"


class _Story:
    """The paragraphs of one part."""

    def __init__(self, package: Package, part: str, styles: Styles) -> None:
        self.paragraphs: list[Paragraph] = []
        self._part, self._styles = part, styles
        self._open: list[Paragraph] = []  # A text box puts paragraphs inside a run.
        self._runs: list[Traits] = []
        self._path = [("", -1)] * 3
        self._count = itertools.count()
        self._unread_from = 0
        """The depth of the element whose content is passed over, or 0."""
        package.walk(part, self._start, self._end, self._text)

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        (grandparent, _), (parent, parent_number) = self._path[-2:]
        self._path.append((tag, number := next(self._count)))
        if self._unread_from:
            return
        is_separator = (
            tag in ("footnote", "endnote") and attributes.get("type", "normal") != "normal"
        )
        if tag in _UNREAD or is_separator:
            self._unread_from = len(self._path)
        if tag == "p":
            traits = {"label": True} if parent == "tc" else {}
            self._open.append(Paragraph(self._part, number, parent_number, traits))
            self.paragraphs.append(self._open[-1])
        elif tag == "r":
            self._runs.append(dict(self._open[-1].traits) if self._open else {})
        elif not self._open:
            return
        elif tag == "oMath":
            self._open[-1].stretches.append(Stretch(PLACEHOLDER, "code", number))
        elif (grandparent, parent) == ("r", "rPr"):
            self._format(self._runs[-1], tag, attributes)
        elif parent == "pPr":
            self._format(self._open[-1].traits, tag, attributes)
            self._open[-1].is_drop_cap |= attributes.get("dropCap", "none") != "none"
        elif (grandparent, parent) == ("pPr", "rPr") and tag in _REMOVED:
            self._open[-1].has_break = False
        elif parent == "r" and tag in _CHARACTERS:
            self._add(_CHARACTERS[tag])

    def _format(self, traits: Traits, tag: str, attributes: dict[str, str]) -> None:
        if tag in ("pStyle", "rStyle"):
            traits |= self._styles.traits(attributes.get("val", ""))
        else:
            note_trait(traits, tag, attributes.get("val", ""))

    def _end(self) -> None:
        if self._unread_from == len(self._path):
            self._unread_from = 0
        tag, _ = self._path.pop()
        if tag == "p" and not self._unread_from:
            self._open.pop()
        elif tag == "r" and not self._unread_from:
            self._runs.pop()

    def _text(self, text: str) -> None:
        if self._path[-1][0] == "t" and self._open and self._runs and not self._unread_from:
            self._add(text)

    def _add(self, text: str) -> None:
        stretches, number = self._open[-1].stretches, self._path[-1][1]
        if stretches and stretches[-1].element == number:
            text = stretches.pop().text + text
        stretches.append(Stretch(text, _use(self._runs[-1]), number))
