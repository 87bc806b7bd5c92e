"""One immutable segment: where phrases and patterns occur in it."""

import array
import functools
import itertools
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from pyroaring import AbstractBitMap, BitMap, FrozenBitMap

from ngramdb.counts import Unit
from ngramdb.errors import QueryError
from ngramdb.index import matching, suffixes
from ngramdb.index.matching import LENGTH_BITS
from ngramdb.index.packed import Packed, bits_for, map_array, rank_all
from ngramdb.index.suffixes import SORTED_DEPTH, Integers, Layout, SuffixArray
from ngramdb.index.vocabulary import Vocabulary, lay_out
from ngramdb.manifest import SegmentRecord
from ngramdb.query.syntax import And, Expression, Near, Or, Pattern, Phrase, Slot
from ngramdb.text.language import MARKERS

MAX_SPANS = 30_000_000
"""The most places of one segment that a pattern may have to try, or may match."""

_CACHED_POSTINGS = 1 << 25

Positions = NDArray[np.uint32]


def to_bitmap(numbers: NDArray[np.uint32]) -> FrozenBitMap:
    return FrozenBitMap(array.array("I", numbers.tobytes()))


class Segment:
    def __init__(self, database: Path, record: SegmentRecord) -> None:
        self.record = record
        folder = database / record.folder
        self.vocabulary = Vocabulary.open(folder)
        self.array = SuffixArray(
            Packed(map_array(folder / "tokens", np.uint8), bits_for(self.vocabulary.words.size)),
            Packed(map_array(folder / "suffixes", np.uint8), bits_for(record.entries)),
            map_array(folder / "buckets", np.uint32),
            *self.vocabulary.ids(MARKERS).tolist(),
        )
        self.layout = Layout(
            map_array(folder / "sentence-ranks", np.int64),
            map_array(folder / "document-ranks", np.int64),
            map_array(folder / "document-domains", np.uint16),
        )
        self.first_sentences = map_array(folder / "document-sentences", np.uint32)
        self.document_rows = map_array(folder / "document-rows", np.uint32)
        self._posted = map_array(folder / "posted-words", np.int64)
        self._posting_offsets = map_array(folder / "posting-offsets", np.int64)
        self._postings = map_array(folder / "postings", np.uint8)
        self._cache: dict[tuple[str, Unit], AbstractBitMap] = {}
        self._cached_bytes = 0

    def occurrences(self, phrases: NDArray[np.uint8], domain: str | None) -> Integers:
        ids, bounds = self.vocabulary.encode(phrases)
        ranges = suffixes.find_ranges(self.array, ids, bounds)
        if domain is None:
            counts = ranges[:, 1] - ranges[:, 0]
        else:
            number = self._domain_number(domain)
            counts = suffixes.count_in_domain(self.array.positions, self.layout, ranges, number)
        if len(ids) > SORTED_DEPTH:
            for i in np.flatnonzero(bounds[1:] - bounds[:-1] > SORTED_DEPTH):
                phrase = ids[bounds[i] : bounds[i + 1]]
                starts = suffixes.find_positions(self.array, phrase, *ranges[i].tolist())
                counts[i] = np.count_nonzero(self._in_domain(starts, domain))
        return counts

    def count(self, expression: Expression, units: Sequence[Unit], domain: str | None) -> list[int]:
        if isinstance(expression, And | Or) or _is_word(expression):
            return [self._count_set(expression, unit, domain) for unit in units]
        starts = self._starts(expression)
        if domain is not None:
            starts = starts[self._in_domain(starts, domain)]
        return [self._count_starts(starts, unit) for unit in units]

    def _count_set(self, expression: Expression, unit: Unit, domain: str | None) -> int:
        if unit == "occurrences" and isinstance(expression, Phrase):
            return int(self.occurrences(lay_out(expression.tokens[0]), domain)[0])
        members = self.members(expression, unit)
        if domain is None:
            return len(members)
        return members.intersection_cardinality(self.domain_members(domain, unit))

    def _count_starts(self, starts: Positions, unit: Unit) -> int:
        if unit == "occurrences" or len(starts) < 2:
            return len(starts)
        limit = self.first_sentences[-1] if unit == "sentences" else len(self.document_rows)
        return suffixes.count_distinct(self.holders(starts, unit), int(limit))

    def members(self, expression: Expression, unit: Unit) -> AbstractBitMap:
        """The sentences or the documents in which an expression is true."""
        if isinstance(expression, And):
            parts = sorted((self.members(part, unit) for part in expression.required), key=len)
            members = functools.reduce(AbstractBitMap.__and__, parts)
            for part in expression.excluded:
                members = members - self.members(part, unit)
            return members
        if isinstance(expression, Or):
            options = (self.members(option, unit) for option in expression.options)
            return functools.reduce(AbstractBitMap.__or__, options)
        if isinstance(expression, Phrase) and len(expression.tokens) == 1:
            return self.postings(expression.tokens[0], unit)
        return to_bitmap(np.sort(self.holders(self._starts(expression), unit)))

    def postings(self, word: str, unit: Unit) -> AbstractBitMap:
        """Stored for frequent words. For the rest, the suffix array is as quick."""
        if (members := self._cache.get((word, unit))) is not None:
            return members
        ids = self.vocabulary.ids([word])
        place = int(self._posted.searchsorted(ids[0]))
        if place < len(self._posted) and self._posted[place] == ids[0]:
            entry = 2 * place + (unit == "documents")
            start, end = self._posting_offsets[entry : entry + 2]
            members = FrozenBitMap.deserialize(self._postings[start:end].tobytes())
        else:
            members = to_bitmap(self.holders(self._phrase_starts(ids), unit))
        self._cached_bytes += members.__sizeof__() + 300
        if self._cached_bytes > _CACHED_POSTINGS:
            self._cache, self._cached_bytes = {}, 0
        self._cache[word, unit] = members
        return members

    def sentence_start(self, sentence: int) -> int:
        block = int(self.layout.sentences.searchsorted(sentence + 1 << 32)) - 1
        before, bits = divmod(int(self.layout.sentences[block]), 1 << 32)
        return 32 * block + [bit for bit in range(32) if bits >> bit & 1][sentence - before]

    def holders(self, positions: Positions, unit: Unit) -> Positions:
        sentences = rank_all(self.layout.sentences, positions)
        return sentences if unit == "sentences" else rank_all(self.layout.documents, sentences)

    def domain_members(self, domain: str, unit: Unit) -> BitMap:
        return self._domain_members[unit].get(domain, BitMap())

    @functools.cached_property
    def _domain_members(self) -> dict[Unit, dict[str, BitMap]]:
        sentences = {domain: BitMap() for domain in self.record.domains}
        documents = {domain: BitMap() for domain in self.record.domains}
        changes = np.flatnonzero(np.diff(self.layout.domains, prepend=-1, append=-1)).tolist()
        for first, stop in itertools.pairwise(changes):
            domain = self.record.domains[self.layout.domains[first]]
            documents[domain].add_range(first, stop)
            sentences[domain].add_range(*self.first_sentences[[first, stop]].tolist())
        return {"sentences": sentences, "documents": documents}

    def _domain_number(self, domain: str) -> int:
        return self.record.domains.index(domain) if domain in self.record.domains else -1

    def _in_domain(self, positions: Positions, domain: str | None) -> NDArray[np.bool_]:
        if domain is None:
            return np.ones(len(positions), np.bool_)
        domains = self.layout.domains[self.holders(positions, "documents")]
        return domains == self._domain_number(domain)

    def spans(self, sought: Phrase | Pattern | Near, domain: str | None = None) -> Integers:
        """The distinct spans (see `matching`), in no order. NEAR's cover both its sides."""
        if isinstance(sought, Phrase):
            spans = self._starts(sought).astype(np.int64) << LENGTH_BITS | len(sought.tokens)
        elif isinstance(sought, Near):
            left, right = np.sort(self.spans(sought.left)), np.sort(self.spans(sought.right))
            spans = _distinct(
                [
                    matching.followed_within(*pair, sought.distance, self.layout.sentences)
                    for pair in ((left, right), (right, left))
                ]
            )
        else:
            spans = self._pattern_spans(sought)
        return spans if domain is None else spans[self._in_domain(starts_of(spans), domain)]

    def _starts(self, sought: Phrase | Pattern | Near) -> Positions:
        if isinstance(sought, Phrase):
            return self._phrase_starts(self.vocabulary.ids(sought.tokens))
        return starts_of(self.spans(sought))

    def _phrase_starts(self, ids: Integers) -> Positions:
        ((low, high),) = suffixes.find_ranges(self.array, ids, np.array([0, len(ids)])).tolist()
        return suffixes.find_positions(self.array, ids, low, high)

    def _pattern_spans(self, pattern: Pattern) -> Integers:
        variants = [self._slots(variant) for variant in pattern.variants]
        anchors = [matching.rarest_anchor(self.array, slots) for slots in variants]
        _check_width(sum(anchor.size for anchor in anchors))
        found = []
        for slots, anchor in zip(variants, anchors, strict=True):
            spans = np.empty(anchor.size, np.int64)
            while (size := matching.find_spans(self.array, slots, anchor, spans)) > len(spans):
                _check_width(size + sum(map(len, found)))
                spans = np.empty(size, np.int64)
            found.append(spans[:size])
        return found[0] if len(found) == 1 and not variants[0].optional else _distinct(found)

    def _slots(self, variant: tuple[Slot, ...]) -> matching.Slots:
        ids, bounds = self.vocabulary.encode(
            lay_out("\n".join(" ".join(slot.forms or ()) for slot in variant))
        )
        for first, stop in itertools.pairwise(bounds.tolist()):
            ids[first:stop].sort()
        return matching.Slots(ids, bounds, sum(s.optional << i for i, s in enumerate(variant)))


def starts_of(spans: Integers) -> Positions:
    return (spans >> LENGTH_BITS).astype(np.uint32)


def _is_word(expression: Expression) -> bool:
    return isinstance(expression, Phrase) and len(expression.tokens) == 1


def _distinct(groups: list[Integers]) -> Integers:
    spans = np.sort(np.concatenate(groups))
    return spans[np.diff(spans, prepend=-1) != 0]


def _check_width(spans: int) -> None:
    if spans > MAX_SPANS:
        raise QueryError(
            f"The pattern is too wide: it takes in {spans:,} places of one segment, and the limit "
            f"is {MAX_SPANS:,}. Add a rarer word, or ask the `ngrams` table in SQL."
        )
