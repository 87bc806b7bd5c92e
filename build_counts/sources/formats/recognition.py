"""Tells a corpus's format from the start of its text, whatever the file is called."""

import re
from collections import Counter
from collections.abc import Sequence

from build_counts.sources.formats import FORMATS, load

_MOST = 0.8
"""The share of lines that must fit a format. A few damaged ones are then reported as such."""

_TAG = re.compile(r"</?[A-Za-z][\w:.-]*(?:\s+[\w:-]+=[^<>]*)?/?>")
_AS_IT_STANDS = "Convert it, or pass --format text to say that this is meant."
_SUSPECTS = {
    r"\S+ [A-Z$.,:()'`\"-]+( \S+)? (?:O|[BIES]-\S+)": "columns of tags",
    r"(?:.*?\w[/_][A-Z]{2,4}\$?(?: |$)){2}.*|(?:.*?\w/(?:nn|at|in|jj|vb)\w* ){2}.*": "tagged words",
    r"\s*\(+ ?\(?[A-Z][A-Z$-]* ?[(\w].*|\s*\([A-Z-]+": "bracketed trees",
    r".*(?:\{\{\w|\[\[\w).*": "wiki markup",
    r"\d\d:\d\d:\d\d[.,]\d+ --> .*|\d+": "subtitles or a list of numbers",
}
_LONGEST_TESTED = 300


def recognise(head: str) -> str | None:
    if lines := _filled_lines(head):
        for name, each in FORMATS.items():
            if each.fits and load(each.fits)(head, lines):
                return name
    return None


def suspicion(head: str) -> str | None:
    """A warning for text that looks like columns or markup that we do not know."""
    lines = _filled_lines(head)
    tags = sum(map(len, _TAG.findall(head)))
    if tags > len(head) / 20 or head.lstrip().startswith(("<?xml", "<!DOCTYPE")):
        return "looks like markup, and its tags are counted. --format html leaves them out."
    if len(lines) < 2:
        return None
    for separator in "\t", "|", ";", ",":
        # Prose has commas too, but neither as regularly nor without a space after them.
        field = r"\t" if separator == "\t" else rf"\{separator}(?! |$)"
        widths = Counter(len(re.findall(field, line.strip())) for line in lines)
        ((width, fitting),) = widths.most_common(1)
        if width and fitting >= _MOST * len(lines) and (separator == "\t" or fitting > 2):
            return (
                "looks like columns, and all of them are counted as text. Pass --format vertical "
                "for a token a line, or --format csv or tsv with --text-column."
            )
    for pattern, kind in _SUSPECTS.items():
        fitting = sum(bool(re.fullmatch(pattern, line[:_LONGEST_TESTED])) for line in lines[:200])
        if fitting > max(1, len(lines[:200]) / 2):
            return f"looks like {kind}, and all of that is counted as text. {_AS_IT_STANDS}"
    return None


def _filled_lines(head: str) -> list[str]:
    return [line for line in re.split(r"[\r\n]+", head) if line.strip()]


def mostly(pattern: re.Pattern[str], lines: Sequence[str]) -> bool:
    return bool(lines) and sum(map(bool, map(pattern.fullmatch, lines))) >= _MOST * len(lines)
