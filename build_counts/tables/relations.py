"""The table of relations: counted in stretches of the corpus, and then summed by ranges of words.

A key is a term, a role and the partner's term, as `ngramdb.store.tags.relations` has those. Every
pair is counted from both its ends, so a range of keys holds all that its totals need.
"""

import itertools
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
from numpy.typing import NDArray

from build_counts.settings import Counting
from build_counts.steps.indexing.vocabularies import locate, write_union
from build_counts.steps.tasks import Result, Runner, Task
from build_counts.tables.relation_index import TERM_BITS, write_relation_index
from ngramdb.grammar import load_grammar
from ngramdb.store import SegmentRecord
from ngramdb.store.arrays import Integers, map_array, write_array
from ngramdb.store.index import ENDS, Segment, holders, linked
from ngramdb.store.tags import ROLE_BITS
from ngramdb.store.words import Words, spell

_SAMPLED = 1024
_ENTRIES_A_ROW = 2
"""A stretch of so many entries takes no more memory than a row of the n-gram tables does."""
_LONGEST_STRETCH = 10_000_000
_MOST_ROWS = 1_500_000
_TERM = (1 << TERM_BITS) - 1
_ROLE = (1 << ROLE_BITS) - 1


class Lemmas(NamedTuple):
    """The lemmas of all the segments, and where `join_lemmas` wrote them."""

    database: Path
    records: list[SegmentRecord]
    language: str
    joined: Path


