"""Kills real builds and adds at random moments, and checks that nothing is lost.

python -m benchmarks.engine.crashes FIRST_SOURCE SECOND_SOURCE WORK_FOLDER [--small-disk FOLDER]
"""

import argparse
import contextlib
import random
import shutil
import signal
import subprocess
import sys
import time
from collections import Counter
from pathlib import Path
from typing import Any

import ngramdb
from benchmarks.measuring import agree, print_markdown, timed
from ngramdb.store.snapshot import find_damage

KILLS = 30
TABLES = ("ngrams", "ngrams_by_domain", "cooccurrence", "runs", "documents", "domains")


def start(*arguments: object) -> subprocess.Popen[str]:
    command = [Path(sys.executable).with_name("ngramdb"), *arguments, "--segment-tokens", 500_000]
    pipe = subprocess.PIPE
    return subprocess.Popen(list(map(str, command)), stdout=pipe, stderr=pipe, text=True)


def finish(*arguments: object) -> str:
    process = start(*arguments)
    _, errors = process.communicate()
    if process.returncode:
        raise SystemExit(errors)
    return errors


def state(db: Path) -> list[Any]:
    """Empty where no database has been committed."""
    if not (db / "manifest.json").exists():
        return []
    with ngramdb.open(db) as database:
        sums = [f"SELECT count(*), sum(hash(t)) FROM {table} t" for table in TABLES]
        tables = [database.sql(statement).fetchall() for statement in sums]
        return [find_damage(db), database.fingerprint, tables, database.search("of * *", 1000)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    for name in "first", "second", "work":
        parser.add_argument(name, type=Path)
    parser.add_argument("--small-disk", type=Path, help="an empty file system that may be filled")
    arguments = parser.parse_args()
    first, second, work = arguments.first, arguments.second, arguments.work
    finish("build", first, "--db", work / "first", "--overwrite")
    seconds, _ = timed(finish, "build", first, second, "--db", work / "both", "--overwrite")
    before, after = state(work / "first"), state(work / "both")
    rng, outcomes = random.Random(0), Counter[str]()
    db = work / "db"
    while outcomes["Stopped before the end"] < KILLS:
        shutil.rmtree(db, ignore_errors=True)
        adding = rng.random() < 0.5
        command = ("add", second, "--db", db) if adding else ("build", first, second, "--db", db)
        if adding:
            shutil.copytree(work / "first", db)
        process = start(*command)
        time.sleep(rng.uniform(0.1, 1) * seconds)
        process.send_signal(rng.choice([signal.SIGKILL, signal.SIGKILL, signal.SIGINT]))
        process.communicate()
        outcomes["Stopped before the end"] += process.returncode != 0
        if (found := state(db)) != after:
            agree("After a kill", found, before if adding else [])
            outcomes["Resumed from finished work"] += "Resumed" in finish(*command)
            agree("After resuming", state(db), after)
    if arguments.small_disk:
        outcomes["Ran out of disk"] = fill_disk(arguments.small_disk, work, second, before, after)
    print_markdown(["Outcome, with nothing lost", "Runs"], outcomes.items())


def fill_disk(disk: Path, work: Path, second: Path, before: list[Any], after: list[Any]) -> int:
    """Free a little more space each time, until the same `add` gets through."""
    db, filler = shutil.copytree(work / "first", disk / "db"), disk / "filler"
    step = sum(path.stat().st_size for path in db.rglob("*")) // 10
    with contextlib.suppress(OSError), filler.open("wb", buffering=0) as file:
        while file.write(bytes(1 << 20)):
            pass
    failures = 0
    while "Out of disk space" in start("add", second, "--db", db).communicate()[1]:
        failures += 1
        agree("On a full disk", state(db), before)
        with filler.open("r+b") as file:
            file.truncate(filler.stat().st_size - step)
    agree("After freeing space", state(db), after)
    return failures


if __name__ == "__main__":
    main()
