"""Subject-verb agreement: `Flowers is`, `lamps that glows`, `there is many reasons`."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from detectors.english.analysis.document import Sentence, Word, Written
from detectors.english.analysis.number import Number, Person, conjugate, is_plural, number_of
from detectors.english.analysis.subjects import agreeing_subject, rival_cues, shape_cues
from detectors.english.analysis.syntax import FINITE_TAGS, Subject, is_mentioned, main_verb, verb_of
from detectors.english.analysis.words import morphology
from detectors.english.analysis.words.usage import Usage
from detectors.english.draft import Draft
from detectors.english.editing.rewriting import repaired
from detectors.english.lexicon import nouns
from detectors.english.messages import KINDS
from detectors.english.network.parsing import Parsed
from detectors.english.network.tagger import Tagger
from detectors.english.proposers.changes import change
from detectors.scoring.proposal import Cues, Frame, Proposal, flags

LEAST_VERBAL = 0.1
"""A word that was parsed as a noun is tried as a verb if the tagger gives that this chance."""
LEAST_TRIED = 0.05
"""The tagger's fainter edits are not worth a trial."""
_SURE_ROUTES = ("plain", "inverted")
_LISTS = ("names", "list", "singular list")


class _Reading(NamedTuple):
    """A finite verb that shows its person, and its subject."""

    verb: Word
    base: str
    subject: Subject
    number: Number
    singular_verb: bool
    agrees: bool


def propose(draft: Draft) -> Iterator[Proposal]:
    usage = draft.knowledge.usage
    for verb in draft.words():
        may_be_verb = verb.is_verb or draft.verbal(verb) >= LEAST_VERBAL
        if may_be_verb and (found := _reading(verb, usage)) and not found.agrees:
            yield from _repairs(found, _cues(found, found.singular_verb, usage))


def breaks_agreement(proposal: Proposal, draft: Draft) -> bool:
    """Whether an edit changes the person of a verb that the network's tree shows to agree.

    If the subject is the real error, the verb follows once that is mended.
    """
    if KINDS[proposal.kind].category != "VERB:SVA" or not isinstance(draft.document.parser, Tagger):
        return False
    verb = draft.sentences[proposal.sentence].words[proposal.start]
    found = _reading(verb, draft.knowledge.usage)
    return found is not None and found.agrees and found.subject.route in _SURE_ROUTES


def add_trials(proposals: Iterable[Proposal], draft: Draft) -> None:
    """See whether a verb agrees once it is mended.

    Where the sentence as written shows no subject, the trial's is judged and named.
    """
    tried = [
        (each, draft.sentences[each.sentence].words[each.start])
        for each in proposals
        if KINDS[each.kind].category == "VERB:SVA"
        and len(each.replacement) == each.end - each.start == 1
        if "by agreement" in each.cues or each.cues.get("for: tagger", 0) >= LEAST_TRIED
    ]
    trials = [repaired(verb.sentence, [each.edit[1:]], lambda _: False) for each, verb in tried]
    if isinstance(draft.document.parser, Tagger):
        parses = [_retagged(verb, own) for (_, verb), own in zip(tried, trials, strict=True)]
    else:  # The error may have misled a pipeline.
        parses = draft.document.parsed(dict(enumerate(trials)))
    usage = draft.knowledge.usage
    for (proposal, verb), sentence in zip(tried, parses, strict=True):
        written, mended = _reading(verb, usage), _reading(sentence.words[verb.index], usage)
        proposal.cues["for: verb when mended"] = sentence.words[verb.index].verbal
        for name, found in ("against: agrees as written", written), ("for: agrees mended", mended):
            proposal.cues[name] = (1 if found.agrees else -1) if found else 0
        if mended and mended.agrees and mended.number.person and not written:
            proposal.kind = _kind(mended.number, mended.number.person)
            proposal.cues |= _cues(mended, not mended.singular_verb, usage)
            proposal.names["subject"] = mended.number.noun.text
            proposal.frames += _subject_frames(mended, verb.form, mended.verb.form)


def _retagged(verb: Word, tokens: Sequence[Written]) -> Sentence:
    """The network was taught the trees of mended sentences, so only the verb's tag changes."""
    parse = [Parsed(w.tag, w.dep, w.head.index, w.verbal) for w in verb.sentence.words]
    form = tokens[verb.index].form
    tags = morphology.verb_tags(form, morphology.verb_base(form) or form)
    if verb.is_verb and verb.tag != "VB":
        tag = next((each for each in FINITE_TAGS if each in tags), verb.tag)
        parse[verb.index] = parse[verb.index]._replace(tag=tag)
    return Sentence(verb.sentence.index, tokens, parse)


def _reading(verb: Word, usage: Usage) -> _Reading | None:
    base = _clitic_verb(verb) if verb.form in _CLITIC_PERSONS else verb_of(verb)
    if base is None or is_mentioned(verb) or not (shown := _persons_shown(verb, base)):
        return None
    subject = agreeing_subject(verb, base, usage)
    if subject is None or (number := number_of(subject.word)).reason == "open":
        return None
    return _Reading(verb, base, subject, number, Person.SINGULAR in shown, number.person in shown)


def _repairs(reading: _Reading, cues: Cues) -> Iterator[Proposal]:
    """Change the verb's number, or its tense, or else the number of its subject."""
    verb, number = reading.verb, reading.number
    person = number.person or (Person.PLURAL if reading.singular_verb else Person.SINGULAR)
    past = verb.form in ("was", "were")
    for kind in (_kind(number, person), *["agreement in the past"] * (not past)):
        form = conjugate(reading.base, person, past=past or kind == "agreement in the past")
        changes = {verb: form}
        if form == "am" and verb.form_at(1) == "n't":
            changes[verb.sentence.words[verb.index + 1]] = "not"
        proposal = change(changes, kind, cues, subject=number.noun.text)
        proposal.frames += _subject_frames(reading, verb.form, form)
        yield proposal
    yield from _noun_repair(number, verb, cues)


def _subject_frames(reading: _Reading, old: str, new: str) -> Iterator[Frame]:
    if reading.subject.route not in ("there", "inverted") and reading.number.reason not in _LISTS:
        yield Frame("subject", (reading.number.noun.form, old), (reading.number.noun.form, new))


def _cues(reading: _Reading, written_singular: bool, usage: Usage) -> Cues:
    verb, base, subject, number, *_ = reading
    plural = usage.noun(number.noun.form).plural
    return {
        **shape_cues(verb, subject),
        **rival_cues(verb, subject, written_singular),
        **flags(
            f"subject {number.reason}",
            f"determiner {_marking(number.noun)}",
            f"route {subject.route}",
            f"clause {main_verb(verb).dep}",
            number.person is None and "either number",
            written_singular and "singular verb",
        ),
        "subject distance": abs(verb.index - subject.word.index),
        "for: subject's usual verbs": plural if written_singular else -plural,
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
