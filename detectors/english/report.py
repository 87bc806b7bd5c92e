"""Findings that point at words, with counts that `ngramdb count` reproduces."""

from collections.abc import Iterable, Sequence

from detectors.english.analysis import Word
from detectors.english.morphology import match_case
from detectors.finding import Evidence, Finding
from ngramdb.counts import UNKNOWN, Counts
from ngramdb.query import quote


def phrase_evidence(counts: Counts, phrases: Sequence[Sequence[str]]) -> tuple[Evidence, ...]:
    """The occurrences of each literal phrase."""
    return tuple(
        Evidence(quote(phrase), "occurrences", None if count == UNKNOWN else count)
        for phrase, count in zip(phrases, counts.occurrences(phrases).tolist(), strict=True)
    )


def contrast(
    counts: Counts, first: Word, last: Word, replacement: Sequence[str]
) -> tuple[Evidence, ...]:
    """Count the words from `first` to `last`, then their replacement, in the same context.

    The context is the widest, of up to two words a side, that speaks for the replacement.
    """
    written = first.sentence.forms[first.index : last.index + 1]
    phrases = []
    for before, after in ((2, 1), (1, 2), (1, 1), (2, 0), (0, 2), (1, 0), (0, 1)):
        left = first.sentence.forms[max(first.index - before, 0) : first.index]
        right = first.sentence.forms[last.index + 1 : last.index + 1 + after]
        if left or right or replacement:
            phrases += [(*left, *written, *right), (*left, *replacement, *right)]
    found = counts.occurrences(phrases).tolist()
    telling = (at for at in range(0, len(found), 2) if found[at + 1] > 2 * max(found[at], 1))
    at = next(telling, max(len(found) - 4, 0))
    return phrase_evidence(counts, phrases[at : at + 2])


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
