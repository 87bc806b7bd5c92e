"""Word's XML as trees: making elements, cutting them in two, and marking them as changes."""

import copy
import itertools
import re
from datetime import UTC, datetime
from typing import TypeAlias

from lxml import etree

from ngramdb.text.prose.docx.package import Package

Element: TypeAlias = etree._Element

AUTHOR = "ngramdb"

_PARSER = etree.XMLParser(resolve_entities=False, remove_comments=True, remove_pis=True)
_KEEP_SPACES = {"{http://www.w3.org/XML/1998/namespace}space": "preserve"}
_NOT_XML = re.compile(r"[\x00-\x08\x0a-\x1f\ud800-\udfff\ufffe\uffff]")
_PROPERTIES = ("rPr", "pPr", "sdtPr", "smartTagPr", "customXmlPr")
_REVISIONS = ("ins", "del", "moveFrom", "moveTo", "rPrChange", "pPrChange")
_INSERTIONS = ("ins", "moveTo")


def name_of(element: Element) -> str:
    return str(element.tag).rpartition("}")[2]


def set_text(element: Element, text: str) -> Element:
    element.text = text
    element.attrib.update(_KEEP_SPACES)
    return element


class Markup:
    """The parts of one document that are being edited."""

    def __init__(self, package: Package) -> None:
        self.package = package
        self.trees: dict[str, Element] = {}
        self._read: dict[str, bytes] = {}
        self.namespace = etree.QName(self.tree(package.main)).namespace or ""
        stories = package.parts("document", "footnotes", "endnotes", "comments")
        ids = (node.get(self.named("id")) for part in stories for node in self.tree(part).iter())
        taken = set(ids)
        self._ids = (text for text in map(str, itertools.count(1)) if text not in taken)
        self._date = datetime.now(UTC).strftime("%Y-%m-%dT%H:%M:%SZ")

    def tree(self, part: str) -> Element:
        if part not in self.trees:
            self.trees[part] = etree.fromstring(self.package.read(part), _PARSER)
            self._read[part] = _serialised(self.trees[part])
        return self.trees[part]

    def changed_parts(self) -> dict[str, bytes]:
        written = {part: _serialised(tree) for part, tree in self.trees.items()}
        return {part: xml for part, xml in written.items() if xml != self._read.get(part)}

    def named(self, name: str) -> str:
        return f"{{{self.namespace}}}{name}"

    def element(self, name: str, *children: Element, **attributes: str) -> Element:
        named = {self.named(key): value for key, value in attributes.items()}
        made = etree.Element(self.named(name), named, nsmap={"w": self.namespace})
        made.extend(children)
        return made

    def signed(self, name: str, *children: Element) -> Element:
        """A tracked change or a comment of ours."""
        return self.element(name, *children, id=next(self._ids), author=AUTHOR, date=self._date)

    def run(self, text: str, like: Element | None = None) -> Element:
        """A run of text with the formatting of another, but not with its history."""
        run = self.element("r")
        if like is not None and (properties := like.find("{*}rPr")) is not None:
            run.append(copy.deepcopy(properties))
            etree.strip_elements(run, "{*}rPrChange")
        for piece in filter(None, re.split(r"(\t)", _NOT_XML.sub(" ", text))):
            run.append(self.element("tab") if piece == "\t" else set_text(self.element("t"), piece))
        return run

    def cut_after(self, child: Element) -> Element:
        """Move what follows a child into a twin of its parent, which is returned."""
        parent = child.getparent()
        twin = etree.Element(parent.tag, nsmap=parent.nsmap)
        own = ("paraId", "textId")
        twin.attrib.update({k: v for k, v in parent.items() if not k.endswith(own)})
        twin.extend(copy.deepcopy(each) for each in parent if name_of(each) in _PROPERTIES)
        for each in twin.iter():
            if name_of(each) in _REVISIONS:
                each.set(self.named("id"), next(self._ids))
        twin.extend(list(child.itersiblings()))
        parent.addnext(twin)
        return twin

    def isolated(self, content: Element) -> Element:
        """The run around a piece of text, after all else has been moved to runs beside it."""
        before = content.getprevious()
        if before is not None and name_of(before) != "rPr":
            self.cut_after(before)
        if content.getnext() is not None:
            self.cut_after(content)
        return content.getparent()

    def put_beside(self, node: Element, new: Element, *, after: bool) -> None:
        """An insertion cannot lie within another, so the writer's own is cut in two around it."""
        while name_of(new) == "ins" and name_of(parent := node.getparent()) in _INSERTIONS:
            if after and node.getnext() is not None:
                self.cut_after(node)
            elif not after and node.getprevious() is not None:
                parent = self.cut_after(node.getprevious())
            node = parent
        (node.addnext if after else node.addprevious)(new)

    def mark_break(self, paragraph: Element, change: str) -> None:
        """Track the break at a paragraph's end as an `ins` or a `del`."""
        if (properties := paragraph.find("{*}pPr")) is None:
            paragraph.insert(0, properties := self.element("pPr"))
        if (mark := properties.find("{*}rPr")) is None:
            place = sum(name_of(each) not in ("sectPr", "pPrChange") for each in properties)
            properties.insert(place, mark := self.element("rPr"))
        if mark.find(f"{{*}}{change}") is None:
            mark.insert(len(mark.findall("{*}ins")), self.signed(change))


def _serialised(tree: Element) -> bytes:
    return bytes(etree.tostring(tree, xml_declaration=True, encoding="UTF-8", standalone=True))
