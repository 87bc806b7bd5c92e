"""What web archives and `--clean` cost, and how well near copies are told from other pages.

python -m benchmarks.engine.web CORPUS WORK_FOLDER [--megabytes 60]

The corpus, of JSON Lines, is cut into pages and dealt out to sites, each with a menu. Some pages
are copied to another site with words changed. Builds make no tags and only the table of words, so
reading and cleaning weigh as much as they ever can. Times are processor times.
"""

import argparse
import json
import random
import resource
import statistics
from pathlib import Path
from typing import NamedTuple

from benchmarks.engine.web.crawl import distinct_pages, near_copy, pages_of, write_crawl
from benchmarks.measuring import print_markdown, run_ngramdb

COPIED_ONE_IN = 20
ROUNDS = 3
LEAN = "--no-tags", "--max-order=1", "--cooccurrence-words=0"


class Cost(NamedTuple):
    seconds: float
    peak_bytes: float


def build(source: str, db: Path, *options: object) -> Cost:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    run = run_ngramdb("build", source, "--db", db, "--overwrite", "--quiet", *LEAN, *options)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return Cost(sum(after[:2]) - sum(before[:2]), run.peak_bytes)


def costs(stem: Path) -> dict[str, Cost]:
    """The builds take turns, so that all meet the same load."""
    builds = {
        "JSON Lines": [f"{stem}.jsonl.gz"],
        "WET": [f"{stem}.wet.gz"],
        "WET with --clean": [f"{stem}.wet.gz", "--clean"],
    }
    rounds = [
        {
            name: build(source, stem.with_name("db"), *rest)
            for name, (source, *rest) in builds.items()
        }
        for _ in range(ROUNDS)
    ]
    return {
        name: Cost(*map(statistics.median, zip(*(each[name] for each in rounds), strict=True)))
        for name in builds
    }


def print_accuracy(bodies: list[str], planted: dict[int, int], stem: Path) -> None:
    listing = stem.with_name("dropped.jsonl")
    build(f"{stem}.wet.gz", stem.with_name("db"), "--clean", "--dropped", listing)
    losses = map(json.loads, listing.read_text(encoding="utf-8").split("\n")[:-1])
    dropped = {int(each["id"]): each["step"] for each in losses if each["step"] != "lines"}
    found = sum("copy" in map(dropped.get, pair) for pair in planted.items())
    distinct = distinct_pages(bodies)
    rows = [["Planted copies found", found, len(planted)]]
    for step in "copy", "language", "emptied":
        lost = sum(dropped.get(number) == step for number in distinct)
        rows.append([f"Distinct pages dropped by the step `{step}`", lost, len(distinct)])
    print_markdown(["Pages", "Count", "Of", "Share"], ([*r, f"{r[1] / r[2]:.3%}"] for r in rows))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path)
    parser.add_argument("work", type=Path)
    parser.add_argument("--megabytes", type=int, default=60)
    arguments = parser.parse_args()
    arguments.work.mkdir(parents=True, exist_ok=True)
    chance, pages = random.Random(1), list(pages_of(arguments.corpus))
    count = int(len(pages) * arguments.megabytes * 1e6 / sum(map(len, pages)))
    pages = chance.sample(pages, min(count, len(pages)))
    measured, stem = [], arguments.work / "crawl"
    for bodies in pages[: len(pages) // 10], pages:
        originals = range(0, len(bodies), COPIED_ONE_IN)
        planted = {len(bodies) + place: number for place, number in enumerate(originals)}
        bodies = [*bodies, *(near_copy(bodies[number], chance) for number in originals)]
        write_crawl(bodies, stem)
        measured.append(costs(stem))
    tenth, whole = measured
    print_markdown(
        ["Build", "A tenth, s", "All, s", "Ratio", "A tenth, MB", "All, MB"],
        (
            [name, f"{small:.2f}", f"{large:.2f}", f"{large / small:.1f}", low // 1e6, high // 1e6]
            for name, (small, low), (large, high) in zip(
                tenth, tenth.values(), whole.values(), strict=True
            )
        ),
    )
    records, wet, cleaned = (cost.seconds for cost in whole.values())
    print(f"WET has {records / wet:.2f} of the speed. --clean adds {cleaned / wet - 1:.0%}.\n")
    print_accuracy(bodies, planted, stem)


if __name__ == "__main__":
    main()
