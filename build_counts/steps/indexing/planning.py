"""Which shards, and which old segments, go into each new segment."""

from collections.abc import Sequence

from build_counts.steps.indexing.segments import Input
from ngramdb.store import SegmentRecord

MOST_SMALL_SEGMENTS = 4
"""Every look-up visits every segment, so past this many the newest are joined."""

_ENTRIES_A_WORD = 3
"""A word of a shard's vocabulary takes at most the memory of this many tokens."""


def segments_to_join(old: Sequence[SegmentRecord], added: int, limit: int) -> int:
    """How many of the last segments to sort again with the new text.

    One is joined only to at least half its size, so a token is moved a logarithmic number of times.
    """
    if sum(record.entries < limit // 2 for record in old) < MOST_SMALL_SEGMENTS:
        return 0
    joined = 0
    for record in reversed(old):
        if added + record.entries > limit // 2 or (joined and record.entries > 2 * added):
            break
        added += record.entries
        joined += 1
    return joined


def plan_segments(inputs: Sequence[Input], limit: int) -> list[list[Input]]:
    groups: list[list[Input]] = []
    room = 0
    for each in inputs:
        cost = each.entries + _ENTRIES_A_WORD * (each.words + each.documents)
        if cost > room or not groups:
            groups.append([])
            room = limit
        groups[-1].append(each)
        room -= cost
    return groups
