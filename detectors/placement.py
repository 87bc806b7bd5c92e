"""Pointing findings into the file that they came from."""

import bisect
from collections.abc import Iterable
from dataclasses import replace

from detectors.finding import Finding
from ngramdb.text.prose import Prose
from ngramdb.text.prose.reader import NEWLINE


def in_source(findings: Iterable[Finding], prose: Prose) -> list[Finding]:
    """Move findings from the text of some prose to its source, and give them line and column."""
    line_starts = [0, *(newline.end() for newline in NEWLINE.finditer(prose.source))]
    placed = []
    for finding in findings:
        span = finding.start, finding.end
        start, end = prose.locate(*span)
        line = bisect.bisect_right(line_starts, start)
        placed.append(
            replace(
                finding,
                start=start,
                end=end,
                text=prose.source[start:end],
                suggestions=tuple(prose.rewrite(*span, each) for each in finding.suggestions),
                line=line,
                column=start - line_starts[line - 1] + 1,
            )
        )
    return placed
