"""Pattern matching, outwards from the pattern's rarest part.

A span is one integer: its start above LENGTH_BITS, and its length in them. Sorting spans therefore
sorts them by position.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ngramdb.runtime.jit import kernel, leaf, popcount, prefetch, signed
from ngramdb.store.arrays.packed import Packed, at, byte_of
from ngramdb.store.index.layout import Layout, sentence_at
from ngramdb.store.index.suffixes import Integers, SuffixArray
from ngramdb.store.tags.planes import Tags, code_at, reading_at
from ngramdb.store.words.vocabulary import ABSENT

LENGTH_BITS = 24
LENGTH_MASK = (1 << LENGTH_BITS) - 1
NO_TEST = -1
_AHEAD = 12
_MAX_RANGES = 1024


class Slots(NamedTuple):
    """One variant of a pattern, of at most 32 slots."""

    ids: Integers
    """The ids that each slot allows, in order, with ABSENT for words that the segment lacks."""
    bounds: Integers
    """Where each slot's ids begin. A slot with none is a wildcard."""
    optional: int
    """A bit for each slot."""
    tags: Tags
    tests: NDArray[np.bool_]
    """End to end, for each slot that has a condition, the codes or the readings that meet it."""
    test_starts: Integers
    """By slot, or NO_TEST."""
    by_reading: int
    """A bit for each slot whose test is of readings."""


class Anchor(NamedTuple):
    """A run of required slots, and the ranges of ranks that match it."""

    first: int
    length: int
    ranges: Integers
    size: int


@leaf
def _first_rank(array: SuffixArray, low: int, high: int, depth: int, word: int) -> int:
    while low < high:
        middle = (low + high) >> 1
        if at(array.tokens, at(array.positions, middle) + depth) < word:
            low = middle + 1
        else:
            high = middle
    return low


@kernel
def rarest_anchor(array: SuffixArray, slots: Slots) -> Anchor:
    """With no required word at all, the anchor is empty and stands at every position."""
    everywhere = signed(array.buckets[-1])
    best = Anchor(0, 0, np.array([[0, everywhere]]), everywhere)
    for first in range(len(slots.bounds) - 1):
        ranges = np.array([[0, everywhere]])
        for slot in range(first, len(slots.bounds) - 1):
            words = slots.ids[slots.bounds[slot] : slots.bounds[slot + 1]]
            depth = slot - first
            if slots.optional >> slot & 1 or not len(words):
                break
            if depth and len(ranges) * len(words) > _MAX_RANGES:
                break
            narrowed = np.empty((len(ranges) * len(words), 2), np.int64)
            kept = size = 0
            closed = False
            for i in range(len(ranges)):
                for word in words:
                    if word == ABSENT:
                        continue
                    low, high = signed(array.buckets[word]), signed(array.buckets[word + 1])
                    if depth:
                        low = _first_rank(array, ranges[i, 0], ranges[i, 1], depth, word)
                        high = _first_rank(array, low, ranges[i, 1], depth, word + 1)
                    narrowed[kept, 0], narrowed[kept, 1] = low, high
                    kept += high > low
                    size += high - low
                    closed |= word == array.end_marker
            ranges = narrowed[:kept]
            if size <= best.size:
                best = Anchor(first, depth + 1, ranges, size)
            if closed:  # Suffixes are not sorted beyond it.
                break
    return best


@leaf
def _fits(array: SuffixArray, slots: Slots, slot: int, position: int) -> bool:
    start, word = slots.test_starts[slot], at(array.tokens, position)
    if start == NO_TEST:
        return _has_word(array, slots, slot, word)
    if slots.by_reading >> slot & 1:
        passes = slots.tests[start + reading_at(slots.tags, word, position)]
    else:
        passes = slots.tests[start + code_at(slots.tags.planes, position)]
    return passes and _has_word(array, slots, slot, word)


@leaf
def _has_word(array: SuffixArray, slots: Slots, slot: int, word: int) -> bool:
    low, high = slots.bounds[slot], slots.bounds[slot + 1]
    if low == high:
        return word != array.start_marker and word != array.end_marker
    width = high - low
    while width > 1:
        low += (width >> 1) * (slots.ids[low + (width >> 1)] <= word)
        width -= width >> 1
    return slots.ids[low] == word


