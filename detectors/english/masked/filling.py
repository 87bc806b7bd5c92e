"""Asking a masked model which words could stand in some places, in as few passes as may be."""

import functools
import itertools
import json
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from detectors.english.masked import files
from detectors.english.network import running
from detectors.rule import PLACEHOLDER
from ngramdb.errors import InputError, require
from ngramdb.text.english import CLITICS

CONTEXT = 7
"""Tokens on each side of a blank, which may be those of the next sentence or the last."""
APART = 2
"""Blanks with this many tokens between them are filled in the same pass."""
LIKELY = 0.02
PIECES_AT_ONCE = 192

_BLANK = "\0"
_LONGEST_PASSAGE = 60
_MOST_PIECES_IN_A_WORD = 4
_LONGEST_WORD = 40
_CLINGING = CLITICS | {",", ".", ";", ":", "!", "?", ")", "%", "'"}
_STRAIGHT_QUOTES = str.maketrans("‘’“”", "''\"\"")
_CACHED_WORDS = 1 << 16


class Blank(NamedTuple):
    """Tokens `start` to `end` of a text give way to the words `before`, and then to a blank."""

    start: int
    end: int
    before: tuple[str, ...] = ()


class Filling(NamedTuple):
    """Log chances. That of a word of several pieces is its first piece's."""

    asked: Mapping[str, float]
    likely: Mapping[str, float]
    """The whole words that have the chance `LIKELY`, the likeliest first."""
    best: float


class MaskedModel:
    """Threads may share it."""

    def __init__(self, lm: Path) -> None:
        tokenizers = require("tokenizers", "masked")
        config = files.config_of(lm)
        vocabulary, graph = files.file_of(lm, "tokenizer.json"), files.graph_of(lm, config)
        self.pieces = functools.lru_cache(_CACHED_WORDS)(self._pieces)
        self._word = functools.lru_cache(_CACHED_WORDS)(self._whole_word)
        try:
            stored = json.loads(vocabulary.read_bytes()) | {"padding": None, "truncation": None}
            tokenizer = tokenizers.Tokenizer.from_str(json.dumps(stored))
            # From version 1.0, only a compiled one encodes.
            self._tokenizer = tokenizer.compile() if hasattr(tokenizer, "compile") else tokenizer
            self._start, self._end = self._tokenizer.encode("").ids
            [self._mask] = self._encoded(
                "<mask>" if config["model_type"] == "roberta" else "[MASK]"
            )
            self._session = running.session(graph)
            self.fill(["It", "is", "."], {Blank(1, 2): ["is"]})
        except Exception as error:  # Neither library's errors have a class in common.
            raise InputError(
                f"The files of {lm} are damaged, or are not those of one masked model: {error}. "
                "Download them again."
            ) from error

    def fill(
        self, text: Sequence[str], blanks: Mapping[Blank, Collection[str]]
    ) -> dict[Blank, Filling]:
        """What could stand in each blank of some tokens, and the chances of the given words."""
        filled = {}
        for passages in self._rows(text, blanks):
            pieces = np.concatenate([each for _, each in passages])
            lengths = [len(each) for _, each in passages]
            inputs = (
                pieces,
                np.concatenate([np.arange(length) for length in lengths]),
                np.repeat(np.arange(len(lengths)), lengths),
                np.flatnonzero(pieces == self._mask),
            )
            whole = (each.astype(np.int64) for each in inputs)
            [rows] = self._session.run(None, dict(zip(files.INPUTS, whole, strict=True)))
            asked = (blank for own, _ in passages for blank in own)
            for blank, row in zip(asked, rows, strict=True):
                following = text[blank.end] if blank.end < len(text) else ""
                filled[blank] = self._filling(row, blanks[blank], following)
        return filled

    def _filling(self, row: np.ndarray, words: Iterable[str], following: str) -> Filling:
        likely = sorted(np.flatnonzero(row > np.log(LIKELY)).tolist(), key=lambda at: -row[at])
        return Filling(
            {word: float(row[self.pieces(word, _is_not(following))[0]]) for word in words},
            {word: float(row[at]) for at in likely if (word := self._word(at))},
            float(row.max()),
        )

    def _rows(
        self, text: Sequence[str], blanks: Iterable[Blank]
    ) -> Iterator[list[tuple[list[Blank], list[int]]]]:
        row: list[tuple[list[Blank], list[int]]] = []
        for own in _passes(blanks):
            first, last = max(own[0].start - CONTEXT, 0), own[-1].end + CONTEXT
            tokens = list(text[first:last])
            for start, end, before in reversed(own):
                tokens[start - first : end - first] = [*before, _BLANK]
            pairs = itertools.pairwise([*tokens, ""])
            pieces = (
                piece
                for token, after in pairs
                for piece in (
                    [self._mask] if token is _BLANK else self.pieces(token, _is_not(after))
                )
            )
            row.append((own, [self._start, *pieces, self._end]))
            if sum(len(each) for _, each in row) >= PIECES_AT_ONCE:
                yield row
                row = []
        if row:
            yield row

    def _pieces(self, token: str, before_not: bool = False) -> list[int]:
        """The model learned from running text, where `don't` is `don` and `'t`."""
        text = token[:_LONGEST_WORD].translate(_STRAIGHT_QUOTES).replace(PLACEHOLDER, "X")
        text = text.encode(errors="replace").decode()
        spelt = "'t" if _is_not(text) else " " * (text not in _CLINGING) + text + "n" * before_not
        # A writer may have typed `<mask>`.
        pieces = [piece for piece in self._encoded(spelt) if piece != self._mask] or [self._end]
        return pieces[:_MOST_PIECES_IN_A_WORD]

    def _encoded(self, text: str) -> list[int]:
        return self._tokenizer.encode(text, add_special_tokens=False).ids

    def _whole_word(self, piece: int) -> str:
        word = self._tokenizer.decode([piece]).strip()
        return word if word.isalpha() and self.pieces(word) == [piece] else ""


def _is_not(token: str) -> bool:
    return token in ("n't", "n’t")


def _passes(blanks: Iterable[Blank]) -> list[list[Blank]]:
    """Blanks share a pass, and so their context, if they are neither too near nor too far."""
    passes: list[list[Blank]] = []
    first_open = 0
    for blank in sorted(blanks):
        while (
            first_open < len(passes) and blank.end - passes[first_open][0].start > _LONGEST_PASSAGE
        ):
            first_open += 1
        fitting = (
            own for own in passes[first_open:] if APART <= blank.start - own[-1].end <= 2 * CONTEXT
        )
        if own := min(fitting, key=lambda own: -own[-1].end, default=None):
            own.append(blank)
        else:
            passes.append([blank])
    return passes


@functools.lru_cache(2)
def load(lm: Path) -> MaskedModel:
    return MaskedModel(lm)
