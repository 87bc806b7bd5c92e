"""Fit the MI threshold of the paper's verb-choice detector, for the best F1 on CoNLL-2013.

python -m benchmarks.english.paper_threshold --db DIR
"""

import argparse
from pathlib import Path

import ngramdb
from detectors.english.analysis.document import analyse
from detectors.english.paper.verb_choice import VerbChoice
from detectors.evaluation import System, read_reference, source_text
from detectors.passages import tokenized_passages
from detectors.rule import Context
from ngramdb.text.language import load_language

REFERENCE = Path(__file__).parents[3] / "shared/eval/en/conll2013.m2"
THRESHOLDS = (1e-9, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1.0, 2.0)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--db", required=True, type=Path)
    parser.add_argument("--reference", type=Path, default=REFERENCE)
    options = parser.parse_args()
    reference = read_reference(options.reference)
    [(_, passage)] = tokenized_passages(source_text(reference), load_language("en"))
    document = analyse(passage)
    print("| Least MI | Flags | Precision | Recall | F1 |\n| --: | --: | --: | --: | --: |")
    with ngramdb.open(options.db) as database:
        for threshold in THRESHOLDS:
            findings = list(VerbChoice(Context(database), threshold)(document))
            score = System.from_findings(reference, findings).compare("typed").by_type()["VERB"]
            marks = " | ".join(f"{mark:.3f}" for mark in (score.precision, score.recall, score.f1))
            print(f"| {threshold:g} | {len(findings)} | {marks} |", flush=True)


if __name__ == "__main__":
    main()
