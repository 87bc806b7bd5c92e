"""What more text buys: python -m benchmarks.english.corpus_size --db DIR --more DIR --work DIR

`--db` is of the reference corpus, and `--more` of that and more text. Smaller databases are built
from random documents of the first.
"""

import argparse
from collections.abc import Sequence
from pathlib import Path

import build_counts
import ngramdb
from benchmarks.english.accuracy import DEVELOPMENT_SETS, PAGE, ROOT, markdown_table, write_in_place
from benchmarks.english.accuracy_runs import DEFAULT, ESSAYS, Runs
from detectors.evaluation import Score
from ngramdb.store.snapshot import starter_folder

PLOT = ROOT / "docs/images/corpus-size.svg"
SIZES = {"1M": 1_000_000, "10M": 10_000_000}
"""In words, counted between spaces."""
SETS = {
    **{file: DEVELOPMENT_SETS[file] for file in ("conll2013.m2", "jfleg.m2")},
    ESSAYS: "REALEC essays",
}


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


def marks(database: Path, folder: Path) -> tuple[int, list[float]]:
    """Its tokens, and F0.5 on each set and on all of them pooled."""
    runs = Runs(database, folder, None)
    scores = [runs.system(DEFAULT, file).compare().total for file in SETS]
    return runs.counts.size.tokens, [score.f05 for score in (*scores, Score.sum(scores))]


def plot(tokens: Sequence[int], pooled: Sequence[float], starter: float) -> None:
    from matplotlib import rc_context
    from matplotlib.figure import Figure

    with rc_context({"svg.fonttype": "none", "svg.hashsalt": "ngramdb"}):
        figure = Figure(figsize=(6, 3.2), layout="constrained")
        axes = figure.subplots()
        axes.plot(tokens, pooled, "-o", label="A database of your own")
        axes.axhline(starter, color="grey", linestyle="--", label="The starter counts")
        axes.set(xscale="log", xlabel="Tokens in the corpus", ylabel="Correction F0.5, pooled")
        axes.set_xticks(tokens, [f"{count / 1e6:.0f}M" for count in tokens])
        axes.grid(alpha=0.3)
        axes.legend(frameon=False)
        figure.savefig(PLOT, metadata={"Date": None, "Creator": None})


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--db", required=True, type=Path)
    parser.add_argument("--more", required=True, type=Path)
    parser.add_argument("--work", required=True, type=Path, help="where the samples are kept")
    parser.add_argument("--eval", type=Path, default=ROOT.parent / "shared/eval")
    parser.add_argument("--write", action="store_true", help="update docs/accuracy.md and its plot")
    options = parser.parse_args()
    databases = {
        **{
            f"{name} words": sample_database(options.db, n, options.work)
            for name, n in SIZES.items()
        },
        "The reference corpus": options.db,
        "That and 50M more words": options.more,
        "The starter counts": starter_folder("en"),
    }
    tokens, rows = zip(*(marks(each, options.eval) for each in databases.values()), strict=True)
    labelled = [[name, *row] for name, row in zip(databases, rows, strict=True)]
    table = markdown_table(["Counts", *SETS.values(), "Pooled"], labelled)
    print(table)
    if options.write:
        write_in_place(PAGE, "corpus-size", table)
        plot(tokens[:-1], [row[-1] for row in rows[:-1]], rows[-1][-1])


if __name__ == "__main__":
    main()
