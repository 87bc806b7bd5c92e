"""Where a learner would get a verb wrong in a correct sentence, for fitting the rules' weights.

The chances are rough guesses at an intermediate learner's. Slips in nouns and articles are made
too, so that the rules learn not to blame the verb for them.
"""

import functools
from collections import defaultdict
from collections.abc import Iterator, Mapping

from detectors.english import tense_forms
from detectors.english.analysis import morphology
from detectors.english.analysis.document import Document, Word
from detectors.english.analysis.number import Person, conjugate, person_of
from detectors.english.analysis.syntax import AUXILIARY, is_modal, verb_of, word_before
from detectors.english.analysis.time_expressions import When
from detectors.english.analysis.timeline import Clause, timeline_of
from detectors.english.doubts import Changes, Repair
from detectors.english.lexicon import verbs
from detectors.english.lexicon.confusions import CONFUSIONS, LOOKALIKES
from detectors.training.pseudo_errors import Slot

Mistake = tuple[Changes | None, float]

# By a verb's tag and what governs it: the chance of each wrong tag, of an extra `to` before it,
# and of losing the word that governs it.
_WRONG_FORMS: Mapping[tuple[str, str], Mapping[str, float]] = {
    ("VB", "modal"): {"VBZ": 0.01, "VBD": 0.012, "VBG": 0.005, "to": 0.004},
    ("VB", "do"): {"VBZ": 0.015, "VBD": 0.025, "VBG": 0.005, "alone": 0.08},
    ("VB", "to"): {"VBZ": 0.003, "VBD": 0.008, "VBG": 0.01, "alone": 0.012, "-ing": 0.006},
    ("VB", "object"): {"VBZ": 0.06, "VBD": 0.03, "VBG": 0.04, "to": 0.1},
    ("VB", "and"): {"VBZ": 0.015, "VBD": 0.015, "VBG": 0.03},
    ("VBN", "have"): {"VB": 0.04, "VBD": 0.03, "VBG": 0.004, "alone": 0.015},
    ("VBN", "be"): {"VB": 0.035, "VBD": 0.015, "VBG": 0.006, "VBZ": 0.002, "alone": 0.03},
    ("VBN", "get"): {"VB": 0.08},
    ("VBN", "and"): {"VB": 0.05},
    ("VBN", "none"): {"VB": 0.035, "VBG": 0.008},
    ("VBG", "be"): {"VB": 0.04, "VBN": 0.015, "alone": 0.035},
    ("VBG", "preposition"): {"VB": 0.045, "VBD": 0.004, "VBZ": 0.003},
    ("VBG", "to"): {"VB": 0.25},
    ("VBG", "verb"): {"VB": 0.05, "to": 0.08},
    ("VBG", "and"): {"VB": 0.07},
    ("VBG", "subject"): {"VB": 0.1},
    ("VBZ", "none"): {"VBG": 0.003},
    ("VBP", "none"): {"VBG": 0.007},
    ("VBP", "and"): {"VBG": 0.06},
    ("VBZ", "and"): {"VBG": 0.02},
    ("VBD", "none"): {"VBN": 0.005, "VBG": 0.001},
}
_LIGHT_VERBS = ("do", "make", "take", "get", "give")


def verb_slots(document: Document) -> list[list[Slot]]:
    """For each sentence, the places that could go wrong, in the tokens as they were written."""
    clauses = timeline_of(document).clauses
    slots: list[list[Slot]] = []
    for sentence in document.sentences:
        places: dict[tuple[int, int], dict[tuple[str, ...], float]] = defaultdict(dict)
        for word in sentence.words[:-1]:
            for changes, chance in _mistakes(word, clauses.get(word)):
                if changes and any(new != old.form for old, new in changes.items()):
                    first, last = Repair("", changes, "", "").changed
                    written = " ".join(
                        morphology.match_case(changes[each], each.text)
                        if each in changes
                        else each.text
                        for each in sentence.words[first.index : last.index + 1]
                    )
                    places[first.index, last.index + 1][tuple(written.split())] = chance
        slots.append([Slot(*place, mistakes) for place, mistakes in places.items()])
    return slots


