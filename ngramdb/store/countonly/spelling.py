"""How an imported release may have written a phrase of our English tokens.

A release's rows are stored as they came, so that each keeps its own count. It is the question
that is translated: a phrase's count is the sum over its spellings.
"""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple, TypeVar

from ngramdb.text.english.words import CLITICS, FUSED

Other = TypeVar("Other")

NEGATION = "n't"
CLITIC = "|".join(sorted(CLITICS))
HYPHENATED = r"[a-z]+(?:-[a-z]+)+"
JOINED = rf"[a-z]+(?:{CLITIC})|{'|'.join(sorted(FUSED))}"

_FULL_FORMS = {"ca": "can", "wo": "will", "sha": "shall"}
_SPLIT = "|".join(sorted(f"{word[:3]} {word[3:]}" for word in FUSED))
_SIGN = re.compile(f"(?:'|-|{_SPLIT}).*")
_is_hyphenated = re.compile(r"\w+(?:-\w+)+").fullmatch
_is_joined = re.compile(rf"\S+ (?:{CLITIC})|{_SPLIT}").fullmatch


class Habits(NamedTuple):
    """Where a release's tokens differ from ours."""

    joins_clitics: bool = False
    """It has `baker's` and `gonna`, which are two tokens each for us."""
    splits_hyphens: bool = False
    """It has `well - known`."""
    spells_out_negation: bool = False
    """It counts `won't` as `will not`."""

    def affected(self, lines: str) -> Iterator[tuple[int, list[str]]]:
        """The numbers and tokens of the phrases, one a line, that may have other spellings."""
        number = counted = 0
        for found in _SIGN.finditer(lines):
            number += lines.count("\n", counted, found.start())
            counted = found.start()
            yield number, lines[lines.rfind("\n", 0, counted) + 1 : found.end()].split(" ")

    def spellings(self, tokens: Sequence[str | Other]) -> Iterator[tuple[str | Other, ...]]:
        """Every way to write a phrase, our own first. What is not a word passes through.

        >>> [" ".join(way) for way in Habits(True, False, True).spellings(["do", "n't", "go"])]
        ["do n't go", 'do not go', "don't go"]
        """
        if not tokens:
            yield ()
        for start, used in self._openings(*tokens[:2]) if tokens else ():
            for rest in self.spellings(tokens[used:]):
                yield *start, *rest

    def _openings(
        self, first: str | Other, second: str | Other = ""
    ) -> Iterator[tuple[Sequence[str | Other], int]]:
        """The ways to begin, and how many of our tokens each one covers."""
        yield [first], 1
        if self.splits_hyphens and isinstance(first, str) and _is_hyphenated(first):
            yield re.split("(-)", first), 1
        if self.spells_out_negation and first == NEGATION:
            yield ["not"], 1
        if not (isinstance(first, str) and isinstance(second, str) and second):
            return
        # A release that spells out negation has counted `cannot` as `can not` already.
        counted = self.spells_out_negation and second == "not"
        if self.joins_clitics and _is_joined(f"{first} {second}") and not counted:
            yield [first + second], 2
        if self.spells_out_negation and second == NEGATION and first in _FULL_FORMS:
            yield [_FULL_FORMS[first], "not"], 2
