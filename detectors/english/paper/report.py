"""The findings of the papers' methods, which take no part in the judge's choosing."""

from collections.abc import Iterable

from detectors.english.analysis.document import Word
from detectors.english.analysis.words.morphology import match_case
from detectors.finding import Evidence, Finding


def finding(
    text: str,
    first: Word,
    last: Word,
    *,
    rule: str,
    category: str,
    message: str,
    suggestions: Iterable[str],
    confidence: float,
    evidence: Iterable[Evidence],
) -> Finding:
    """A finding from `first` to `last` of a text. Suggestions take the capitals of that span."""
    written = text[first.start : last.end]
    return Finding(
        start=first.start,
        end=last.end,
        text=written,
        rule=rule,
        message=message,
        suggestions=tuple(dict.fromkeys(match_case(each, written) for each in suggestions)),
        confidence=round(confidence, 3),
        evidence=tuple(evidence),
        category=category,
    )


def spaced(text: str, word: Word, replacement: str) -> str:
    """Part a full word from its neighbour where it replaces a clitic: `they's`, `they are`."""
    attached = word.start > 0 and text[word.start - 1].isalnum()
    return f" {replacement}" if attached else replacement
