"""One generator of pseudo-errors, for any language.

A source of errors names the places where a correct sentence could go wrong, and how likely each
mistake is there. It is either a rule (any function that yields `Slot`s) or a table of
`Confusions`. `corrupt` draws from those chances and records how to undo what it did.
"""

import random
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from detectors.edits.annotation import Annotated, Edit, Words


class Slot(NamedTuple):
    """Tokens `start` to `end` of a correct sentence, and the chance of each mistake there."""

    start: int
    end: int
    mistakes: Mapping[Words, float]
    kind: str = ""


def corrupt(
    tokens: Sequence[str], slots: Iterable[Slot], rng: random.Random, rate: float = 1.0
) -> Annotated:
    """Make mistakes in a correct sentence. `rate` multiplies every chance.

    Mistakes never overlap or touch, so each edit can be judged apart from the others.
    """
    drawn = [(slot, _draw(slot.mistakes, rng, rate)) for slot in slots]
    made = [Edit(s.start, s.end, mistake, s.kind) for s, mistake in drawn if mistake is not None]
    return miswrite(tokens, made, apart=1)


def miswrite(tokens: Sequence[str], mistakes: Iterable[Edit], apart: int = 0) -> Annotated:
    """Put mistakes into a correct sentence, each `apart` tokens or more after the last."""
    written: list[str] = []
    edits: list[Edit] = []
    copied = 0
    for start, end, mistake, kind in sorted(mistakes, key=lambda edit: edit.start):
        if edits and start < copied + apart:
            continue
        written += tokens[copied:start]
        edits.append(Edit(len(written), len(written) + len(mistake), (*tokens[start:end],), kind))
        written += mistake
        copied = end
    return Annotated((*written, *tokens[copied:]), tuple(edits))


def _draw(mistakes: Mapping[Words, float], rng: random.Random, rate: float) -> Words | None:
    if rng.random() >= rate * sum(mistakes.values()):
        return None
    return rng.choices(list(mistakes), list(mistakes.values()))[0]


@dataclass(frozen=True)
class Confusions:
    """P(written | correct), as `chances[correct][written]`. `()` stands for no word.

    The chances under `()` are those of an extra word, at each place where one could stand.
    """

    chances: Mapping[Words, Mapping[Words, float]]
    kind: str = ""

    def slots(self, tokens: Sequence[str]) -> Iterator[Slot]:
        """The single words that the table has mistakes for."""
        for at, token in enumerate(tokens):
            if mistakes := self.chances.get((token,)):
                yield Slot(at, at + 1, mistakes, self.kind)
