"""Small Word documents for tests, and a reading of them that shares no code with the product."""

import io
import zipfile
from xml.etree import ElementTree

NAMESPACE = "http://schemas.openxmlformats.org/wordprocessingml/2006/main"
W = f"{{{NAMESPACE}}}"
_TYPES = '<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types"/>'


def docx(body, prologue="", **parts):
    """Other parts go by their names, as in `footnotes="<w:footnote>…"`."""
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED) as package:
        package.writestr("[Content_Types].xml", _TYPES)
        for name, xml in {"document": f"<w:body>{body}</w:body>", **parts}.items():
            xml = f'{prologue}<w:{name} xmlns:w="{NAMESPACE}">{xml}</w:{name}>'
            package.writestr(f"word/{name}.xml", xml)
    return archive.getvalue()


def paragraph(*parts):
    """Each part is XML, or the text of a run."""
    return f"<w:p>{''.join(p if p.startswith('<') else run(p) for p in parts)}</w:p>"


def run(text, style=None, properties=""):
    properties = f'<w:rStyle w:val="{style}"/>' * bool(style) + properties
    return f"<w:r>{properties and f'<w:rPr>{properties}</w:rPr>'}<w:t>{text}</w:t></w:r>"


def parts_of(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def tree(data, part="document"):
    return ElementTree.fromstring(parts_of(data)[f"word/{part}.xml"])


def is_ours(node):
    return node.get(f"{W}author") == "ngramdb"


def characters(data, dropping, part="document"):
    """Each character with its formatting and what it lies in, without our `ins` or our `del`."""

    def walk(node, around):
        name = node.tag.removeprefix(W)
        if is_ours(node) and name == dropping:
            return
        if name == "r":
            look = tuple(each.tag.removeprefix(W) for each in node.findall(f"{W}rPr/*"))
            for each in node:
                if each.tag in (f"{W}t", f"{W}delText"):
                    yield from ((character, look, around) for character in each.text or "")
                elif each.tag not in (f"{W}rPr", f"{W}commentReference"):
                    yield f"<{each.tag.removeprefix(W)}>", look, around
            return
        kept = name in ("hyperlink", "tc", "ins", "del") and not is_ours(node)
        for child in node:
            yield from walk(child, (*around, name) if kept else around)
        if name == "p" and not any(map(is_ours, node.findall(f"{W}pPr/{W}rPr/{W}{dropping}"))):
            yield "\n", (), around

    return list(walk(tree(data, part), ()))


def text_of(data, dropping, part="document"):
    return "".join(c for c, _, around in characters(data, dropping, part) if "del" not in around)


def comments_in(data):
    return [
        "\n".join("".join(line.itertext()) for line in comment)
        for comment in tree(data, "comments")
    ]
