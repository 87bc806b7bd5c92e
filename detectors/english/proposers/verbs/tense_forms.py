"""Put a clause into another tense. The result is None where word order would change."""

from detectors.english.analysis.document import Word
from detectors.english.analysis.number import Person, conjugate
from detectors.english.analysis.syntax import SUBJECT, is_negated
from detectors.english.analysis.time.timeline import Clause
from detectors.english.analysis.words import morphology
from detectors.english.lexicon.verbs import BEFORE_NOT
from detectors.english.proposers.changes import Changes

_PAST_MODALS = {"can": "could", "will": "would"}
_PRESENT_MODALS = {"could": "can", "would": "will"}


def is_perfect(clause: Clause) -> bool:
    return len(clause.group) > 1 and clause.finite.lemma == "have" and clause.group[1].tag == "VBN"


def is_progressive(clause: Clause) -> bool:
    return len(clause.group) == 2 and clause.finite.lemma == "be" and clause.verb.tag == "VBG"


def shifted(clause: Clause, person: Person, *, past: bool) -> Changes | None:
    """Change only the finite verb: `goes` to `went`, `had gone` to `has gone`, `can` to `could`."""
    finite = clause.finite
    if finite.tag != "MD":
        form = conjugate(finite.lemma, person, past=past)
        return None if form == "am" and finite.form_at(1) == "n't" else {finite: form}
    modal = (_PAST_MODALS if past else _PRESENT_MODALS).get(finite.lemma)
    if modal and finite.form_at(1) == "n't":
        modal = BEFORE_NOT.get(modal, modal)
    return {finite: modal} if modal else None


def simple(clause: Clause, person: Person, *, past: bool) -> Changes | None:
    """Drop the first auxiliary: `has gone` to `went`, `is not knowing` to `does not know`."""
    auxiliary, verb = clause.group[:2]
    if is_negated(auxiliary) or _is_inverted(clause):
        if verb.lemma == "be":
            return None
        return _differences({auxiliary: conjugate("do", person, past=past), verb: verb.lemma})
    return _differences({auxiliary: "", verb: conjugate(verb.lemma, person, past=past)})


def with_auxiliary(clause: Clause, auxiliary: str, tag: str) -> Changes | None:
    """Add an auxiliary before the form that it takes: `has` and VBN, `will` and VB."""
    finite = clause.finite
    if finite.form_at(1) == "n't" and auxiliary in ("am", "will"):
        if auxiliary == "am":
            return None
        auxiliary = BEFORE_NOT[auxiliary]
    if finite.lemma == "do" and len(clause.group) == 2:
        form = morphology.inflect(clause.verb.lemma, tag)
        return _differences({finite: auxiliary, clause.verb: form}) if form else None
    form = morphology.inflect(finite.lemma, tag)
    if form is None or is_negated(finite) or _is_inverted(clause):
        return None
    return {finite: f"{auxiliary} {form}"}


def _is_inverted(clause: Clause) -> bool:
    subject = clause.verb.child("expl", *SUBJECT)
    return subject is not None and subject.index > clause.finite.index


def _differences(changes: dict[Word, str]) -> Changes:
    return {word: new for word, new in changes.items() if new != word.form}