def _mistakes(word: Word, clause: Clause | None) -> Iterator[Mistake]:
    if word.form in ("a", "an", "the") and word.index:
        yield {word: ""}, 0.04
    elif word.tag in ("NN", "NNS") and (other := morphology.other_number(word.form)):
        if word.tag == "NNS":
            yield {word: other}, 0.035 if word.child("det", "poss") else 0.07
        elif word.dep != "compound":
            yield {word: other}, 0.008
    elif word.is_verb and word.dep != "amod" and (base := verb_of(word)) and word.form.isalpha():
        yield from _agreement(word, base)
        yield from _forms(word, base)
        yield from _choices(word, base)
    if clause and not clause.quoted and (person := person_of(word)):
        yield from _tenses(clause, person)
        yield from _auxiliaries(clause, person)


def _agreement(word: Word, base: str) -> Iterator[Mistake]:
    if word.form in ("was", "were"):
        yield {word: "were" if word.form == "was" else "was"}, 0.015 if word.form == "was" else 0.05
    elif word.tag == "VBZ":
        yield {word: conjugate(base, Person.PLURAL)}, 0.025 if base == "be" else 0.08
    elif word.tag == "VBP":
        yield {word: conjugate(base, Person.SINGULAR)}, 0.055 if base == "be" else 0.04


def _forms(word: Word, base: str) -> Iterator[Mistake]:
    before = word_before(word)
    for wrong, chance in _WRONG_FORMS.get((word.tag, _governor(word, before)), {}).items():
        if wrong == "to":
            yield {word: f"to {base}"}, chance
        elif wrong in ("alone", "-ing") and before:
            form = word.form if wrong == "alone" else morphology.inflect(base, "VBG")
            if before.form_at(1) != "n't" and form:
                yield {before: ""} | ({} if form == word.form else {word: form}), chance
        elif form := morphology.inflect(base, wrong):
            yield {word: form}, chance
    if word.tag == "VBD" and not word.form.endswith("ed") and base not in ("be", "have", "do"):
        yield {word: f"{base.removesuffix('e')}ed"}, 0.005
    if word.tag == "VBG" and before and before.form == "from" and word.head.head.is_verb:
        yield {before: "to", word: base}, 0.15 * (word.head.head.lemma in verbs.PREVENTING)
    if word.tag == "VBG" and word.head.lemma in ("spend", "waste") and before and before.is_noun:
        yield {word: f"to {base}"}, 0.25
    if word.tag == "VB" and word.form_at(-1) == "n't" and word.form_at(-2) in ("do", "does"):
        yield dict(zip(word.sentence.words[word.index - 2 :], ("", "not"), strict=False)), 0.015
    if word.tag == "VB" and before and before.lemma == "help":
        yield {word: morphology.paradigm(base)["VBG"][0]}, 0.1
    if word.tag == "VB" and word.dep == "advcl" and before and before.form == "to":
        yield {before: "for"}, 0.015


def _governor(word: Word, before: Word | None) -> str:
    if word.dep == "csubj":
        return "subject"
    if before is None:
        return "none"
    if is_modal(before):
        return "modal"
    if before.form == "to":
        return "to"
    if before.is_verb:
        return before.lemma if before.lemma in ("be", "have", "do", "get") else "verb"
    if before.tag in ("CC", "IN") and word.dep in ("conj", "pcomp"):
        return "and" if before.tag == "CC" else "preposition"
    if word.tag == "VB" and (auxiliary := word.child("aux")):
        return "do" if auxiliary.lemma == "do" else "modal"
    return "object" if word.tag == "VB" and word.dep == "ccomp" else "none"


