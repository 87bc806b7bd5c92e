"""Findings that point at words, with counts that `ngramdb count` reproduces."""

from collections.abc import Iterable, Sequence

from detectors.english.analysis.document import Word
from detectors.english.analysis.morphology import match_case
from detectors.finding import Evidence, Finding
from ngramdb.counts import UNKNOWN, Counts
from ngramdb.query import quote

Frame = tuple[tuple[str, ...], tuple[str, ...]]
"""The words to count on the left and on the right of a change."""

_WIDTHS = ((2, 1), (1, 2), (1, 1), (2, 0), (1, 0), (0, 2), (0, 1), (1, 0))


def phrase_evidence(counts: Counts, phrases: Sequence[Sequence[str]]) -> tuple[Evidence, ...]:
    """The occurrences of each literal phrase."""
    return tuple(
        Evidence(quote(phrase), "occurrences", None if count == UNKNOWN else count)
        for phrase, count in zip(phrases, counts.occurrences(phrases).tolist(), strict=True)
    )


def contrast(
    counts: Counts,
    first: Word,
    last: Word,
    replacement: Sequence[str],
    frames: Sequence[Frame] = (),
) -> tuple[Evidence, ...]:
    """Count the words from `first` to `last`, then their replacement, between the same words.

    The first of `frames` that speaks for the replacement is shown. Failing that, so is the widest
    stretch of the sentence that does, and failing that the narrowest.
    """
    forms = first.sentence.forms
    written = forms[first.index : last.index + 1]
    neighbours = [
        (forms[max(first.index - before, 0) : first.index], forms[last.index + 1 :][:after])
        for before, after in _WIDTHS
    ]
    pairs = [
        [(*left, *written, *right), (*left, *replacement, *right)]
        for left, right in (*frames, *neighbours)
        if left or right or replacement
    ]
    longest = counts.longest_phrase
    pairs = [pair for pair in pairs if not longest or max(map(len, pair)) <= longest] or pairs
    found = counts.occurrences([phrase for pair in pairs for phrase in pair]).reshape(-1, 2)
    telling = (pair for pair, (old, new) in zip(pairs, found, strict=True) if new > 2 * max(old, 1))
    return phrase_evidence(counts, next(telling, pairs[-1]))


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
