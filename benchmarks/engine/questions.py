"""The processor time of `overlap`, `next` and `examples`, each beside a yardstick.

python -m benchmarks.engine.questions --db DIR --text FILE [--baseline CHECKOUT ITS_DIR]
"""

import argparse
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import tokengrams

import ngramdb
from benchmarks.engine.workload import Workload
from benchmarks.measuring import agree, duration, print_markdown

ROUNDS = 5
CONTEXTS = 100

# A program of its own, so that an earlier checkout can run it too.
_TEN_EXAMPLES = """
import statistics, sys, time, ngramdb
times = []
with ngramdb.open(sys.argv[1]) as db:
    db.examples("tea")
    for query in sys.argv[2:] * 2:
        start = time.process_time()
        assert len(db.examples(query, 10)) == 10
        times.append(time.process_time() - start)
print(statistics.median(times))
"""
_QUERIES = ["depends on", "~make ** ~decision", "however", "in the morning", "as a result of"]

Row = tuple[str, str, str, str, str]


def spent(action: Callable[..., Any], *arguments: Any) -> tuple[float, Any]:
    start = time.process_time()
    result = action(*arguments)
    return time.process_time() - start, result


def row(task: str, yardstick: str, ours: float, theirs: float) -> Row:
    return task, duration(ours), yardstick, duration(theirs), f"{ours / theirs:.2f}"


def overlap(database: ngramdb.Database, workload: Workload, fresh: str) -> Iterator[Row]:
    sampled = database.sql("SELECT text FROM documents WHERE document % 1000 = 0").fetchall()
    copied = "\n".join(text for (text,) in sampled)
    for kind, text, lines in ("new text", fresh, False), ("the corpus's own text", copied, True):
        times = []
        for _ in range(ROUNDS + 1):
            phrases = [workload.phrase() for _ in range(50_000)]
            look_up = spent(database.occurrences, phrases)[0] / len(phrases)
            seconds, found = spent(lambda: database.overlap(text, lines=lines))  # noqa: B023
            times.append((seconds / found.tokens, look_up))
        counts = database.occurrences([stretch.phrase.split(" ") for stretch in found])
        agree("overlap", [stretch.occurrences for stretch in found], counts)
        medians = map(statistics.median, zip(*times[1:], strict=True))
        yield row(f"`overlap` of {kind}, a token", "A batched look-up", *medians)


def next_words(database: ngramdb.Database, workload: Workload) -> Iterator[Row]:
    """The whole distribution, as a mean, so that the few contexts like "the" count in full."""
    with tempfile.TemporaryDirectory() as folder:
        workload.separated_tokens().tofile(path := f"{folder}/tokens.bin")
        index = tokengrams.InMemoryIndex.from_token_file(path, None, len(workload.ids))
    database.next("tea")
    for length in 1, 2, 4:
        times = []
        while len(times) < CONTEXTS:
            context = workload.excerpt(length)
            if database.tokenize(" ".join(context)) != context:  # "j." alone is no initial
                continue
            ours, found = spent(database.next, " ".join(context))
            theirs, counts = spent(index.count_next, [workload.ids[word] for word in context])
            expected = {workload.words[word]: count for word, count in enumerate(counts) if count}
            listing, found = spent(list, found)
            agree("next", sorted(each[:2] for each in found), sorted(expected.items()))
            times.append((ours, ours + listing, theirs))
            del found, counts
        ours, listed, theirs = map(statistics.fmean, zip(*times, strict=True))
        yield row(f"`next` after {length} token{'s' * (length > 1)}", "tokengrams", ours, theirs)
        yield row("The same, and a Python object for every word", "tokengrams", listed, theirs)


def examples(db: Path, baseline: Path, its_db: Path) -> Iterator[Row]:
    def median_in(checkout: Path, db: Path) -> float:
        command = [sys.executable, "-c", _TEN_EXAMPLES, str(db.resolve()), *_QUERIES]
        return float(subprocess.check_output(command, cwd=checkout))

    runs = (baseline, its_db), (Path.cwd(), db), (Path.cwd(), its_db)
    rounds = [[median_in(*run) for run in runs] for _ in range(3)]
    theirs, ours, ours_in_theirs = map(statistics.median, zip(*rounds, strict=True))
    yield row("Ten `examples`", "The baseline", ours, theirs)
    yield row("The same, in the baseline's database", "The baseline", ours_in_theirs, theirs)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--db", type=Path, required=True, help="a database of one segment")
    parser.add_argument("--text", type=Path, required=True, help="text that the corpus lacks")
    parser.add_argument(
        "--baseline", type=Path, nargs=2, help="an earlier checkout, and its database"
    )
    arguments = parser.parse_args()
    rows = list(examples(arguments.db, *arguments.baseline)) if arguments.baseline else []
    with ngramdb.open(arguments.db) as database:
        workload = Workload(database)
        rows += overlap(database, workload, arguments.text.read_text())
        rows += next_words(database, workload)
    print_markdown(["Task", "ngramdb", "Yardstick", "Its time", "Ours ÷ its"], rows)


if __name__ == "__main__":
    main()
