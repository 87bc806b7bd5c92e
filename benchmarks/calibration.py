"""Fit the constants of detectors/learning/calibration.py: python -m benchmarks.calibration --db DIR

An edit counts as right if any annotator of a development set made it.
"""

import argparse
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from scipy import sparse

import ngramdb
from detectors.formats import m2
from detectors.learning import annotations, maxent, model
from detectors.learning.calibration import EVEN_ODDS, SLOPE
from detectors.learning.contrasts import longest_window
from detectors.learning.features import describe
from detectors.learning.judge import is_right
from detectors.learning.proposals import propose
from ngramdb.counts import Counts

SETS = Path(__file__).parent.parent.parent / "shared/eval/en"
DEVELOPMENT = ("conll2013.m2", "jfleg.m2")
LEAST_SCORE = -1.5
"""Scores far under any threshold must not bend the line."""


def judged(path: Path, counts: Counts, fitted: model.Model) -> Iterator[tuple[str, float, bool]]:
    """The best edit at each site: its kind, its score before calibration, and its truth."""
    gold = [sentence for sentence in m2.read(path) if sentence.tokens]
    readings = [annotations.from_m2([sentence]) for sentence in gold]
    document = annotations.parsed([each[0] for each in readings])
    window = longest_window(counts)
    for group in describe(document, propose(document, fitted.network), counts, [window]):
        score, best = max(
            ((fitted.judge.score(each, window), each.proposal) for each in group),
            key=lambda pair: pair[0],
        )
        right = any(is_right(best, each) for each in readings[best.site.anchor.sentence.index])
        yield best.operation, score / SLOPE + EVEN_ODDS[best.operation], right


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--db", required=True, type=Path)
    parser.add_argument("--model", type=Path)
    options = parser.parse_args()
    with ngramdb.open(options.db) as database:
        fitted = model.load(options.model)
        cases = [case for name in DEVELOPMENT for case in judged(SETS / name, database, fitted)]
    cases = [case for case in cases if case[1] > LEAST_SCORE]
    rows = [[score, *(kind == each for each in EVEN_ODDS)] for kind, score, _ in cases]
    slope, *biases = maxent.fit_choices(
        sparse.csr_array(np.array(rows, dtype=np.float32)),
        range(len(cases)),
        [right for *_, right in cases],
        np.full(1 + len(EVEN_ODDS), 4.0),
    )
    print(f"SLOPE = {slope:.2f}")
    for kind, bias in zip(EVEN_ODDS, biases, strict=True):
        print(f'    "{kind}": {-bias / slope:.1f},')


if __name__ == "__main__":
    main()
