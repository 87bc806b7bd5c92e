"""A user's own words and phrases, which no rule may change."""

import bisect
from collections.abc import Iterable, Iterator

from detectors.finding import Finding
from detectors.rule import Accepted, Passage
from ngramdb.text import load_language


def accepted_phrases(entries: str | Iterable[str], language: str) -> Accepted:
    """Each entry as folded tokens, in every way that the tokeniser may cut it."""
    readings = load_language(language).readings
    listed = [entries] if isinstance(entries, str) else entries
    return frozenset(tuple(tokens) for entry in listed for tokens in readings(entry) if tokens)


def unaccepted(findings: Iterable[Finding], passage: Passage, accepted: Accepted) -> list[Finding]:
    """Drop the findings that would change an accepted phrase.

    A finding that only adds to one, or removes its neighbour, stays: accepting "Kyoto" does not
    excuse "the Kyoto".
    """
    spans = list(_occurrences(passage, accepted))
    longest = max((end - start for start, end in spans), default=0)

    def changes_one(finding: Finding) -> bool:
        first = bisect.bisect_left(spans, (finding.start - longest, 0))
        last = bisect.bisect_left(spans, (finding.end, 0))
        return any(
            end > finding.start and _changes(finding, start, end, passage.text)
            for start, end in spans[first:last]
        )

    return [finding for finding in findings if not changes_one(finding)]


def _occurrences(passage: Passage, accepted: Accepted) -> Iterator[tuple[int, int]]:
    lengths = sorted({len(phrase) for phrase in accepted})
    for sentence in passage.sentences if accepted else ():
        forms = tuple(token.form for token in sentence)
        for first, token in enumerate(sentence):
            for length in lengths:
                if first + length <= len(forms) and forms[first : first + length] in accepted:
                    yield token.start, sentence[first + length - 1].end


def _changes(finding: Finding, start: int, end: int, text: str) -> bool:
    """Whether the phrase at this span is gone once the finding's first suggestion is taken."""
    if not finding.suggestions:
        return True
    mended = text[start : finding.start] + finding.suggestions[0] + text[finding.end : end]
    phrase = text[start:end]
    at = mended.find(phrase)
    while at >= 0:
        if not (_is_letter(mended[at - 1 : at]) or _is_letter(mended[at + len(phrase) :][:1])):
            return False
        at = mended.find(phrase, at + 1)
    return True


def _is_letter(character: str) -> bool:
    """Japanese has no spaces, so only Latin letters beside a phrase make it another word."""
    return character.isascii() and character.isalnum()
