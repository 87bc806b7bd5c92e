"""The bytes that the table merge reads, for a tenth of a corpus and for all of it.

python -m benchmarks.engine.merging WORK_FOLDER, after `counting` has made WORK_FOLDER/db

Segments and partitions are small and of the same size in both builds, so their numbers grow as they
do beyond memory. Every task starts with its inputs out of the page cache, as on a new worker.
"""

import argparse
import shutil
import time
from collections import Counter
from pathlib import Path
from unittest import mock

import build_counts
import ngramdb
from benchmarks.engine.disk import from_cold
from benchmarks.measuring import print_markdown
from build_counts.steps import tasks

MEMORY = "400MB"
"""So small that one task runs at a time, and a partition has half a million suffixes."""
SEGMENT_TOKENS = 4_000_000

_STEPS = {
    "join_vocabularies": "Joining",
    "spill_segment": "Spilling",
    "write_partition": "Counting",
}
_INPUTS = "index_segment", "join_vocabularies", "spill_segment"


def write_share(source: Path, path: Path, share: int) -> None:
    with ngramdb.open(source) as database:
        rows = database.sql(f"SELECT text, domain FROM documents WHERE document % {share} = 0")
        rows.write_parquet(str(path), row_group_size=2048)


def measure(corpus: Path, db: Path) -> dict[str, float]:
    read, seconds, count = Counter[str](), Counter[str](), Counter[str]()
    perform = tasks.perform

    def perform_from_cold(task: tasks.Task, work: Path) -> tasks.Result:
        if not (step := _STEPS.get(task.function.__name__)):
            return perform(task, work)

        def timed_task() -> tasks.Result:
            start, result = time.process_time(), perform(task, work)
            seconds[step] += time.process_time() - start  # type: ignore[assignment]
            return result

        run = from_cold([f for name in _INPUTS for f in work.glob(f"{name}-*")], timed_task)
        read[step] += run.bytes_read
        count[step] += 1
        return run.result

    shutil.rmtree(db, ignore_errors=True)
    with mock.patch.object(tasks, "perform", perform_from_cold):
        options = {"memory": MEMORY, "segment_tokens": SEGMENT_TOKENS, "domain_column": "domain"}
        tokens = build_counts.build(corpus, db, **options).size.tokens
    return {
        "Millions of tokens": tokens / 1e6,
        "Segments": count["Spilling"],
        "Partitions": count["Counting"],
        **{f"{step}, MB read": size / 1e6 for step, size in read.items()},
        "In all, MB read": read.total() / 1e6,
        "In all, bytes read for a token": read.total() / tokens,
        **{f"{step}, ns of a core for a token": t / tokens * 1e9 for step, t in seconds.items()},
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("work", type=Path)
    work = parser.parse_args().work
    columns = []
    for share in 10, 10, 1:  # The first loads the code.
        write_share(work / "db", work / "share.parquet", share)
        columns.append(measure(work / "share.parquet", work / "merged"))
    _, small, large = columns
    rows = [[k, f"{a:,.1f}", f"{large[k]:,.1f}", f"{large[k] / a:.1f}"] for k, a in small.items()]
    print_markdown(["Measure", "A tenth", "The corpus", "Ratio"], rows)


if __name__ == "__main__":
    main()
