"""Making confidence mean precision: one slope, and an offset for each rule and each kind.

This and the thresholds are all that the development sets decide.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np
from scipy.optimize import minimize
from scipy.special import expit, logit

from benchmarks.english.accuracy_runs import checker_with, outcomes, remember_analyses
from detectors import Checker
from detectors.english.explaining import KindedFinding
from detectors.english.model import Model
from detectors.evaluation import System, read_reference, source_text
from detectors.scoring.judge import Tree
from ngramdb.counts import Counts

SETS = ("conll2013.m2", "jfleg.m2")
LEAST_CONFIDENCE = (0.1, 0.25, 0.3)
"""The findings that each round fits. The fit is repeated, because confidence decides which edits
are made before the others are judged."""
OFFSET_VARIANCE = 0.03
SHARE_ALONE = 0.5
"""The sets are long and full of errors, so a sentence that is checked alone gets only this share of
an offset. Such sentences then raise a fifth fewer false alarms, at a cost of 0.01 in F0.5."""
CAUTION = 0.2
"""Taken from the log-odds with a masked model, which otherwise raises more false alarms."""

Outcome = tuple[tuple[str, str], float, bool]
"""A finding's flags, its confidence, and whether it is right."""


def calibrated(made: Model, counts: Counts, folder: Path) -> Model:
    remember_analyses(made.tagger)
    for least in LEAST_CONFIDENCE:
        found = _findings(checker_with(counts, made, tells_kinds=True), folder, least)
        made = replace(made, judge=made.judge.rescaled(*_corrections(found)))
    return made


def calibrated_with_masked(made: Model, counts: Counts, folder: Path, lm: Path) -> Model:
    """The slope is the first judge's, so only the offsets move."""
    checker = checker_with(counts, made, lm=lm, tells_kinds=True)
    found = _findings(checker, folder, LEAST_CONFIDENCE[-1])
    slope, shift, moves = _corrections(found, (1, 1))
    return replace(made, masked_judge=made.masked_judge.rescaled(slope, shift - CAUTION, moves))


def _corrections(
    found: Iterable[Outcome], slopes: tuple[float, float] = (0, np.inf)
) -> tuple[float, float, dict[str, Tree]]:
    flags, confidences, right = zip(*found, strict=True)
    names = sorted({name for each in flags for name in each})
    log_odds = logit(np.clip(confidences, 0.001, 0.999))
    marks = [[name in each for name in names] for each in flags]
    rows = np.column_stack([log_odds, np.ones(len(right)), marks])
    slope, shift, *offsets = _logistic_weights(rows, np.array(right), slopes)
    moves: dict[str, Tree] = {
        name: ["tokens around", 0.5, round(offset, 5) * SHARE_ALONE, round(offset, 5)]
        for name, offset in zip(names, offsets, strict=True)
    }
    return slope, shift, moves


def _logistic_weights(
    rows: np.ndarray, right: np.ndarray, slopes: tuple[float, float]
) -> list[float]:
    """All but the first two are drawn towards 0."""
    pull = np.r_[0, 0, np.full(rows.shape[1] - 2, 1 / OFFSET_VARIANCE)]

    def loss(weights: np.ndarray) -> tuple[float, np.ndarray]:
        scores = rows @ weights
        value = (np.logaddexp(0, scores) - right * scores).sum() + pull @ weights**2 / 2
        return value, (expit(scores) - right) @ rows + pull * weights

    bounds = [slopes, *[(None, None)] * (rows.shape[1] - 1)]
    return minimize(loss, np.zeros(rows.shape[1]), jac=True, bounds=bounds).x.tolist()


def _findings(checker: Checker, folder: Path, least: float) -> Iterator[Outcome]:
    for name in SETS:
        reference = read_reference(folder / name)
        findings = checker.candidates(source_text(reference), tokenized=True)
        for finding, right in outcomes(System.from_findings(reference, findings).above(least)):
            assert isinstance(finding, KindedFinding)
            yield (f"rule {finding.rule}", f"kind {finding.kind}"), finding.confidence, right
