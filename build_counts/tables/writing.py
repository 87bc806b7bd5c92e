"""Plans the tables' tasks, and hands their files to the commit."""

from collections.abc import Mapping, Sequence
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq

from build_counts.settings import Counting
from build_counts.steps.merging import write_runs
from build_counts.steps.tasks import Runner, Task
from build_counts.steps.transaction import Transaction
from build_counts.tables.cooccurrence import count_pairs, write_cooccurrence
from build_counts.tables.ngrams import write_partition
from build_counts.tables.relations import sum_relations
from build_counts.tables.scan import Corpus, Partition, join_vocabularies
from build_counts.tables.spellings import sum_spellings
from build_counts.tables.spills import spill_segment
from ngramdb.counts import Size
from ngramdb.store import SegmentRecord
from ngramdb.store.tags import RELATION_INDEX
from ngramdb.store.words import SPELLINGS_FILE

_PARTITIONS_A_THREAD = 10
_SMALLEST_SHARE = 1_000_000


def join_segments(
    runner: Runner, database: Path, records: Sequence[SegmentRecord]
) -> tuple[Corpus, list[Partition]]:
    entries = sum(record.entries for record in records)
    share = max(_SMALLEST_SHARE, entries // runner.budget.threads // _PARTITIONS_A_THREAD)
    rows = min(share, runner.budget.partition_rows)
    task = Task(join_vocabularies, (database, records, rows), len(records))
    (joined,) = runner.run("Joining", "segments", [task])
    return Corpus(database, list(records), joined.folder), [Partition(*p) for p in joined.value]


def _spill(runner: Runner, corpus: Corpus, partitions: list[Partition], order: int) -> list[Path]:
    tasks = [
        Task(spill_segment, (corpus, number, partitions, order, runner.budget), record.entries)
        for number, record in enumerate(corpus.records)
    ]
    return [result.folder for result in runner.run("Spilling", "tokens", tasks, at_once=1)]


def write_tables(
    runner: Runner,
    commit: Transaction,
    records: Sequence[SegmentRecord],
    tallied: Sequence[Path],
    counting: Counting,
    segment_entries: int,
    with_tags: bool,
) -> None:
    """`tallied` are folders that hold the runs and the spellings of some of the text each."""
    indexing = []
    if with_tags:
        summed, index_task = sum_relations(runner, commit.folder, records, counting)
        indexing.append(index_task)
        for number, result in enumerate(summed):
            target = f"{commit.tables}/relations/{number:06}.parquet"
            commit.adopt(result.folder / "part.parquet", target, result.files["part.parquet"])
    corpus, partitions = join_segments(runner, commit.folder, records)
    partitions = [each for each in partitions if each.unigrams or counting.max_order > 1]
    fit_together = len(records) == 1 or sum(each.entries for each in records) <= segment_entries
    spills = [] if fit_together else _spill(runner, corpus, partitions, counting.max_order)
    size = counting.cooccurrence_words
    pair_tasks = [Task(count_pairs, (corpus, number, size)) for number in range(len(records))]
    runs, spellings = (
        [each / name for each in tallied] for name in ("runs.parquet", SPELLINGS_FILE)
    )
    run_task = Task(write_runs, (runs, runner.budget), 0)
    spelling_task = Task(sum_spellings, (spellings, runner.budget), 0)
    *pairs, run_table, spelling_table = runner.run(
        "Pairing", "segments", [*pair_tasks, run_task, spelling_task]
    )
    task = Task(write_cooccurrence, (corpus, [result.folder for result in pairs], size), 0)
    ngram_tasks = [
        Task(write_partition, (corpus, spills, place, partition, counting), partition.weight)
        for place, partition in enumerate(partitions)
    ]
    results = runner.run("Counting", "tokens", [*indexing, task, *ngram_tasks])
    for result in results[: len(indexing)]:
        for name, record in result.files.items():
            commit.adopt(result.folder / name, f"{commit.tables}/{RELATION_INDEX}/{name}", record)
    pair_table, *results = results[len(indexing) :]
    for result in run_table, spelling_table, pair_table:
        for name, record in result.files.items():
            commit.adopt(result.folder / name, f"{commit.tables}/{name}", record)
    for number, result in enumerate(results):
        for name, record in result.files.items():
            target = f"{commit.tables}/ngrams/{Path(name).stem}-{number:06}.parquet"
            commit.adopt(result.folder / name, target, record)


def write_domains(commit: Transaction, domains: Mapping[str, Size]) -> None:
    units = ("tokens", "sentences", "documents")
    schema = pa.schema({"domain": pa.string(), **dict.fromkeys(units, pa.int64())})
    columns = {unit: [getattr(size, unit) for size in domains.values()] for unit in units}
    path = commit.work / "domains.parquet"
    path.unlink(missing_ok=True)  # An earlier try may have linked it into place.
    pq.write_table(pa.table({"domain": list(domains), **columns}, schema), path, compression="zstd")
    commit.adopt(path, f"{commit.tables}/{path.name}")
