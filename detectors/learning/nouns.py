"""The two numbers of a noun, and the verb that shows which one it should have."""

import functools
from typing import NamedTuple

from detectors.english import morphology
from detectors.english.analysis import Word

_SUBJECTS = ("nsubj", "nsubjpass")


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
        wants_singular = verb.tag == "VBZ" or verb.form == "was"
        wants_plural = verb.tag == "VBP" or verb.form == "were"
        if wants_plural if noun.form == numbers.singular else wants_singular:
            return verb
    return None
