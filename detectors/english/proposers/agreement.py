"""Subject-verb agreement: `Flowers is`, `lamps that glows`, `there is many reasons`."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from detectors.english.analysis import morphology
from detectors.english.analysis.document import Word
from detectors.english.analysis.number import Number, Person, conjugate, is_plural, number_of
from detectors.english.analysis.subjects import agreeing_subject, rival_cues, shape_cues
from detectors.english.analysis.syntax import Subject, is_mentioned, main_verb, verb_of, word_before
from detectors.english.analysis.usage import Usage
from detectors.english.draft import Draft
from detectors.english.lexicon import nouns
from detectors.english.messages import KINDS
from detectors.english.proposers.changes import change
from detectors.english.rewriting import repaired
from detectors.scoring.proposal import Cues, Frame, Proposal, flags

LEAST_VERBAL = 0.1
"""A word that was parsed as a noun is tried as a verb if the tagger gives that this chance."""
LEAST_TRIED = 0.05
"""The tagger's fainter edits are not worth a second parse."""
_LISTS = ("names", "list", "singular list")


def propose(draft: Draft) -> Iterator[Proposal]:
    usage = draft.knowledge.usage
    for verb in draft.words():
        may_be_verb = verb.is_verb or draft.verbal(verb) >= LEAST_VERBAL
        found = _reading(verb, usage) if may_be_verb and not is_mentioned(verb) else None
        if found and not found.agrees:
            yield from _repairs(verb, *found[:4], usage)


def add_trials(proposals: Iterable[Proposal], draft: Draft) -> None:
    """An error misleads the parser, so see whether a verb agrees once it is mended and parsed."""
    tried = [
        (each, draft.sentences[each.sentence].words[each.start])
        for each in proposals
        if KINDS[each.kind].category == "VERB:SVA" and len(each.replacement) == 1
        if "by agreement" in each.cues or each.cues["for: tagger"] >= LEAST_TRIED
    ]
    trials = [repaired(verb.sentence, [each.edit[1:]], lambda _: False) for each, verb in tried]
    parses = draft.document.parsed(dict(enumerate(trials)))
    for (proposal, verb), sentence in zip(tried, parses, strict=True):
        mended = sentence.words[verb.index]
        proposal.cues["for: verb when mended"] = mended.verbal
        for name, word in ("against: agrees as written", verb), ("for: agrees when mended", mended):
            if word.is_verb and (found := _reading(word, draft.knowledge.usage)):
                proposal.cues[name] = 1 if found.agrees else -1


class _Reading(NamedTuple):
    base: str
    subject: Subject
    number: Number
    singular_verb: bool
    agrees: bool


def _reading(verb: Word, usage: Usage) -> _Reading | None:
    """None unless the word may be a finite verb that shows its person, with a subject."""
    base = _clitic_verb(verb) if verb.form in _CLITIC_PERSONS else verb_of(verb)
    if base is None or not (shown := _persons_shown(verb, base)):
        return None
    subject = agreeing_subject(verb, base, usage)
    if subject is None or (number := number_of(subject.word)).reason == "open":
        return None
    return _Reading(base, subject, number, Person.SINGULAR in shown, number.person in shown)


def _repairs(
    verb: Word, base: str, subject: Subject, number: Number, singular_verb: bool, usage: Usage
) -> Iterator[Proposal]:
    """Change the verb's number, or its tense, or else the number of its subject."""
    person = number.person or (Person.PLURAL if singular_verb else Person.SINGULAR)
    cues = _cues(verb, base, subject, number, singular_verb, usage)
    past = verb.form in ("was", "were")
    for kind in (_kind(number, person), *["agreement in the past"] * (not past)):
        form = conjugate(base, person, past=past or kind == "agreement in the past")
        changes = {verb: form}
        if form == "am" and verb.form_at(1) == "n't":
            changes[verb.sentence.words[verb.index + 1]] = "not"
        proposal = change(changes, kind, cues, subject=number.noun.text)
        if subject.route not in ("there", "inverted") and number.reason not in _LISTS:
            noun = number.noun.form
            proposal.frames.append(Frame("subject", (noun, verb.form), (noun, form)))
        yield proposal
    yield from _noun_repair(number, verb, cues)


