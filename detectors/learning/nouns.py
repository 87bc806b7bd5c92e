"""The two numbers of a noun, and the verb that shows which one it should have."""

import functools
from typing import NamedTuple

from detectors.english.analysis import morphology
from detectors.english.analysis.document import Word

_SUBJECTS = ("nsubj", "nsubjpass")
_PAST_OF_BE = {"was": "were", "were": "was"}


class Numbers(NamedTuple):
    singular: str
    plural: str | None


@functools.lru_cache(1 << 16)
def numbers_of(form: str) -> Numbers | None:
    """None unless the form is a noun. `equipments` is taken as the plural of `equipment`."""
    bases = morphology.lemmas(form).get("NOUN", ())
    if singular := next((base for base in bases if base != form), None):
        return Numbers(singular, form)
    if bases:
        regular = None if form.endswith(("s", "x", "h", "y")) else form + "s"
        return Numbers(form, morphology.other_number(form) or regular)
    stem = form.removesuffix("s")
    if not morphology.lemmas(form) and stem in morphology.lemmas(stem).get("NOUN", ()):
        return Numbers(stem, form)
    return None


def disagreeing_verb(noun: Word) -> Word | None:
    """The finite verb of this subject, or of its relative clause, if it shows the other number."""
    numbers = numbers_of(noun.form)
    if numbers is None or noun.child("conj"):
        return None
    clauses = [
        clause
        for clause in noun.dependents("relcl")
        if any(word.tag in ("WDT", "WP") for word in clause.dependents(*_SUBJECTS))
    ]
    if noun.dep in _SUBJECTS or (noun.dep == "attr" and noun.head.child("expl")):
        clauses.insert(0, noun.head)
    for clause in clauses:
        verb = clause.child("aux", "auxpass") or clause
        if _is_plural_verb(verb) is (noun.form == numbers.singular):
            return verb
    return None


def verb_to_follow(noun: Word) -> tuple[Word, str] | None:
    """The verb that agrees with this subject now, and its form once the noun's number changes."""
    verb = noun.head.child("aux", "auxpass") or noun.head
    plural = _is_plural_verb(verb)
    if noun.dep not in _SUBJECTS or noun.child("conj") or plural is None or disagreeing_verb(noun):
        return None
    other = _PAST_OF_BE.get(verb.form) or morphology.inflect(verb.lemma, "VBZ" if plural else "VBP")
    return (verb, other) if other and verb.form.isalpha() else None


def _is_plural_verb(verb: Word) -> bool | None:
    """None where the form suits both numbers."""
    if verb.form in _PAST_OF_BE:
        return verb.form == "were"
    return {"VBP": True, "VBZ": False}.get(verb.tag)
