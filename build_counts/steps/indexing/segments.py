"""The third stage: consecutive shards become one immutable segment of the index."""

import functools
import itertools
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from build_counts.settings import Budget
from build_counts.steps.indexing import suffix_sort
from build_counts.steps.indexing.readings import write_readings
from build_counts.steps.indexing.suffix_sort import SPARE_TOKENS, Ids
from build_counts.steps.indexing.vocabularies import locate, write_union
from build_counts.steps.tokenising.shards import Chunk, Shard
from build_counts.steps.tokenising.tagging import ChunkTags
from ngramdb.grammar import load_grammar
from ngramdb.runtime import advance
from ngramdb.store import SegmentRecord
from ngramdb.store.arrays import bits_for, write_array, write_packed, write_parts
from ngramdb.store.index import SIGNPOSTS_FILE, Layout, Segment, make_signposts, mark, width_for
from ngramdb.store.words import Vocabulary
from ngramdb.text import MARKERS

POSTED_FROM = 256
_POSTED_SHARE = 16
"""A word gets a stored bitmap when it is that frequent, and has a token for each 16 of its bits."""

_SLICE = 1 << 20

Map = Callable[[Callable[..., Any], Iterable[Any]], Iterator[Any]]


class Input(NamedTuple):
    """A shard, or a segment that is to be joined to others."""

    folder: Path
    entries: int
    documents: int
    domains: list[str]
    words: int = 0
    chunks: list[int] | None = None
    """The entries in each of a shard's. None for a segment."""

    def open(self) -> Shard:
        if self.chunks is not None:
            return Shard.open(self.folder, self.chunks, self.domains)
        return Shard.of_segment(self._segment())

    def tagged_chunks(self) -> Iterator[tuple[Chunk, ChunkTags]]:
        for number, chunk in enumerate(self.open().chunks):
            is_shard = self.chunks is not None
            yield (
                chunk,
                ChunkTags.open(self.folder, number)
                if is_shard
                else ChunkTags.of_segment(self._segment()),
            )

    def _segment(self) -> Segment:
        return Segment(self.folder, SegmentRecord("", self.entries, self.documents, self.domains))


def index_segment(
    folder: Path, inputs: Sequence[Input], budget: Budget, tagged_language: str | None
) -> list[str]:
    """Write a segment's files, and return the domains that its numbers stand for."""
    domains = sorted({domain for each in inputs for domain in each.domains})
    with ThreadPoolExecutor(budget.threads) as pool:
        vocabulary, tokens = _join_tokens(folder, inputs, pool.map)
        start_marker, end_marker = vocabulary.ids(MARKERS).tolist()
        words, entries = vocabulary.words.size, len(tokens) - SPARE_TOKENS

        def tag() -> None:
            if tagged_language:
                chunks = functools.partial(_tagged_chunks, inputs)
                write_readings(folder, chunks, vocabulary, entries, load_grammar(tagged_language))

        tagging = pool.submit(tag)
        suffixes, buckets = fill_buckets(tokens[:entries], words, budget.threads, pool.map)
        sentence_starts = suffixes[buckets[start_marker] : buckets[start_marker + 1]]
        layout = _write_layout(folder, inputs, domains, sentence_starts, entries)
        saving = pool.submit(write_packed, folder / "tokens", tokens[:entries], bits_for(words))
        # Postings read the buckets, so they must be written before the sort.
        _write_postings(folder, "sentences", len(sentence_starts), layout, suffixes, buckets)
        _write_postings(folder, "documents", len(layout.domains), layout, suffixes, buckets)
        sorting = sort_suffixes(tokens, suffixes, buckets, end_marker, pool.map)
        write_packed(folder / "suffixes", suffixes, bits_for(entries), _reported(sorting))
        saving.result()
        tagging.result()
    signposts = make_signposts(tokens, suffixes, bits_for(words), end_marker)
    write_array(folder / SIGNPOSTS_FILE, signposts)
    write_array(folder / "buckets", buckets)
    return domains


