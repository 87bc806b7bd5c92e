"""Clauses that lack a finite verb or an auxiliary, and participles that lack their ending."""

from collections.abc import Iterator

from detectors.english.analysis import morphology
from detectors.english.analysis.document import Word
from detectors.english.analysis.number import Person, conjugate, number_of
from detectors.english.analysis.syntax import (
    FINITE_TAGS,
    SUBJECT,
    has_object,
    is_modal,
    is_nominal,
    subject_of,
    verb_group,
    word_before,
)
from detectors.english.analysis.usage import Usage
from detectors.english.doubts import Repair, flags
from detectors.english.forms.auxiliaries import OFTEN_PASSIVE
from detectors.english.forms.site import Site, auxiliary_repair, form_repair
from detectors.english.lexicon import nouns, verbs

_AFTER_PARTICIPLES = ("by", "to", "with", "on", "in", "as", "above", "from", "for")


def repairs(site: Site) -> Iterator[Repair]:
    word = site.word
    if len(verb_group(word)) > 1:
        return
    if "VB" in site.tags:
        yield from _bare_subject(site)
    if site.tags & {"VB", "VBG"}:
        yield from _bare_participle(site)
    person = _person_before(site)
    if person is not None:
        yield from _missing_auxiliary(site, person)


def _person_before(site: Site) -> Person | None:
    """The person of a subject that stands directly before the verb, adverbs apart."""
    before = site.before
    if before is None or not is_nominal(before):
        return None
    earlier = word_before(before)
    if earlier and earlier.lemma in ("be", "have") and earlier.dep != "ROOT":
        return None  # A question.
    subject = subject_of(site.word)
    if subject and subject.route in ("plain", "relative"):
        return number_of(subject.word).person
    governed = site.word.dep == "acl" and not _has_finite_verb(site.word)
    if before.form in nouns.SUBJECT_PRONOUNS or governed:
        return number_of(site.word.head if governed else before).person
    return None


def _missing_auxiliary(site: Site, person: Person) -> Iterator[Repair]:
    word, tags = site.word, site.tags
    past = _has_past_verb(word)
    be = conjugate("be", person, past=past)
    cues = flags(
        site.before is not None and f"subject {site.before.tag}",
        site.before is not None
        and site.before.form in nouns.SUBJECT_PRONOUNS
        and "subject pronoun",
        not _has_finite_verb(word) and "no finite verb",
        *(f"opened by {mark.form}" for mark in word.dependents("mark")),
        any(each.tag == "WRB" for each in word.children) and "opened by when",
        word.sentence.forms[-1] not in (".", "!", "?") and "no full stop",
        not _has_finite_verb(word) and word.child("nsubj") is not None and "subject, no verb",
    )
    if word.form_at(-1) == "not" and tags & {"VB", "VBZ"} and site.base != "be":
        do, negation = conjugate("do", person, past=past), word.sentence.words[word.index - 1]
        message = f"To say no, a verb needs “do”: “{do} not {site.base}”."
        yield auxiliary_repair(
            "missing do", {negation: f"{do} not", word: site.base}, message, cues
        )
    first = word.sentence.words[site.before.index + 1] if site.before else word
    if "VBG" in tags:
        form = conjugate(site.base, person, past=past)
        message = f"An -ing form cannot be the main verb on its own. Use “{form}”."
        yield form_repair("finite for -ing", {word: form}, message, cues)
        message = f"An -ing form needs “{be}” before it to be the main verb."
        yield auxiliary_repair("missing be + -ing", {first: f"{be} {first.form}"}, message, cues)
    if "VBN" not in tags or "VB" in tags:
        return
    if "VBD" not in tags and word.form != "born":
        have = conjugate("have", person)
        message = f"“{word.text}” is a past participle, so it needs “{have}” before it."
        yield auxiliary_repair("missing have", {first: f"{have} {first.form}"}, message, cues)
        form = conjugate(site.base, person, past=True)
        message = f"“{word.text}” is a past participle. The past tense is “{form}”."
        yield form_repair("past for participle", {word: form}, message, cues)
    complete = has_object(word) or word.child("ccomp") is not None
    if not complete and site.usage.verb(site.base).passive > OFTEN_PASSIVE:
        be = conjugate("be", person, past=past or word.form == "born")
        message = f"For something that is done to the subject, write “{be} {word.form}”."
        kind = "missing be + participle" if "VBD" not in tags else "missing be"
        yield auxiliary_repair(kind, {first: f"{be} {first.form}"}, message, cues)


