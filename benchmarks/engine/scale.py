"""A corpus ten times as large, and one of five million distinct tokens, under --memory.

python -m benchmarks.engine.scale CORPUS WORK_FOLDER
"""

import argparse
import json
import statistics
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

import ngramdb
from benchmarks.engine.workload import Workload
from benchmarks.measuring import agree, duration, print_markdown, run_ngramdb, timed

COPIES = 10
DISTINCT_TOKENS = 5_000_000

_KEPT_WORDS = 200
_NEIGHBOURS = 50


def variant_words(workload: Workload, copy: int) -> list[str]:
    """Each id's spelling in one copy, such that n-grams and the vocabulary keep growing.

    The most frequent words stay. Any other trades places with one of like frequency, and a word
    that occurs once or twice gets a new spelling.
    """
    counts = np.diff(workload.segment.array.buckets).astype(np.int64)
    words = np.array(workload.words, object)
    if copy:
        ranked = np.argsort(-counts, kind="stable")[_KEPT_WORDS:]
        jitter = np.random.default_rng(copy).random(len(ranked)) * _NEIGHBOURS
        words[ranked] = words[ranked[np.argsort(np.arange(len(ranked)) + jitter)]]
        words[counts <= 2] += f"q{copy}"
    words[[workload.ids["<s>"], workload.ids["</s>"]]] = "", "\n"
    return words.tolist()


def write_larger_corpus(workload: Workload, folder: Path) -> None:
    layout, domains = workload.segment.layout, workload.segment.record.domains
    for copy in range(COPIES):
        words = pa.array(variant_words(workload, copy))
        for number, domain in enumerate(domains):
            (folder / domain).mkdir(parents=True, exist_ok=True)
            with pa.output_stream(folder / domain / f"{copy}.jsonl.zst") as file:
                for document in np.flatnonzero(layout.domains == number):
                    ids = workload.tokens[layout.starts[document] : layout.starts[document + 1]]
                    text = pc.binary_join(
                        pa.ListArray.from_arrays([0, len(ids)], words.take(ids)), " "
                    )
                    file.write(json.dumps({"text": text[0].as_py()}).encode() + b"\n")


def describe(db: Path, workload: Workload) -> list[float]:
    with ngramdb.open(db) as database:
        batches = [[workload.phrase() for _ in range(50_000)] for _ in range(9)]
        times = [timed(database.occurrences, batch)[0] / len(batch) for batch in batches]
        ((rows,),) = database.sql("SELECT count(*) FROM ngrams").fetchall()
        ((words,),) = database.sql("SELECT count(*) FROM ngrams WHERE n = 1").fetchall()
        info = database.info()
    return [info["tokens"], words, rows, info["segments"], statistics.median(times[2:])]


def ten_times(corpus: Path, work: Path) -> None:
    options = "--overwrite", "--memory", "4GB"
    run_ngramdb("build", "examples/corpus", "--db", work / "db", *options)  # compiles the kernels
    small = run_ngramdb("build", corpus, "--db", work / "db", *options)
    workload = Workload(ngramdb.open(work / "db"))
    if not (work / "larger").exists():
        write_larger_corpus(workload, work / "larger")
    large = run_ngramdb("build", work / "larger", "--db", work / "larger-db", *options)
    columns = [
        [*describe(db, workload), *run, run_ngramdb("count", "depends on", "--db", db).peak_bytes]
        for db, run in ((work / "db", small), (work / "larger-db", large))
    ]
    number, gigabytes = "{:,}".format, lambda size: f"{size / 1e9:.2f} GB"
    measures = {
        **dict.fromkeys(["Tokens", "Distinct words", "Rows of `ngrams`", "Segments"], number),
        "A batched look-up": duration,
        "Build": duration,
        "Peak memory of the build": gigabytes,
        "Peak memory of `ngramdb count`": gigabytes,
    }
    rows = [
        [name, show(a), show(b), f"{b / a:.1f}"]
        for (name, show), a, b in zip(measures.items(), *columns, strict=True)
    ]
    print_markdown(["Under `--memory 4GB`", "The corpus", "Ten times", "Ratio"], rows)


def distinct_tokens(work: Path) -> None:
    words = [f"w{number}" for number in range(DISTINCT_TOKENS)]
    rows = []
    for layout, separator in {"one sentence": " ", "a line each": "\n"}.items():
        (work / "distinct.txt").write_text(separator.join(words))
        options = "--overwrite", "--memory", "1GB", *["--format", "lines"] * (separator == "\n")
        run = run_ngramdb("build", work / "distinct.txt", "--db", work / "distinct-db", *options)
        with ngramdb.open(work / "distinct-db") as database:
            agree(layout, database.occurrences([(word,) for word in words]), [1] * len(words))
        name = f"{len(words):,} distinct tokens, {layout}"
        rows.append([name, duration(run.seconds), f"{run.peak_bytes / 1e9:.2f} GB"])
    print_markdown(["Under `--memory 1GB`", "Build", "Peak memory"], rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path)
    parser.add_argument("work", type=Path, help="a folder with 25 GB free")
    arguments = parser.parse_args()
    ten_times(arguments.corpus, arguments.work)
    distinct_tokens(arguments.work)


if __name__ == "__main__":
    main()
