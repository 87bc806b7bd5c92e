"""Precision, recall and F of a system's edits, counted as ERRANT's `errant_compare` counts them.

See Bryant, Felice and Briscoe, "Automatic Annotation and Evaluation of Error Types for
Grammatical Error Correction".
"""

import functools
from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple, Self, get_args

from detectors.edits.m2 import UNKNOWN, Edit, Sentence
from ngramdb.errors import InputError

Mode = Literal["correction", "span", "token", "typed"]
"""What must match: span and text, the span, each token, or any overlap with the same category."""

Tier = Literal["operation", "category", "full"]
"""How much of `R:VERB:SVA` names a type: `R`, `VERB:SVA`, or all of it."""

Outcome = Literal["tp", "fp", "fn"]


@dataclass(frozen=True)
class Score:
    """With nothing flagged precision is 1, and with nothing to find recall is 1, as in ERRANT."""

    tp: float = 0
    fp: float = 0
    fn: float = 0

    @classmethod
    def sum(cls, scores: Iterable[Self]) -> Self:
        return cls(*map(sum, zip(*(score.counts for score in scores), strict=True)))

    @property
    def counts(self) -> tuple[float, ...]:
        return tuple(vars(self).values())

    @property
    def precision(self) -> float:
        return self.tp / (self.tp + self.fp) if self.fp else 1.0

    @property
    def recall(self) -> float:
        return self.tp / (self.tp + self.fn) if self.fn else 1.0

    def f(self, beta: float) -> float:
        precision, recall = self.precision, self.recall
        if not precision + recall:
            return 0.0
        return (1 + beta**2) * precision * recall / (beta**2 * precision + recall)

    @property
    def f05(self) -> float:
        return self.f(0.5)

    @property
    def f1(self) -> float:
        return self.f(1)


class ScoredEdit(NamedTuple):
    """One count. The edit is the system's for a false alarm, and otherwise the annotator's."""

    outcome: Outcome
    edit: Edit
    category: str


@dataclass(frozen=True)
class Comparison:
    """A system's verdicts on each sentence, against the annotator who suits it best there."""

    verdicts: Sequence[Sequence[ScoredEdit]]

    @property
    def total(self) -> Score:
        return _count(verdict for sentence in self.verdicts for verdict in sentence)

    @property
    def by_sentence(self) -> list[Score]:
        return [_count(sentence) for sentence in self.verdicts]

    def only(self, categories: Collection[str]) -> "Comparison":
        """The verdicts that make up these rows of `by_type`."""
        return Comparison([[v for v in row if v.category in categories] for row in self.verdicts])

    def by_type(self, tier: Tier = "category") -> dict[str, Score]:
        groups = defaultdict(list)
        for sentence in self.verdicts:
            for verdict in sentence:
                groups[_type_name(verdict, tier)].append(verdict)
        return {name: _count(groups[name]) for name in sorted(groups)}


def compare(
    reference: Sequence[Sentence], edits: Sequence[Sequence[Edit]], mode: Mode = "correction"
) -> Comparison:
    """Judge a system's edits of each sentence.

    Each sentence takes the annotator who gives the best F0.5 over the sentences so far.
    """
    if mode not in get_args(Mode):
        raise InputError(f"Unknown mode {mode!r}. Choose one of: {', '.join(get_args(Mode))}.")
    judge = _judge_overlaps if mode == "typed" else functools.partial(_judge_matches, mode=mode)
    verdicts = []
    so_far = Score()
    for sentence, proposed in zip(reference, edits, strict=True):
        options = [judge(proposed, gold) for gold in sentence.edits.values()]
        totals = [Score.sum([so_far, _count(option)]) for option in options]
        best = max(range(len(options)), key=[_merit(total) for total in totals].__getitem__)
        verdicts.append(options[best])
        so_far = totals[best]
    return Comparison(verdicts)


def _merit(score: Score) -> tuple[float, ...]:
    # ERRANT compares F to four places, so the rounding decides between close annotators.
    return round(score.f05, 4), score.tp, -score.fp, -score.fn


def _count(verdicts: Iterable[ScoredEdit]) -> Score:
    outcomes = [verdict.outcome for verdict in verdicts]
    return Score(outcomes.count("tp"), outcomes.count("fp"), outcomes.count("fn"))


def _type_name(verdict: ScoredEdit, tier: Tier) -> str:
    if tier == "category":
        return verdict.category
    edit = verdict.edit
    return edit.type[0] if tier == "operation" and edit.type != edit.category else edit.type


def _units(edits: Iterable[Edit], mode: Mode) -> Iterator[tuple[Hashable, Edit]]:
    """What is counted for each edit, under the key by which it matches."""
    for edit in edits:
        if mode == "token":
            yield from ((token, edit) for token in _tokens(edit))
        elif mode == "span":
            yield (edit.start, edit.end), edit
        elif edit.type != UNKNOWN:
            yield (edit.start, edit.end, edit.correction), edit


def _tokens(edit: Edit) -> range:
    """The tokens that an edit marks. An insertion marks the one on its right."""
    return range(edit.start, max(edit.end, edit.start + 1))


def _judge_matches(proposed: Sequence[Edit], gold: Sequence[Edit], mode: Mode) -> list[ScoredEdit]:
    made = {(edit.start, edit.end, edit.correction) for edit in proposed}
    gold = [_as_made(edit, made) if edit.alternatives else edit for edit in gold]
    offered, wanted = list(_units(proposed, mode)), list(_units(gold, mode))
    offered_keys, wanted_keys = {key for key, _ in offered}, {key for key, _ in wanted}
    return [
        *(ScoredEdit("tp" if key in offered_keys else "fn", e, e.category) for key, e in wanted),
        *(ScoredEdit("fp", e, e.category) for key, e in offered if key not in wanted_keys),
    ]


def _as_made(edit: Edit, made: Collection[tuple[int, int, str]]) -> Edit:
    """A gold edit with whichever of its alternatives the system chose."""
    chosen = (text for text in edit.corrections if (edit.start, edit.end, text) in made)
    return replace(edit, correction=next(chosen, edit.correction))


def _judge_overlaps(proposed: Sequence[Edit], gold: Sequence[Edit]) -> list[ScoredEdit]:
    """A flag is right only on an error of its own category, as Tanimoto and Ohta count.

    As in their paper, stretches that the annotator could not classify are not judged.
    """
    unclear = [edit for edit in gold if not edit.corrects]
    errors = [(edit, edit.category) for edit in gold if edit.corrects]
    # A finding with no suggestion is an edit of unknown type, yet it knows its category.
    flags = [(edit, (edit.finding or edit).category) for edit in proposed]
    verdicts = []
    for error, kind in errors:
        found = any(kind == other and overlap(error, flag) for flag, other in flags)
        verdicts.append(ScoredEdit("tp" if found else "fn", error, kind))
    for flag, kind in flags:
        excuses = [*unclear, *(error for error, other in errors if kind == other)]
        if not any(overlap(flag, excuse) for excuse in excuses):
            verdicts.append(ScoredEdit("fp", flag, kind))
    return verdicts


def overlap(one: Edit, other: Edit) -> bool:
    these, those = _tokens(one), _tokens(other)
    return these.start < those.stop and those.start < these.stop
