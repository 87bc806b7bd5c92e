"""One byte for each character, holding all that the scanner needs to know of it.

ASCII stands for itself. Other quotes, hyphens and spaces take their ASCII twin's shape.
"""

import sys
import unicodedata
from collections.abc import Iterable

import numpy as np

CAPITAL, LETTER, DIGIT, MARK, SYMBOL, INVISIBLE, ELLIPSIS, PARAGRAPH = range(128, 136)
EMPHASIS = 136
"""No character's own shape. `typography` gives it to a sign that is part of no token."""

TWINS = {
    **dict.fromkeys("‘’‚‛ʼ´", "'"),
    **dict.fromkeys("“”„‟«»", '"'),
    **dict.fromkeys("\u2010\u2011", "-"),
}
INVISIBLES = "\xad\u200c\u200d\u200e\u200f\u2060\ufeff"

_LAYOUT = {"\x85": ord("\n"), "\u2028": ord("\n"), "\u200b": ord(" "), "…": ELLIPSIS}
_LAYOUT |= {"\u2029": PARAGRAPH, "\f": PARAGRAPH}
_BY_CATEGORY = {"Lu": CAPITAL, "Lt": CAPITAL, "Nd": DIGIT, "Zs": ord(" "), "Cc": ord(" ")}
_BY_CLASS = {"L": LETTER, "M": MARK, "N": LETTER}


def _shape(character: str) -> int:
    if "!" <= character <= "~" or character in "\r\n":
        return ord(character)
    if character in TWINS:
        return ord(TWINS[character])
    if character in INVISIBLES:
        return INVISIBLE
    category = unicodedata.category(character)
    return _LAYOUT.get(character) or _BY_CATEGORY.get(category, _BY_CLASS.get(category[0], SYMBOL))


TABLE = np.zeros(sys.maxunicode + 1, np.uint8)
"""Shapes by code point, and 0 until `learn` has met it. All of Unicode would take a second."""


def learn(codes: Iterable[int]) -> None:
    for code in codes:
        TABLE[code] = _shape(chr(code))


learn(range(128))
