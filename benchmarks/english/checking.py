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
from functools import partial
from pathlib import Path

import pyarrow as pa

from benchmarks.measuring import print_markdown

ROOT = Path(__file__).parents[2]
SETS = ROOT.parent / "shared/eval/en"
WARM_UP = (
    "She go to scool in london yesterday. I did a mistake, and there is many reason for it.\n\n"
    "Student need more informations, so teacher explain him grammar rule during long evening."
)
"""Loads every model. The second paragraph is not plainly English, so its language is tested."""
ONE_SENTENCE = "Yesterday she go to the shop and buyed two apple."
MASKED = "Learners' essays with the masked model, against this version without"

# Both run in a process of their own, in either version's folder.
_ON_ONE_CORE = """
import os, pathlib, sys, time
os.sched_setaffinity(0, [max(os.sched_getaffinity(0))])
import ngramdb, detectors
checker = detectors.Checker(ngramdb.open(sys.argv[1]), lm=sys.argv[4] or None)
checker.check(sys.argv[3])
texts = [path.read_text("utf-8") for path in sorted(pathlib.Path(sys.argv[2]).iterdir())]
start = time.process_time()
for text in texts:
    checker.check(text)
print(time.process_time() - start)
"""
COMMAND = "from ngramdb.cli import main; main()"


def run(tree: Path, *arguments: object) -> str:
    """In the checkout's own environment, if it has one."""
    python = tree / ".venv/bin/python"
    command = [python if python.exists() else sys.executable, "-c", *map(str, arguments)]
    environment = os.environ | {"PYTHONPATH": str(tree)}
    done = subprocess.run(command, cwd=tree, env=environment, capture_output=True, text=True)
    if done.returncode and not done.stdout:  # `check` also exits with 1 when it has findings.
        sys.exit(done.stderr)
    return done.stdout


def on_one_core(tree: Path, db: Path, folder: Path, lm: str = "") -> float:
    return float(run(tree, _ON_ONE_CORE, db, folder, WARM_UP, lm))


def whole_command(tree: Path, db: Path, folder: Path) -> float:
    start = time.perf_counter()
    run(tree, COMMAND, "check", folder, "--db", db, "--format", "json")
    return time.perf_counter() - start


def command_on_a_processor(tree: Path, db: Path, folder: Path) -> float:
    """Processor time, which other work on the machine hardly changes."""
    before = os.times()
    whole_command(tree, db, folder)
    return sum(os.times()[2:4]) - sum(before[2:4])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--db", required=True, type=Path)
    parser.add_argument("--baseline", required=True, type=Path, nargs=2)
    parser.add_argument("--essays", type=int, default=100)
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument(
        "--lm", help="add a row with this masked model, against this version without"
    )
    parser.add_argument("--only", default="", help="the rows whose names hold this")
    options = parser.parse_args()
    records = pa.input_stream(SETS / "realec-essays.jsonl.zst").read().decode().splitlines()
    essays = [json.loads(record)["source"] for record in records[: options.essays]]
    cases = {
        "Edited text, one core": ([(SETS / "clean.txt").read_text("utf-8")], on_one_core),
        "Learners' essays, one core": (essays, on_one_core),
        "`ngramdb check` on those, with its start": (essays, whole_command),
        "`ngramdb check` on one sentence": ([ONE_SENTENCE], whole_command),
        "The same one sentence, in processor time": ([ONE_SENTENCE], command_on_a_processor),
    }
    if options.lm:
        cases[MASKED] = (essays, on_one_core)
    rows = []
    for name, (texts, seconds) in cases.items():
        if options.only not in name:
            continue
        with tempfile.TemporaryDirectory() as folder:
            for number, text in enumerate(texts):
                Path(folder, f"{number:03}.txt").write_text(text, "utf-8")
            versions = (ROOT, options.db), options.baseline
            sides = [partial(seconds, *map(Path.resolve, each), Path(folder)) for each in versions]
            if name == MASKED:
                sides = [partial(sides[0], options.lm), sides[0]]
            runs = [[side() for side in sides] for _ in range(options.runs)]
        words = sum(len(text.split()) for text in texts)
        ours, theirs = (words / statistics.median(each) for each in zip(*runs, strict=True))
        rows.append([name, f"{ours:,.1f}", f"{theirs:,.1f}", f"{ours / theirs:.2f}"])
    print_markdown(["Words a second", "ngramdb", "The other version", "Ratio"], rows)


if __name__ == "__main__":
    main()
