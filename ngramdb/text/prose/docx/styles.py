"""The formatting that changes how text reads, whether it is given directly or through a style."""

import re

from ngramdb.text.prose.docx.package import Package

Traits = dict[str, bool]
"""Those that are set, on or off: hidden, struck, raised, code, and label (not a sentence)."""

_NAMED = {
    "code": re.compile(r"Code|Verbatim|Preformatted"),
    "label": re.compile(r"(?i:caption|heading)|List|Subtitle|Title|TOC|^toc "),
}
_SWITCHES = {"vanish": "hidden", "strike": "struck", "dstrike": "struck", "numPr": "label"}
_OFF = ("0", "false", "off")
_BODY_TEXT_LEVEL = "9"
_LONGEST_ANCESTRY = 20


def note_trait(traits: Traits, tag: str, value: str) -> None:
    """Take in one element of a run's, a paragraph's or a style's properties."""
    if tag == "dstrike" and value in _OFF:  # It may stand beside a single line that is on.
        traits.setdefault("struck", False)
    elif tag in _SWITCHES:
        traits[_SWITCHES[tag]] = value not in _OFF
    elif tag == "vertAlign":
        traits["raised"] = value == "superscript"
    elif tag == "outlineLvl" and value != _BODY_TEXT_LEVEL:
        traits["label"] = True


def _by_name(name: str) -> Traits:
    return {trait: True for trait, pattern in _NAMED.items() if pattern.search(name)}


class Styles:
    def __init__(self, package: Package) -> None:
        self._own: dict[str, Traits] = {}
        self._parents: dict[str, str] = {}
        self._path: list[str] = []
        self._style = ""
        for part in package.parts("styles"):
            package.walk(part, self._start, self._end)

    def traits(self, style: str) -> Traits:
        found = _by_name(style)
        for _ in range(_LONGEST_ANCESTRY):
            found = self._own.get(style, {}) | found
            if not (style := self._parents.get(style, "")):
                break
        return found

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        value, within = attributes.get("val", ""), self._path[1:]
        self._path.append(tag)
        if tag == "style":
            self._style = attributes.get("styleId", "")
            self._own[self._style] = {}
        elif within == ["style"] and tag == "basedOn":
            self._parents[self._style] = value
        elif within == ["style"] and tag == "name":  # A Japanese Word has ids such as "a3".
            self._own[self._style] |= _by_name(value)
        elif within in (["style", "rPr"], ["style", "pPr"]):
            note_trait(self._own[self._style], tag, value)

    def _end(self) -> None:
        self._path.pop()
