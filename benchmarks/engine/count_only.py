"""Look-ups in a count-only database, beside the index that it was exported from.

python -m benchmarks.engine.count_only --db DIR
"""

import argparse
import statistics
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np

import ngramdb
from benchmarks.engine.workload import Workload
from benchmarks.measuring import agree, duration, print_markdown, run_ngramdb, timed

ROUNDS = 7
PHRASES = 20_000


def look_ups(index: ngramdb.Database, counts: ngramdb.Database) -> Iterator[list[str]]:
    workload = Workload(index)
    rounds = [[workload.phrase() for _ in range(PHRASES)] for _ in range(ROUNDS + 1)]
    longest = counts.longest_phrase or 0
    for lengths in range(2, longest + 1), *(range(n, n + 1) for n in range(2, longest + 1)):
        times = []
        for drawn in rounds:
            phrases = [phrase for phrase in drawn if len(phrase) in lengths]
            (ours, kept), (theirs, exact) = (timed(d.occurrences, phrases) for d in (counts, index))
            cutoffs = np.array([counts.cutoff(len(phrase)) for phrase in phrases])
            agree("Look-ups", kept.clip(0), exact * (exact >= cutoffs))
            times.append((ours / len(phrases), theirs / len(phrases)))
        ours, theirs = map(statistics.median, zip(*times[1:], strict=True))
        name = f"{lengths[0]} to {lengths[-1]}" if len(lengths) > 1 else str(lengths[0])
        yield [name, duration(ours), duration(theirs), f"{ours / theirs:.2f}"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--db", type=Path, required=True, help="a database made by `build`")
    parser.add_argument("--counts", type=Path, help="its export, imported already")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory(dir=arguments.db.parent) as work:
        folder = arguments.counts or Path(work, "counts")
        if not arguments.counts:
            files, release = Path(work, "srilm"), ("--format", "srilm")
            runs = {
                "`export`": run_ngramdb("export", files, "--db", arguments.db, *release),
                "`import --compact --memory 2GB`": run_ngramdb(
                    "import", files, "--db", folder, *release, "--compact", "--memory", "2GB"
                ),
            }
            rows = [
                [k, duration(r.seconds), f"{r.peak_bytes / 1e9:.2f} GB"] for k, r in runs.items()
            ]
            print_markdown(["The tables as SRILM text", "Time", "Peak memory"], rows)
        with ngramdb.open(arguments.db) as index, ngramdb.open(folder) as counts:
            header = ["Tokens in a phrase", "Count-only", "Index", "Count-only ÷ index"]
            print_markdown(header, look_ups(index, counts))


if __name__ == "__main__":
    main()
