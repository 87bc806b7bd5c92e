"""All the segments as one corpus, cut into partitions that can be counted apart."""

import itertools
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from build_counts.steps.indexing.vocabularies import locate, write_union
from build_counts.tables import scan_kernels
from build_counts.tables.scan_kernels import Ids, Ngrams, Suffixes
from ngramdb.store import SegmentRecord
from ngramdb.store.arrays import map_array, write_array
from ngramdb.store.index import Segment
from ngramdb.store.words import Words

_SAMPLES_A_PARTITION = 64
_WORD_CELLS = 2_000_000


class Partition(NamedTuple):
    """A range of words for order 1, or else a range of the n-grams' first two words."""

    unigrams: bool
    first: int
    stop: int
    weight: int


class Source(NamedTuple):
    """A segment, and the corpus-wide ids of its words and its domains."""

    segment: Segment
    ids: Ids
    domain_ids: Ids


class Corpus(NamedTuple):
    database: Path
    records: list[SegmentRecord]
    joined: Path
    """Where `join_vocabularies` wrote."""

    @property
    def words(self) -> Words:
        return Words.open(self.joined)

    @property
    def domains(self) -> list[str]:
        return sorted({domain for record in self.records for domain in record.domains})

    def segment(self, number: int) -> Source:
        record = self.records[number]
        numbers = {domain: i for i, domain in enumerate(self.domains)}
        domains = np.array([numbers[domain] for domain in record.domains], np.int32)
        ids = map_array(self.joined / f"ids-{number}", np.int32)
        segment = Segment(self.database, record)
        segment.paging.expect_scan()
        return Source(segment, ids, domains)

    def occurrences(self) -> NDArray[np.int64]:
        """By word id."""
        return map_array(self.joined / "occurrences", np.int64)


def join_vocabularies(
    folder: Path, database: Path, records: Sequence[SegmentRecord], rows: int
) -> list[Partition]:
    """Give words corpus-wide ids, and plan partitions of about `rows` suffixes."""
    union = write_union(folder, [Words.open(database / record.folder) for record in records])
    occurrences = np.zeros(union.size, np.int64)
    step = max(1, rows // _SAMPLES_A_PARTITION // len(records))
    samples = []
    for number, record in enumerate(records):
        segment = Segment(database, record)
        segment.paging.expect_scan()
        write_array(folder / f"ids-{number}", locate(segment.vocabulary.words, union))
        ids = map_array(folder / f"ids-{number}", np.int32)
        occurrences[ids] += np.diff(segment.array.buckets)
        samples.append(scan_kernels.sample_bigrams(segment.array, ids, step))
    write_array(folder / "occurrences", occurrences)
    bigrams = np.sort(np.concatenate(samples))
    cuts = sorted({0, *bigrams[:: max(1, rows // step)].tolist(), union.size << 32})
    longer = [
        Partition(False, first, stop, step * int(np.diff(bigrams.searchsorted([first, stop]))[0]))
        for first, stop in itertools.pairwise(cuts)
    ]
    most_words = _WORD_CELLS // len(Corpus(database, list(records), folder).domains)
    cuts = sorted(
        {*range(0, union.size, most_words), *(cut >> 32 for cut in cuts[::4]), union.size}
    )
    return [*longer, *(Partition(True, *bounds, 0) for bounds in itertools.pairwise(cuts))]


def scan(corpus: Corpus, partition: Partition, max_order: int, min_count: int) -> Iterator[Ngrams]:
    """The partition's n-grams, an order at a time. `min_count` spares order 1."""
    numbers, domains = range(len(corpus.records)), len(corpus.domains)
    if partition.unigrams:
        sources = map(corpus.segment, numbers)  # one at a time, so that only one is mapped
        yield unigrams(count_words(sources, partition, domains), partition.first)
    elif max_order > 1:
        suffixes = merge(lambda i: gather(corpus.segment(i), partition, max_order), numbers)
        yield from count_orders(suffixes, min_count, domains)


def count_words(sources: Iterable[Source], partition: Partition, domains: int) -> NDArray[np.int64]:
    """By word from the partition's first, and by domain: the occurrences and the documents."""
    counts = np.zeros((partition.stop - partition.first, domains, 2), np.int64)
    for segment, ids, domain_ids in sources:
        scan_kernels.count_words(
            segment.array, segment.layout, ids, domain_ids, partition.first, counts
        )
    return counts


def unigrams(counts: NDArray[np.int64], first: int) -> Ngrams:
    rows, domains = np.nonzero(counts[:, :, 0])
    words, starts = np.unique(rows, return_index=True)
    occurrences, documents = counts[rows, domains, 0], counts[rows, domains, 1]
    return Ngrams(
        (words + first).astype(np.int32).reshape(-1, 1),
        np.add.reduceat(occurrences, starts),
        np.add.reduceat(documents, starts),
        np.append(starts, len(rows)).astype(np.int32),
        domains.astype(np.int32),
        occurrences,
        documents,
    )


def gather(source: Source, partition: Partition, order: int) -> Suffixes:
    segment, ids, domain_ids = source
    low = scan_kernels.first_rank(segment.array, ids, partition.first)
    suffixes = allocate(scan_kernels.first_rank(segment.array, ids, partition.stop) - low, order)
    scan_kernels.gather(segment.array, segment.layout, ids, domain_ids, low, suffixes)
    return suffixes


def merge(suffixes_of: Callable[[int], Suffixes], segments: range) -> Suffixes:
    if len(segments) == 1:
        return suffixes_of(segments[0])
    half = len(segments) // 2
    first, second = merge(suffixes_of, segments[:half]), merge(suffixes_of, segments[half:])
    suffixes = allocate(len(first.rows) + len(second.rows), first.rows.shape[1])
    scan_kernels.merge(first, second, suffixes)
    return suffixes


def count_orders(suffixes: Suffixes, min_count: int, domains: int) -> Iterator[Ngrams]:
    for order in range(2, suffixes.rows.shape[1] + 1):
        yield scan_kernels.count(suffixes, order, min_count, domains)


def allocate(size: int, order: int) -> Suffixes:
    rows = np.empty((size, order), np.int32)
    return Suffixes(rows, np.empty(size, np.uint16), *np.empty((2, size), np.uint8))
