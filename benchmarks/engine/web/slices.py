"""What a slice costs beside the whole corpus, and an `add` without tables beside a tiny one.

python -m benchmarks.engine.web.slices --db DIR [--where CONDITION]
"""

import argparse
import os
import shutil
import statistics
import tempfile
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

import ngramdb
from benchmarks.engine.workload import Workload
from benchmarks.measuring import duration, print_markdown, run_ngramdb, timed

ROUNDS = 5
QUERIES = 300


def _each(ask: Callable[[str], object], queries: Sequence[str]) -> float:
    return timed(lambda: list(map(ask, queries)))[0] / len(queries)


def counts(database: ngramdb.Database, condition: str) -> Iterator[list[str]]:
    """Every round has new queries, so that a slice is not helped by what it remembers."""
    workload, (making, sliced) = Workload(database), timed(database.where, condition)
    share = sliced.size.tokens / database.size.tokens
    yield [f"Making a slice of {share:.0%} of the text", duration(making), "", ""]
    kinds: dict[str, Callable[[], str]] = {
        "a phrase": lambda: database._querier.quote(workload.phrase()),
        "AND": lambda: " AND ".join(database._querier.quote([w]) for w in workload.excerpt(3)),
        "a pattern": lambda: f"{database._querier.quote(workload.excerpt(2))} ** _NOUN_",
    }
    for kind, query in kinds.items():
        times = []
        for _ in range(ROUNDS + 1):
            queries = [query() for _ in range(QUERIES)]
            asks = [
                database.count,
                lambda q: database.hits([q]),
                sliced.count,
                lambda q: sliced.hits([q]),
            ]
            times.append([_each(ask, queries) for ask in asks])
        whole, whole_hits, own, own_hits = map(statistics.median, zip(*times[1:], strict=True))
        for name, ours, theirs in ("`count`", own, whole), ("`hits`", own_hits, whole_hits):
            yield [f"{name} of {kind}", duration(ours), duration(theirs), f"{ours / theirs:.2f}"]


def adding(db: Path) -> list[str]:
    with tempfile.TemporaryDirectory(dir=db.parent) as name:
        folder = Path(name)
        (line := folder / "line.txt").write_text("A first line.")
        run_ngramdb("build", line, "--db", folder / "tiny", "--quiet")
        line.write_text("One more line of text.")
        times = []
        for stored in [db, folder / "tiny"] * ROUNDS:
            copy = shutil.copytree(stored, folder / "copy", copy_function=os.link)
            times.append(run_ngramdb("add", line, "--db", copy, "--no-tables", "--quiet").seconds)
            shutil.rmtree(copy)
    large, tiny = statistics.median(times[::2]), statistics.median(times[1::2])
    return ["`add --no-tables` of a line", duration(large), duration(tiny), f"{large / tiny:.2f}"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--db", type=Path, required=True, help="a tagged database of one segment")
    parser.add_argument("--where", default="md5(source || id) < '8'")
    options = parser.parse_args()
    with ngramdb.open(options.db) as database:
        rows = list(counts(database, options.where))
    header = ["Task", "ngramdb", "The whole corpus, or a tiny database", "Ratio"]
    print_markdown(header, [*rows, adding(options.db)])


if __name__ == "__main__":
    main()
