"""The best set of edits that are right together.

The sure edits are made, and their sentences are read again. So an edit that another has made
needless is gone, and one that follows from another is found.
"""

import itertools
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from detectors.scoring.proposal import Proposal

READINGS = 3
SURE = 0.45
"""An edit that is at least this likely is made before its neighbours are judged again."""
LEAST_CHANCE = 0.05
"""Under every threshold. Weaker edits are not worth explaining."""
LEAST_REREAD = 0.2
"""A neighbour that is less likely than this is not judged again."""
RIVAL_SHARE = 0.25
"""Another repair is offered too if it is at least this likely, as a share of the best."""
LEAST_HEARD = LEAST_CHANCE * RIVAL_SHARE


class Verdict(NamedTuple):
    proposal: Proposal
    chance: float
    reach: Collection[int]
    """The tokens that the edit depends on, its own included."""
    forms: tuple[str, ...]
    """The sentence as it stood when the edit was judged."""
    spreads: bool = True
    """Whether it may make other words wrong, as a noun's number does its verb."""


@dataclass
class Choice:
    """An edit, with its place among the tokens as they were written."""

    start: int
    end: int
    replacement: tuple[str, ...]
    verdict: Verdict
    confidence: float
    rivals: list["Choice"] = field(default_factory=list)
    """Repairs that it displaced, likeliest first."""

    @property
    def edit(self) -> tuple[int, int, tuple[str, ...]]:
        return self.start, self.end, self.replacement


Read = Callable[[Mapping[int, Sequence[Choice]]], Iterable[Verdict]]
"""Judges the edits of the sentences that are given, after making each one's choices in order."""


def choose(sentences: int, read: Read) -> dict[int, list[Choice]]:
    """The choices in each sentence, in order."""
    chosen: dict[int, list[Choice]] = {index: [] for index in range(sentences)}
    first_chances: dict[object, float] = {}
    unsettled = list(chosen)
    for reading in range(READINGS):
        verdicts = defaultdict(list)
        for verdict in read({index: chosen[index] for index in unsettled}) if unsettled else ():
            if verdict.chance >= LEAST_HEARD:
                verdicts[verdict.proposal.sentence].append(verdict)
        unsettled = []
        for index, own in verdicts.items():
            made = chosen[index]
            options = [option for verdict in own if (option := _placed(verdict, made))]
            for option in options:
                before = first_chances.setdefault(
                    (index, option.edit), 0 if made else option.confidence
                )
                _limit(option, before, made)
            fitting = _compatible(options)
            sure = [choice for choice in fitting if choice.confidence >= SURE]
            if reading + 1 < READINGS and any(_unsettles(choice, options) for choice in sure):
                unsettled.append(index)
                fitting = sure
            chosen[index] = sorted([*made, *fitting], key=lambda choice: choice.edit[:2])
    return {index: _with_halves_joined(choices) for index, choices in chosen.items()}


def _with_halves_joined(choices: Iterable[Choice]) -> list[Choice]:
    """`to swim` becomes `swimming` in one edit, though its halves may have been chosen apart."""
    joined: list[Choice] = []
    for choice in choices:
        if joined and (last := joined[-1]).end == choice.start:
            edit = (last.start, choice.end, last.replacement + choice.replacement)
            whole = next((each for each in last.rivals + choice.rivals if each.edit == edit), None)
            weaker = min(last.confidence, choice.confidence)
            if whole and (confidence := max(whole.confidence, weaker)) >= SURE:
                joined[-1] = replace(whole, confidence=confidence)
                continue
        joined.append(choice)
    return joined


def _placed(verdict: Verdict, made: Sequence[Choice]) -> Choice | None:
    """None if the edit would change what an earlier one has changed."""
    start, end, shift = verdict.proposal.start, verdict.proposal.end, 0
    for first, last, replacement in (choice.edit for choice in made):
        low, high = first + shift, first + shift + len(replacement)
        if (start < high and low < end) or (
            low == high and start <= low <= end and (start == end or start < low < end)
        ):
            return None
        if first == last and start == end and low <= start <= high:
            return None  # Two insertions at one place have no order.
        if high <= start:
            shift += len(replacement) - (last - first)
    return Choice(start - shift, end - shift, verdict.proposal.replacement, verdict, verdict.chance)


def _limit(option: Choice, before: float, made: Sequence[Choice]) -> None:
    """An edit that only follows from others is no surer than the likeliest of those."""
    if made:
        nearest = min(made, key=lambda choice: abs(choice.start - option.start))
        option.confidence = min(option.confidence, max(before, nearest.confidence))


def _compatible(options: Iterable[Choice]) -> list[Choice]:
    """Likeliest first, each edit that neither depends on a better one nor bears on it."""
    kept: list[Choice] = []
    for option in sorted(options, key=lambda option: -option.confidence):
        better = next((other for other in kept if _interfere(option.verdict, other.verdict)), None)
        if better is None and option.confidence >= LEAST_CHANCE:
            kept.append(option)
        elif better and option.confidence >= RIVAL_SHARE * better.confidence:
            better.rivals.append(option)
    return kept


def _unsettles(sure: Choice, options: Iterable[Choice]) -> bool:
    """Whether a second reading could tell more. Another repair of the same words needs none."""
    return sure.verdict.spreads or any(
        other.confidence >= LEAST_REREAD
        and other.edit[:2] != sure.edit[:2]
        and _interfere(sure.verdict, other.verdict)
        for other in options
    )


def _interfere(one: Verdict, other: Verdict) -> bool:
    return any(
        at in second.reach
        for first, second in itertools.permutations((one, other))
        for at in first.proposal.tokens
    )
