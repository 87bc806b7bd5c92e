"""Checking a text again after an edit, without going over the paragraphs that are the same."""

import bisect
import itertools
from collections.abc import Iterable
from dataclasses import replace

from detectors.checker import Checker
from detectors.filters.silencing import unsilenced
from detectors.finding import Finding
from detectors.languages import BLOCK
from ngramdb.text.prose import Prose

_Span = tuple[int, int]
_Key = tuple[str, bool]
"""A paragraph's text, and whether it is a label."""


class Paragraphs:
    """The candidates in each paragraph of one document, as it was last checked."""

    def __init__(self) -> None:
        self._checker: Checker | None = None
        self._candidates: dict[_Key, list[Finding]] = {}

    def check(self, checker: Checker, prose: Prose) -> list[Finding]:
        """The findings, which point into the prose. A new checker starts afresh."""
        known = self._candidates if checker is self._checker else {}
        spans = [block.span() for block in BLOCK.finditer(prose.text)]
        labelled = {start for start, _ in prose.labels}
        keys = [(prose.text[start:end], start in labelled) for start, end in spans]
        fresh: dict[int, list[Finding]] = {}
        for is_new, group in itertools.groupby(range(len(keys)), lambda n: keys[n] not in known):
            if is_new:
                numbers = list(group)
                fresh |= _suspected(checker, prose, spans, range(numbers[0], numbers[-1] + 1))
        found = [fresh[n] if n in fresh else known[key] for n, key in enumerate(keys)]
        self._checker, self._candidates = checker, dict(zip(keys, found, strict=True))
        placed = (
            f for (start, _), own in zip(spans, found, strict=True) for f in _moved(own, start)
        )
        return checker.select(unsilenced(placed, prose))


def _suspected(
    checker: Checker, prose: Prose, spans: list[_Span], numbers: range
) -> dict[int, list[Finding]]:
    """The candidates in a run of paragraphs, read with a neighbour on each side for context."""
    start, end = spans[max(numbers.start - 1, 0)][0], spans[min(numbers.stop, len(spans) - 1)][1]
    labels = tuple((a - start, b - start) for a, b in prose.labels if start <= a and b <= end)
    excerpt = replace(Prose.verbatim(prose.text[start:end]), lines=prose.lines, labels=labels)
    found: dict[int, list[Finding]] = {number: [] for number in numbers}
    for finding in _moved(checker.suspect(excerpt), start):
        number = bisect.bisect_right(spans, finding.start, key=lambda span: span[0]) - 1
        if number in found and finding.end <= spans[number][1]:
            found[number] += _moved([finding], -spans[number][0])
    return found


def _moved(findings: Iterable[Finding], by: int) -> list[Finding]:
    return [replace(each, start=each.start + by, end=each.end + by) for each in findings]
