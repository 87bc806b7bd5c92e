"""How far a score would move with another sample of sentences."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from detectors.evaluation.scores import Score
from ngramdb.errors import InputError

MEASURES = ("precision", "recall", "f1", "f05")
COVERAGE = 0.95
SAMPLES = 1000
MOST_SAMPLES = 100_000


class Interval(NamedTuple):
    low: float
    high: float


class Difference(NamedTuple):
    """One system's F0.5 less another's."""

    f05: float
    interval: Interval
    p: float
    """Two-sided: how often a resampled difference strays this far from the observed one."""


def intervals(
    by_sentence: Sequence[Score], samples: int = SAMPLES, seed: int = 0
) -> dict[str, Interval]:
    """The 95% percentile bootstrap interval of each measure."""
    scores = _resample(by_sentence, samples, seed)
    return {name: _interval([getattr(score, name) for score in scores]) for name in MEASURES}


def paired_test(
    one: Sequence[Score], other: Sequence[Score], samples: int = SAMPLES, seed: int = 0
) -> Difference:
    """The paired bootstrap, in which both systems are scored on the same resampled sentences."""
    if len(one) != len(other):
        raise InputError("A paired test needs both systems' scores on the same sentences.")
    pairs = zip(_resample(one, samples, seed), _resample(other, samples, seed), strict=True)
    differences = [first.f05 - second.f05 for first, second in pairs]
    observed = type(one[0]).sum(one).f05 - type(other[0]).sum(other).f05
    as_far = sum(abs(difference - observed) >= abs(observed) for difference in differences)
    return Difference(observed, _interval(differences), (as_far + 1) / (samples + 1))


def _resample(by_sentence: Sequence[Score], samples: int, seed: int) -> list[Score]:
    if not by_sentence or not 1 <= samples <= MOST_SAMPLES:
        raise InputError(f"Give at least one sentence, and from 1 to {MOST_SAMPLES:,} samples.")
    counts = np.array([score.counts for score in by_sentence])
    random = np.random.default_rng(seed)
    draws = (random.integers(len(counts), size=len(counts)) for _ in range(samples))
    return [type(by_sentence[0])(*counts[drawn].sum(axis=0).tolist()) for drawn in draws]


def _interval(values: Sequence[float]) -> Interval:
    tail = (1 - COVERAGE) / 2
    return Interval(*np.quantile(values, [tail, 1 - tail]).tolist())
