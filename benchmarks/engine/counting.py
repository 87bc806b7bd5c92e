"""Building and counting, beside tokengrams, infini-gram, tantivy and DuckDB. Answers are compared.

python -m benchmarks.engine.counting CORPUS WORK_FOLDER
"""

import argparse
import shutil
import statistics
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import duckdb
import numpy as np
import tantivy
import tokengrams

import ngramdb
from benchmarks.engine import infini
from benchmarks.engine.workload import Workload
from benchmarks.measuring import agree, duration, print_markdown, run_ngramdb, timed
from build_counts.steps.indexing import segments, suffix_sort
from ngramdb.query import quote
from ngramdb.runtime.spreading import cores
from ngramdb.text import english

ROUNDS = 5
BUILDS = 3
LEAN = "--no-tags", "--no-tables"
PARTS = "build", "tokengrams", "infini-gram", "tantivy", "duckdb"

Row = tuple[str, str, str, str, str]
Draw = Callable[[], tuple[Sequence[Any], Sequence[Any]]]
"""New queries, in our form and in the peer's."""
Way = Callable[[Any], Sequence[int]]


def row(task: str, peer: str, ours: float, theirs: float) -> Row:
    return task, duration(ours), peer, duration(theirs), f"{theirs / ours:,.2f}"


def race(
    task: str,
    peer: str,
    draw: Draw,
    ours: Mapping[str, Way],
    theirs: Callable[[Any], int],
) -> Iterator[Row]:
    """The median time a query over rounds of new queries, after one round to warm up."""
    times: dict[str, list[tuple[float, float]]] = {name: [] for name in ours}
    for _ in range(ROUNDS + 1):
        for name, way in ours.items():
            our_queries, their_queries = draw()
            our_time, our_counts = timed(way, our_queries)
            their_time, their_counts = timed(list, map(theirs, their_queries))
            agree(task, our_counts, their_counts)
            times[name].append((our_time / len(our_queries), their_time / len(our_queries)))
    for name, pairs in times.items():
        yield row(f"{task}, {name}", peer, *map(statistics.median, zip(*pairs[1:], strict=True)))


def ways(db: Path, method: str) -> dict[str, Way]:
    alone, spread = (getattr(ngramdb.open(db, threads=n), method) for n in (1, None))
    return {
        "one call": lambda queries: [spread([query])[0] for query in queries],
        "batched, one thread": alone,
        "batched, every core": spread,
    }


def sort_suffixes(workload: Workload) -> None:
    words, end_marker = len(workload.words), workload.segment.array.end_marker
    tokens = np.append(workload.tokens, np.zeros(suffix_sort.SPARE_TOKENS, np.uint32))
    with ThreadPoolExecutor(cores()) as pool:
        suffixes, buckets = segments.fill_buckets(workload.tokens, words, cores(), pool.map)
        list(segments.sort_suffixes(tokens, suffixes, buckets, end_marker, pool.map))


def tokengrams_index(workload: Workload, work: Path) -> tuple[float, Any]:
    workload.separated_tokens().tofile(work / "tokens.bin")
    make = tokengrams.InMemoryIndex.from_token_file
    return timed(make, str(work / "tokens.bin"), None, len(workload.ids))


def builds(corpus: Path, workload: Workload, work: Path) -> Iterator[Row]:
    """Ours and the peer's take turns."""
    ours, lean, theirs = [], [], []
    for _ in range(BUILDS):
        shutil.rmtree(work / "timed", ignore_errors=True)
        lean.append(run_ngramdb("build", corpus, "--db", work / "timed", *LEAN).seconds)
        shutil.rmtree(work / "timed", ignore_errors=True)
        ours.append(run_ngramdb("build", corpus, "--db", work / "timed"))
        theirs.append(tokengrams_index(workload, work)[0])
    peer, seconds = "tokengrams, sort alone", statistics.median(theirs)
    task = f"Whole build, in {max(run.peak_bytes for run in ours) / 1e9:.2f} GB"
    yield row(task, peer, statistics.median(run.seconds for run in ours), seconds)
    yield row(f"With `{' '.join(LEAN)}`", peer, statistics.median(lean), seconds)
    yield row("Suffix sort", peer, timed(sort_suffixes, workload)[0], seconds)


def against_tokengrams(db: Path, workload: Workload, work: Path) -> Iterator[Row]:
    def draw() -> tuple[list[Any], list[Any]]:
        phrases = [workload.phrase() for _ in range(20_000)]
        return phrases, [[workload.ids[word] for word in phrase] for phrase in phrases]

    count = tokengrams_index(workload, work)[1].count
    yield from race("Phrase", "tokengrams, given ids", draw, ways(db, "occurrences"), count)


def against_infini_gram(db: Path, workload: Workload, work: Path) -> Iterator[Row]:
    peer = infini.InfiniGram(workload, work / "infini-gram")
    if not peer.is_sorted:
        peer.write_tokens()
        seconds = timed(peer.sort)[0]
        yield row("Suffix sort", "infini-gram", timed(sort_suffixes, workload)[0], seconds)
    for path in peer.folder.glob("*.0"):
        path.read_bytes()  # into the page cache
    count, ours = infini.Counter(peer.folder, prefetch=False), ways(db, "occurrences")
    yield from race("Phrase", "infini-gram, given ids", lambda: peer.draw(10_000), ours, count)


