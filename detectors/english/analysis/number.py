"""The person and number of a subject, and the verb forms that go with them."""

from enum import Enum
from typing import NamedTuple

from detectors.english.analysis.document import Word
from detectors.english.analysis.syntax import subject_of, verb_group
from detectors.english.analysis.words import morphology
from detectors.english.lexicon import nouns
from detectors.rule import PLACEHOLDER


class Person(Enum):
    FIRST = "I"
    SINGULAR = "singular"
    PLURAL = "plural"


class Number(NamedTuple):
    person: Person | None
    """None where either form of the verb may be right."""
    reason: str
    """The kind of subject. Some kinds are surer than others."""
    noun: Word
    """The word that decides."""


def conjugate(base: str, person: Person, *, past: bool = False) -> str:
    if base == "be":
        if past:
            return "were" if person is Person.PLURAL else "was"
        return {Person.FIRST: "am", Person.SINGULAR: "is", Person.PLURAL: "are"}[person]
    tag = "VBD" if past else "VBZ" if person is Person.SINGULAR else "VBP"
    return morphology.inflect(base, tag) or base


def person_of(verb: Word) -> Person | None:
    """The person that a main verb needs: its subject's or, failing that, the one it shows."""
    subject = subject_of(verb)
    if subject and (person := number_of(subject.word).person):
        return person
    finite = verb_group(verb)[0]
    if finite.tag == "VBZ" or finite.form == "was":
        return Person.SINGULAR
    return Person.PLURAL if finite.tag == "VBP" or finite.form == "were" else None


def number_of(subject: Word) -> Number:
    gerund = subject.tag == "VBG" or (subject.form.endswith("ing") and subject.dep == "compound")
    if gerund or subject.dep.startswith("csubj"):
        # `What we need are tools`.
        either = subject.child("conj") is not None or subject.subtree()[0].form == "what"
        return Number(None if either else Person.SINGULAR, "clause", subject)
    return _of_list(subject) or _of_quantity(subject) or _of_word(subject)


def _of_list(subject: Word) -> Number | None:
    members = [subject]
    for member in members:
        members += member.dependents("conj")
    joiners = {word.form for member in members for word in member.dependents("cc")}
    if len(members) == 1 or not joiners:
        return None
    if joiners & {"or", "nor"}:
        nearest = _of_word(members[-1])
        return Number(nearest.person, "or", nearest.noun)
    if "and" not in joiners or _determiner(subject) in ("each", "every", "no"):
        return Number(None, "loose list", subject)
    persons = {_of_word(member).person for member in members}
    animate = any(member.tag in ("PRP", "NNP") or member.child("poss") for member in members)
    reason = "names" if animate else "singular list" if persons == {Person.SINGULAR} else "list"
    return Number(Person.PLURAL, reason, subject)


def _of_quantity(subject: Word) -> Number | None:
    """`A lot of people`, `half of the cake`, `the number of cars`."""
    of = next((word for word in subject.dependents("prep") if word.form == "of"), None)
    whole = of.child("pobj") if of else None
    if whole is None:
        return None
    if subject.form == "number":
        definite = _determiner(subject) not in ("a", "an", None)
        return Number(Person.SINGULAR if definite else Person.PLURAL, "number of", subject)
    inner = _of_list(whole) or _of_word(whole)
    if subject.form in nouns.PARTITIVES and subject.form != "part":
        person = None if inner.reason == "collective" else inner.person
        return Number(person, "partitive", inner.noun)
    if subject.form in nouns.QUANTITIES and inner.person is not Person.SINGULAR:
        definite = _determiner(subject) not in ("a", "an")
        return Number(Person.SINGULAR if definite else None, "quantity", subject)
    return None


def _of_word(word: Word) -> Number:
    form = word.form
    if form == "i":
        return Number(Person.FIRST, "pronoun", word)
    if form in nouns.SINGULAR_PRONOUNS or form in nouns.PLURAL_PRONOUNS:
        person = Person.SINGULAR if form in nouns.SINGULAR_PRONOUNS else Person.PLURAL
        return Number(person, "pronoun" if word.tag == "PRP" else "quantifier", word)
    if form in nouns.OPEN_PRONOUNS or form in nouns.PARTITIVES or form == PLACEHOLDER:
        return Number(None, "open", word)
    known = bool(morphology.lemmas(form))
    name = word.tag.startswith("NNP") or (word.text.istitle() and (word.index > 0 or word.is_verb))
    if name and (word.tag_at(-1) not in ("", "``", ":") or not known):
        return _of_name(word)
    if not word.is_noun and "NOUN" not in morphology.lemmas(form):
        return Number(None, "open", word)
    if form in nouns.EITHER_NUMBER:
        determiner = _determiner(word)
        if determiner in nouns.SINGULAR_DETERMINERS and form != "series":
            return Number(Person.SINGULAR, "determiner", word)
        if determiner in nouns.PLURAL_DETERMINERS:
            return Number(Person.PLURAL, "determiner", word)
        return Number(None, "invariant", word)
    if form in nouns.COLLECTIVES:
        return Number(Person.SINGULAR, "collective", word)
    if form in nouns.MEASURES and word.child("nummod"):
        return Number(None, "measure", word)
    reason = "mass" if form in nouns.MASS_NOUNS else "noun" if word.is_noun else "not a noun"
    return Number(Person.PLURAL if is_plural(word) else Person.SINGULAR, reason, word)


def _of_name(name: Word) -> Number:
    if name.tag == "NNPS" or name.form in nouns.PLURAL_WITHOUT_S:
        return Number(Person.PLURAL, "plural name", name)
    if name.form.endswith("s") and _determiner(name) == "the":
        return Number(None, "name in s", name)
    return Number(Person.SINGULAR, "group name" if name.child("det", "compound") else "name", name)


def is_plural(noun: Word) -> bool:
    """By the dictionary where it can tell, as the tagger bends a noun to fit a wrong verb."""
    form = noun.form.rpartition("-")[2]
    if form in nouns.PLURAL_WITHOUT_S or form in nouns.SINGULAR_WITH_S:
        return form in nouns.PLURAL_WITHOUT_S
    bases = morphology.lemmas(form).get("NOUN")
    if bases and form not in bases:
        return True
    if bases == (form,) and (not form.endswith("s") or form.endswith(("ss", "sis", "us", "xis"))):
        return False
    return noun.tag in ("NNS", "NNPS")


def _determiner(noun: Word) -> str | None:
    for word in noun.dependents("det", "amod", "nummod"):
        if word.dep == "det" or word.form in nouns.PLURAL_DETERMINERS or word.form == "one":
            return word.form
    return None
