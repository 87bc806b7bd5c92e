"""What each part of the English checker is worth.

python -m benchmarks.english.ablation --db DIR --work DIR

`--work` is the folder of `scripts.english_model`, which holds the judge's training cases. For each
row the judge is fitted again without the part, with fewer and coarser trees than the shipped one.
"""

import argparse
import pickle
from collections.abc import Collection
from dataclasses import replace
from pathlib import Path

import numpy as np

from benchmarks.english.accuracy import PAGE, ROOT, markdown_table, write_in_place
from benchmarks.english.accuracy_runs import Runs, checker_with
from detectors.english import model
from detectors.english.proposers import PROPOSERS
from detectors.evaluation import Score, System, source_text
from detectors.scoring.counting import FEATURES
from detectors.training.fitting import Cases
from ngramdb.runtime.terminal import warn

SETS = ("conll2013.m2", "jfleg.m2")
THRESHOLDS = np.arange(0.15, 0.6, 0.05).tolist()
COUNT_CUES = (
    *FEATURES,
    *("for: frame", "for: fit", "for: MI", "against: written MI", "for: with its time"),
    *("for: slip and rate", "against: rank", "against: rate", "for: usual capitals"),
    *("for: capitals suit", "for: subject's usual", "for: used alike"),
    *("verb use", "countable", "often plural", "progressive use"),
    "for: as one word",
)
TAGGER_CUES = (
    "for: tagger",
    "for: suspicion",
    "for: misspelt",
    "tagger ",
    "right tag",
    "verbal by",
    "errors ",
)


def without_proposer(cases: Cases, name: str) -> tuple[Cases, tuple[str, ...]]:
    """The cases that others proposed too, and the cues that only this proposer gives."""
    rows, names = cases.examples.matrix()
    by = {each: rows[:, [names.index(f"by {each}")]].toarray()[:, 0] > 0 for each in PROPOSERS}
    by_others = np.any([by[each] for each in by if each != name], axis=0)
    elsewhere = set(rows[np.flatnonzero(~by[name])].indices.tolist())
    own = tuple(cue for column, cue in enumerate(names) if column not in elsewhere)
    return replace(cases, weights=(by_others * cases.weights).tolist()), own


def marks(runs: Runs, cases: Cases, cues: tuple[str, ...], off: Collection[str]) -> list[float]:
    """F0.5 on each set and on both, at the threshold that is best for both."""
    judge = cases.fit(without=cues, num_iterations=150, learning_rate=0.15)
    checker = checker_with(runs.counts, replace(model.load(None), judge=judge), off)
    systems = [
        System.from_findings(each, checker.candidates(source_text(each), tokenized=True))
        for each in map(runs.reference, SETS)
    ]
    scores = [[each.above(least).compare().total for each in systems] for least in THRESHOLDS]
    best = max(scores, key=lambda row: Score.sum(row).f05)
    return [score.f05 for score in (*best, Score.sum(best))]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--db", required=True, type=Path)
    parser.add_argument("--work", required=True, type=Path)
    parser.add_argument("--eval", type=Path, default=ROOT.parent / "shared/eval")
    parser.add_argument("--write", action="store_true", help="update docs/accuracy.md")
    options = parser.parse_args()
    runs = Runs(options.db, options.eval, None)
    cases = pickle.loads((options.work / "cases.pickle").read_bytes())
    conditions = {"Nothing": (cases, (), ()), "The counts": (cases, COUNT_CUES, ())}
    for name in reversed(PROPOSERS):
        fewer, own = without_proposer(cases, name)
        title = "The tagger" if name == "tagger" else f"The proposer `{name}`"
        conditions[title] = (fewer, own + TAGGER_CUES * (name == "tagger"), (name,))
    rows = []
    for title, condition in conditions.items():
        rows.append([title, *marks(runs, *condition)])
        warn(str(rows[-1]))
    table = markdown_table(["Taken out", "CoNLL-2013", "JFLEG", "Both"], rows)
    print(table)
    if options.write:
        write_in_place(PAGE, "ablation", table)


if __name__ == "__main__":
    main()