@leaf
def _reach(
    array: SuffixArray, slots: Slots, slot: int, stop: int, step: int, origin: int, edged: bool
) -> int:
    """A bit for each number of tokens from `origin` that the slots from `slot` to `stop` can take.

    `edged` says that a matched token lies just behind `origin`, which a marker must not pass.
    """
    barrier = array.end_marker if step > 0 else array.start_marker
    reached = 1
    while reached and slot != stop:
        further = reached if slots.optional >> slot & 1 else 0
        taken = 0
        while reached >> taken:
            position = origin + step * taken
            if (
                reached >> taken & 1
                and not ((edged or taken) and at(array.tokens, position - step) == barrier)
                and _fits(array, slots, slot, position)
            ):
                further |= 2 << taken
            taken += 1
        reached = further
        slot += step
    return reached


@kernel
def find_spans(array: SuffixArray, slots: Slots, anchor: Anchor, spans: Integers) -> int:
    """Fill `spans` and return how many there are, which may be more than it holds.

    With optional slots, a span may be found twice.
    """
    found = 0
    after, end = anchor.first + anchor.length, len(slots.test_starts)
    for i in range(len(anchor.ranges)):
        low, high = anchor.ranges[i, 0], anchor.ranges[i, 1]
        for here in range(low, high):
            ahead = at(array.positions, min(here + _AHEAD, high - 1))
            prefetch(array.tokens.data, byte_of(array.tokens, ahead - anchor.first))
            prefetch(array.tokens.data, byte_of(array.tokens, ahead + anchor.length) + 7)
            prefetch(slots.tags.planes, (ahead >> 6) * slots.tags.planes.shape[1])
            prefetch(slots.tags.planes, ((ahead >> 6) + 1) * slots.tags.planes.shape[1] - 1)
            start = at(array.positions, here)
            rights = _reach(array, slots, after, end, 1, start + anchor.length, anchor.length > 0)
            lefts = _reach(array, slots, anchor.first - 1, -1, -1, start - 1, True) if rights else 0
            while lefts:
                left, remaining = popcount(~lefts & (lefts - 1)), rights
                lefts &= lefts - 1
                while remaining:
                    right = popcount(~remaining & (remaining - 1))
                    remaining &= remaining - 1
                    if found < len(spans):
                        spans[found] = (start - left) << LENGTH_BITS | left + anchor.length + right
                    found += 1
    return found


@kernel
def narrow(
    array: SuffixArray, slots: Slots, first: int, stop: int, spans: Integers, narrowed: Integers
) -> None:
    """Where `narrowed` is ABSENT and the span fits, put the part that some of the slots take.

    If there is a choice, the slots before them take as few tokens as they can, and then they do.
    """
    end = len(slots.test_starts)
    for i in range(len(spans)):
        start, length = spans[i] >> LENGTH_BITS, spans[i] & LENGTH_MASK
        befores = _reach(array, slots, 0, first, 1, start, False)
        for before in range(length + 1):
            if narrowed[i] != ABSENT or not befores >> before & 1:
                continue
            owns = _reach(array, slots, first, stop, 1, start + before, before > 0)
            for taken in range(before, length + 1):
                if narrowed[i] == ABSENT and owns >> taken - before & 1:
                    afters = _reach(array, slots, stop, end, 1, start + taken, taken > 0)
                    if afters >> length - taken & 1:
                        narrowed[i] = (start + before) << LENGTH_BITS | taken - before


@kernel
def followed_within(first: Integers, second: Integers, distance: int, layout: Layout) -> Integers:
    """From each span of `first` to the nearest of `second` that follows it within `distance`.

    Both are sorted.
    """
    joined = np.empty(len(first), np.int64)
    found = nearest = 0
    for span in first:
        start = span >> LENGTH_BITS
        end = start + (span & LENGTH_MASK)
        while nearest > 0 and second[nearest - 1] >> LENGTH_BITS >= end:
            nearest -= 1
        while nearest < len(second) and second[nearest] >> LENGTH_BITS < end:
            nearest += 1
        if nearest < len(second):
            other = second[nearest] >> LENGTH_BITS
            if other - end <= distance and sentence_at(layout, other) == sentence_at(layout, start):
                joined[found] = start << LENGTH_BITS | other - start + (
                    second[nearest] & LENGTH_MASK
                )
                found += 1
    return joined[:found]


