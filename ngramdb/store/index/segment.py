"""One immutable segment: where phrases and patterns occur in it."""

import functools
import itertools
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from ngramdb.counts import Unit
from ngramdb.query import syntax
from ngramdb.query.syntax import (
    ANY_TOKEN,
    And,
    Expression,
    Near,
    Or,
    Pattern,
    Phrase,
    Related,
    Slot,
    Spans,
)
from ngramdb.runtime.jit import bind
from ngramdb.store.arrays.packed import Packed, bits_for, map_array
from ngramdb.store.arrays.paging import Paging
from ngramdb.store.index import following, postings, suffixes
from ngramdb.store.index.layout import Layout, Numbers, holders, in_domain
from ngramdb.store.index.patterns import matching, plans
from ngramdb.store.index.patterns.matching import LENGTH_BITS
from ngramdb.store.index.postings import Bitmap, Postings
from ngramdb.store.index.scopes import Part, Scope, Slice
from ngramdb.store.index.signposts import SIGNPOSTS_FILE
from ngramdb.store.index.suffixes import SORTED_DEPTH, Integers, SuffixArray
from ngramdb.store.manifest import SegmentRecord
from ngramdb.store.tags.planes import NO_TAGS, Tags
from ngramdb.store.tags.readings import TAGSET_FILE, Readings, ReadingTable
from ngramdb.store.words.vocabulary import Vocabulary, encode, lacking, lay_out
from ngramdb.text.language import MARKERS, SENTENCE_END

if TYPE_CHECKING:
    from ngramdb.grammar.language import Grammar

_WIDE_RANGE = 500
_MOST_CELLS = 1 << 22
_NO_SIGNPOSTS = np.frombuffer(b"", np.int64)