def _bare_subject(site: Site) -> Iterator[Repair]:
    """`Learn English is hard`."""
    word = site.word
    if word.child(*SUBJECT) or (site.before is not None and site.before.form not in (",", "that")):
        return
    later = word.sentence.words[word.index + 1 :]
    verb = next((each for each in later if each.tag in FINITE_TAGS), None)
    if verb is None or verb.tag == "VBP" or verb.tag_at(-1) in ("WDT", "WP", "EX"):
        return
    between = later[: verb.index - word.index - 1]
    cues = flags(
        f"then {verb.tag}",
        verb.lemma == "be" and "then be",
        site.before is None and "first word",
        not between and "nothing between",
        any(each.form == "," for each in between) and "comma between",
        any(each.tag[0] == "W" or each.dep == "mark" for each in between) and "clause between",
        any(each.form in (*nouns.SUBJECT_PRONOUNS, "you") for each in between)
        and "subject between",
    )
    message = f"A verb that is the subject takes the -ing form: “{site.gerund}”."
    yield form_repair("subject -ing", {word: site.gerund}, message, cues)


def _bare_participle(site: Site) -> Iterator[Repair]:
    """`the harm cause by cars`, `compare to last year`, `as show above`."""
    word, before = site.word, site.before
    if word.form_at(1) not in _AFTER_PARTICIPLES or "VBN" in site.tags:
        return
    if before and before.tag[:2] not in ("NN", "JJ") and before.form not in (",", "as", "when"):
        return
    if site.usage.verb(site.base).passive > OFTEN_PASSIVE - 1:
        cues = flags(_has_finite_verb(word) and "another finite verb")
        message = f"This describes what is done to something, so use “{site.participle}”."
        kind = "bare participle" if "VB" in site.tags else "participle for -ing"
        yield form_repair(kind, {word: site.participle}, message, cues)


def missing_copula(adjective: Word) -> Iterator[Repair]:
    """`She very happy`, `we will able to go`."""
    before = word_before(adjective)
    if before is None or adjective.dep in ("amod", "compound") or adjective.verbal > 0.5:
        return
    words = adjective.sentence.words
    first = words[before.index + 1]
    if is_modal(before) or before.tag == "TO":
        kind, be = "modal + copula", "be"
        while first is not adjective and first.head is not adjective:
            first = words[first.index + 1]
    elif is_nominal(before) and _heads_a_clause(adjective, before):
        subject = subject_of(adjective)
        person, earlier = number_of(subject.word if subject else before).person, word_before(before)
        if person is None or (earlier and earlier.lemma == "be") or words[-1].form not in ".!":
            return
        kind, be = "missing copula", conjugate("be", person, past=_has_past_verb(adjective))
    else:
        return
    cues = flags(
        f"after {before.tag}",
        adjective.tag_at(1)[:2] in ("NN", "JJ", "VB") and "more follows",
        not _has_finite_verb(before) and "no finite verb",
        adjective.form_at(-1) in ("very", "so", "too", "really") and "degree",
        "ADV" in morphology.lemmas(adjective.form) and "may be an adverb",
        "VERB" in morphology.lemmas(adjective.form) and "may be a verb",
    )
    message = f"“{adjective.text}” is an adjective, so it needs the verb “{be}”."
    yield Repair(kind, {first: f"{be} {first.form}"}, "VERB", message, cues)


def _heads_a_clause(adjective: Word, before: Word) -> bool:
    """`because it dangerous`, but not `makes it dangerous`."""
    if before.form in nouns.SUBJECT_PRONOUNS or not _has_finite_verb(before):
        return True
    opener = before.tag_at(-1) in ("", "CC", ",") or before.form_at(-1) in verbs.SUBORDINATORS
    marked = adjective.child("mark") is not None or adjective.dep == "ROOT"
    return (opener and before.tag == "PRP") or (marked and adjective.child("nsubj") is not None)


def overregular(word: Word, usage: Usage) -> Iterator[Repair]:
    """`goed`, `teached`, `runned`: an irregular verb with the regular ending."""
    form = word.form
    if not form.endswith("ed") or not word.text.islower() or usage.knows(word):
        return
    doubled = form[-3:-2] == form[-4:-3]
    for base in (form[:-2], form[:-1], form[:-3] if doubled else ""):
        past = morphology.inflect(base, "VBD") if base else None
        if past and not past.endswith("ed") and base != "be":
            before = word_before(word)
            perfect = before is not None and before.lemma in ("have", "be")
            plain = before is not None and (is_modal(before) or before.lemma in ("do", "to"))
            right = base if plain else morphology.inflect(base, "VBN" if perfect else "VBD")
            message = f"“{base}” is an irregular verb. Write “{right}”."
            yield Repair("irregular", {word: right or past}, "VERB:INFL", message)
            return


def _has_past_verb(word: Word) -> bool:
    return any(other.tag == "VBD" for other in word.sentence.words if other is not word)


def _has_finite_verb(word: Word) -> bool:
    """Whether some other word of its sentence is a finite verb."""
    return any(other.tag in FINITE_TAGS for other in word.sentence.words if other is not word)
