"""One byte for each character, holding all that the scanner needs to know of it.

ASCII stands for itself. Other quotes, hyphens and spaces take their ASCII twin's shape.
"""

import functools
import unicodedata

import numpy as np
from numpy.typing import NDArray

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
_BLOCK = 1 << 14


def _shape(character: str) -> int:
    if "!" <= character <= "~" or character in "\r\n":
        return ord(character)
    if character in TWINS:
        return ord(TWINS[character])
    if character in INVISIBLES:
        return INVISIBLE
    category = unicodedata.category(character)
    return _LAYOUT.get(character) or _BY_CATEGORY.get(category, _BY_CLASS.get(category[0], SYMBOL))


@functools.cache
def _table(blocks: int) -> NDArray[np.uint8]:
    if blocks == 0:
        return np.array([_shape(chr(code)) for code in range(128)], np.uint8)
    start = len(_table(blocks - 1))
    more = [_shape(chr(code)) for code in range(start, blocks * _BLOCK)]
    return np.concatenate([_table(blocks - 1), np.array(more, np.uint8)])


def shape_table(highest: int) -> NDArray[np.uint8]:
    """Shapes by code point, up to `highest` at least. All of Unicode would slow every start."""
    return _table(0 if highest < 128 else highest // _BLOCK + 1)