def _tagged_chunks(inputs: Sequence[Input]) -> Iterator[tuple[Chunk, ChunkTags]]:
    return (chunk for each in inputs for chunk in each.tagged_chunks())


def _reported(sizes: Iterable[int]) -> Iterator[int]:
    for size in sizes:
        advance(size)
        yield size


def _join_tokens(folder: Path, inputs: Sequence[Input], each: Map) -> tuple[Vocabulary, Ids]:
    vocabularies = [chunk.words for source in inputs for chunk in source.open().chunks]
    vocabulary = Vocabulary.write_table(folder, write_union(folder, vocabularies))
    del vocabularies
    starts = np.cumsum([0, *(source.entries for source in inputs)])
    tokens = np.zeros(starts[-1] + SPARE_TOKENS, np.uint32)

    def copy(number: int) -> None:
        start = starts[number]
        for words, ids, entries in inputs[number].open().chunks:
            suffix_sort.translate(ids, locate(words, vocabulary.words), tokens[start:][:entries])
            start += entries

    list(each(copy, range(len(inputs))))
    return vocabulary, tokens


def fill_buckets(tokens: Ids, words: int, threads: int, each: Map) -> tuple[Ids, Ids]:
    """Every position in order of its token, and where each token's positions begin."""
    cuts = np.linspace(0, len(tokens), min(threads, 8) + 1).astype(np.int64)
    shares = list(itertools.pairwise(cuts.tolist()))
    counts = list(each(lambda share: suffix_sort.count_words(tokens[slice(*share)], words), shares))
    buckets = np.append(np.uint32(0), np.cumsum(sum(counts), dtype=np.uint32))
    cursors = list(itertools.accumulate(counts[:-1], initial=buckets[:-1].copy()))
    suffixes = np.empty(len(tokens), np.uint32)
    list(
        each(
            lambda i: suffix_sort.scatter(tokens, *shares[i], cursors[i], suffixes),
            range(len(shares)),
        )
    )
    return suffixes, buckets


def sort_suffixes(
    tokens: Ids, suffixes: Ids, buckets: Ids, end_marker: int, each: Map
) -> Iterator[int]:
    """Sort every bucket, a slice of the vocabulary at a time. Yields the size of each slice."""
    bits = bits_for(len(buckets) - 1)

    def sort(words: tuple[int, int]) -> int:
        bounds = buckets[words[0] : words[1] + 1]
        suffix_sort.sort_buckets(tokens, suffixes, bounds, bits, end_marker)
        return int(bounds[-1] - bounds[0])

    cuts = buckets.searchsorted(np.arange(0, buckets[-1], _SLICE)).tolist()
    return each(sort, itertools.pairwise(sorted({0, *cuts, len(buckets) - 1})))


def _write_layout(
    folder: Path, inputs: Sequence[Input], domains: list[str], sentence_starts: Ids, entries: int
) -> Layout:
    counts, numbers = [], []
    for shard in map(Input.open, inputs):
        renumbered = np.array([domains.index(name) for name in shard.domains], np.uint16)
        counts.append(np.array(shard.sentences))
        numbers.append(renumbered[shard.document_domains])
    sentences = np.concatenate(counts)
    rows = np.flatnonzero(sentences)
    write_array(folder / "document-rows", rows.astype(np.uint32))
    starts = np.append(
        sentence_starts[(np.cumsum(sentences) - sentences)[rows]], np.uint32(entries)
    )
    return Layout.write(folder, sentence_starts, starts, np.concatenate(numbers)[rows])


def _write_postings(
    folder: Path, unit: str, holders: int, layout: Layout, suffixes: Ids, buckets: Ids
) -> None:
    frequent = np.flatnonzero(np.diff(buckets) >= max(POSTED_FROM, holders // _POSTED_SHARE))
    write_array(folder / f"{unit}-words", frequent.astype(np.int64))
    places = (suffixes[buckets[word] : buckets[word + 1]] for word in frequent)
    bitmaps = (mark(layout, unit == "documents", each, width_for(holders)) for each in places)
    write_parts(folder / f"{unit}-bitmaps", bitmaps)