def sum_relations(
    runner: Runner, database: Path, records: Sequence[SegmentRecord], counting: Counting
) -> tuple[list[Result], Task]:
    """The results that hold the Parquet files, and the task that is still to write the index."""
    task = Task(join_lemmas, (database, list(records)), len(records))
    (joined,) = runner.run("Joining lemmas", "segments", [task])
    lemmas = Lemmas(database, list(records), counting.language, joined.folder)
    size = min(_LONGEST_STRETCH, _ENTRIES_A_ROW * runner.budget.partition_rows)
    tasks = [
        Task(count_stretch, (lemmas, number, start, stop), stop - start)
        for number, record in enumerate(records)
        for start in range(0, record.entries, size)
        for stop in [min(start + size, record.entries)]
    ]
    counted = runner.run("Relating", "tokens", tasks)
    samples = np.sort(np.concatenate([map_array(r.folder / "samples", np.int64) for r in counted]))
    step = max(1, min(_MOST_ROWS, runner.budget.partition_rows) // _SAMPLED)
    cuts = sorted({0, *(samples[step::step] & ~_TERM).tolist(), 2**63 - 1})
    folders = [result.folder for result in counted]
    tasks = [
        Task(sum_range, (lemmas, folders, *keys, counting.min_count))
        for keys in itertools.pairwise(cuts)
    ]
    summed = runner.run("Summing", "parts", tasks)
    return summed, Task(index_ranges, (lemmas, [r.folder for r in summed], counting.min_count), 0)


def join_lemmas(folder: Path, database: Path, records: Sequence[SegmentRecord]) -> None:
    """Write the union, and for each segment the id there of each reading's lemma."""

    def vocabularies(record: SegmentRecord) -> tuple[Words, Words]:
        segment = Segment(database, record)
        segment.paging.expect_scan()
        return segment.vocabulary.words, segment.readings.table.other_lemmas

    union = write_union(folder, [words for record in records for words in vocabularies(record)])
    for number, record in enumerate(records):
        ids = np.concatenate([locate(words, union) for words in vocabularies(record)])
        write_array(folder / f"ids-{number}", ids[Segment(database, record).readings.table.lemmas])


def _domains(lemmas: Lemmas) -> list[str]:
    return sorted({domain for record in lemmas.records for domain in record.domains})


def count_stretch(folder: Path, lemmas: Lemmas, number: int, start: int, stop: int) -> None:
    """Write sorted keys, each with its count above its domain, for sentences that begin here."""
    segment = Segment(lemmas.database, lemmas.records[number], lemmas.language)
    segment.paging.expect_scan()
    ids, labels = map_array(lemmas.joined / f"ids-{number}", np.int32), len(segment.grammar.LABELS)
    sentences = segment.layout.sentences_between(start, stop)
    owners = segment.layout.domains[holders(segment.layout, True, sentences)]
    rows, domains = [np.zeros((2, 0), np.int64)], _domains(lemmas)
    for domain in np.unique(owners).tolist():
        links = [
            _key(heads, 2 * found.relations, dependents)
            for found in linked(segment, sentences[owners == domain])
            for heads, dependents in [[found.terms(end, ids, labels) for end in ENDS]]
        ]
        pairs, counts = np.unique(np.concatenate(links), return_counts=True)
        heads, roles, dependents = _parts(pairs)
        counts = counts << 16 | domains.index(segment.record.domains[domain])
        rows += [np.array([each, counts]) for each in (pairs, _key(dependents, roles | 1, heads))]
    keys, counts = np.hstack(rows)
    order = np.argsort(keys)
    write_array(folder / "keys", keys[order])
    write_array(folder / "counts", counts[order])
    write_array(folder / "samples", keys[order[::_SAMPLED]])


def _key(terms: Integers, roles: NDArray[np.signedinteger], partners: Integers) -> Integers:
    return (terms << ROLE_BITS | roles) << TERM_BITS | partners


def _parts(keys: Integers) -> tuple[Integers, Integers, Integers]:
    return keys >> TERM_BITS + ROLE_BITS, keys >> TERM_BITS & _ROLE, keys & _TERM


def _firsts(values: Integers) -> Integers:
    return np.flatnonzero(np.diff(values, prepend=-1))


def sum_range(
    folder: Path, lemmas: Lemmas, counted: Sequence[Path], low: int, high: int, least: int
) -> None:
    """Write the Parquet rows of a range of keys, and its entries of the index."""
    keys, counts = np.hstack([np.zeros((2, 0), np.int64), *_slices(counted, low, high)])
    order = np.argsort(keys, kind="stable")  # It merges the sorted runs.
    keys, (counts, domains) = keys[order], np.divmod(counts[order], 1 << 16)
    firsts, parents = _firsts(keys), _firsts(keys >> TERM_BITS)
    sums, totals = (np.add.reduceat(counts, each) for each in (firsts, parents))
    # A total has the rank 0, so each partner moves up by one.
    entries = np.hstack([[keys[parents] & ~_TERM, totals], [keys[firsts] + 1, sums]])
    entries = entries[:, entries[1] >= least]
    write_array(folder / "entries", entries[:, np.argsort(entries[0], kind="stable")])
    is_row = (sums >= least) & (_parts(keys[firsts])[1] & 1 == 0)
    sizes = np.diff(firsts, append=len(keys))
    own = is_row.repeat(sizes)
    owners = np.arange(is_row.sum()).repeat(sizes[is_row])
    by_domain = _by_domain(owners, domains[own], counts[own], _domains(lemmas))
    _write_rows(folder / "part.parquet", lemmas, keys[firsts[is_row]], sums[is_row], by_domain)


def _slices(counted: Sequence[Path], low: int, high: int) -> Iterator[Integers]:
    for folder in counted:
        keys, counts = (map_array(folder / name, np.int64) for name in ("keys", "counts"))
        own = slice(*keys.searchsorted([low, high]))
        yield np.array([keys[own], counts[own]])


def _by_domain(rows: Integers, domains: Integers, counts: Integers, names: list[str]) -> pa.Array:
    order = np.argsort(cells := rows << 16 | domains, kind="stable")
    firsts = _firsts(cells := cells[order])
    named = pa.DictionaryArray.from_arrays((cells[firsts] & 0xFFFF).astype(np.int32), names)
    sums = np.add.reduceat(counts[order], firsts)
    bounds = np.append(_firsts(cells[firsts] >> 16), len(firsts)).astype(np.int32)
    return pa.ListArray.from_arrays(
        bounds, pa.StructArray.from_arrays([named, sums], ["domain", "occurrences"])
    )


def _write_rows(
    path: Path, lemmas: Lemmas, keys: Integers, counts: Integers, by_domain: pa.Array
) -> None:
    grammar, (heads, roles, dependents) = load_grammar(lemmas.language), _parts(keys)
    words, labels = Words.open(lemmas.joined), pa.array(grammar.LABELS, pa.large_string())

    def spelt(terms: Integers) -> pa.Array:
        used, places = np.unique(terms, return_inverse=True)
        own = (used[used >= len(labels)] - len(labels)).astype(np.int32).reshape(-1, 1)
        names = pa.concat_arrays(
            [labels.take(used[used < len(labels)]), spell(words, own).to_arrow()]
        )
        return names.take(places)

    relations = pa.array([relation.name for relation in grammar.RELATIONS]).take(roles >> 1)
    columns = {"relation": relations, "head": spelt(heads), "dependent": spelt(dependents)}
    pq.write_table(
        pa.table(columns | {"occurrences": counts, "by_domain": by_domain}),
        path,
        compression="zstd",
        store_schema=False,
        write_statistics=["head"],
        dictionary_pagesize_limit=1 << 24,
    )


def index_ranges(folder: Path, lemmas: Lemmas, summed: Sequence[Path], least: int) -> None:
    def entries() -> Iterator[Integers]:
        return (map_array(each / "entries", np.int64).reshape(2, -1) for each in summed)

    labels = len(load_grammar(lemmas.language).LABELS)
    write_relation_index(folder, entries, Words.open(lemmas.joined), labels, least, compact=False)
