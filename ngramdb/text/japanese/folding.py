"""Japanese text as it is counted: NFKC, lower case, and one spelling of each look-alike mark."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from typing import NamedTuple

_REPLACEMENTS = {
    # One Shift_JIS byte pair becomes either character, depending on the program that reads it.
    "~": "〜",
    "−": "-",
    "—": "―",
    "∥": "‖",
    # MeCab stops reading at a NUL.
    **{chr(code): " " for code in (*range(9), *range(0x0E, 0x1C), *range(0x7F, 0xA0))},
    **dict.fromkeys("\t\x1c\x1d\x1e\x1f\u1680", " "),
    **dict.fromkeys("\v\f\x85\u2028", "\n"),
    "\u2029": "\n\n",
    **{chr(code): "\ufffd" for code in range(0xD800, 0xE000)},
}
# Soft hyphens, joiners, direction marks and variation selectors do not change a word.
_INVISIBLE = "\xad\u200b-\u200f\u2060\ufe00-\ufe0f\ufeff\U000e0100-\U000e01ef"
_REPLACED = re.compile(f"[{re.escape(''.join(_REPLACEMENTS))}{_INVISIBLE}]")

# Folding turns each plain character into one character, and joins none to the one before it.
_PLAIN = "\n\r -~\u3000-\u3029ぁ-ゖァ-ヾ一-鿿！-～"
_IRREGULAR = re.compile(f"[^{_PLAIN}]+")


class Aligned(NamedTuple):
    """Folded text, with the span of the original that each of its characters came from."""

    text: str
    starts: Sequence[int]
    ends: Sequence[int]


def fold(text: str) -> str:
    """Normalise as forms are normalised.

    >>> fold("ﾃﾞｰﾀはＯＫ！")
    'データはok!'
    """
    normal = unicodedata.normalize("NFKC", text).lower()
    return _REPLACED.sub(lambda match: _REPLACEMENTS.get(match[0], ""), normal)


def align(text: str) -> Aligned:
    """Fold a text without losing the way back to it."""
    starts: list[int] = []
    ends: list[int] = []
    done = 0
    for match in _IRREGULAR.finditer(text):
        first = max(match.start() - 1, done)  # A voicing mark joins the plain kana before it.
        starts += range(done, first)
        ends += range(done + 1, first + 1)
        for start, end in _clusters(text, first, match.end()):
            length = len(fold(text[start:end]))
            starts += [start] * length
            ends += [end] * length
        done = match.end()
    starts += range(done, len(text))
    ends += range(done + 1, len(text) + 1)
    return Aligned(fold(text), starts, ends)


def _clusters(text: str, start: int, end: int) -> Iterator[tuple[int, int]]:
    """Cut a span wherever its two sides fold independently."""
    for position in range(start + 1, end):
        character = text[position]
        if unicodedata.category(unicodedata.normalize("NFKD", character)[0]) == "Mn":
            continue
        cluster = text[start:position]
        if len(fold(cluster + character)) == len(fold(cluster)) + len(fold(character)):
            yield start, position
            start = position
    yield start, end
