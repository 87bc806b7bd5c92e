"""Sentences as the network reads them: word pieces, with each word's capitals beside them."""

import functools
import re
import unicodedata
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from detectors.rule import PLACEHOLDER
from ngramdb.text.english import fold

START, END, UNKNOWN, ANY_WORD = "[CLS]", "[SEP]", "[UNK]", "[MASK]"
CASES = 4
"""Lower case, a capital, all capitals, and any other mixture."""
USUAL_PIECES = 112
"""Sentences are read together up to this length, so that each is seen beside its neighbours."""
MOST_PIECES = 512

_MOST_PIECES_IN_A_WORD = 4
_LONGEST_WORD = 40
_PARTS = re.compile(r"[^\W_]+|\S")


class Labels(NamedTuple):
    """Either the answers for each word of a sentence, or all that the tagger can give."""

    operations: list[str]
    insertions: list[str]
    """What is missing before the word."""
    tags: list[str]
    """The Penn tag that the word should have, once it is right."""


class Row(NamedTuple):
    """One input of the network. The end of each sentence counts as one more word."""

    pieces: list[int]
    cases: list[int]
    firsts: list[int]
    """The place of each word's first piece, and in `lasts` of its last."""
    lasts: list[int]


class PieceReader:
    def __init__(self, vocabulary: Sequence[str]) -> None:
        self._numbers = {piece: number for number, piece in enumerate(vocabulary)}
        self._word = functools.lru_cache(1 << 16)(self._read_word)

    def row(self, sentences: Sequence[Sequence[str]]) -> Row:
        row = Row([self._numbers[START]], [0], [], [])
        end = [self._numbers[END]], 0
        for sentence in sentences:
            words = [*map(self._word, sentence), end]
            if sum(len(pieces) for pieces, _ in words) >= MOST_PIECES:
                words = [(pieces[:1], case) for pieces, case in words]
            for pieces, case in words:
                row.firsts.append(len(row.pieces))
                row.pieces.extend(pieces)
                row.cases.extend([case] * len(pieces))
                row.lasts.append(len(row.pieces) - 1)
        return row

    def runs(self, sentences: Sequence[Sequence[str]], limit: int) -> Iterator[range]:
        """Consecutive sentences that have at most `limit` pieces together, or else one alone."""
        first = pieces = 0
        for index, sentence in enumerate(sentences):
            own = sum(len(self._word(token)[0]) for token in sentence) + 1
            if pieces and pieces + own > limit:
                yield range(first, index)
                first, pieces = index, 0
            pieces += own
        if pieces:
            yield range(first, len(sentences))

    def _read_word(self, token: str) -> tuple[list[int], int]:
        form = unicodedata.normalize("NFD", fold(token[:_LONGEST_WORD]))
        form = "".join(letter for letter in form if not unicodedata.combining(letter))
        if PLACEHOLDER in token:
            form = ANY_WORD
        parts = [form] if form in self._numbers else _PARTS.findall(form)
        pieces = [piece for part in parts for piece in self._longest_first(part)]
        if len(pieces) > _MOST_PIECES_IN_A_WORD:  # The ending matters most for grammar.
            pieces = pieces[: _MOST_PIECES_IN_A_WORD - 1] + pieces[-1:]
        return pieces or [self._numbers[UNKNOWN]], _case_of(token)

    def _longest_first(self, part: str) -> list[int]:
        pieces: list[int] = []
        while part:
            prefix = "##" if pieces else ""
            size = next(
                (n for n in range(len(part), 0, -1) if prefix + part[:n] in self._numbers), 0
            )
            if not size:
                return [self._numbers[UNKNOWN]]
            pieces.append(self._numbers[prefix + part[:size]])
            part = part[size:]
        return pieces


def _case_of(token: str) -> int:
    if token == token.lower():
        return 0
    if token[1:] == token[1:].lower():
        return 1
    return 2 if token.isupper() else 3
