"""Building and counting, beside tokengrams, tantivy and plain DuckDB, with the answers compared.

python -m benchmarks.counting CORPUS WORK_FOLDER
"""

import argparse
import statistics
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import duckdb
import numpy as np
import tantivy
import tokengrams

import ngramdb
from benchmarks.measuring import agree, duration, print_markdown, run_ngramdb, timed
from benchmarks.workload import Workload
from build_counts import segments, suffix_sort
from ngramdb.query import quote
from ngramdb.spreading import cores
from ngramdb.text import english

ROUNDS = 5

Row = tuple[str, str, str, str, str]


def row(task: str, peer: str, ours: float, theirs: float) -> Row:
    return task, duration(ours), peer, duration(theirs), f"{theirs / ours:,.2f}"


def race(
    task: str,
    peer: str,
    draw: Callable[[], tuple[Sequence[Any], Sequence[Any]]],
    ours: Callable[[Any], Sequence[int]],
    theirs: Callable[[Any], int],
) -> Row:
    """The median time a query over rounds of new queries, after one round to warm up."""
    times = []
    for _ in range(ROUNDS + 1):
        our_queries, their_queries = draw()
        our_time, our_counts = timed(ours, our_queries)
        their_time, their_counts = timed(list, map(theirs, their_queries))
        agree(task, our_counts, their_counts)
        times.append((our_time / len(our_queries), their_time / len(our_queries)))
    return row(task, peer, *map(statistics.median, zip(*times[1:], strict=True)))


def sort_suffixes(workload: Workload) -> None:
    words, end_marker = len(workload.words), workload.segment.array.end_marker
    tokens = np.append(workload.tokens, np.zeros(suffix_sort.SPARE_TOKENS, np.uint32))
    with ThreadPoolExecutor(cores()) as pool:
        suffixes, buckets = segments.fill_buckets(workload.tokens, words, cores(), pool.map)
        list(segments.sort_suffixes(tokens, suffixes, buckets, end_marker, pool.map))


def against_tokengrams(
    database: ngramdb.Database, workload: Workload, work: Path, build_time: float | None
) -> Iterator[Row]:
    workload.separated_tokens().tofile(work / "tokens.bin")
    seconds, index = timed(
        tokengrams.InMemoryIndex.from_token_file, str(work / "tokens.bin"), None, len(workload.ids)
    )
    peer = "tokengrams, suffix array alone"
    if build_time:
        yield row("Whole build, from compressed text", peer, build_time, seconds)
    yield row("Suffix sort", peer, timed(sort_suffixes, workload)[0], seconds)

    def draw() -> tuple[list[Any], list[Any]]:
        phrases = [workload.phrase() for _ in range(50_000)]
        return phrases, [[workload.ids[word] for word in phrase] for phrase in phrases]

    task = "Phrase occurrences, batched, from words"
    yield race(task, "tokengrams, given ids", draw, database.occurrences, index.count)


def against_tantivy(database: ngramdb.Database, workload: Workload) -> Iterator[Row]:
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
    yield race("AND documents, from query text", peer, conjunctions, database.hits, count)
    yield race("Phrase documents, from query text", peer, phrases, database.hits, count)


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
    yield race("Phrase occurrences, one at a time", peer, phrases, ours, theirs)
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
    parser.add_argument("--reuse", action="store_true", help="keep WORK/db, and time no build")
    arguments = parser.parse_args()
    db, build, facts = arguments.work / "db", None, []
    if not arguments.reuse:
        run_ngramdb("build", "examples/corpus", "--db", db, "--overwrite")  # compiles the kernels
        build = run_ngramdb("build", arguments.corpus, "--db", db, "--overwrite")
        facts.append(("Peak memory of the build", f"{build.peak_bytes / 1e9:.2f} GB"))
    starts = [run_ngramdb("count", "depends on", "--db", db).seconds for _ in range(ROUNDS + 1)]
    facts.append(("`ngramdb count`, from a warm start", duration(statistics.median(starts[1:]))))
    with ngramdb.open(db) as database:
        size, tokens = database.info()["bytes"], database.size.tokens
        facts.append((f"Disk, for {tokens:,} tokens", f"{size / tokens:.2f} bytes a token"))
        workload = Workload(database)
        rows = [
            *against_tokengrams(database, workload, arguments.work, build and build.seconds),
            *against_tantivy(database, workload),
            *against_duckdb(database, workload),
        ]
    print_markdown(["Task", "ngramdb", "Peer", "Peer's time", "Peer's time ÷ ours"], rows)
    print_markdown(["Measure", "ngramdb"], facts)


if __name__ == "__main__":
    main()
