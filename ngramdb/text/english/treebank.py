"""The English tokeniser in each of its versions. Version 2 adds `typography`, and 3 `notes`."""

import functools
import itertools
import re
import unicodedata
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ngramdb.text.english import notes, scanner, typography, words
from ngramdb.text.english.inflection import inflections
from ngramdb.text.english.interning import Known, intern
from ngramdb.text.english.shapes import INVISIBLES, TABLE, TWINS, learn
from ngramdb.text.language import MARKERS, Encoded, Outline, Token

_VARIANTS = TWINS | dict.fromkeys(INVISIBLES, "") | {"…": "...", "ﬁ": "fi", "ﬂ": "fl", "ﬀ": "ff"}
_BACKTICK = re.compile(r"`(?=[^\W\d_])")
_FUNCTIONAL = words.FUNCTION_WORDS | set(",.;:!?") | {"..."}
_BETWEEN = "\0"
"""No token holds this, though a broken word may hold spaces and a newline."""
_GROUP_CHARACTERS = 400_000


class _Scan(NamedTuple):
    """Some texts, with a space after each, and the scanner's tokens in them."""

    shapes: scanner.Shapes
    codes: scanner.Codes
    starts: scanner.Offsets
    ends: scanner.Offsets
    final: NDArray[np.bool_]


class Treebank:
    """Implements `Language`."""

    SEPARATOR = " "

    def __init__(self, version: int) -> None:
        self.TOKENIZER = f"treebank-{version}"
        self._typographic = version >= 2
        self._hides_note_marks = version >= 3

    def fold(self, text: str) -> str:
        if text.isascii() and "''" not in text and "`" not in text:
            return text.lower()
        return self._unify(text.lower())

    def tokenize(self, text: str) -> list[str]:
        forms = text.lower().split()
        if text.isascii() and "".join(forms).isalnum() and words.FUSED.isdisjoint(forms):
            return forms
        return _split(self.fold(_written(self._scan([text], [False], caseless=True))))

    def sentences(self, text: str, *, lines: bool = False) -> list[list[Token]]:
        scan = self._scan([text], [lines])
        tokens = self._tokens(scan, slice(None))
        stops = (np.flatnonzero(scan.final) + 1).tolist()
        return [tokens[first:stop] for first, stop in zip([0, *stops], stops, strict=False)]

    def outline(self, text: str, lines: bool) -> Outline:
        scan = self._scan([text], [lines])
        bounds = np.append(0, np.flatnonzero(scan.final) + 1)
        return Outline(len(bounds) - 1, lambda n: self._tokens(scan, slice(*bounds[n : n + 2])))

    def readings(self, text: str) -> list[list[str]]:
        return [self.tokenize(text)]

    def inflections(self, form: str) -> frozenset[str]:
        return inflections(form)

    def lemmas(self, form: str) -> frozenset[str]:
        return frozenset()

    def encode(self, texts: Sequence[str], lines: Sequence[bool]) -> Encoded:
        known, ids, lengths, written = Known.nothing(), [], [], []
        for group in _groups(texts):
            shapes, codes, starts, ends, final = scan = self._scan(texts[group], lines[group])
            own, samples = intern(known, shapes, codes, starts, ends, final)
            ids.append(own)
            written.append(_written(scan, samples))
            tokens_before = np.searchsorted(starts, _bounds(texts[group]))
            sentences_before = np.searchsorted(np.flatnonzero(final), tokens_before)
            lengths.append(np.diff(tokens_before + 2 * sentences_before))
        forms = [*MARKERS, *_split("".join(map(self.fold, written)))]
        spellings = [*MARKERS, *_split("".join(map(self._unify, written)))]
        functional = np.fromiter(map(_FUNCTIONAL.__contains__, forms), np.bool_, len(forms))
        entries = np.concatenate(ids)
        return Encoded(forms, entries, functional.take(entries), np.concatenate(lengths), spellings)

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

    def _tokens(self, scan: _Scan, which: slice) -> list[Token]:
        forms = _split(self.fold(_written(scan, which)))
        places = scan.starts[which].tolist(), scan.ends[which].tolist()
        functional = map(_FUNCTIONAL.__contains__, forms)
        return list(map(Token._make, zip(*places, forms, functional, strict=True)))

    def _scan(self, texts: Sequence[str], lines: Sequence[bool], caseless: bool = False) -> _Scan:
        joined = " ".join([*texts, " " * scanner.PADDING])
        codes = np.frombuffer(joined.encode("utf-32-le", "surrogatepass"), np.uint32)
        shapes = scanner.look_up(TABLE, codes)
        if not shapes.all():
            new = np.flatnonzero(shapes == 0)
            learn(set(codes[new].tolist()))
            shapes[new] = TABLE[codes[new]]
        bounds, by_line = _bounds(texts), np.array(lines, np.bool_)
        if self._hides_note_marks:
            notes.hide_marks(joined, shapes, codes, bounds)
        if self._typographic:
            typography.reshape(_lexicon(), shapes, codes, bounds, by_line)
        return _Scan(shapes, codes, *scanner.scan(_lexicon(), shapes, bounds, by_line, caseless))


def _written(scan: _Scan, which: slice | scanner.Offsets = slice(None)) -> str:
    """Some tokens, each followed by _BETWEEN, with any broken word made whole."""
    codes = scanner.cut_out(scan.codes, scan.starts[which], scan.ends[which])
    joined = str(codes.data, "utf-32-le", "surrogatepass")
    if "\n" in joined or "\r" in joined:
        return _BETWEEN.join(map(typography.mend, joined.split(_BETWEEN)))
    return joined


def _split(written: str) -> list[str]:
    return written.split(_BETWEEN)[:-1]


def _groups(texts: Sequence[str]) -> Iterator[slice]:
    """Runs of texts whose arrays fit in the processor's cache. There is always one."""
    cuts = np.flatnonzero(np.diff(_bounds(texts)[:-1] // _GROUP_CHARACTERS)) + 1
    return itertools.starmap(slice, itertools.pairwise([0, *cuts.tolist(), len(texts)]))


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