class Segment:
    def __init__(
        self, database: Path, record: SegmentRecord, language: str = "en", first_row: int = 0
    ) -> None:
        """`first_row` is the place of its first document in the documents table."""
        self.record, self._language, self._first_row = record, language, first_row
        self._folder = folder = database / record.folder
        self.paging = Paging()
        """Whoever reads much of these arrays should first say so."""
        mapped = self.paging.map_array
        self.vocabulary = Vocabulary.open(folder, mapped)
        self._encode = bind(encode, self.vocabulary)
        has_signposts = (folder / SIGNPOSTS_FILE).exists()
        self.array = SuffixArray(
            Packed(mapped(folder / "tokens", np.uint8), bits_for(self.vocabulary.words.size)),
            Packed(mapped(folder / "suffixes", np.uint8), bits_for(record.entries)),
            mapped(folder / "buckets", np.uint32),
            mapped(folder / SIGNPOSTS_FILE, np.int64) if has_signposts else _NO_SIGNPOSTS,
            *self._ids(MARKERS).tolist(),
        )
        self.layout = Layout.open(folder, mapped)
        self.document_rows = map_array(folder / "document-rows", np.uint32)
        """Where each document that has tokens stands among all the segment's documents."""
        sentences = int(np.diff(self.array.buckets[self.array.start_marker :][:2])[0])
        self._postings = {
            "sentences": Postings.open(folder, "sentences", sentences),
            "documents": Postings.open(folder, "documents", len(self.document_rows)),
        }
        self._wide_ranges: dict[tuple[int, ...], Integers] = {}
        self._parts: dict[Scope, Part] = {}
        documents = self._postings["documents"]
        self._count_phrases = bind(suffixes.count_phrases, self.vocabulary, self.array)
        self._find_ranges = bind(suffixes.find_ranges, self.array)
        self._find_positions = bind(suffixes.find_positions, self.array)
        self._count_by_domain = bind(postings.count_by_domain, self.array.positions)
        self._in_domain = bind(in_domain)
        self._count_holders = bind(postings.count_holders, self.layout)
        self._find_sets = bind(postings.find_sets, self.vocabulary, self.array, documents.words)
        self._count_conjunctions = bind(
            postings.count_conjunctions, self.array.positions, self.layout, documents
        )

    @functools.cached_property
    def readings(self) -> Readings:
        is_tagged = (self._folder / TAGSET_FILE).exists()
        table = ReadingTable.open(self._folder, self.paging.map_array) if is_tagged else None
        return Readings(self.vocabulary, table)

    @property
    def grammar(self) -> "Grammar":
        from ngramdb.grammar.language import load_grammar

        return load_grammar(self._language)

    def look_up(self, phrases: bytes, scope: Scope) -> tuple[Integers, Integers | None]:
        """See `Engine.look_up`."""
        self.paging.expect_look_ups()
        if scope is None:
            return self._count_phrases(phrases)
        ids, bounds = self._encode(phrases)
        counts = self._share(self._find_ranges(ids, bounds), scope)
        if len(ids) > SORTED_DEPTH:
            for i in np.flatnonzero(bounds[1:] - bounds[:-1] > SORTED_DEPTH):
                starts = self._phrase_starts(ids[bounds[i] : bounds[i + 1]])
                counts[i] = len(starts[self.in_scope(starts, scope)])
        return counts, lacking(ids, bounds)

    def _occurrences(self, word: str, scope: Scope) -> int:
        return int(self.look_up(lay_out(word), scope)[0][0])

    def _ids(self, forms: Sequence[str]) -> Integers:
        return self._encode(lay_out(" ".join(forms)))[0]

    def _share(self, ranges: Integers, scope: Scope) -> Integers:
        """How much of each range lies in a scope. That takes a scan, so wide ones are kept."""
        counts = np.zeros(len(ranges), np.int64)
        layout, domains, number, kept, _ = self.part(scope)
        if number < 0:
            return counts
        widths = ranges[:, 1] - ranges[:, 0]
        wide = widths > _WIDE_RANGE * domains
        for row in np.flatnonzero(wide):
            if (key := tuple(ranges[row].tolist())) not in kept:
                self.paging.expect(int(widths[row]))
                kept[key] = self._count_by_domain(layout, domains, ranges[row : row + 1])[0]
            counts[row] = kept[key][number]
        narrow, step = np.flatnonzero(~wide), _MOST_CELLS // domains
        for rows in (narrow[start : start + step] for start in range(0, len(narrow), step)):
            counts[rows] = self._count_by_domain(layout, domains, ranges[rows])[:, number]
        return counts

    def hits(self, phrases: bytes, queries: Integers, scope: Scope) -> Integers:
        """The documents that hold all of each query's phrases, of SORTED_DEPTH tokens at most.

        `queries` says where each query's phrases begin.
        """
        self.paging.expect_look_ups()
        ranges, rows, widest = self._find_sets(phrases)
        self.paging.expect(widest)
        return self._count_conjunctions(self._within(scope, "documents"), ranges, rows, queries)

    def count(self, expression: Expression, units: Sequence[Unit], scope: Scope) -> list[int]:
        if expression == ANY_TOKEN:  # Every stored sentence and document has a token.
            return [self._size(unit, scope) for unit in units]
        if isinstance(expression, And | Or) or _is_word(expression):
            return [self._count_members(expression, unit, scope) for unit in units]
        starts = self._starts(expression)
        starts = starts[self.in_scope(starts, scope)]
        return [
            len(starts)
            if unit == "occurrences" or len(starts) < 2
            else self._count_holders(unit == "documents", starts, self._width(unit))
            for unit in units
        ]

    def _size(self, unit: Unit, scope: Scope) -> int:
        self.paging.expect_scan()
        tokens, sentences = self.layout.sizes()
        sizes = {"occurrences": tokens, "sentences": sentences, "documents": sentences > 0}[unit]
        return int(sizes[self.in_scope(self.layout.starts[:-1], scope)].sum())

    def _count_members(self, expression: Expression, unit: Unit, scope: Scope) -> int:
        if unit == "occurrences" and isinstance(expression, Phrase):
            return self._occurrences(expression.tokens[0], scope)
        return postings.size(self.members(expression, unit) & self._within(scope, unit))

    def members(self, expression: Expression, unit: Unit) -> Bitmap:
        """The sentences or the documents in which an expression is true."""
        if isinstance(expression, And):
            required = (self.members(part, unit) for part in expression.required)
            excluded = (~self.members(part, unit) for part in expression.excluded)
            return functools.reduce(np.bitwise_and, itertools.chain(required, excluded))
        if isinstance(expression, Or):
            options = (self.members(option, unit) for option in expression.options)
            return functools.reduce(np.bitwise_or, options)
        if not isinstance(expression, Phrase):
            return self._mark(self._starts(expression), unit)
        ids = self._ids(expression.tokens)
        if len(ids) == 1 and (stored := self._postings[unit].row(ids[0])) is not None:
            return stored
        return self._mark(self._phrase_starts(ids), unit)

    def _mark(self, positions: Numbers, unit: Unit) -> Bitmap:
        return postings.mark(self.layout, unit == "documents", positions, self._width(unit))

    def _width(self, unit: Unit) -> int:
        return self._postings[unit].bitmaps.shape[1]

    def part(self, scope: Scope) -> Part:
        if isinstance(scope, Slice):
            if self.record.folder not in scope.parts:
                members = scope.members[self._first_row :][self.document_rows]
                scope.parts[self.record.folder] = Part.of(self.layout, members)
            return scope.parts[self.record.folder]
        if scope not in self._parts:
            names = self.record.domains
            if isinstance(scope, str):
                number = names.index(scope) if scope in names else -1
                part = Part(self.layout, len(names), number, self._wide_ranges, {})
            else:
                is_named = np.array([name in (scope or names) for name in names])
                part = Part.of(self.layout, is_named[self.layout.domains])
            self._parts[scope] = part
        return self._parts[scope]

    def _within(self, scope: Scope, unit: Unit) -> Bitmap:
        if scope is None:
            return self._everything[unit]
        layout, _, number, _, bitmaps = self.part(scope)
        if unit not in bitmaps:
            self.paging.expect_scan()
            sizes = 1 if unit == "documents" else np.diff(layout.first_sentences())
            bitmaps[unit] = postings.from_flags(np.repeat(layout.domains == number, sizes))
        return bitmaps[unit]

    @functools.cached_property
    def _everything(self) -> dict[str, Bitmap]:
        return {
            unit: np.full(each.bitmaps.shape[1], -1, np.int64)
            for unit, each in self._postings.items()
        }

    def in_scope(self, positions: Numbers, scope: Scope) -> NDArray[np.bool_] | slice:
        if scope is None:
            return slice(None)
        layout, _, number, *_ = self.part(scope)
        return self._in_domain(layout, number, np.require(positions, requirements=["C", "W"]))

    def spans(self, sought: Spans | Near, scope: Scope = None) -> Integers:
        """The distinct spans (see `matching`), in no order. NEAR's cover both its sides."""
        if isinstance(sought, Phrase):
            spans = self._starts(sought).astype(np.int64) << LENGTH_BITS | len(sought.tokens)
        elif isinstance(sought, Near):
            left, right = np.sort(self.spans(sought.left)), np.sort(self.spans(sought.right))
            self.paging.expect(len(left) + len(right))
            spans = plans.distinct(
                [
                    matching.followed_within(first, second, sought.distance, self.layout)
                    for first, second in ((left, right), (right, left))
                ]
            )
        elif isinstance(sought, Related):
            return self._related_spans(sought, scope)
        else:
            spans = plans.find_spans(self._searches(sought))
        return spans[self.in_scope(starts_of(spans), scope)]

    def matches(self, expression: Expression, scope: Scope) -> Integers:
        """Sorted spans. For AND and OR, the first span of each sentence where the whole is true."""
        if not isinstance(expression, And | Or):
            return np.sort(self.spans(expression, scope))
        spans = np.sort(
            np.concatenate([self.spans(part, scope) for part in syntax.sought(expression)])
        )
        self.paging.expect(len(spans))
        sentences = holders(self.layout, False, starts_of(spans))
        true = postings.contains(self.members(expression, "sentences"), sentences)
        return spans[true & (np.diff(sentences, prepend=-1) != 0)]

    def successors(
        self, context: Sequence[str], scope: Scope
    ) -> tuple[NDArray[np.int32], Integers]:
        """The ids of the tokens that follow a context, and their counts."""
        if not context:
            ends = self._occurrences(SENTENCE_END, scope)
            counts = self.word_counts(scope)
            counts[self.array.end_marker] = ends
            return np.flatnonzero(counts).astype(np.int32), counts[counts > 0]
        ids = self._ids(context)
        if scope is None and len(ids) < SORTED_DEPTH:
            return following.successors(self.array, *self._range(ids), len(ids))
        starts = self._phrase_starts(ids)
        starts = starts[self.in_scope(starts, scope)]
        return np.unique(
            following.tokens_at(self.array.tokens, starts, len(ids)), return_counts=True
        )

    def word_counts(self, scope: Scope) -> Integers:
        """The occurrences of each word, by id. Markers have none."""
        self.paging.expect_scan()
        if scope is None:
            counts = np.diff(self.array.buckets).astype(np.int64)
        else:
            counts = self._scan(NO_TAGS, scope)
        counts[[self.array.start_marker, self.array.end_marker]] = 0
        return counts

    def reading_counts(self, scope: Scope) -> Integers:
        """The same, by reading."""
        if (tags := self.readings.tags) is NO_TAGS:
            return self.word_counts(scope)
        self.paging.expect_scan()
        counts = self.readings.table.counts if scope is None else self._scan(tags, scope)
        return counts.astype(np.int64) * (tags.codes != 0)

    def _scan(self, tags: Tags, scope: Scope) -> Integers:
        layout, _, number, *_ = self.part(scope)
        return matching.count_readings(self.array, tags, layout, number)

    def _starts(self, sought: Spans | Near) -> Numbers:
        if isinstance(sought, Phrase):
            return self._phrase_starts(self._ids(sought.tokens))
        if not isinstance(sought, Pattern):
            return starts_of(self.spans(sought))
        first, *others = searches = self._searches(sought)
        if first.starts is not None and not others:
            return first.starts
        return starts_of(plans.find_spans(searches))

    def _phrase_starts(self, ids: Integers) -> Numbers:
        return self._find_positions(ids, *self._range(ids))

    def _range(self, ids: Integers) -> tuple[int, int]:
        """The ranks of a phrase whose places are about to be visited."""
        self.paging.expect_look_ups()
        ((low, high),) = self._find_ranges(ids, np.array([0, len(ids)], np.int64)).tolist()
        self.paging.expect(high - low)
        return low, high

    def positions_of(self, words: Integers) -> Numbers:
        """Of every token of some words."""
        lows, highs = (self.array.buckets[words + step].astype(np.int64) for step in (0, 1))
        self.paging.expect(int((highs - lows).sum()))
        return following.positions_in(self.array.positions, lows, highs)

    def slots(self, variant: Sequence[Slot]) -> matching.Slots:
        return plans.slots_of(variant, self._encode, lambda: self.readings)

    def _searches(self, pattern: Pattern) -> list[plans.Search]:
        self.paging.expect_look_ups()
        variants = list(map(self.slots, pattern.variants))
        return [plans.plan(self.array, slots, self.paging) for slots in variants]

    def _related_spans(self, related: Related, scope: Scope) -> Integers:
        from ngramdb.store.index.links import matches

        spans = np.concatenate([found.spans() for found in matches(self, related, scope)])
        plans.check_width(len(spans))
        return spans


def starts_of(spans: Integers) -> Numbers:
    return (spans >> LENGTH_BITS).astype(np.uint32)


def _is_word(expression: Expression) -> bool:
    return isinstance(expression, Phrase) and len(expression.tokens) == 1
