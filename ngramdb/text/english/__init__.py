"""English by Penn Treebank conventions, with case folded and quote marks unified.

>>> tokenize("The baker’s oven isn't in the U.S.")
['the', 'baker', "'s", 'oven', 'is', "n't", 'in', 'the', 'u.s.']
"""

import functools
import re
import unicodedata
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from ngramdb.text.english import scanner, words
from ngramdb.text.english.inflection import inflections
from ngramdb.text.english.interning import intern
from ngramdb.text.english.shapes import INVISIBLES, TWINS, shape_table
from ngramdb.text.language import MARKERS, Encoded, Token

__all__ = [
    "SEPARATOR",
    "TOKENIZER",
    "encode",
    "fold",
    "inflections",
    "readings",
    "sentences",
    "tokenize",
]

TOKENIZER = "treebank-1"
SEPARATOR = " "

_VARIANTS = TWINS | dict.fromkeys(INVISIBLES, "") | {"…": "...", "ﬁ": "fi", "ﬂ": "fl", "ﬀ": "ff"}
_VARIANT = re.compile(f"[{''.join(_VARIANTS)}]")
_FUNCTIONAL = words.FUNCTION_WORDS | set(",.;:!?") | {"..."}


def fold(text: str) -> str:
    return _unify(text.lower())


def _unify(text: str) -> str:
    if not text.isascii():
        text = unicodedata.normalize("NFC", _VARIANT.sub(lambda found: _VARIANTS[found[0]], text))
    return text.replace("''", '"').replace("``", '"')


def tokenize(text: str) -> list[str]:
    forms = text.lower().split()
    if text.isascii() and "".join(forms).isalnum() and words.FUSED.isdisjoint(forms):
        return forms
    _, starts, ends, _ = _scan([text], [False], caseless=True)
    return [fold(text[start:end]) for start, end in zip(starts, ends, strict=True)]


def sentences(text: str, *, lines: bool = False) -> list[list[Token]]:
    _, starts, ends, final = _scan([text], [lines])
    tokens = []
    for start, end in zip(starts.tolist(), ends.tolist(), strict=True):
        form = fold(text[start:end])
        tokens.append(Token(start, end, form, form in _FUNCTIONAL))
    stops = (np.flatnonzero(final) + 1).tolist()
    return [tokens[first:stop] for first, stop in zip([0, *stops], stops, strict=False)]


def readings(text: str) -> list[list[str]]:
    return [tokenize(text)]


def encode(texts: Sequence[str], lines: Sequence[bool]) -> Encoded:
    shapes, starts, ends, final = _scan(texts, lines)
    ids, samples = intern(shapes, starts, ends, final)
    spans = map(slice, starts[samples].tolist(), ends[samples].tolist())
    written = " ".join([*MARKERS, *map(" ".join(texts).__getitem__, spans)])
    forms = fold(written).split(" ")
    functional = np.fromiter(map(_FUNCTIONAL.__contains__, forms), np.bool_, len(forms))
    tokens_before = np.searchsorted(starts, _bounds(texts))
    sentences_before = np.searchsorted(np.flatnonzero(final), tokens_before)
    lengths = np.diff(tokens_before + 2 * sentences_before)
    return Encoded(forms, ids, functional.take(ids), lengths, _unify(written).split(" "))


def _bounds(texts: Sequence[str]) -> NDArray[np.int64]:
    return np.cumsum([0, *(len(text) + 1 for text in texts)], dtype=np.int64)


def _scan(
    texts: Sequence[str], lines: Sequence[bool], caseless: bool = False
) -> tuple[NDArray[np.uint8], NDArray[np.int64], NDArray[np.int64], NDArray[np.bool_]]:
    """The texts' shapes, with a space after each text, and the scanner's tokens in them."""
    joined = " ".join([*texts, " " * scanner.PADDING])
    codes = np.frombuffer(joined.encode("utf-32-le", "surrogatepass"), np.uint32)
    shapes = scanner.look_up(shape_table(int(codes.max())), codes)
    by_line = np.array(lines, np.bool_)
    return shapes, *scanner.scan(_lexicon(), shapes, _bounds(texts), by_line, caseless)


@functools.cache
def _lexicon() -> scanner.Lexicon:
    return scanner.make_lexicon(
        {
            scanner.ABBREVIATION: words.ABBREVIATIONS,
            scanner.LEADING: words.LEADING_ABBREVIATIONS,
            scanner.NUMBERING: words.NUMBERING_ABBREVIATIONS,
            scanner.OPENER: words.SENTENCE_OPENERS,
            scanner.CLITIC: words.CLITICS,
            scanner.FUSED: words.FUSED,
            scanner.URL: words.URL_OPENERS,
        }
    )