def _cues(
    verb: Word, base: str, subject: Subject, number: Number, singular_verb: bool, usage: Usage
) -> Cues:
    plural = usage.noun(number.noun.form).plural
    return {
        **shape_cues(verb, subject),
        **rival_cues(verb, subject, singular_verb),
        **flags(
            f"subject {number.reason}",
            f"determiner {_marking(number.noun)}",
            f"route {subject.route}",
            f"clause {main_verb(verb).dep}",
            number.person is None and "either number",
            singular_verb and "singular verb",
            word_before(verb) is not number.noun and "apart",
        ),
        "subject distance": abs(verb.index - subject.word.index),
        "for: subject's usual verbs": plural if singular_verb else -plural,
        "verb use": usage.verb(base).verbal,
    }


def _noun_repair(number: Number, verb: Word, cues: Cues) -> Iterator[Proposal]:
    noun = number.noun
    other = morphology.other_number(noun.form)
    if number.reason not in ("noun", "collective", "partitive", "or") or other is None:
        return
    if noun.form in ("people", "police") or noun.tag == "PRP" or noun.form in nouns.MASS_NOUNS:
        return
    plural = not is_plural(noun)
    if _marking(noun) != ("singular" if plural else "plural"):
        kind = "plural subject" if plural else "singular subject"
        proposal = change({noun: other}, kind, cues, verb=verb.text)
        proposal.frames.append(Frame("subject", (noun.form, verb.form), (other, verb.form)))
        yield proposal


def noun_cues(noun: Word, usage: Usage) -> Cues:
    """What goes with a noun here, and how the corpus counts it."""
    use = usage.noun((morphology.numbers(noun.form) or (noun.form,))[0])
    shape = flags(
        f"determiner {_marking(noun)}",
        f"noun is {noun.dep}",
        *(f"noun has {child.dep}" for child in noun.children),
    )
    return shape | {"countable": use.countable, "often plural": use.commoner}


def _clitic_verb(clitic: Word) -> str | None:
    """After a noun, `'s` may be a possessive, so only clitics on pronouns are judged."""
    if clitic.tag_at(-1) not in ("PRP", "EX"):
        return None
    perfect = clitic.form == "'ve" or clitic.form_at(1) in ("been", "got")
    return "have" if perfect else "be"


def _persons_shown(verb: Word, base: str) -> set[Person]:
    """The subjects that a form can have. Empty if it suits all, or none."""
    if verb.form in _CLITIC_PERSONS:
        return _CLITIC_PERSONS[verb.form]
    if base == "be":
        return _BE_PERSONS.get(verb.form, set())
    tags = morphology.verb_tags(verb.form, base)
    if "VBD" in tags or not verb.form.isalpha():
        return set()
    if "VBZ" in tags:
        return {Person.SINGULAR}
    return {Person.FIRST, Person.PLURAL} if "VBP" in tags else set()


_BE_PERSONS = {
    "am": {Person.FIRST},
    "is": {Person.SINGULAR},
    "are": {Person.PLURAL},
    "was": {Person.FIRST, Person.SINGULAR},
    "were": {Person.PLURAL},
}
_CLITIC_PERSONS = {"'s": {Person.SINGULAR}, "'ve": {Person.FIRST, Person.PLURAL}}


def _marking(noun: Word) -> str:
    """A determiner can show which of the noun and the verb has the right number."""
    forms = {word.form for word in noun.dependents("det", "poss", "nummod", "amod", "predet")}
    if not noun.is_noun:
        return "no noun"
    if forms & nouns.SINGULAR_DETERMINERS and not forms & {"few", "many"}:
        return "singular"
    if forms & nouns.PLURAL_DETERMINERS or noun.child("nummod"):
        return "plural"
    if forms & {"some", "all", "most", "other", "more"}:
        return "quantifier"
    return "definite" if noun.child("det", "poss") else "none"


def _kind(number: Number, person: Person) -> str:
    if number.reason in ("clause", "pronoun"):
        return f"agreement with a {number.reason}"
    if number.reason in _LISTS:
        return "agreement with a list"
    return "plural verb" if person is Person.PLURAL else "singular verb"
