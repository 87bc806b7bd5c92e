"""Real-valued features: what the language model thinks of each option, from several angles.

The paper gives the trigram probability one weight. But it deserves less trust between は and が
than between を and に, and more where it rests on phrases that were seen. A model that reads no
counts also asks it about a predicate that stands further on, as though that followed at once.
"""

import functools
import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from detectors.japanese.corrector.clauses import Predicate
from detectors.japanese.phrases import NOTHING, Choice
from ngramdb.lm import LanguageModel
from ngramdb.text.japanese import inflections

_ANGLES = (
    "in place",
    "after the noun",
    "before the predicate",
    "between noun and predicate",
    "seen with the word before",
    "seen with the word after",
    "seen with both",
)
EDITS = ("insertion", "deletion", "topic", "case", "case at a distance")
MEASURES = tuple(f"{edit}: {angle}" for edit in EDITS for angle in _ANGLES)


class Measurer:
    """Gathers the measures of a lattice's open choices, in order."""

    def __init__(self, lm: LanguageModel, across_gaps: bool) -> None:
        self._lm, self._across_gaps = lm.kenlm, across_gaps
        self._frames: dict[tuple[str, tuple[str, ...]], float] = {}
        self._views: list[float] = []
        self._edits: list[int] = []
        self._written: list[int] = []

    def add(self, forms: Sequence[str], choice: Choice, predicate: Predicate) -> None:
        before = forms[max(choice.start - 2, 0) : choice.start]
        left, right = " ".join(before), " ".join(forms[choice.end : choice.end + 2])
        noun = before[-1] if before else ""
        verbs = _spellings(forms, predicate) if self._across_gaps else ()
        is_far = predicate.start > choice.end
        self._written += [len(self._edits)] * len(choice.options)
        for option in choice.options:
            scored = list(self._lm.full_scores(f"{left} {option} {right}", False, True))
            own, onward = scored[len(before)], scored[len(before) + bool(option)]
            self._views += (
                sum([score for score, _, _ in scored[len(before) : -1]]),
                own[0] if option else 0,
                self._frame(option, verbs) if option else 0,
                self._frame(f"{noun} {option}", verbs),
                own[1] > 1,
                onward[1] > 1,
                onward[1] > 1 + bool(option),
            )
            self._edits.append(_edit(choice.options[0], option, is_far))

    @property
    def edits(self) -> list[int]:
        return self._edits

    def measures(self) -> NDArray[np.float64]:
        """A row of MEASURES for each option: how far it does better than what was written."""
        views = np.reshape(self._views, (-1, len(_ANGLES)))
        measures = np.zeros((len(views), len(EDITS), len(_ANGLES)))
        measures[np.arange(len(views)), self._edits] = views - views[self._written]
        return measures.reshape(len(views), len(MEASURES))

    def _frame(self, lead: str, verbs: tuple[str, ...]) -> float:
        """The log probability of some words and then any of `verbs`."""
        if not verbs:
            return 0.0
        if (lead, verbs) not in self._frames:
            total = sum([10 ** self._lm.score(f"{lead} {verb}", False, False) for verb in verbs])
            self._frames[lead, verbs] = math.log10(total)
        return self._frames[lead, verbs]


def _edit(written: str, option: str, is_far: bool) -> int:
    """Its place in EDITS."""
    if NOTHING in (written, option):
        return 0 if written == NOTHING else 1
    return 2 if "は" in (written, option) else 3 + is_far


def _spellings(forms: Sequence[str], predicate: Predicate) -> tuple[str, ...]:
    """The predicate in each inflection that takes the same particles."""
    if predicate.inflects and not predicate.voice:
        return _paradigm(predicate.lemma)
    words = forms[predicate.start : min(predicate.end, predicate.start + 2)]
    return (" ".join(words),) if words else ()


@functools.lru_cache(maxsize=1 << 14)
def _paradigm(lemma: str) -> tuple[str, ...]:
    # The stems in -a also lead to the passive and the causative, and the rest are colloquial.
    return tuple(
        form
        for form in sorted(inflections(lemma))
        if form == lemma or form[-1] not in "かがさたなばまらわゃゅぅ"
    )
