"""What tags cost in a build, and how quickly questions of grammar are answered.

python -m benchmarks.engine.grammar --db DIR [--corpus DIR]
"""

import argparse
import statistics
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import duckdb
import numpy as np
import pyarrow as pa

import ngramdb
from benchmarks.engine.workload import Workload
from benchmarks.measuring import agree, duration, print_markdown, run_ngramdb, timed
from build_counts.steps.tokenising.tagging import ChunkTags
from ngramdb.grammar import CLASSES

ROUNDS = 5

_NEXT = "SELECT count(*) FROM tokens a JOIN tokens b ON b.position = a.position + 1 WHERE {}"
_WITHIN_FOUR = """
    SELECT count(*) FROM tokens a, range(1, 5) AS steps(step), tokens b
    WHERE b.position = a.position + step AND b.sentence = a.sentence AND {}
"""


def median_time(action: Callable[[], Any]) -> tuple[float, Any]:
    action()
    rounds = [timed(action) for _ in range(ROUNDS)]
    return statistics.median(seconds for seconds, _ in rounds), rounds[0][1]


def token_table(database: ngramdb.Database) -> tuple[duckdb.DuckDBPyConnection, dict[str, int]]:
    """On one thread, as a pattern is matched, and with integers, which DuckDB joins fastest."""
    (segment,) = database._querier.index("tags").segments
    by_entry = ChunkTags.of_segment(segment).pairs.data.view(np.uint32)[: segment.record.entries]
    table, words = segment.readings.table, segment.readings.words[by_entry]
    by_code = np.array([CLASSES.index(own) if own else -1 for own, *_ in table.tagset], np.int8)
    columns = {
        "position": np.arange(len(words), dtype=np.int32),
        "sentence": np.cumsum(words == segment.array.start_marker, dtype=np.int32),
        "word": words,
        "lemma": table.lemmas[by_entry],
        "class": by_code[table.tags.codes][by_entry],
    }
    connection = duckdb.connect(config={"threads": 1})
    connection.from_arrow(pa.table(columns)).create("tokens")
    ids = dict(
        zip(("rain", "make"), segment.vocabulary.ids(["rain", "make"]).tolist(), strict=True)
    )
    return connection, ids | {name: number for number, name in enumerate(CLASSES)}


def questions(database: ngramdb.Database) -> Iterator[list[str]]:
    connection, ids = token_table(database)
    joins = {
        "_ADJ_ rain": _NEXT.format("a.class = {ADJ} AND b.word = {rain}"),
        "~make_VERB ** _NOUN_": _WITHIN_FOUR.format(
            "a.lemma = {make} AND a.class = {VERB} AND b.class = {NOUN}"
        ),
        "_ADJ_ _NOUN_": _NEXT.format("a.class = {ADJ} AND b.class = {NOUN}"),
    }
    for query, join in joins.items():
        ours, found = median_time(lambda: database.count(query))  # noqa: B023
        theirs, rows = median_time(lambda: connection.sql(join.format(**ids)).fetchall())  # noqa: B023
        agree(query, [found.occurrences], rows[0])
        yield [f"`{query}`", duration(ours), f"DuckDB {duration(theirs)}", f"{theirs / ours:.1f}"]
    for verb in "take", "say":
        ours, _ = median_time(lambda: database.sketch(verb))  # noqa: B023
        theirs, _ = median_time(lambda: database.collocates(verb))  # noqa: B023
        yield [
            f"`sketch {verb}`",
            duration(ours),
            f"`collocates` {duration(theirs)}",
            f"{theirs / ours:.1f}",
        ]


def builds(corpus: Path) -> Iterator[list[str]]:
    with tempfile.TemporaryDirectory() as folder:
        for name, option in ("`--no-tags`", "--no-tags"), ("With tags", "--tags"):
            db = Path(folder) / option
            run = run_ngramdb("build", corpus, "--db", db, option, "--quiet")
            with ngramdb.open(db) as database:
                workload, facts = Workload(database), database.info()
                phrases = [workload.phrase() for _ in range(100_000)]
                look_up = median_time(lambda: database.occurrences(phrases))[0] / len(phrases)  # noqa: B023
            size = f"{facts['bytes'] / facts['tokens']:.2f}"
            yield [
                name,
                duration(run.seconds),
                size,
                f"{run.peak_bytes / 1e9:.1f} GB",
                duration(look_up),
            ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--db", type=Path, required=True, help="a tagged database of one segment")
    parser.add_argument("--corpus", type=Path, help="to build with tags and without")
    options = parser.parse_args()
    if options.corpus:
        header = ["Build", "Time", "Bytes a token", "Peak memory", "A phrase, batched"]
        print_markdown(header, builds(options.corpus))
    with ngramdb.open(options.db) as database:
        print_markdown(["Question", "ngramdb", "Beside", "Times as fast"], questions(database))


if __name__ == "__main__":
    main()
