"""The third stage: consecutive shards become one immutable segment of the index."""

import itertools
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from build_counts import suffix_sort
from build_counts.progress import advance
from build_counts.settings import Budget
from build_counts.shards import Shard
from build_counts.suffix_sort import Ids
from build_counts.vocabularies import locate, write_union
from ngramdb.index.packed import bits_for, make_ranks, rank_all, write_array, write_packed
from ngramdb.index.segment import Segment, to_bitmap
from ngramdb.index.suffixes import Layout
from ngramdb.index.vocabulary import Vocabulary
from ngramdb.manifest import SegmentRecord
from ngramdb.text.language import MARKERS

POSTED_FROM = 256
"""A word that occurs this often in a segment has stored postings."""

_SPARE_TOKENS = 64
_SLICE = 1 << 20

Map = Callable[[Callable[..., Any], Iterable[Any]], Iterator[Any]]


class Input(NamedTuple):
    """A shard, or a segment that is to be joined to others."""

    folder: Path
    entries: int
    documents: int
    domains: list[str]
    words: int = 0
    chunks: int | None = None
    """None for a segment."""

    def open(self) -> Shard:
        if self.chunks is not None:
            return Shard.open(self.folder, self.chunks, self.domains)
        record = SegmentRecord("", self.entries, self.documents, self.domains)
        return Shard.of_segment(Segment(self.folder, record))


def index_segment(folder: Path, inputs: Sequence[Input], budget: Budget) -> list[str]:
    """Write a segment's files, and return the domains that its numbers stand for."""
    domains = sorted({domain for each in inputs for domain in each.domains})
    with ThreadPoolExecutor(budget.threads) as pool:
        vocabulary, tokens = _join_tokens(folder, inputs, pool.map)
        start_marker, end_marker = vocabulary.ids(MARKERS).tolist()
        words, entries = vocabulary.words.size, len(tokens) - _SPARE_TOKENS
        suffixes, buckets = fill_buckets(tokens[:entries], words, budget.threads, pool.map)
        sentence_starts = suffixes[buckets[start_marker] : buckets[start_marker + 1]]
        layout = _write_layout(folder, inputs, domains, sentence_starts, entries)
        posted = np.flatnonzero(np.diff(buckets) >= POSTED_FROM)

        def finish(bounds: tuple[int, int]) -> list[bytes]:
            first, stop = bounds
            postings = [
                posting
                for word in posted[(first <= posted) & (posted < stop)]
                for posting in _postings(suffixes[buckets[word] : buckets[word + 1]], layout)
            ]
            own = buckets[first : stop + 1]
            suffix_sort.sort_buckets(tokens, suffixes, own, bits_for(words), end_marker)
            return postings

        packing = pool.submit(write_packed, folder / "tokens", tokens[:entries], bits_for(words))
        offsets, bounds = [0], slices(buckets)
        with (folder / "postings").open("wb") as file:
            for (first, stop), postings in zip(bounds, pool.map(finish, bounds), strict=True):
                offsets += [
                    offsets[-1] + n for n in itertools.accumulate(map(file.write, postings))
                ]
                advance(int(buckets[stop] - buckets[first]))
        packing.result()
    write_array(folder / "posted-words", posted.astype(np.int64))
    write_array(folder / "posting-offsets", np.array(offsets, np.int64))
    write_array(folder / "buckets", buckets)
    write_packed(folder / "suffixes", suffixes, bits_for(entries))
    return domains


def _join_tokens(folder: Path, inputs: Sequence[Input], each: Map) -> tuple[Vocabulary, Ids]:
    vocabularies = [chunk.words for source in inputs for chunk in source.open().chunks]
    vocabulary = Vocabulary.write_table(folder, write_union(folder, vocabularies))
    del vocabularies
    starts = np.cumsum([0, *(source.entries for source in inputs)])
    tokens = np.zeros(starts[-1] + _SPARE_TOKENS, np.uint32)

    def copy(number: int) -> None:
        start = starts[number]
        for words, ids in inputs[number].open().chunks:
            suffix_sort.translate(ids, locate(words, vocabulary.words), tokens[start:])
            start += len(ids)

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


def slices(buckets: Ids) -> list[tuple[int, int]]:
    """Ranges of words that have about the same number of suffixes."""
    cuts = buckets.searchsorted(np.arange(0, buckets[-1], _SLICE)).tolist()
    return list(itertools.pairwise(sorted({0, *cuts, len(buckets) - 1})))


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
    first_sentences = np.append(0, np.cumsum(sentences[rows]))
    layout = Layout(
        make_ranks(sentence_starts.astype(np.int64), entries),
        make_ranks(first_sentences[:-1], len(sentence_starts)),
        np.concatenate(numbers)[rows],
    )
    write_array(folder / "sentence-ranks", layout.sentences)
    write_array(folder / "document-ranks", layout.documents)
    write_array(folder / "document-domains", layout.domains)
    write_array(folder / "document-sentences", first_sentences.astype(np.uint32))
    write_array(folder / "document-rows", rows.astype(np.uint32))
    return layout


def _postings(positions: NDArray[np.uint32], layout: Layout) -> tuple[bytes, bytes]:
    sentences = rank_all(layout.sentences, positions)
    documents = rank_all(layout.documents, sentences)
    return to_bitmap(sentences).serialize(), to_bitmap(documents).serialize()
