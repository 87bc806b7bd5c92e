"""Annotators' edits, cut into the smallest that stand alone."""

import functools
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from detectors.edits.alignment import align, is_respaced
from detectors.edits.annotation import Annotated, Words
from detectors.english.analysis.syntax import opens
from detectors.english.editing import operations
from detectors.english.network.parsing import IN_PLACE
from ngramdb.text.english import fold as _fold

fold = functools.lru_cache(1 << 17)(_fold)

LONGEST_EDIT = 12
"""A longer stretch was rewritten, and is not worth aligning word by word."""


class Correction(NamedTuple):
    """Tokens `start` to `end` were written for tokens `first` to `last` of the right sentence."""

    start: int
    end: int
    first: int
    last: int


class Node(NamedTuple):
    """A word's part in a tree. The root is its own head."""

    tag: str
    dep: str
    head: int
    place: int = IN_PLACE


class Lesson(NamedTuple):
    written: Words
    right: Words
    tree: Sequence[Node]
    """That of the right sentence."""
    corrections: list[Correction]

    @property
    def tags(self) -> list[str]:
        return [node.tag for node in self.tree]


def lesson(sentence: Annotated, tree: Sequence[Node] = ()) -> Lesson:
    """Align a sentence with its correction, and drop capitals that only follow from an edit."""
    written, right = sentence.tokens, sentence.corrected
    old, new = [*map(fold, written)], [*map(fold, right)]
    found: list[Correction] = []
    shift = 0
    for start, end, size in _stretches(sentence):
        found += _smallest(old, new, Correction(start, end, start + shift, start + shift + size))
        shift += size - (end - start)
    i = j = 0
    for start, end, _, last in [*found, Correction(len(old), 0, 0, 0)]:
        for at, there in zip(range(i, start), range(j, len(new)), strict=False):
            recased = written[at] != right[there] and written[at].lower() == right[there].lower()
            if recased and opens(old, at) == opens(new, there):
                found.append(Correction(at, at + 1, there, there + 1))
        i, j = end, last
    return Lesson(written, right, tree, sorted(found))


def _stretches(sentence: Annotated) -> list[tuple[int, int, int]]:
    """The start, end and corrected length of each run of edits that touch."""
    runs: list[tuple[int, int, int]] = []
    for start, end, correction, _ in sentence.edits:
        size = len(correction)
        if runs and runs[-1][1] == start:
            start, _, earlier = runs.pop()
            size += earlier
        runs.append((start, end, size))
    return runs


def _smallest(old: list[str], new: list[str], whole: Correction) -> Iterator[Correction]:
    start, end, first, last = whole
    source, target = old[start:end], new[first:last]
    if max(len(source), len(target)) > LONGEST_EDIT or is_respaced(source, target):
        yield whole
        return
    for change in align(source, target, likeness=operations.likeness):
        there = first + change.start
        yield Correction(
            start + change.start, start + change.end, there, there + len(change.tokens)
        )
        first += len(change.tokens) - (change.end - change.start)


def misspellings_in(lesson: Lesson) -> Iterator[tuple[Correction, tuple[str, str]]]:
    """Each word that does not exist, with the word that was meant."""
    for each in lesson.corrections:
        if each.end - each.start == each.last - each.first == 1:
            pair = fold(lesson.written[each.start]), fold(lesson.right[each.first])
            letters = pair[0] != pair[1] and "".join(pair).isalpha()
            if letters and operations.operation_between(*pair) == operations.MISSPELT:
                yield each, pair


def spelling_checked(sentence: Annotated) -> Annotated:
    """The sentence as it would be if its writer had mended the misspellings."""
    aligned, tokens = lesson(sentence), list(sentence.tokens)
    for each, _ in misspellings_in(aligned):
        tokens[each.start] = aligned.right[each.first]
    return sentence._replace(tokens=tuple(tokens))
