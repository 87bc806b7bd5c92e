"""The relations in a segment's sentences, found afresh from their stored readings.

The build counts what this finds, and a query filters it, so the two cannot disagree.
"""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ngramdb.grammar.language import Grammar, links_in
from ngramdb.grammar.relations import HEAD, HEAD_LABEL, NO_LABEL, RELATION
from ngramdb.query.conditions import Condition, holds
from ngramdb.query.syntax import Related
from ngramdb.runtime.jit import kernel, signed
from ngramdb.store.arrays.packed import at
from ngramdb.store.index.layout import Numbers, sentence_lengths, sentence_starts
from ngramdb.store.index.patterns.matching import LENGTH_BITS
from ngramdb.store.index.scopes import Scope
from ngramdb.store.index.suffixes import Integers, SuffixArray
from ngramdb.store.tags.planes import Tags, reading_at
from ngramdb.store.tags.readings import Mask
from ngramdb.store.words.shapes import passing
from ngramdb.store.words.vocabulary import Words

if TYPE_CHECKING:
    from ngramdb.store.index.segment import Segment

LONGEST_SENTENCE = 1 << 15
"""A longer one is read in pieces of this many tokens, and no relation joins two of those."""

ENDS = (0, 1)
"""The head and the dependent."""


class Linked(NamedTuple):
    """The links in some sentences."""

    rows: NDArray[np.int32]
    readings: NDArray[np.uint32]
    """Of the tokens at which the rows point."""
    positions: Numbers

    @property
    def relations(self) -> NDArray[np.int32]:
        return self.rows[:, RELATION]

    def labels(self, end: int) -> NDArray[np.int32]:
        return self.rows[:, HEAD_LABEL + end]

    def readings_at(self, end: int) -> NDArray[np.uint32]:
        return self.readings.take(self.rows[:, HEAD + end])

    def terms(self, end: int, by_reading: NDArray[Any], labels: int) -> Integers:
        """A label's number, or else the number of `labels` plus the reading's value."""
        values = by_reading.take(self.readings_at(end)).astype(np.int64) + labels
        return np.where(self.labels(end) == NO_LABEL, values, self.labels(end))

    def where(self, kept: Mask) -> "Linked":
        return self._replace(rows=self.rows[kept])

    def spans(self) -> Integers:
        places = self.positions[self.rows[:, HEAD : HEAD + 2]].astype(np.int64)
        first, last = places.min(axis=1), places.max(axis=1)
        return first << LENGTH_BITS | last + 1 - first


def linked(segment: "Segment", sentences: Numbers) -> Iterator[Linked]:
    """`sentences` are the positions of their start markers."""
    firsts, lengths = sentences.astype(np.int64) + 1, sentence_lengths(segment.layout, sentences)
    if lengths.max(initial=0) > LONGEST_SENTENCE:
        pieces = -(-lengths // LONGEST_SENTENCE)
        skipped = np.arange(pieces.sum()) - (np.cumsum(pieces) - pieces).repeat(pieces)
        skipped *= LONGEST_SENTENCE
        firsts, lengths = firsts.repeat(pieces) + skipped, lengths.repeat(pieces) - skipped
        lengths = lengths.clip(max=LONGEST_SENTENCE)
    table = segment.readings.table
    cuts = np.flatnonzero(np.diff(np.cumsum(lengths) // (4 * LONGEST_SENTENCE))) + 1
    for some, sizes in zip(np.split(firsts, cuts), np.split(lengths, cuts), strict=True):
        readings, positions = _gather(segment.array, table.tags, some, sizes)
        yield Linked(links_in(segment.grammar, table.roles.take(readings)), readings, positions)


@kernel
def _gather(
    array: SuffixArray, tags: Tags, firsts: Integers, lengths: Integers
) -> tuple[NDArray[np.uint32], Numbers]:
    """The readings of some runs of tokens, with a marker's around each, and their positions."""
    readings = np.full(lengths.sum() + len(lengths) + 1, tags.starts[array.start_marker], np.uint32)
    positions = np.zeros(len(readings), np.uint32)
    filled = 1
    for run in range(len(firsts)):
        for position in range(firsts[run], firsts[run] + lengths[run]):
            readings[filled] = reading_at(tags, signed(at(array.tokens, position)), position)
            positions[filled] = position
            filled += 1
        filled += 1
    return readings, positions


def sentences_with(segment: "Segment", tests: list[Mask], scope: Scope) -> Numbers:
    """Every sentence that has a reading for each test, and perhaps others."""
    counts, readings = segment.readings.table.counts, segment.readings
    rarest = min(tests, key=lambda test: counts[test].sum(), default=None)
    if rarest is None or counts[rarest].sum() > segment.record.entries // 20:
        segment.paging.expect_scan()
        words = np.array([segment.array.start_marker])
    else:
        words = np.unique(readings.words[rarest])
    starts = np.sort(sentence_starts(segment.layout, segment.positions_of(words)))
    starts = starts[np.diff(starts, prepend=-1) != 0]
    return starts[segment.in_scope(starts, scope)]


def matches(segment: "Segment", related: Related, scope: Scope) -> Iterator[Linked]:
    grammar = segment.grammar
    number = [relation.name for relation in grammar.RELATIONS].index(related.relation)
    by_label, by_reading = {}, {}
    for end, condition in zip(ENDS, (related.head, related.dependent), strict=True):
        if condition and grammar.RELATIONS[number].ends[end].labels:
            by_label[end] = _labels_meeting(condition, grammar)
        elif condition:
            by_reading[end] = segment.readings.meeting(condition)
    for found in linked(segment, sentences_with(segment, [*by_reading.values()], scope)):
        found = found.where(found.relations == number)
        for end, test in by_label.items():
            found = found.where(test[found.labels(end)])
        for end, test in by_reading.items():
            found = found.where(test[found.readings_at(end)])
        yield found


def _labels_meeting(condition: Condition, grammar: Grammar) -> Mask:
    return holds(condition, lambda test: passing(test, Words.of(grammar.LABELS)))
