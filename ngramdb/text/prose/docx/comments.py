"""Adding comments to a Word document, and the part that holds them if it has none."""

import itertools
from pathlib import PurePosixPath

from lxml import etree

from ngramdb.text.prose.docx.markup import Element, Markup

_PART = "word/comments.xml"
_CONTENT_TYPES = "[Content_Types].xml"
_CONTENT_TYPE = "application/vnd.openxmlformats-officedocument.wordprocessingml.comments+xml"
_RELATIONSHIPS = "http://schemas.openxmlformats.org/package/2006/relationships"
_LINK = "http://schemas.openxmlformats.org/officeDocument/2006/relationships/comments"
_STRICT_LINK = "http://purl.oclc.org/ooxml/officeDocument/relationships/comments"


def add_comment(markup: Markup, first: Element, last: Element, text: str) -> None:
    """Comment on all from one node to another. Each line of the text is a paragraph."""
    if (mark := _note_mark(markup, first)) is not None:
        first = last = markup.isolated(mark)
    lines = [markup.element("p", markup.run(line)) for line in text.split("\n")]
    lines[0].insert(0, markup.element("r", markup.element("annotationRef")))
    comment = markup.signed("comment", *lines)
    _comments(markup).append(comment)
    number = comment.get(markup.named("id"))
    first.addprevious(markup.element("commentRangeStart", id=number))
    last.addnext(markup.element("r", markup.element("commentReference", id=number)))
    last.addnext(markup.element("commentRangeEnd", id=number))


def _note_mark(markup: Markup, node: Element) -> Element | None:
    """LibreOffice refuses a file with a comment in a note, so it goes on the note's number."""
    number = markup.named("id")
    for note in node.iterancestors("{*}footnote", "{*}endnote"):
        marks = markup.tree(markup.package.main).iter(f"{note.tag}Reference")
        return next((mark for mark in marks if mark.get(number) == note.get(number)), None)
    return None


def _comments(markup: Markup) -> Element:
    for part in markup.package.parts("comments"):
        return markup.tree(part)
    if _PART not in markup.trees:
        markup.trees[_PART] = markup.element("comments")
        _declare(markup)
    return markup.trees[_PART]


def _declare(markup: Markup) -> None:
    types = markup.tree(_CONTENT_TYPES)
    if all(each.get("PartName") != f"/{_PART}" for each in types):
        _append(types, "Override", PartName=f"/{_PART}", ContentType=_CONTENT_TYPE)
    part = f"word/_rels/{PurePosixPath(markup.package.main).name}.rels"
    if part not in markup.package.names:
        root = etree.QName(_RELATIONSHIPS, "Relationships")
        markup.trees[part] = etree.Element(root, nsmap={None: _RELATIONSHIPS})
    links = markup.tree(part)
    taken = {each.get("Id") for each in links}
    free = next(name for n in itertools.count(1) if (name := f"rId{n}") not in taken)
    kind = _STRICT_LINK if "purl.oclc.org" in markup.namespace else _LINK
    if all(each.get("Type") != kind for each in links):
        _append(links, "Relationship", Id=free, Type=kind, Target=PurePosixPath(_PART).name)


def _append(parent: Element, name: str, **attributes: str) -> None:
    etree.SubElement(parent, etree.QName(etree.QName(parent).namespace, name), attributes)
