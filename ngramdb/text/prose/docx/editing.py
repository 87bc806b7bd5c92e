"""Removing and adding characters in a Word document's XML, outright or as tracked changes.

A place is an offset in the source that `reading` gives. Edits never move places.
"""

import bisect
import copy
from collections.abc import Iterable

from lxml import etree

from ngramdb.text.prose.docx.markup import Element, Markup, name_of, set_text
from ngramdb.text.prose.docx.reading import Paragraph

_DIVISIBLE = ("hyperlink", "ins", "moveTo", "smartTag")
"""A break inside anything else, such as a field, goes after it."""


class Editor:
    """Call `finish` after the last edit."""

    def __init__(self, markup: Markup, paragraphs: list[Paragraph], tracked: bool) -> None:
        self._markup, self._tracked = markup, tracked
        self._starts = [0]
        self._elements: list[Element] = []
        """What holds the characters from each start to the next. A paragraph holds its break."""
        self._removed: set[int] = set()
        self._new_breaks: list[Element] = []
        self._deletions: set[Element] = set()
        parts = {paragraph.part for paragraph in paragraphs}
        numbered = {part: list(markup.tree(part).iter()) for part in parts}
        for paragraph in paragraphs:
            held = [(len(each.text), each.element) for each in paragraph.stretches]
            for length, number in [*held, (1, paragraph.element)]:
                self._starts.append(self._starts[-1] + length)
                self._elements.append(numbered[paragraph.part][number])

    def is_text(self, place: int) -> bool:
        """Whether a run holds it, so that it is neither a paragraph's break nor a formula."""
        return name_of(self._elements[self._index(place)].getparent()) == "r"

    def look(self, place: int) -> bytes:
        """Equal for characters that are formatted alike."""
        properties = self._elements[self._index(place)].getparent().find("{*}rPr")
        return b"".join(map(etree.tostring, () if properties is None else properties))

    def node(self, place: int, *, first: bool) -> Element:
        """The run that starts or ends with a character."""
        self._cut(place if first else place + 1)
        return self._markup.isolated(self._elements[self._index(place)])

    def remove(self, places: Iterable[int]) -> None:
        self._removed.update(places)

    def add(self, text: str, place: int, *, after: bool, like: int) -> list[Element]:
        """Put text beside a character, in the formatting of another. Returns its nodes."""
        markup, added = self._markup, list[Element]()
        anchor, model = self.node(place, first=not after), self._elements[self._index(like)]
        for line in text.split("\n"):
            run = markup.run(line, model.getparent())
            node = markup.signed("ins", run) if self._tracked else run
            markup.put_beside(added[-1] if added else anchor, node, after=after or bool(added))
            added.append(node)
        self._new_breaks += added[:-1]
        return added

    def finish(self) -> None:
        """Until now everything has kept its run and its paragraph, for other edits to find."""
        for edge in self._removed ^ {place + 1 for place in self._removed}:
            self._cut(edge)
        removed = [self._elements[i] for i in sorted(set(map(self._index, self._removed)))]
        breaks = [each for each in removed if name_of(each) == "p"]
        for content in removed:
            if name_of(content.getparent()) == "r":
                self._remove_run(self._markup.isolated(content))
        for node in self._new_breaks:
            old, new = self._break_after(node)
            breaks = [new if each is old else each for each in breaks]
        for paragraph in breaks:
            self._remove_break(paragraph)

    def _remove_run(self, run: Element) -> None:
        if not self._tracked:
            run.getparent().remove(run)
            return
        for text in run.findall("{*}t"):
            text.tag = self._markup.named("delText")
        deletion = run.getprevious()
        if deletion not in self._deletions:
            run.addprevious(deletion := self._markup.signed("del"))
            self._deletions.add(deletion)
        deletion.append(run)

    def _break_after(self, node: Element) -> tuple[Element, Element]:
        """Returns the two halves of the paragraph. The second has the old break."""
        while name_of(parent := node.getparent()) != "p":
            if name_of(parent) in _DIVISIBLE and node.getnext() is not None:
                self._markup.cut_after(node)
            node = parent
        second = self._markup.cut_after(node)
        if (properties := parent.find("{*}pPr")) is not None:
            etree.strip_elements(properties, "{*}sectPr", "{*}ins", "{*}del")
        if self._tracked:
            self._markup.mark_break(parent, "ins")
        return parent, second

    def _remove_break(self, paragraph: Element) -> None:
        """The break that ends a cell, a note or a section stays."""
        following = next(paragraph.itersiblings("{*}p", "{*}tbl", "{*}sdt"), None)
        ends_section = paragraph.find("{*}pPr/{*}sectPr") is not None
        if following is None or name_of(following) != "p" or ends_section:
            return
        if self._tracked:
            self._markup.mark_break(paragraph, "del")
            return
        start = len(following.findall("{*}pPr"))
        following[start:start] = [each for each in paragraph if name_of(each) != "pPr"]
        paragraph.getparent().remove(paragraph)

    def _index(self, place: int) -> int:
        return bisect.bisect_right(self._starts, place) - 1

    def _cut(self, place: int) -> None:
        """See that an element starts at a place."""
        index = self._index(place)
        if not (length := place - self._starts[index]):
            return
        head = self._elements[index]
        tail = set_text(copy.deepcopy(head), head.text[length:])
        set_text(head, head.text[:length]).addnext(tail)
        self._starts.insert(index + 1, place)
        self._elements.insert(index + 1, tail)
