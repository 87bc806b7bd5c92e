"""A pattern as one segment's kernels take it, and the quickest way to its matches there."""

import itertools
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from ngramdb.errors import QueryError
from ngramdb.query.conditions import attributes
from ngramdb.query.syntax import Slot
from ngramdb.store.arrays.packed import Packed
from ngramdb.store.arrays.paging import Paging
from ngramdb.store.index.layout import Numbers
from ngramdb.store.index.patterns import matching
from ngramdb.store.index.patterns.matching import LENGTH_BITS, NO_TEST, Anchor, Slots
from ngramdb.store.index.suffixes import Integers, SuffixArray
from ngramdb.store.tags.planes import NO_TAGS, keep_followed, marked_positions
from ngramdb.store.tags.readings import Mask, Readings
from ngramdb.store.words.vocabulary import ABSENT, lay_out

MAX_SPANS = 30_000_000
"""The most places of one segment that a pattern may have to try, or may match."""

_SCANNED_FOR_A_VISIT = 150
"""The tags of so many tokens are scanned in the time that visiting one place of a word takes."""

Encode = Callable[[bytes], tuple[Integers, Integers]]


class Search(NamedTuple):
    """Where to try one variant."""

    array: SuffixArray
    slots: Slots
    anchor: Anchor
    starts: Numbers | None = None
    """Of all the matches, in order, if a scan of the tags has settled them."""


def slots_of(variant: Sequence[Slot], encode: Encode, readings: Callable[[], Readings]) -> Slots:
    ids, bounds = encode(lay_out("\n".join(" ".join(slot.forms or ()) for slot in variant)))
    words = [np.sort(ids[first:stop]) for first, stop in itertools.pairwise(bounds.tolist())]
    tests, starts = np.zeros(0, np.bool_), np.full(len(variant), NO_TEST)
    by_reading = 0
    for at, slot in enumerate(variant):
        if slot.condition is None:
            continue
        if attributes(slot.condition) <= {"class", "tag"}:
            test = readings().codes_meeting(slot.condition)
        else:
            test, by_reading = readings().meeting(slot.condition), by_reading | 1 << at
            words[at] = words[at] if slot.forms else _words_with(test, readings())
        starts[at], tests = len(tests), np.append(tests, test)
    return Slots(
        np.concatenate(words),
        np.cumsum([0, *map(len, words)]),
        sum(slot.optional << at for at, slot in enumerate(variant)),
        readings().tags if len(tests) else NO_TAGS,
        tests,
        starts,
        by_reading,
    )


def _words_with(test: Mask, readings: Readings) -> Integers:
    """None are listed if most would be, as they would be no help in finding matches."""
    words = readings.words[np.flatnonzero(test)].astype(np.int64)
    if 2 * len(words) > len(test):
        return words[:0]
    return words[np.diff(words, prepend=-1) != 0] if len(words) else np.array([ABSENT])


def plan(array: SuffixArray, slots: Slots, paging: Paging) -> Search:
    anchor = matching.rarest_anchor(array, slots)
    paging.expect(anchor.size)
    tested = slots.test_starts != NO_TEST
    if tested[anchor.first :][: anchor.length].any():
        anchor = anchor._replace(length=0)  # The suffix array knows only words.
    by_words = Search(array, slots, anchor)
    required = [at for at in range(len(tested)) if not slots.optional >> at & 1]
    by_tag = [at for at in required if tested[at] and not slots.by_reading >> at & 1]
    if not by_tag or anchor.size * _SCANNED_FOR_A_VISIT < array.buckets[-1]:
        return by_words
    # Only slots with no optional one between them lie at a fixed distance from each other.
    runs = itertools.groupby(by_tag, lambda at: at - required.index(at))
    by_scan = _scanned(array, slots, max((list(run) for _, run in runs), key=len))
    return by_scan if by_scan.anchor.size <= anchor.size else by_words


def _scanned(array: SuffixArray, slots: Slots, run: Sequence[int]) -> Search:
    planes, bounds = slots.tags.planes, np.unique([*slots.test_starts, len(slots.tests)])
    marks = np.full(len(planes), -1, np.int64)
    for at in run:
        start = slots.test_starts[at]
        codes = np.flatnonzero(slots.tests[start : bounds[bounds.searchsorted(start) + 1]])
        keep_followed(marks, planes, codes, at - run[0])
    positions = marked_positions(marks)
    size, packed = len(positions) - 2, positions.view(np.uint8)
    packed.flags.writeable = False  # As a mapped array is, so the same compiled kernels serve.
    is_settled = len(run) == len(slots.test_starts) and not len(slots.ids)
    return Search(
        array._replace(positions=Packed(packed, 32)),
        slots,
        Anchor(run[0], 0, np.array([[0, size]]), size),
        positions[:size] if is_settled else None,
    )


def find_spans(searches: Sequence[Search]) -> Integers:
    """The distinct spans, in no order."""
    check_width(sum(search.anchor.size for search in searches))
    found: list[Integers] = []
    for array, slots, anchor, starts in searches:
        if starts is not None:
            found.append(starts.astype(np.int64) << LENGTH_BITS | len(slots.test_starts))
            continue
        spans = np.empty(anchor.size * (1 + bool(slots.optional)), np.int64)
        while (size := matching.find_spans(array, slots, anchor, spans)) > len(spans):
            check_width(size + sum(map(len, found)))
            spans = np.empty(size, np.int64)
        found.append(spans[:size])
    return found[0] if len(found) == 1 and not searches[0].slots.optional else distinct(found)


def distinct(groups: list[Integers]) -> Integers:
    spans = np.sort(np.concatenate(groups))
    return spans[np.diff(spans, prepend=-1) != 0]


def check_width(spans: int) -> None:
    if spans > MAX_SPANS:
        raise QueryError(
            f"The pattern is too wide: it takes in {spans:,} places of one segment, and the limit "
            f"is {MAX_SPANS:,}. Add a rarer word, or ask the `ngrams` table in SQL."
        )