@leaf
def _same_tokens(tokens: Packed, span: int, other: int) -> bool:
    if (span ^ other) & LENGTH_MASK:
        return False
    for i in range(span & LENGTH_MASK):
        if at(tokens, (span >> LENGTH_BITS) + i) != at(tokens, (other >> LENGTH_BITS) + i):
            return False
    return True


@kernel
def tally(tokens: Packed, spans: Integers) -> tuple[Integers, Integers]:
    """One span for each distinct phrase, and how many spans have that phrase."""
    table = np.full(2 * len(spans) + 1, ABSENT, np.int32)
    samples = np.empty(len(spans), np.int64)
    counts = np.zeros(len(spans), np.int64)
    distinct = 0
    for span in spans:
        mixed = 0
        for i in range(span & LENGTH_MASK):
            mixed = (mixed + at(tokens, (span >> LENGTH_BITS) + i) + 1) * 0x2545F4914F6CDD1D
        slot = (mixed >> 33 & 0x7FFFFFFF) * len(table) >> 31
        while table[slot] != ABSENT and not _same_tokens(tokens, span, samples[table[slot]]):
            slot = slot + 1 if slot + 1 < len(table) else 0
        if table[slot] == ABSENT:
            table[slot], samples[distinct] = distinct, span
            distinct += 1
        counts[table[slot]] += 1
    return samples[:distinct], counts[:distinct]


@kernel
def span_tokens(tokens: Packed, spans: Integers, width: int) -> NDArray[np.int32]:
    rows = np.full((len(spans), width), ABSENT, np.int32)
    for row in range(len(spans)):
        for i in range(spans[row] & LENGTH_MASK):
            rows[row, i] = at(tokens, (spans[row] >> LENGTH_BITS) + i)
    return rows


@kernel
def count_neighbours(
    array: SuffixArray, tags: Tags, spans: Integers, left: int, right: int
) -> Integers:
    """By reading, the tokens that lie within the window of any span, in the span's sentence."""
    counts = np.zeros(max(len(array.buckets) - 1, len(tags.codes)), np.int64)
    seen = np.zeros((signed(array.buckets[-1]) >> 6) + 1, np.int64)
    for span in spans:
        start = span >> LENGTH_BITS
        for step, edge, reach in ((-1, start, left), (1, start + (span & LENGTH_MASK) - 1, right)):
            barrier = array.end_marker if step > 0 else array.start_marker
            if at(array.tokens, edge) == barrier:
                continue
            for position in range(edge + step, edge + step * (reach + 1), step):
                word = at(array.tokens, position)
                if word == barrier:
                    break
                is_new = ~seen[position >> 6] >> (position & 63) & 1
                counts[reading_at(tags, word, position)] += is_new
                seen[position >> 6] |= 1 << (position & 63)
    return counts


@kernel
def count_readings(array: SuffixArray, tags: Tags, layout: Layout, domain: int) -> Integers:
    """By reading, the tokens of a domain's documents."""
    counts = np.zeros(max(len(array.buckets) - 1, len(tags.codes)), np.int64)
    for document in range(len(layout.domains)):
        if layout.domains[document] == domain:
            for position in range(signed(layout.starts[document]), layout.starts[document + 1]):
                counts[reading_at(tags, at(array.tokens, position), position)] += 1
    return counts


@kernel
def beside(array: SuffixArray, spans: Integers, step: int, width: int) -> Integers:
    """The span of up to `width` tokens before (step -1) or after (1) each span, without markers."""
    found = np.empty(len(spans), np.int64)
    barrier = array.end_marker if step > 0 else array.start_marker
    for i in range(len(spans)):
        edge = (spans[i] >> LENGTH_BITS) + (step > 0) * ((spans[i] & LENGTH_MASK) - 1)
        length = 0
        if at(array.tokens, edge) != barrier:
            while length < width and at(array.tokens, edge + step * (length + 1)) != barrier:
                length += 1
        found[i] = (edge + 1 if step > 0 else edge - length) << LENGTH_BITS | length
    return found
