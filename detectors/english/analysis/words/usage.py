"""How the corpus uses a word. Each measure is a ratio, so it holds for a corpus of any size."""

import functools
import math
from collections.abc import Iterable
from itertools import product
from typing import NamedTuple

import numpy as np

from detectors.english.analysis.words import morphology
from detectors.english.lexicon import probes
from ngramdb.counts import Counts

_CACHED_WORDS = 1 << 15
_PRIOR = 2.0
"""Added to both sides of a ratio, so that a handful of hits says little."""


class VerbUse(NamedTuple):
    """Logarithms of ratios, for one verb."""

    verbal: float
    """Its base form after modals and pronouns, against after determiners."""
    progressive: float


class NounUse(NamedTuple):
    """Logarithms of ratios, for one form of a noun."""

    plural: float
    """Before plural verbs, against before singular ones."""
    countable: float
    """Its share of uses after `a`."""
    commoner: float
    """Its other number against itself."""


def log_ratio(first: float, second: float) -> float:
    return math.log((first + _PRIOR) / (second + _PRIOR))


def total(counts: Counts, *places: Iterable[str]) -> int:
    """The occurrences of every phrase with one word from each place. Pruned ones add nothing."""
    return int(np.maximum(counts.occurrences(list(product(*places))), 0).sum())


def verb_forms(base: str) -> list[str]:
    return list(dict.fromkeys(forms[0] for forms in morphology.paradigm(base).values()))


def noun_forms(form: str) -> list[str]:
    other = morphology.other_number(form)
    return [form, other] if other else [form]


class Usage:
    def __init__(self, counts: Counts) -> None:
        self.counts = counts
        remember = functools.lru_cache(_CACHED_WORDS)
        self.frequency = remember(self._frequency)
        self.verb = remember(self._verb)
        self.noun = remember(self._noun)
        self.frames = remember(self._frames)

    def likeness(self, base: str, other: str) -> float:
        """From 0 to 1: how far the same words follow two verbs."""
        return float(self.frames(base) @ self.frames(other))

    def _total(self, *places: Iterable[str]) -> int:
        return total(self.counts, *places)

    def _frequency(self, form: str) -> int:
        return self._total([form])

    def _verb(self, base: str) -> VerbUse:
        forms = morphology.paradigm(base)
        inflected = {*forms["VBD"], *forms["VBN"], *forms["VBG"]}
        after_modal = self._total(probes.BEFORE_VERBS, [base])
        # The base form may be a noun, so its verbal uses are estimated from those after modals.
        uses = self._total(inflected) + 3 * after_modal + 20 * _PRIOR
        return VerbUse(
            log_ratio(after_modal, self._total(probes.BEFORE_NOUNS, [base])),
            log_ratio(self._total(probes.BE, forms["VBG"]), uses),
        )

    def _noun(self, form: str) -> NounUse:
        other = morphology.other_number(form)
        return NounUse(
            log_ratio(
                self._total([form], probes.PLURAL_VERBS), self._total([form], probes.SINGULAR_VERBS)
            ),
            log_ratio(self._total(("a", "an"), [form]), self.frequency(form) + 20 * _PRIOR),
            log_ratio(self.frequency(other) if other else 0, self.frequency(form)),
        )

    def _frames(self, base: str) -> np.ndarray:
        forms = verb_forms(base)
        found = self.counts.occurrences(list(product(forms, probes.FRAMES)))
        frames = np.maximum(found, 0).reshape(len(forms), -1).sum(axis=0)
        return np.sqrt(frames / max(frames.sum(), 1))
