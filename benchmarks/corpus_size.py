"""What more text buys: python -m benchmarks.corpus_size --db DIR --work DIR [--plot FILE]

Builds databases from random documents of a large one, and scores the verb rules with each.
"""

import argparse
from collections.abc import Mapping, Sequence
from pathlib import Path

import build_counts
import ngramdb
from benchmarks.accuracy import DEVELOPMENT_SETS, ROOT, VERB_RULES
from benchmarks.accuracy_runs import DEFAULT, STARTER, Runs
from detectors.evaluation import Score

SIZES = {"1M": 1_000_000, "10M": 10_000_000}
"""In words, counted between spaces."""
SETS = ("conll2013.m2", "jfleg.m2")
TYPES = ("VERB:SVA", "VERB:FORM", "VERB:TENSE", "VERB")
TOGETHER = "The four together"


def sample_database(source: Path, words: int, folder: Path) -> Path:
    """The same documents each time. A smaller sample is part of a larger one."""
    database = folder / f"db-{words}"
    if not database.exists():
        folder.mkdir(parents=True, exist_ok=True)
        sample = folder / f"sample-{words}.parquet"
        with ngramdb.open(source) as whole:
            whole.sql(
                f"""SELECT text FROM (
                    SELECT text, sum(len(string_split(text, ' '))) OVER (ORDER BY md5(text)) AS run
                    FROM documents
                ) WHERE run <= {words}"""
            ).write_parquet(str(sample))
        build_counts.build([sample], database, max_order=1, progress=False)
        sample.unlink()
    return database


def marks(runs: Runs, name: str) -> dict[str, float]:
    """F0.5 by type, with the counts of the development sets pooled."""
    scores = [runs.system(name, file, only=VERB_RULES).compare().by_type() for file in SETS]
    counts = {kind: [each[kind].counts for each in scores] for kind in TYPES}
    counts[TOGETHER] = [row for kind in TYPES for row in counts[kind]]
    return {kind: Score(*map(sum, zip(*rows, strict=True))).f05 for kind, rows in counts.items()}


def plot(tokens: Sequence[int], rows: Sequence[Mapping[str, float]], path: Path) -> None:
    from matplotlib import rc_context
    from matplotlib.figure import Figure

    with rc_context({"svg.fonttype": "none", "svg.hashsalt": "ngramdb"}):
        figure = Figure(figsize=(7, 4), layout="constrained")
        axes = figure.subplots()
        for kind in (*TYPES, TOGETHER):
            style = "k--o" if kind == TOGETHER else "-o"
            axes.plot(tokens, [row[kind] for row in rows], style, label=kind)
        sets = " and ".join(DEVELOPMENT_SETS[file] for file in SETS)
        axes.set(xscale="log", xlabel="Tokens in the corpus", ylabel="Correction F0.5", ylim=0)
        axes.set_title(f"The verb rules on {sets}")
        axes.set_xticks(tokens, [f"{count / 1e6:.1f}M" for count in tokens])
        axes.grid(alpha=0.3)
        figure.legend(loc="outside right center", frameon=False)
        figure.savefig(path, metadata={"Date": None, "Creator": None})


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--db", required=True, type=Path)
    parser.add_argument("--work", required=True, type=Path, help="where the samples are kept")
    parser.add_argument("--eval", type=Path, default=ROOT.parent / "shared/eval")
    parser.add_argument("--plot", type=Path, help="such as docs/images/corpus-size.svg")
    options = parser.parse_args()
    databases = {
        f"{name} words": sample_database(options.db, words, options.work)
        for name, words in SIZES.items()
    }
    runs = {
        name: Runs(database, options.eval, None)
        for name, database in (databases | {"All": options.db}).items()
    }
    rows = {name: marks(each, DEFAULT) for name, each in runs.items()}
    if options.plot:
        plot([each.counts.size.tokens for each in runs.values()], list(rows.values()), options.plot)
    rows["Starter counts"] = marks(runs["All"], STARTER)
    print(f"| Corpus | {' | '.join((*TYPES, TOGETHER))} |\n| --- |{' --: |' * (len(TYPES) + 1)}")
    for name, row in rows.items():
        print(f"| {name} | {' | '.join(f'{mark:.3f}' for mark in row.values())} |")


if __name__ == "__main__":
    main()
