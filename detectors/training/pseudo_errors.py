"""One generator of pseudo-errors, for any language.

A source of errors names the places where a correct sentence could go wrong, and how likely each
mistake is there. It is either a rule (any function that yields `Slot`s) or a table of
`Confusions`. `corrupt` draws from those chances and records how to undo what it did.
"""

import random
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

Words = tuple[str, ...]


class Edit(NamedTuple):
    """`correction` should stand in place of tokens `start` to `end`. Either may be empty."""

    start: int
    end: int
    correction: Words
    kind: str = ""


class Annotated(NamedTuple):
    """A sentence as it was written, and the edits that mend it: in order, never overlapping."""

    tokens: Words
    edits: tuple[Edit, ...] = ()

    @property
    def corrected(self) -> Words:
        tokens = list(self.tokens)
        for edit in reversed(self.edits):
            tokens[edit.start : edit.end] = edit.correction
        return tuple(tokens)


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
    made = [(slot, mistake) for slot, mistake in drawn if mistake is not None]
    written: list[str] = []
    edits: list[Edit] = []
    copied = 0
    for slot, mistake in sorted(made, key=lambda pair: pair[0].start):
        if edits and slot.start <= copied:
            continue
        written += tokens[copied : slot.start]
        correction = tuple(tokens[slot.start : slot.end])
        edits.append(Edit(len(written), len(written) + len(mistake), correction, slot.kind))
        written += mistake
        copied = slot.end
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

    @classmethod
    def from_counts(
        cls,
        mistakes: Mapping[tuple[Words, Words], float],
        occurrences: Mapping[Words, float],
        kind: str = "",
    ) -> "Confusions":
        """Divide the count of each (correct, written) pair by that of the correct words."""
        chances: dict[Words, dict[Words, float]] = {}
        for (correct, written), count in mistakes.items():
            if occurrences.get(correct):
                chances.setdefault(correct, {})[written] = count / occurrences[correct]
        return cls(chances, kind)

    @classmethod
    def observed(cls, sentences: Sequence[Annotated], kind: str | None = None) -> "Confusions":
        """The relative frequencies in annotated text, of one kind of edit or of all.

        Every gap before a token counts as a place for an extra word.
        """
        mistakes = Counter(
            (edit.correction, sentence.tokens[edit.start : edit.end])
            for sentence in sentences
            for edit in sentence.edits
            if kind in (None, edit.kind)
        )
        lengths = {len(correct) for correct, _ in mistakes}
        occurrences = Counter(
            tokens[start : start + length]
            for tokens in (sentence.corrected for sentence in sentences)
            for length in lengths
            for start in range(len(tokens) - max(length, 1) + 1)
        )
        return cls.from_counts(mistakes, occurrences, kind or "")

    def slots(
        self, tokens: Sequence[str], allowed: Callable[[int, int], bool] | None = None
    ) -> Iterator[Slot]:
        """Where the table applies. `allowed(start, end)` may rule places out, gaps included."""
        lengths = sorted({len(correct) for correct in self.chances})
        for start in range(len(tokens)):
            for end in (start + length for length in lengths if start + length <= len(tokens)):
                mistakes = self.chances.get(tuple(tokens[start:end]))
                if mistakes and (allowed is None or allowed(start, end)):
                    yield Slot(start, end, mistakes, self.kind)
