"""The paper's four ways to learn a corrector from real errors, pseudo-errors or both."""

import itertools
import math
from collections.abc import Callable, Sequence
from typing import Literal, NamedTuple

import numpy as np

from detectors.japanese.corrector import counting
from detectors.japanese.corrector.features import Features, FeatureSet, Keys, measure_keys
from detectors.japanese.corrector.kernels import Floats
from detectors.japanese.corrector.lattice import Lattice, in_batches
from detectors.japanese.model import Corrector
from detectors.japanese.phrases import Example, phrase_table
from detectors.training.japanese import fitting, mistakes
from detectors.training.pseudo_errors import Confusions
from ngramdb.errors import InputError
from ngramdb.lm import LanguageModel

Setting = Literal["TRG", "SRC", "ALL", "AUG"]
"""Real errors only, pseudo-errors only, both as one, and both by feature augmentation."""

Report = Callable[[str, int, int], None]


class Recipe(NamedTuple):
    features: FeatureSet
    variance: float = 0.3
    """Of the prior on each weight."""
    oversampling: float = 1.0
    """Errors are what the model learns from, so this many times more of them are made. Each
    edit's odds are raised to match during training, which keeps probabilities true."""
    borrowed_errors: int = 0
    """The real errors' frequencies are smoothed with this many of the typical ones."""
    spares_topics: bool = False
    """Whether は and が are seldom swapped where either would do."""
    least_count: int = 2
    """A feature of the pseudo-errors must be on this many correct paths."""
    least_weight: float = 0.02
    """Smaller weights are dropped from the finished model."""


# Chosen on held-out pseudo-errors and on learners' sentences: `python -m benchmarks.particles`.
RECIPES = {
    "default": Recipe(
        FeatureSet(clauses=True, counts=True, network=True),
        variance=0.05,
        oversampling=2.0,
        borrowed_errors=300,
        spares_topics=True,
    ),
    "paper": Recipe(FeatureSet()),
}
ITERATIONS = 100


class _Extracted(NamedTuple):
    lattice: Lattice
    features: Features
    options: Floats
    links: Floats
    is_real: bool


class Training:
    """Real errors and pseudo-errors as lattices, ready to be fitted in any setting.

    `correct` is spoilt as `real` is or, without real errors, as the paper's learners wrote.
    The prior is centred on the weights of `base`, so they stand where the data says nothing.
    """

    def __init__(
        self,
        real: Sequence[Example],
        correct: Sequence[Example],
        lm: LanguageModel,
        recipe: Recipe,
        *,
        base: Corrector | None = None,
        error_rate: float = 1.0,
        seed: int = 0,
        report: Report = lambda *_: None,
    ) -> None:
        self._recipe, self._base, self._report = recipe, base, report
        sentences = [example.morphemes for example in correct]
        confusions = mistakes.confusions(sentences, real, recipe.borrowed_errors)
        rate = error_rate * recipe.oversampling
        spoilt = mistakes.with_pseudo_errors(
            sentences, confusions, rate, seed, recipe.spares_topics
        )
        pseudo = [new._replace(counts=old.counts) for new, old in zip(spoilt, correct, strict=True)]
        # A mistake that was made once is seldom made again, and widens every lattice.
        is_smoothed = recipe.borrowed_errors and any(example.edits for example in pseudo)
        self._table = phrase_table(pseudo if is_smoothed else [*real, *pseudo])
        if not self._table:
            raise InputError(
                "The training sentences hold no particle error to learn from. Give more text, "
                "a higher --error-rate, or --annotated pairs whose particles differ."
            )
        self._source: list[fitting.Batch] = []
        self._target: list[fitting.Batch] = []
        extracted = self._extract(pseudo, real, lm)
        self._keys = _supported_keys(extracted, recipe.least_count)
        shifts = _shifts(confusions, error_rate, recipe.oversampling)
        while extracted:  # Features take as much memory as designs, so each is let go in turn.
            lattice, features, options, links, is_real = extracted.pop()
            option_offsets, link_offsets = np.zeros(len(options)), np.zeros(len(links))
            if not is_real:
                option_offsets[lattice.option_bounds[:-1]] = [
                    shifts.get(choice.options[0], 0) - math.log(recipe.oversampling)
                    for _, choice in lattice.choices
                ]
            if base:
                known = features.design(lattice, base.keys)
                option_offsets += known.options @ base.weights
                link_offsets += known.links @ base.weights
            design = features.design(lattice, self._keys)
            batch = fitting.Batch(design, options, links, option_offsets, link_offsets)
            (self._target if is_real else self._source).append(batch)

    def fit(self, setting: Setting) -> Corrector:
        domains = {
            "TRG": [self._target],
            "SRC": [self._source],
            "ALL": [self._source + self._target],
            "AUG": [self._source, self._target],
        }[setting]
        steps = itertools.count(1)
        weights = fitting.fit(
            domains,
            self._recipe.variance,
            ITERATIONS,
            lambda: self._report("Fitting", next(steps), ITERATIONS),
            self._floors() if self._recipe.features.counts else None,
        )
        self._report("Fitting", ITERATIONS, ITERATIONS)
        keys = self._keys
        if self._base:
            keys, places = np.unique(np.append(keys, self._base.keys), return_inverse=True)
            weights = np.bincount(places, np.append(weights, self._base.weights)).astype(float)
        corrector = Corrector(self._table, self._recipe.features, keys, weights)
        return corrector.pruned(self._recipe.least_weight)

    def _floors(self) -> Floats:
        """More support in the counts must never speak against an edit."""
        is_count = np.isin(self._keys, measure_keys(counting.MEASURES))
        base = dict(zip(self._base.keys, self._base.weights, strict=True)) if self._base else {}
        floors = np.full(len(self._keys), -np.inf)
        floors[is_count] = [-base.get(key, 0.0) for key in self._keys[is_count]]
        return floors

    def _extract(
        self, pseudo: Sequence[Example], real: Sequence[Example], lm: LanguageModel
    ) -> list[_Extracted]:
        parts = [(batch, False) for batch in in_batches(pseudo)]
        parts += [(batch, True) for batch in in_batches(real)]
        extracted = []
        for done, (examples, is_real) in enumerate(parts, 1):
            lattice = self._recipe.features.lattice(examples, self._table)
            features = Features.extract(lattice, lm, self._recipe.features)
            extracted.append(_Extracted(lattice, features, *lattice.correct_path(), is_real))
            self._report("Building lattices", done, len(parts))
        return extracted


def _supported_keys(extracted: Sequence[_Extracted], least_count: int) -> Keys:
    """The features of correct paths: all of the real ones', and the frequent ones of the rest."""
    seen: list[Keys] = [np.empty(0, np.int64)]
    certain: list[Keys] = []
    for _, features, options, links, is_real in extracted:
        (certain if is_real else seen).append(features.binary_keys(options, links))
        certain.append(features.measure_keys())
    candidates, counts = np.unique(np.concatenate(seen), return_counts=True)
    return np.unique(np.concatenate([candidates[counts >= least_count], *certain]))


def _shifts(confusions: Confusions, error_rate: float, oversampling: float) -> dict[str, float]:
    """The log of how much less often oversampling leaves each particle as it was."""
    shifts = {}
    for correct, chances in confusions.chances.items():
        spoilt = error_rate * sum(chances.values())
        usual, oversampled = (max(1 - spoilt * times, 0.01) for times in (1, oversampling))
        shifts["".join(correct)] = math.log(oversampled / usual)
    return shifts
