"""Comments that switch rules off: `<!-- ngramdb: off tense -->`, then `on`; or `ignore`.

In LaTeX they are written `% ngramdb: off`, and in reStructuredText `.. ngramdb: off`.
"""

import re
from collections.abc import Iterable
from typing import NamedTuple

from detectors.catalogue import known_names, rule_names
from detectors.finding import Finding
from ngramdb.errors import InputError
from ngramdb.text.prose import NEWLINE, MarkupError, Prose

_DIRECTIVE = re.compile(
    r"(?:<!--|%+|\.\.)\s*ngramdb:\s*(?P<action>\w*)(?P<rules>.*?)(?:-->)?", re.DOTALL
)
_NEXT_LINE = re.compile(r"\s*[^\r\n]*")


class _Silence(NamedTuple):
    rule: str
    start: int
    end: int


def unsilenced(findings: Iterable[Finding], prose: Prose) -> list[Finding]:
    """Drop the findings that comments silence. They point into the text, not the source."""
    silences = _silences(prose)

    def is_silenced(finding: Finding) -> bool:
        start, _ = prose.locate(finding.start, finding.end)
        return any(s.rule == finding.rule and s.start <= start < s.end for s in silences)

    return [finding for finding in findings if not is_silenced(finding)]


def _silences(prose: Prose) -> list[_Silence]:
    silences: list[_Silence] = []
    off_since: dict[str, int] = {}
    for start, end in sorted(prose.comments):
        if not (directive := _DIRECTIVE.fullmatch(prose.source, start, end)):
            continue
        try:
            action, rules = _parsed(directive)
        except InputError as error:
            raise MarkupError(prose.source, start, str(error)) from error
        for rule in rules:
            if action == "ignore":
                silences.append(_Silence(rule, *_ignored_line(prose.source, start, end)))
            elif action == "off":
                off_since.setdefault(rule, start)
            elif rule in off_since:
                silences.append(_Silence(rule, off_since.pop(rule), start))
    return silences + [_Silence(rule, at, len(prose.source)) for rule, at in off_since.items()]


def _parsed(directive: re.Match[str]) -> tuple[str, Iterable[str]]:
    if directive["action"] not in ("off", "on", "ignore"):
        raise InputError(f"Unknown action {directive['action']!r}. Write off, on or ignore.")
    return directive["action"], rule_names(directive["rules"]) or known_names()


def _ignored_line(source: str, start: int, end: int) -> tuple[int, int]:
    """The comment's own line or, if nothing stands before it there, the text after it."""
    line_start = max(source.rfind("\n", 0, start), source.rfind("\r", 0, start)) + 1
    if source[line_start:start].strip():
        newline = NEWLINE.search(source, start + len(source[start:end].rstrip()))
        return line_start, newline.start() if newline else len(source)
    return next(_NEXT_LINE.finditer(source, end)).span()
