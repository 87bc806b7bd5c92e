"""How fast text is checked, beside another version and its own database of the same corpus.

python -m benchmarks.english.checking --db DIR --baseline CHECKOUT ITS_DIR
"""

import argparse
import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import pyarrow as pa

from benchmarks.measuring import print_markdown

ROOT = Path(__file__).parents[2]
SETS = ROOT.parent / "shared/eval/en"
WARM_UP = (
    "She go to scool in london yesterday. I did a mistake, and there is many reason for it.\n\n"
    "Student need more informations."
)
"""Loads every model. The second paragraph is not plainly English, so its language is tested."""

# Both run in a process of their own, in either version's folder.
_ON_ONE_CORE = """
import os, pathlib, sys, time
os.sched_setaffinity(0, [max(os.sched_getaffinity(0))])
import ngramdb, detectors
checker = detectors.Checker(ngramdb.open(sys.argv[1]))
checker.check(sys.argv[3])
texts = [path.read_text("utf-8") for path in sorted(pathlib.Path(sys.argv[2]).iterdir())]
start = time.process_time()
for text in texts:
    checker.check(text)
print(time.process_time() - start)
"""
_COMMAND = "from ngramdb.cli import main; main()"


def run(tree: Path, *arguments: object) -> str:
    command = [sys.executable, "-c", *map(str, arguments)]
    environment = os.environ | {"PYTHONPATH": str(tree)}
    done = subprocess.run(command, cwd=tree, env=environment, capture_output=True, text=True)
    if done.returncode and not done.stdout:  # `check` also exits with 1 when it has findings.
        sys.exit(done.stderr)
    return done.stdout


def on_one_core(tree: Path, db: Path, folder: Path) -> float:
    return float(run(tree, _ON_ONE_CORE, db, folder, WARM_UP))


def whole_command(tree: Path, db: Path, folder: Path) -> float:
    start = time.perf_counter()
    run(tree, _COMMAND, "check", folder, "--db", db, "--format", "json")
    return time.perf_counter() - start


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--db", required=True, type=Path)
    parser.add_argument("--baseline", required=True, type=Path, nargs=2)
    parser.add_argument("--essays", type=int, default=100)
    parser.add_argument("--runs", type=int, default=3)
    options = parser.parse_args()
    records = pa.input_stream(SETS / "realec-essays.jsonl.zst").read().decode().splitlines()
    essays = [json.loads(record)["source"] for record in records[: options.essays]]
    cases = {
        "Edited text, one core": ([(SETS / "clean.txt").read_text("utf-8")], on_one_core),
        "Learners' essays, one core": (essays, on_one_core),
        "`ngramdb check` on those, with its start": (essays, whole_command),
    }
    rows = []
    for name, (texts, seconds) in cases.items():
        with tempfile.TemporaryDirectory() as folder:
            for number, text in enumerate(texts):
                Path(folder, f"{number:03}.txt").write_text(text, "utf-8")
            versions = (ROOT, options.db), options.baseline
            runs = [
                [seconds(tree.resolve(), db.resolve(), Path(folder)) for tree, db in versions]
                for _ in range(options.runs)
            ]
        words = sum(len(text.split()) for text in texts)
        ours, theirs = (words / statistics.median(each) for each in zip(*runs, strict=True))
        rows.append([name, f"{ours:,.0f}", f"{theirs:,.0f}", f"{ours / theirs:.2f}"])
    print_markdown(["Words a second", "ngramdb", "The other version", "Ratio"], rows)


if __name__ == "__main__":
    main()
