"""A word that may be a verb in the wrong form."""

from typing import NamedTuple

from detectors.english.analysis import morphology
from detectors.english.analysis.document import Word
from detectors.english.analysis.number import Person, person_of
from detectors.english.analysis.usage import Usage
from detectors.english.doubts import Changes, Cues, Repair


class Site(NamedTuple):
    word: Word
    base: str
    tags: frozenset[str]
    """Every tag that its form can have."""
    before: Word | None
    """The nearest word on its left that is not an adverb."""
    usage: Usage

    @property
    def participle(self) -> str:
        return morphology.paradigm(self.base)["VBN"][0]

    @property
    def gerund(self) -> str:
        return morphology.paradigm(self.base)["VBG"][0]

    @property
    def person(self) -> Person | None:
        return person_of(self.word)


def form_repair(kind: str, changes: Changes, message: str, cues: Cues | None = None) -> Repair:
    return Repair(kind, changes, "VERB:FORM", message, dict(cues or {}))


def auxiliary_repair(kind: str, changes: Changes, message: str, cues: Cues | None = None) -> Repair:
    """ERRANT counts a missing, extra or wrong auxiliary as an error of tense."""
    changed = {word: new for word, new in changes.items() if new != word.form}
    return Repair(kind, changed, "VERB:TENSE", message, dict(cues or {}))