def against_tantivy(db: Path, workload: Workload) -> Iterator[Row]:
    builder = tantivy.SchemaBuilder()
    builder.add_text_field("text", tokenizer_name="whitespace")
    schema = builder.build()
    index = tantivy.Index(schema)
    writer = index.writer(heap_size=2_000_000_000, num_threads=1)  # one segment, its fastest
    for text in workload.document_texts():
        writer.add_document(tantivy.Document(text=text))
    writer.commit()
    writer.wait_merging_threads()
    index.reload()
    searcher = index.searcher()

    def count(query: tantivy.Query) -> int:
        return searcher.search(query, 1, count=True).count

    def term(word: str) -> tuple[tantivy.Occur, tantivy.Query]:
        return tantivy.Occur.Must, tantivy.Query.term_query(schema, "text", word, "basic")

    def conjunctions() -> tuple[list[Any], list[Any]]:
        drawn = [workload.conjunction() for _ in range(5_000)]
        ours = [" AND ".join(quote([word]) for word in words) for words in drawn]
        return ours, [tantivy.Query.boolean_query(list(map(term, words))) for words in drawn]

    def phrases() -> tuple[list[Any], list[Any]]:
        drawn = [workload.phrase() for _ in range(1_000)]
        theirs = [tantivy.Query.phrase_query(schema, "text", list(words)) for words in drawn]
        return list(map(quote, drawn)), theirs

    peer = "tantivy, given query objects"
    yield from race("AND documents", peer, conjunctions, ways(db, "hits"), count)
    batched = {"batched, one thread": ngramdb.open(db, threads=1).hits}
    yield from race("Phrase documents", peer, phrases, batched, count)


def against_duckdb(database: ngramdb.Database, workload: Workload) -> Iterator[Row]:
    connection = duckdb.connect()
    connection.execute("SET enable_progress_bar = false; SET parquet_metadata_cache = true")
    connection.read_parquet(f"{database.tables_folder}/ngrams/*.parquet").create_view("ngrams")
    cutoff = database.info()["cutoffs"][-1]

    def phrases() -> tuple[list[Any], list[Any]]:
        drawn = [workload.phrase() for _ in range(20)]
        return drawn, [[len(phrase), " ".join(phrase)] for phrase in drawn]

    def ours(batch: list[Any]) -> list[int]:
        counts = [int(database.occurrences([phrase])[0]) for phrase in batch]
        return [count * (count >= cutoff) for count in counts]

    def theirs(values: list[Any]) -> int:
        lookup = "SELECT occurrences FROM ngrams WHERE n = ? AND ngram = ?"
        return sum(count for (count,) in connection.execute(lookup, values).fetchall())

    peer = "DuckDB on the tables"
    yield from race("Phrase", peer, phrases, {"one call": ours}, theirs)
    make, decision = (tuple(sorted(english.inflections(word))) for word in ("make", "decision"))
    last_word = " OR ".join(f"n = {n} AND w{n} IN {decision}" for n in range(2, 6))
    for pattern, condition in {
        "~make ** ~decision": f"w1 IN {make} AND ({last_word})",
        "depends * the": "n = 3 AND w1 = 'depends' AND w3 = 'the'",
    }.items():
        like = f"SELECT ngram, occurrences FROM ngrams WHERE {condition} ORDER BY 2 DESC, 1"
        our_runs = [timed(database.search, pattern, None) for _ in range(21)]
        their_runs = [timed(lambda: connection.execute(like).fetchall()) for _ in range(21)]  # noqa: B023
        kept = [(m.phrase, m.occurrences) for m in our_runs[0][1] if m.occurrences >= cutoff]
        agree(pattern, kept, their_runs[0][1])
        times = (statistics.median(time for time, _ in runs) for runs in (our_runs, their_runs))
        yield row(f"Search `{pattern}`", peer, *times)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path)
    parser.add_argument("work", type=Path, help="a folder for the database and scratch files")
    parser.add_argument("--reuse", action="store_true", help="keep the indexes that WORK has")
    parser.add_argument("--only", nargs="+", choices=PARTS, default=PARTS)
    arguments = parser.parse_args()
    work, db = arguments.work, arguments.work / "db"
    if not arguments.reuse:
        shutil.rmtree(work / "infini-gram", ignore_errors=True)
        run_ngramdb("build", arguments.corpus, "--db", db, "--overwrite")
    with ngramdb.open(db) as database:
        workload = Workload(database)
        for path in db.glob("segments/*/*"):
            path.read_bytes()  # into the page cache
        parts = {
            "build": builds(arguments.corpus, workload, work),
            "tokengrams": against_tokengrams(db, workload, work),
            "infini-gram": against_infini_gram(db, workload, work),
            "tantivy": against_tantivy(db, workload),
            "duckdb": against_duckdb(database, workload),
        }
        rows = (each for name in arguments.only for each in parts[name])
        print_markdown(["Task", "ngramdb", "Peer", "Peer's time", "Peer's time ÷ ours"], rows)
        starts = [run_ngramdb("count", "depends on", "--db", db).seconds for _ in range(4)]
        size, tokens = database.info()["bytes"], database.size.tokens
        facts = [
            ("`ngramdb count`, from a warm start", duration(statistics.median(starts[1:]))),
            (f"Disk, for {tokens:,} tokens", f"{size / tokens:.2f} bytes a token"),
        ]
    print_markdown(["Measure", "ngramdb"], facts)


if __name__ == "__main__":
    main()
