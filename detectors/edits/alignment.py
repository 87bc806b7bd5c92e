"""The edits that turn one list of tokens into another, at the least Damerau-Levenshtein distance.

Many alignments share that distance. Ties go to the one that keeps edits which the caller already
knows, then to the one that pairs words spelt alike.
"""

import functools
import heapq
import itertools
import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Literal, NamedTuple

# Costs are integers on three scales, so that no sum of tie-breaks outweighs a step.
_STEP = 10**12
_KNOWN_EDIT_BONUS = 10**6
_UNLIKENESS = 100

ALIKE = 0.5
"""The likeness from which two words are taken for forms of one word, as `go` and `goes` are."""


class Change(NamedTuple):
    """Tokens `start` to `end` of the source become `tokens`."""

    start: int
    end: int
    tokens: tuple[str, ...]


Likeness = Callable[[str, str], float]
_Kind = Literal["keep", "replace", "insert", "delete", "whole"]
_Place = tuple[int, int]


class _Step(NamedTuple):
    kind: _Kind
    start: _Place
    end: _Place


def align(
    source: Sequence[str],
    target: Sequence[str],
    known: Iterable[Change] = (),
    likeness: Likeness | None = None,
) -> list[Change]:
    """The changes in order, cut where an annotator would cut them.

    `likeness` says from 0 to 1 how readily one word stands for another. It defaults to spelling.

    >>> align("We discussing about its".split(), "We are discussing it".split())[1:]
    [Change(start=2, end=3, tokens=()), Change(start=3, end=4, tokens=('it',))]
    """
    source, target = tuple(source), tuple(target)
    if source == target:
        return []
    changes = []
    likeness = likeness or likeness_in_spelling
    steps = _cheapest_path(source, target, known, likeness)
    for kept, run in itertools.groupby(steps, lambda step: step.kind == "keep"):
        if not kept:
            for group in _cut(list(run), source, target, likeness):
                (start, first), (end, last) = group[0].start, group[-1].end
                changes.append(Change(start, end, target[first:last]))
    return changes


def distance(source: Sequence[str], target: Sequence[str]) -> int:
    """The fewest insertions, deletions, replacements and swaps of two neighbours."""
    steps = _cheapest_path(tuple(source), tuple(target), (), likeness_in_spelling)
    return sum(step.kind != "keep" for step in steps)


def _cheapest_path(
    source: tuple[str, ...], target: tuple[str, ...], known: Iterable[Change], likeness: Likeness
) -> list[_Step]:
    """Dijkstra's search, which visits only the cells near the diagonal when edits are few."""
    shortcuts = defaultdict(list)
    for change in known:
        if steps := distance(source[change.start : change.end], change.tokens):
            shortcuts[change.start].append((change, steps * _STEP - _KNOWN_EDIT_BONUS))

    def moves(i: int, j: int) -> Iterator[tuple[_Kind, _Place, int]]:
        if i < len(source) and j < len(target):
            if source[i] == target[j]:
                yield "keep", (i + 1, j + 1), 0
            else:
                unlike = round(_UNLIKENESS * (1 - likeness(source[i], target[j])))
                yield "replace", (i + 1, j + 1), _STEP + unlike
                if source[i : i + 2] == target[j : j + 2][::-1]:
                    yield "whole", (i + 2, j + 2), _STEP
        if i < len(source):
            yield "delete", (i + 1, j), _STEP
        if j < len(target):
            yield "insert", (i, j + 1), _STEP
        for change, cost in shortcuts.get(i, ()):
            if target[j : j + len(change.tokens)] == change.tokens:
                yield "whole", (change.end, j + len(change.tokens)), cost

    goal = (len(source), len(target))
    costs = {(0, 0): 0}
    arrivals: dict[_Place, _Step] = {}
    queue = [(0, (0, 0))]
    while (nearest := heapq.heappop(queue))[1] != goal:
        spent, place = nearest
        if spent > costs[place]:
            continue
        for kind, onward, cost in moves(*place):
            if onward not in costs or spent + cost < costs[onward]:
                costs[onward] = spent + cost
                arrivals[onward] = _Step(kind, place, onward)
                heapq.heappush(queue, (spent + cost, onward))
    path = []
    while goal != (0, 0):
        path.append(arrivals[goal])
        goal = path[-1].start
    return path[::-1]


def _cut(
    run: list[_Step], source: Sequence[str], target: Sequence[str], likeness: Likeness
) -> list[list[_Step]]:
    """Divide neighbouring steps into edits."""
    if len(run) <= 1:
        return [run] if run else []
    (start, first), (end, last) = run[0].start, run[-1].end
    if is_respaced(source[start:end], target[first:last]):
        return [run]
    for at, step in enumerate(run):
        first = at
        if step.kind == "replace":
            old, new = source[step.start[0]], target[step.start[1]]
            if likeness(old, new) < ALIKE:
                continue
            if at and old.lower() == new.lower():
                first -= 1  # A capital follows from the step before it: `Park` to `The park`.
        elif step.kind != "whole":
            continue
        before, after = (_cut(s, source, target, likeness) for s in (run[:first], run[at + 1 :]))
        return [*before, run[first : at + 1], *after]
    if all(step.kind == "replace" for step in run):
        return [[step] for step in run]
    return [run]


def is_respaced(source: Sequence[str], target: Sequence[str]) -> bool:
    """Whether only spaces, hyphens or apostrophes inside words differ: `a lot` and `alot`."""
    one, other = (re.sub("[-'’]", "", "".join(each).lower()) for each in (source, target))
    return bool(one) and one == other and len(source) != len(target)


def likeness_in_spelling(one: str, other: str) -> float:
    """Dice's coefficient over pairs of letters, from 0 to 1."""
    these, those = _letter_pairs(one), _letter_pairs(other)
    return 2 * len(these & those) / (len(these) + len(those))


@functools.lru_cache(maxsize=4096)
def _letter_pairs(word: str) -> frozenset[tuple[str, str]]:
    return frozenset(itertools.pairwise(f" {word.lower()} "))
