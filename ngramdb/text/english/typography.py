"""Signs that mislead the scanner: doesn`t, _very_, .NET, and a word broken at a line's end.

`reshape` gives each such character the shape of what it stands for, before the scanner runs.
The shapes end in spaces, so index -1 is a space and looking ahead needs no bounds check.
"""

import re

import numpy as np
from numpy.typing import NDArray

from ngramdb.runtime.jit import kernel, leaf
from ngramdb.text.english.scanner import (
    APOSTROPHE,
    BACKTICK,
    CLOSE,
    COLON,
    COMMA,
    HYPHEN,
    NEWLINE,
    OPEN,
    OPENER,
    PERIOD,
    QUOTE,
    RETURN,
    SEMICOLON,
    SPACE,
    UNDERSCORE,
    Codes,
    Lexicon,
    Offsets,
    Shapes,
    is_lower,
    is_space,
    is_stop,
    is_upper,
    is_wordlike,
    kinds_of,
    run_end,
)
from ngramdb.text.english.shapes import EMPHASIS, INVISIBLE, LETTER, MARK
from ngramdb.text.english.words import COMPOUND_HEADS, COMPOUND_TAILS

DOTTED, CONJUNCTION, CAN, NOT = (1 << bit for bit in range(7, 11))
"""More kinds of words in the scanner's `Lexicon`."""

_SOFT_HYPHEN = 0xAD
_MAY_MISLEAD = np.isin(np.arange(256), [PERIOD, BACKTICK, UNDERSCORE, HYPHEN, INVISIBLE])
_SQUARE_OPEN, _CURLY_OPEN = b"[{"
_BREAK = re.compile(r"([-\u2010\u2011\xad])[^\w\r\n]*[\r\n]\W*")
_LETTERS = re.compile(r"[^\W\d_]*")


@leaf
def _is_letter(shape: int) -> bool:
    return is_lower(shape) | is_upper(shape)


@leaf
def _marks_emphasis(before: int, after: int) -> bool:
    """One underscore at a word's edge. snake_case, __init__, x_(i) and a blank ___ keep theirs."""
    if before == UNDERSCORE or after == UNDERSCORE:
        return False
    if is_wordlike(before) or before == MARK:
        return not (is_wordlike(after) or after in (OPEN, _SQUARE_OPEN, _CURLY_OPEN))
    if is_wordlike(after):
        return True
    if is_space(before):
        return after in (QUOTE, APOSTROPHE, OPEN)
    return is_stop(before) or before in (COMMA, COLON, SEMICOLON, QUOTE, APOSTROPHE, CLOSE)


@leaf
def _opens_name(lexicon: Lexicon, text: Shapes, i: int) -> bool:
    """Whether a period begins a word like .NET or .gov. In "home .Then", a space has slipped."""
    if not (is_space(text[i - 1]) or text[i - 1] == OPEN or text[i - 1] == QUOTE):
        return False
    if not (_is_letter(text[i + 1]) and is_wordlike(text[i + 2])):
        return False
    kinds = kinds_of(lexicon, text, i + 1, run_end(text, i + 1))
    if kinds & DOTTED:
        return True
    capitalised = is_upper(text[i + 1]) and is_lower(text[i + 2])
    return is_space(text[i - 1]) and not (capitalised or kinds & OPENER)


@leaf
def _next_line(text: Shapes, i: int, stop: int) -> int:
    """Where the next line's text begins, if only spaces follow `i` on its own line. Else 0."""
    newlines = 0
    i += 1
    while i < stop and text[i] <= SPACE:
        newlines += text[i] == NEWLINE or (text[i] == RETURN and text[i + 1] != NEWLINE)
        i += 1
    return i if newlines == 1 and i < stop else 0


@leaf
def _join_lines(lexicon: Lexicon, text: Shapes, hyphen: int, stop: int) -> None:
    following = _next_line(text, hyphen, stop)
    if not (following and _is_letter(text[hyphen - 1]) and _is_letter(text[following])):
        return
    kinds = kinds_of(lexicon, text, following, run_end(text, following))
    hangs = kinds & CONJUNCTION and text[run_end(text, following)] != HYPHEN  # "pre- and post-war"
    if kinds & NOT and hyphen >= 3 and kinds_of(lexicon, text, hyphen - 3, hyphen) & CAN:
        text[hyphen] = EMPHASIS  # "cannot" is two tokens anyway.
    elif not hangs:
        for i in range(hyphen, following):
            text[i] = INVISIBLE


@kernel
def reshape(
    lexicon: Lexicon,
    text: Shapes,
    codes: Codes,
    bounds: Offsets,
    lines: NDArray[np.bool_],
) -> None:
    """Change the shapes in place. Where a newline ends a sentence, no word goes on past one."""
    for document in range(len(lines)):
        stop = bounds[document + 1]
        for i in range(bounds[document], stop):
            shape = text[np.uint64(i)]
            if not _MAY_MISLEAD[shape]:
                continue
            if shape == PERIOD:
                if _opens_name(lexicon, text, i):
                    text[i] = LETTER
            elif shape == BACKTICK:
                if is_wordlike(text[i - 1]) and _is_letter(text[i + 1]):
                    text[i] = APOSTROPHE
            elif shape == UNDERSCORE:
                if _marks_emphasis(text[i - 1], text[i + 1]):
                    text[i] = EMPHASIS
            elif shape == HYPHEN or (shape == INVISIBLE and codes[i] == _SOFT_HYPHEN):  # noqa: SIM102
                if not lines[document]:
                    _join_lines(lexicon, text, i, stop)


def mend(token: str) -> str:
    r"""A token without the line breaks in it. It keeps a hyphen that is likely its own.

    >>> mend("discuss-\ning"), mend("well-\nknown"), mend("Anglo-\r\n  Saxon")
    ('discussing', 'well-known', 'Anglo-Saxon')
    """
    if "\n" not in token and "\r" not in token:
        return token
    word, *rest = _BREAK.split(token)
    for hyphen, tail in zip(rest[::2], rest[1::2], strict=True):
        word += hyphen + tail if hyphen != "\xad" and _is_compound(word, tail) else tail
    return word


def _is_compound(head: str, tail: str) -> bool:
    """Typesetters break a word that has a hyphen only at a hyphen, and never after one letter."""
    if not tail:  # The line broke before "n't", which is a token of its own.
        return False
    if "-" in head or "-" in tail or (tail[0].isupper() and head[-1].islower()):
        return True
    last = next(_LETTERS.finditer(tail))[0]
    return len(head) == 1 or head.lower() in COMPOUND_HEADS or last.lower() in COMPOUND_TAILS
