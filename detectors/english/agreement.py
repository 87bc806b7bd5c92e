"""Subject-verb agreement: `Flowers is`, `lamps that glows`, `there is many reasons`."""

from collections.abc import Iterator

from detectors.english.analysis import morphology
from detectors.english.analysis.document import Document, Word
from detectors.english.analysis.number import Number, Person, conjugate, is_plural, number_of
from detectors.english.analysis.subjects import agreeing_subject, rival_cues, shape_cues
from detectors.english.analysis.syntax import (
    SURELY_A_VERB,
    Subject,
    main_verb,
    parse_cues,
    verb_of,
    word_before,
)
from detectors.english.analysis.timeline import timeline_of
from detectors.english.doubts import Cues, Doubt, Repair, band, flags, measure
from detectors.english.judge import Judge
from detectors.english.lexicon import nouns, verbs
from detectors.english.report import Frame
from ngramdb.counts import Counts

NOUN_REACH = 3
"""A finding on a noun takes in a verb this many words away, so that it can offer both repairs."""

_LISTS = ("names", "list", "singular list")


class Agreement(Judge):
    rule = "agreement"
    learner_rate = 0.0025

    def propose(self, document: Document, counts: Counts) -> Iterator[Doubt]:
        for verb in document.words():
            base = _clitic_verb(verb) if verb.form in _CLITIC_PERSONS else verb_of(verb)
            if base is None or not (shown := _persons_shown(verb, base)):
                continue
            subject = agreeing_subject(verb, base, self.usage)
            if subject is None or _is_subjunctive(verb, base):
                continue
            number = number_of(subject.word)
            if number.person in shown or number.reason == "open":
                continue
            british = number.reason == "collective" and _marking(number.noun) == "definite"
            if british and verb.form in ("are", "were", "have"):  # `The team are winning`.
                continue
            if self.usage.knows(number.noun):
                yield self._doubt(document, verb, base, subject, number, shown)

    def _doubt(
        self,
        document: Document,
        verb: Word,
        base: str,
        subject: Subject,
        number: Number,
        shown: set[Person],
    ) -> Doubt:
        singular_verb = Person.SINGULAR in shown
        person = number.person or (Person.PLURAL if singular_verb else Person.SINGULAR)
        past = verb.form in ("was", "were")
        form = conjugate(base, person, past=past)
        changes = {verb: form}
        if form == "am" and verb.form_at(1) == "n't":
            changes[verb.sentence.words[verb.index + 1]] = "not"
        kind = "plural verb" if singular_verb else "singular verb"
        # Next to some other noun, the verb's neighbours say little about its number.
        kind += ", apart" if word_before(verb) is not number.noun else ""
        message = _message(subject, number, person, form)
        frames = _frames(subject, number, person)
        repairs = [Repair(kind, changes, "VERB:SVA", message, frames=frames)]
        if noun_repair := self._noun_repair(number, verb):
            repairs.append(noun_repair)

        cues = self._cues(verb, base, subject, number, singular_verb)
        if not past:
            cues |= timeline_of(document).cues_of(main_verb(verb))
            form = conjugate(base, person, past=True)
            message = (
                f"“{verb.text}” does not agree with “{subject.word.text}”, "
                f"and this seems to be about the past. Use “{form}”."
            )
            signs = ("sentence", "near", "time past", "time date", "time before past")
            kind = "past verb" if any(cues.get(sign, 0) > 0 for sign in signs) else "unmarked past"
            repairs.append(Repair(kind, {verb: form}, "VERB:TENSE", message, frames=frames))
        for repair in repairs:
            repair.reads_right = verb.verbal < SURELY_A_VERB or verb not in repair.changes
        return Doubt(repairs, cues)

    def _cues(
        self, verb: Word, base: str, subject: Subject, number: Number, singular_verb: bool
    ) -> Cues:
        lean = self.usage.noun(number.noun.form).plural
        against = measure(lean if singular_verb else -lean)
        return {
            **parse_cues(verb),
            **shape_cues(verb, subject),
            **rival_cues(verb, subject, singular_verb),
            **flags(
                f"subject {number.reason}",
                f"determiner {_marking(number.noun)}",
                f"route {subject.route}",
                f"route {subject.route}, tag {verb.tag}",
                f"distance {band(abs(verb.index - subject.word.index), 2, 3, 6, 12)}",
                f"clause {main_verb(verb).dep}",
                number.person is None and "either number",
                base in ("be", "have", "do") and f"verb {verb.form}",
            ),
            "noun lean": against,
            f"noun lean, {number.reason}": against,
            "verb use": measure(self.usage.verb(base).verbal),
        }

    def _noun_repair(self, number: Number, verb: Word) -> Repair | None:
        noun = number.noun
        other = morphology.other_number(noun.form)
        if number.reason not in ("noun", "collective", "partitive", "or") or other is None:
            return None
        if noun.form in ("people", "police") or noun.tag == "PRP" or noun.form in nouns.MASS_NOUNS:
            return None
        plural = not is_plural(noun)
        if _marking(noun) == ("singular" if plural else "plural"):
            return None
        use = self.usage.noun(noun.form if plural else other)
        message = (
            f"“{noun.text}” does not agree with “{verb.text}”. "
            f"If you mean {'more than one' if plural else 'just one'}, write “{other}”."
        )
        return Repair(
            "plural noun" if plural else "singular noun",
            {noun: other},
            "NOUN:NUM",
            message,
            {"countable": measure(use.countable + 3), "often plural": measure(use.commoner)},
            reach=verb if abs(verb.index - noun.index) <= NOUN_REACH else None,
            frames=[((), (verb.form,))],
        )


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


