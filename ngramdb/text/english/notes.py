"""The mark of a note after a sentence's stop: May.[4], May.4 or May.⁴.

Such a mark is no word, and it would hide the end of the sentence from the scanner.
"""

import re

import numpy as np

from ngramdb.text.english import words
from ngramdb.text.english.scanner import Codes, Offsets, Shapes
from ngramdb.text.english.shapes import EMPHASIS

_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_NUMBERS = r"[0-9]{1,3}(?:[,–-][ ]?[0-9]{1,3}){0,9}"
_MARK = re.compile(
    rf"""[.?!]["'”’)]{{0,2}}
    (?: (?P<plain> (?:\[(?:{_NUMBERS}|[a-z]|note\ [0-9]{{1,3}}|citation\ needed)\]){{1,9}}
                 | [{_RAISED}][{_RAISED},˒⁻]{{0,19}} ) (?=\s|\Z)
      | (?P<bare>{_NUMBERS}) (?=\s{{1,9}}["'“‘(]?[A-Z]|[ \t]{{0,9}}(?:[\r\n]|\Z)) )""",
    re.VERBOSE,
)
_WORD = re.compile(r"""(?<![^\s"'“‘(-])([^\W\d_]{2,})\)?\Z""")
_LONGEST_WORD = 30
_NUMBERED = words.ABBREVIATIONS | words.NUMBERING_ABBREVIATIONS | words.NUMBERED_LABELS
_OPENS_MARK = np.isin(np.arange(0x2080), [ord(each) for each in f"[0123456789{_RAISED}"])
_CLOSES = np.isin(np.arange(256), list(b"\"')"))


def hide_marks(text: str, shapes: Shapes, codes: Codes, bounds: Offsets) -> None:
    """Take the marks out of every token, by changing their shapes in place."""
    stops = np.flatnonzero((shapes == ord(".")) | (shapes == ord("?")) | (shapes == ord("!")))
    after = stops + 1
    for _ in range(2):
        after += _CLOSES[shapes[after]]
    following = codes[after]
    is_decimal = (codes[stops - 1] - ord("0") < 10) & (following - ord("0") < 10)
    stops = stops[_OPENS_MARK.take(following, mode="clip") & ~is_decimal]
    ends = bounds[np.searchsorted(bounds, stops, side="right")]
    for stop, end in zip(stops.tolist(), ends.tolist(), strict=True):
        mark = _MARK.match(text, stop, end)
        if mark and (mark["plain"] or _follows_word(text, stop)):
            shapes[slice(*mark.span(mark.lastgroup or 0))] = EMPHASIS


def _follows_word(text: str, stop: int) -> bool:
    """Not so in "Fig.4", "v1.2" or "libc.so.6", where the number is part of a name."""
    word = _WORD.search(text, max(stop - _LONGEST_WORD, 0), stop)
    return word is not None and word[1].lower() not in _NUMBERED