def _auxiliaries(clause: Clause, person: Person) -> Iterator[Mistake]:
    """`is depend`, `was died`, `is been`, `she very happy`."""
    finite, verb, base = clause.finite, clause.verb, clause.verb.lemma
    intransitive = base in verbs.INTRANSITIVES
    be = conjugate("be", person, past=clause.time == "past")
    if base == "be" and (complement := verb.child("acomp")) and complement.index > verb.index:
        if verb.form.isalpha() and verb.form_at(1) != "n't":
            yield {verb: ""}, 0.05 if verb.form == "be" else 0.015
    elif len(clause.group) == 1 and base != "be":
        chance = 0.008 if intransitive or base in verbs.STATIVES else 0.002
        yield {verb: f"{be} {verb.form}"}, chance * (2 if clause.time == "past" else 1)
        yield {verb: f"{be} {base}"}, chance
        if intransitive and clause.time == "present":
            yield {verb: f"{be} {morphology.inflect(base, 'VBN')}"}, 0.012
    elif finite.lemma == "do" and len(clause.group) == 2 and finite.form_at(1) == "not":
        yield {finite: be}, 0.03
    elif len(clause.group) == 2 and finite.tag == "MD" and base != "be":
        yield {verb: f"be {base}"}, 0.003
        if intransitive:
            yield {verb: f"be {morphology.inflect(base, 'VBN')}"}, 0.015
    if tense_forms.is_perfect(clause):
        yield {finite: be}, 0.04 if intransitive else 0.015
        if intransitive and len(clause.group) == 2:
            yield {verb: f"been {verb.form}"}, 0.02
        if clause.group[1].form == "been" and verb is not clause.group[1]:
            yield {clause.group[1]: "being"}, 0.015
    elif len(clause.group) > 1 and clause.group[1].form == "being":
        yield {clause.group[1]: "been"}, 0.05


def _tenses(clause: Clause, person: Person) -> Iterator[Mistake]:
    finite, group = clause.finite, clause.group
    stative = clause.verb.lemma in verbs.STATIVES
    if finite.tag == "MD":
        if finite.lemma in ("could", "would"):
            yield tense_forms.shifted(clause, person, past=False), 0.06
        elif finite.lemma == "will" and len(group) > 1 and clause.expression(When.FUTURE):
            yield tense_forms.simple(clause, person, past=False), 0.12
            yield tense_forms.simple(clause, person, past=True), 0.08
    elif tense_forms.is_perfect(clause):
        if clause.time == "present":
            yield tense_forms.shifted(clause, person, past=True), 0.04
            lasting = clause.expression(When.SINCE, When.DURATION) is not None
            yield tense_forms.simple(clause, person, past=False), 0.25 if lasting else 0.08
            yield tense_forms.simple(clause, person, past=True), 0.1 if lasting else 0.05
    elif clause.time == "past":
        # Learners leave the past unmarked most often where an adverb has already said it.
        dated = clause.expression(When.PAST, When.DATE) is not None
        yield tense_forms.shifted(clause, person, past=False), 0.15 if dated else 0.08
        if finite.lemma != "do" and finite.form_at(1) not in ("not", "n't"):
            yield {finite: finite.lemma}, 0.03 * (finite.lemma != "be")
        if dated:
            yield tense_forms.with_auxiliary(clause, conjugate("have", person), "VBN"), 0.06
            yield tense_forms.with_auxiliary(clause, "will", "VB"), 0.015
    elif clause.time == "present":
        yield tense_forms.shifted(clause, person, past=True), 0.015 if len(group) > 1 else 0.025
        if tense_forms.is_progressive(clause):
            yield tense_forms.simple(clause, person, past=False), 0.1
        elif finite.lemma != "be" and (stative or clause.expression(When.HABIT)):
            yield tense_forms.with_auxiliary(clause, conjugate("be", person), "VBG"), 0.025
        if clause.time_conjunction and clause.verb.head.child("aux"):
            yield tense_forms.with_auxiliary(clause, "will", "VB"), 0.15


def _choices(word: Word, base: str) -> Iterator[Mistake]:
    if word.dep in AUXILIARY or base == "be":
        return
    chances = dict.fromkeys(_LIGHT_VERBS if word.child("dobj") else (), 0.003)
    chances |= _confused_with().get(base, {})
    for other, chance in chances.items():
        if form := morphology.inflect(other, word.tag):
            yield {word: form}, chance
    if word.tag in ("VB", "VBP"):
        yield from (({word: noun}, 0.06) for noun, meant in LOOKALIKES.items() if base in meant)


@functools.cache
def _confused_with() -> dict[str, dict[str, float]]:
    """For each verb, the chance of each that is written for it. The first listed is likeliest."""
    written_for: dict[str, dict[str, float]] = defaultdict(dict)
    for written, meant in CONFUSIONS.items():
        for verb in meant:
            written_for[verb][written] = 0.025 if verb == meant[0] else 0.01
    return written_for