def _is_subjunctive(verb: Word, base: str) -> bool:
    """`If I were you`, `we suggest that he stay`, `she let him go`."""
    clause = main_verb(verb)
    while clause.dep == "conj" and not clause.child("nsubj", "nsubjpass"):
        clause = clause.head
    before = verb.sentence.words[max(verb.index - 8, 0) : verb.index]
    if verb.form == "were":
        inverted = clause.dep == "advcl" and not clause.child("mark", "advmod")
        return (
            inverted
            or verb.form_at(-2) == "as"
            or clause.head.lemma in verbs.UNREAL
            or any(word.form in verbs.UNREAL for word in (*before[-4:], *clause.dependents("mark")))
        )
    if verb.form != base:
        return False
    governors = [clause.head, *clause.head.dependents("acomp", "attr")]
    if clause.dep in ("ccomp", "acl") and any(map(_is_mandative, governors)):
        return True
    return any(
        word.form == "lest" or (word.form_at(1) == "that" and _is_mandative(word))
        for word in before
    )


def _is_mandative(word: Word) -> bool:
    return word.lemma in verbs.MANDATIVES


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


def _frames(subject: Subject, number: Number, person: Person) -> list[Frame]:
    """Count the verb after its subject, or else after a pronoun of the same number."""
    if subject.route in ("there", "inverted"):
        return []
    pronoun = {Person.FIRST: "i", Person.SINGULAR: "it", Person.PLURAL: "they"}[person]
    own = [] if number.reason in _LISTS else [number.noun.form]
    return [((word,), ()) for word in (*own, pronoun)]


def _message(subject: Subject, number: Number, person: Person, form: str) -> str:
    named = number.noun.text
    if number.reason == "clause":
        return f"A subject that is an activity (“{named} …”) is singular, so use “{form}”."
    if number.reason in _LISTS:
        return f"The subject is “{named} and …”, which is more than one, so use “{form}”."
    if number.reason == "pronoun":
        return f"With “{named}”, use “{form}”."
    if subject.route == "there":
        return f"This verb must agree with “{named}”, which is {person.value}, so use “{form}”."
    return f"The subject, “{named}”, is {person.value}, so use “{form}”."
