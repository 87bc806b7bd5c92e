"""Look-ups and scans with the files out of the page cache, beside infini-gram.

python -m benchmarks.engine.cold WORK_FOLDER, after `counting` has made WORK_FOLDER/db
"""

import argparse
import itertools
import statistics
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import ngramdb
from benchmarks.engine import infini
from benchmarks.engine.disk import Cold, from_cold
from benchmarks.engine.workload import Workload
from benchmarks.measuring import agree, duration, print_markdown

ROUNDS = 5
SINGLES = 20
BATCH = 1_000
PEER_THREADS = 32

Drawn = tuple[list[tuple[str, ...]], list[list[int]]]


def prepare(db: Path, peer_folder: Path) -> tuple[list[Drawn], list[Drawn]]:
    with ngramdb.open(db) as database:
        peer = infini.InfiniGram(Workload(database), peer_folder)
        if not peer.is_sorted:
            peer.write_tokens()
            peer.sort()
        return [peer.draw(1) for _ in range(SINGLES)], [peer.draw(BATCH) for _ in range(ROUNDS)]


def row(name: str, runs: Sequence[Cold]) -> list[str]:
    sizes = [run.bytes_read / 1e6 for run in runs]
    seconds = statistics.median(run.seconds for run in runs)
    return [name, duration(seconds), f"{statistics.median(sizes):.2f}", f"{max(sizes):.2f}"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("work", type=Path)
    work = parser.parse_args().work
    db, peer = work / "db", work / "infini-gram"
    singles, batches = prepare(db, peer)

    def ask(question: Callable[[ngramdb.Database], Any]) -> Any:
        with ngramdb.open(db) as database:
            return question(database)

    def batched(drawn: Drawn) -> list[int]:
        return ask(lambda database: database.occurrences(drawn[0]).tolist())

    def singly(drawn: Drawn) -> list[int]:
        return ask(lambda database: [database.occurrences([each])[0] for each in drawn[0]])

    def theirs(drawn: Drawn) -> list[int]:
        return list(map(infini.Counter(peer, prefetch=True), drawn[1]))

    def theirs_on_threads(drawn: Drawn) -> list[int]:
        with ThreadPoolExecutor(PEER_THREADS) as pool:
            return list(pool.map(infini.Counter(peer, prefetch=True), drawn[1]))

    races = [
        (singles, {"One look-up": (db, singly), "One, infini-gram": (peer, theirs)}),
        (
            batches,
            {
                f"{BATCH:,} in a batch": (db, batched),
                f"{BATCH:,}, a call each": (db, singly),
                f"{BATCH:,}, infini-gram": (peer, theirs),
                f"{BATCH:,}, infini-gram on {PEER_THREADS} threads": (peer, theirs_on_threads),
            },
        ),
    ]
    rows = []
    for rounds, ways in races:
        # Loads the code. It also fills any cache under this system, such as a virtual machine's
        # host has, which would otherwise favour the way that comes second.
        for (place, way), each in itertools.product(ways.values(), rounds):
            from_cold([place], way, each)
        runs = [[from_cold([place], way, each) for place, way in ways.values()] for each in rounds]
        for first, *others in runs:
            for other in others:
                agree("Look-ups", first.result, other.result)
        rows += map(row, ways, zip(*runs, strict=True))
    scans: dict[str, Callable[[ngramdb.Database], Any]] = {
        "`search 'the * of'`": lambda database: database.search("the * of"),
        "`count 'of the'`": lambda database: database.count("of the"),
    }
    for name, scan in scans.items():
        ask(scan)
        rows.append(row(name, [from_cold([db], ask, scan) for _ in range(3)]))
    print_markdown(["From cold, opening included", "Time", "MB read", "At most"], rows)


if __name__ == "__main__":
    main()
