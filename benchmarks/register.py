"""The accuracy of the register rule by sentence, as Markdown tables.

python -m benchmarks.register [--sets DIR] [--db-ja DIR] [--db-en DIR]
"""

import argparse
import bisect
import itertools
from collections.abc import Iterator
from pathlib import Path

import ngramdb
from benchmarks.measuring import print_markdown
from detectors import Checker
from detectors.evaluation import mixing as experiment
from detectors.evaluation.mixing import Score
from detectors.register.default import OutOfStyle
from detectors.register.rules import THRESHOLDS
from detectors.rule import Context

PAIRS = {
    "ja": [("news", "chat"), ("chat", "news"), ("news", "encyclopedia"), ("encyclopedia", "news")],
    "en": [("academic", "everyday"), ("everyday", "academic")],
}


def labelled_sets(folder: Path, db: Path | None) -> Iterator[list[str]]:
    """Check files whose lines are a domain, a tab and a sentence, as `ngramdb check` would."""
    with ngramdb.open(db, language="ja") as database:
        for domain, against in PAIRS["ja"][:2]:
            lines = (folder / f"register-{domain}.tsv").read_text("utf-8").rstrip("\n").split("\n")
            sources, sentences = zip(*(line.split("\t", 1) for line in lines[1:]), strict=True)
            ends = list(itertools.accumulate(len(sentence) + 2 for sentence in sentences))
            mixed = {number for number, source in enumerate(sources) if source != domain}
            cells = []
            for method in ("paper", "default"):
                checker = Checker(
                    database, only="register", method=method, domain=domain, against=against
                )
                findings = checker.check("\n\n".join(sentences))
                flagged = {bisect.bisect(ends, finding.start) for finding in findings}
                score = Score(len(flagged & mixed), len(flagged - mixed), len(mixed - flagged))
                cells.append(_cell(score))
            yield [f"{against} in {domain}", "full" if db else "starter", *cells]


def mixtures(db: Path, sentences: int) -> Iterator[list[str]]:
    with ngramdb.open(db) as database:
        for domain, against in PAIRS[database.language]:
            outcome = experiment.mix(database, domain, against, sentences, share=0.1)
            test = experiment.chi_squared(outcome.contingency())
            yield [
                f"{against} in {domain} ({database.language})",
                *map(_cell, outcome.scores().values()),
                f"{test[0]:.1f}, p = {test[1]:.1g}" if test else "",
            ]


def false_alarms(db: Path, sentences: int, domain: str = "academic") -> list[str]:
    """Flags in an English domain's own held-out sentences, against all other domains."""
    with ngramdb.open(db) as database:
        detector = OutOfStyle(Context(database, domain))
        words, confidences = 0, []
        for passage, counts in experiment.sample(database, domain, sentences, seed=0):
            for tokens in passage.sentences:
                words += len(passage.text[tokens[0].start : tokens[-1].end].split())
            for _, expressions in detector.judge(passage, counts):
                confidences += [expression.confidence for expression in expressions]
    flags = (sum(confidence >= least for confidence in confidences) for least in THRESHOLDS)
    return [domain, f"{words:,}", *(f"{1000 * count / words:.2f}" for count in flags)]


def _cell(score: Score) -> str:
    return f"{score.precision:.2f} / {score.recall:.2f} / {score.f1:.3f}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sets", type=Path, help="the folder of register-news.tsv and -chat.tsv")
    parser.add_argument("--db-ja", type=Path, help="the Japanese reference corpus")
    parser.add_argument("--db-en", type=Path, help="the English reference corpus")
    parser.add_argument("--sentences", type=int, default=5000, help="in each mixture; 0 for none")
    arguments = parser.parse_args()
    if arguments.sets:
        databases = dict.fromkeys([arguments.db_ja, None])
        rows = [row for db in databases for row in labelled_sets(arguments.sets, db)]
        print_markdown(["Test set", "Counts", "`--method paper`", "Default"], rows)
    if arguments.sentences:
        databases = dict.fromkeys(filter(None, (arguments.db_ja, arguments.db_en)))
        rows = [row for db in databases for row in mixtures(db, arguments.sentences)]
        print_markdown(["Mixture", "Unseen run", "`--method paper`", "Default", "χ²"], rows)
    if arguments.sentences and arguments.db_en:
        row = false_alarms(arguments.db_en, arguments.sentences)
        print_markdown(["Flags per 1,000 words", "Words", *THRESHOLDS._fields], [row])


if __name__ == "__main__":
    main()
