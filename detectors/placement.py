"""Pointing findings into the file that they came from."""

import bisect
from collections.abc import Iterable
from dataclasses import replace

from detectors.finding import Finding
from ngramdb.text.prose import NEWLINE, Prose, rewrite


def in_source(findings: Iterable[Finding], prose: Prose) -> list[Finding]:
    """Move findings from the text of some prose to its source, and give them line and column.

    A suggestion that would harm the markup is left out.
    """
    line_starts = [0, *(newline.end() for newline in NEWLINE.finditer(prose.source))]
    placed = []
    for finding in findings:
        span = finding.start, finding.end
        start, end = prose.locate(*span)
        rewritten = (rewrite(prose, *span, each) for each in finding.suggestions)
        line = bisect.bisect_right(line_starts, start)
        placed.append(
            replace(
                finding,
                start=start,
                end=end,
                text=prose.source[start:end],
                suggestions=tuple(each for each in rewritten if each is not None),
                line=line,
                column=start - line_starts[line - 1] + 1,
            )
        )
    return placed
