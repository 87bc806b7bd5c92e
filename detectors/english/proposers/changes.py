"""Saying what should change in terms of words, and not of places."""

from collections.abc import Mapping

from detectors.english.analysis.document import Word
from detectors.scoring.proposal import Cues, Proposal

Changes = Mapping[Word, str]
"""What stands in each word's place: another word, several, or nothing."""


def change(changes: Changes, kind: str, cues: Cues | None = None, **names: str) -> Proposal:
    first, *_, last = sorted([*changes] * 2, key=lambda word: word.index)
    words = first.sentence.words[first.index : last.index + 1]
    forms = tuple(form for word in words for form in changes.get(word, word.form).split())
    sentence = first.sentence.index
    return Proposal(sentence, first.index, last.index + 1, forms, kind, dict(cues or {}), names)
