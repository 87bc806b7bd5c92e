"""Groups a segment's matches by their words, lemmas, tags or classes, whole or at one item."""

from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from ngramdb.query.conditions import Attribute, Condition
from ngramdb.query.syntax import Grouping, Pattern, Phrase, Related, Spans, as_pattern
from ngramdb.runtime.jit import kernel, signed
from ngramdb.store.arrays.packed import Packed, at
from ngramdb.store.index.layout import Layout, sentence_lengths
from ngramdb.store.index.patterns import matching
from ngramdb.store.index.patterns.matching import LENGTH_BITS, LENGTH_MASK
from ngramdb.store.index.patterns.plans import check_width
from ngramdb.store.index.scopes import Scope
from ngramdb.store.index.suffixes import Integers, SuffixArray
from ngramdb.store.tags.planes import Tags, reading_at
from ngramdb.store.words.ranking import Tally, contenders
from ngramdb.store.words.vocabulary import ABSENT, Words, spell

if TYPE_CHECKING:
    from ngramdb.store.index.segment import Segment


def tally(
    segment: "Segment", sought: Spans, by: Grouping, limit: int | None, scope: Scope
) -> Tally:
    """The distinct groups, less some that are not among the `limit` commonest."""
    if isinstance(sought, Related):
        return _tally_links(segment, sought, by, limit, scope)
    (slot, *others), *variants = as_pattern(sought).variants
    if not (others or variants or slot.forms):
        words, counts = word_list(segment, by.attribute, slot.condition, scope)
        kept = contenders(counts, limit)
        rows = np.flatnonzero(kept).astype(np.int32).reshape(-1, 1)
        return Tally(spell(words, rows), counts[kept], is_sorted=by.attribute != "lemma")
    spans = segment.spans(sought, scope)
    if by.item is not None:
        spans = _at_item(segment, sought, spans, by.item)
    words, tokens = segment.vocabulary.words, segment.array.tokens
    if by.attribute != "word":
        words, values = segment.readings.values(by.attribute)
        readings, spans = _readings_in(tokens, segment.readings.tags, spans)
        tokens = Packed(values.take(readings).astype(np.uint32).view(np.uint8), 32)
    samples, counts = matching.tally(tokens, spans)
    kept = contenders(counts, limit)
    width = int((samples[kept] & LENGTH_MASK).max(initial=0))
    return Tally(spell(words, matching.span_tokens(tokens, samples[kept], width)), counts[kept])


def ngrams(segment: "Segment", order: int, scope: Scope) -> Tally:
    """Those without a marker."""
    sentences = segment.layout.sentences_between(0, segment.record.entries)
    sentences = sentences[segment.in_scope(sentences, scope)]
    sizes = (sentence_lengths(segment.layout, sentences) - order + 1).clip(0)
    check_width(int(sizes.sum()))
    starts = np.arange(sizes.sum()) + (sentences + 1 + sizes - np.cumsum(sizes)).repeat(sizes)
    samples, counts = matching.tally(segment.array.tokens, starts << LENGTH_BITS | order)
    rows = matching.span_tokens(segment.array.tokens, samples, order)
    return Tally(spell(segment.vocabulary.words, rows), counts)


def word_list(
    segment: "Segment", attribute: Attribute, condition: Condition | None, scope: Scope
) -> tuple[Words, Integers]:
    """An attribute's values, and how many of the tokens that meet a condition have each."""
    if attribute == "word" and condition is None:
        return segment.vocabulary.words, segment.word_counts(scope)
    return summed_by(segment, attribute, condition, segment.reading_counts(scope))


def summed_by(
    segment: "Segment", attribute: Attribute, condition: Condition | None, counts: Integers
) -> tuple[Words, Integers]:
    """`counts` are by reading."""
    words, values = segment.readings.values(attribute)
    counts = counts * segment.readings.meeting(condition) if condition else counts
    return words, np.bincount(values, counts, words.size).astype(np.int64)


def dispersed(
    segment: "Segment", attribute: Attribute, condition: Condition | None, scope: Scope
) -> Integers:
    """For each value of an attribute, the documents of a scope where one meets a condition."""
    words, values = segment.readings.values(attribute)
    values = values.astype(np.int64)
    if condition:
        values[~segment.readings.meeting(condition)] = ABSENT
    counts = np.zeros(words.size, np.int64)
    layout, _, number, *_ = segment.part(scope)
    _count_documents(segment.array, segment.readings.tags, layout, number, values, counts)
    return counts


@kernel
def _count_documents(
    array: SuffixArray, tags: Tags, layout: Layout, domain: int, values: Integers, counts: Integers
) -> None:
    last_seen = np.full(len(counts), -1, np.int64)
    for document in range(len(layout.domains)):
        if layout.domains[document] == domain:
            for position in range(signed(layout.starts[document]), layout.starts[document + 1]):
                value = values[reading_at(tags, at(array.tokens, position), position)]
                if value != ABSENT:
                    counts[value] += last_seen[value] != document
                    last_seen[value] = document


def _at_item(segment: "Segment", sought: Phrase | Pattern, spans: Integers, item: int) -> Integers:
    narrowed = np.full(len(spans), ABSENT, np.int64)
    for variant in as_pattern(sought).variants:
        first = sum(slot.item < item for slot in variant)
        stop = sum(slot.item <= item for slot in variant)
        matching.narrow(segment.array, segment.slots(variant), first, stop, spans, narrowed)
    return narrowed


@kernel
def _readings_in(tokens: Packed, tags: Tags, spans: Integers) -> tuple[NDArray[Any], Integers]:
    """The readings of all the spans end to end, with two spare, and the spans' places in those."""
    readings = np.zeros((spans & LENGTH_MASK).sum() + 2, np.uint32)
    moved, filled = np.empty(len(spans), np.int64), 0
    for i in range(len(spans)):
        start, length = spans[i] >> LENGTH_BITS, spans[i] & LENGTH_MASK
        moved[i] = filled << LENGTH_BITS | length
        for position in range(start, start + length):
            readings[filled] = reading_at(tags, at(tokens, position), position)
            filled += 1
    return readings, moved


def _tally_links(
    segment: "Segment", related: Related, by: Grouping, limit: int | None, scope: Scope
) -> Tally:
    from ngramdb.store.index.links import ENDS, matches

    labels, (words, values) = segment.grammar.LABELS, segment.readings.values(by.attribute)
    ends = ENDS if by.item is None else [by.item]
    keys = [
        sum(found.terms(end, values, len(labels)) << 32 * place for place, end in enumerate(ends))
        for found in matches(segment, related, scope)
    ]
    pairs, counts = np.unique(np.concatenate(keys), return_counts=True)
    kept = contenders(counts, limit)
    rows = np.ascontiguousarray(pairs[kept].view(np.int32).reshape(-1, 2)[:, : len(ends)])
    return Tally(spell(Words.of(labels).followed_by(words), rows), counts[kept])
