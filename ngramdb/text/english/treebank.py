"""The English tokeniser in each of its versions. Version 2 adds the rules in `typography`."""

import functools
import re
import unicodedata
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from ngramdb.text.english import scanner, typography, words
from ngramdb.text.english.inflection import inflections
from ngramdb.text.english.interning import intern
from ngramdb.text.english.shapes import INVISIBLES, TABLE, TWINS, learn
from ngramdb.text.language import MARKERS, Encoded, Outline, Token

_VARIANTS = TWINS | dict.fromkeys(INVISIBLES, "") | {"…": "...", "ﬁ": "fi", "ﬂ": "fl", "ﬀ": "ff"}
_BACKTICK = re.compile(r"`(?=[^\W\d_])")
_FUNCTIONAL = words.FUNCTION_WORDS | set(",.;:!?") | {"..."}
_BETWEEN = "\0"
"""No token holds this, though a broken word may hold spaces and a newline."""


class Treebank:
    """Implements `Language`."""

    SEPARATOR = " "

    def __init__(self, version: int) -> None:
        self.TOKENIZER = f"treebank-{version}"
        self._typographic = version >= 2

    def fold(self, text: str) -> str:
        return self._unify(text.lower())

    def tokenize(self, text: str) -> list[str]:
        forms = text.lower().split()
        if text.isascii() and "".join(forms).isalnum() and words.FUSED.isdisjoint(forms):
            return forms
        _, starts, ends, _ = self._scan([text], [False], caseless=True)
        return self.fold(self._written(text, starts, ends)).split(_BETWEEN)[:-1]

    def sentences(self, text: str, *, lines: bool = False) -> list[list[Token]]:
        _, starts, ends, final = self._scan([text], [lines])
        tokens = self._tokens(text, starts, ends)
        stops = (np.flatnonzero(final) + 1).tolist()
        return [tokens[first:stop] for first, stop in zip([0, *stops], stops, strict=False)]

    def outline(self, text: str, lines: bool) -> Outline:
        _, starts, ends, final = self._scan([text], [lines])
        bounds = np.append(0, np.flatnonzero(final) + 1)

        def sentence(number: int) -> list[Token]:
            own = slice(bounds[number], bounds[number + 1])
            return self._tokens(text, starts[own], ends[own])

        return Outline(len(bounds) - 1, sentence)

    def readings(self, text: str) -> list[list[str]]:
        return [self.tokenize(text)]

    def inflections(self, form: str) -> frozenset[str]:
        return inflections(form)

    def encode(self, texts: Sequence[str], lines: Sequence[bool]) -> Encoded:
        shapes, starts, ends, final = self._scan(texts, lines)
        ids, samples = intern(shapes, starts, ends, final)
        written = self._written(" ".join(texts), starts[samples], ends[samples])
        forms = [*MARKERS, *self.fold(written).split(_BETWEEN)[:-1]]
        spellings = [*MARKERS, *self._unify(written).split(_BETWEEN)[:-1]]
        functional = np.fromiter(map(_FUNCTIONAL.__contains__, forms), np.bool_, len(forms))
        tokens_before = np.searchsorted(starts, _bounds(texts))
        sentences_before = np.searchsorted(np.flatnonzero(final), tokens_before)
        lengths = np.diff(tokens_before + 2 * sentences_before)
        return Encoded(forms, ids, functional.take(ids), lengths, spellings)

    def _unify(self, text: str) -> str:
        if not text.isascii():
            for variant, plain in _VARIANTS.items():  # many times as fast as a regular expression
                if variant in text:
                    text = text.replace(variant, plain)
            text = unicodedata.normalize("NFC", text)
        text = text.replace("''", '"')
        if "`" not in text:
            return text
        text = text.replace("``", '"')
        return _BACKTICK.sub("'", text) if self._typographic else text

    def _tokens(self, text: str, starts: scanner.Offsets, ends: scanner.Offsets) -> list[Token]:
        forms = self.fold(self._written(text, starts, ends)).split(_BETWEEN)
        functional = map(_FUNCTIONAL.__contains__, forms)
        fields = zip(starts.tolist(), ends.tolist(), forms, functional, strict=False)
        return list(map(Token._make, fields))

    def _written(self, text: str, starts: scanner.Offsets, ends: scanner.Offsets) -> str:
        """Some tokens, each followed by _BETWEEN, with any broken word made whole."""
        tokens = [*map(text.__getitem__, map(slice, starts.tolist(), ends.tolist())), ""]
        joined = _BETWEEN.join(tokens)
        if "\n" in joined or "\r" in joined:
            return _BETWEEN.join(map(typography.mend, tokens))
        return joined

    def _scan(
        self, texts: Sequence[str], lines: Sequence[bool], caseless: bool = False
    ) -> tuple[scanner.Shapes, scanner.Offsets, scanner.Offsets, NDArray[np.bool_]]:
        """The texts' shapes, with a space after each text, and the scanner's tokens in them."""
        joined = " ".join([*texts, " " * scanner.PADDING])
        codes = np.frombuffer(joined.encode("utf-32-le", "surrogatepass"), np.uint32)
        shapes = scanner.look_up(TABLE, codes)
        if not shapes.all():
            new = np.flatnonzero(shapes == 0)
            learn(set(codes[new].tolist()))
            shapes[new] = TABLE[codes[new]]
        bounds, by_line = _bounds(texts), np.array(lines, np.bool_)
        if self._typographic:
            typography.reshape(_lexicon(), shapes, codes, bounds, by_line)
        return shapes, *scanner.scan(_lexicon(), shapes, bounds, by_line, caseless)


def _bounds(texts: Sequence[str]) -> NDArray[np.int64]:
    return np.cumsum([0, *(len(text) + 1 for text in texts)], dtype=np.int64)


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
            typography.DOTTED: words.DOTTED_NAMES,
            typography.CONJUNCTION: words.AFTER_HANGING_HYPHEN,
            typography.CAN: frozenset(["can"]),
            typography.NOT: frozenset(["not"]),
        }
    )
