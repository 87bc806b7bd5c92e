"""The form of a verb after `to`, a preposition, another verb, or `and`."""

from collections.abc import Iterator

from detectors.english.analysis import morphology
from detectors.english.analysis.document import Word
from detectors.english.analysis.syntax import NEGATIONS, SUBJECT, is_modal, verb_group, word_before
from detectors.english.analysis.usage import Complements, log_ratio, verb_forms
from detectors.english.doubts import Cues, Repair, flags, measure
from detectors.english.forms.site import Site, auxiliary_repair, form_repair
from detectors.english.lexicon import nouns, times, verbs

LEAST_SHARE = 0.002
"""A word takes a kind of complement if this share of its uses is followed by the probe verbs."""
LONGEST_OBJECT = 4

_CLAUSE_PREPOSITIONS = ("after", "before", "while", "when", "since")
_NOT_PREPOSITIONS = (*verbs.SUBORDINATORS, "as", "than", "so", "except", "but", "until", "once")
_NOUN_PHRASE_TAGS = ("NN", "PR", "DT", "JJ", "PO", "CD")


def repairs(site: Site) -> Iterator[Repair]:
    before = site.before
    if before is None:
        return
    if before.form == "to":
        yield from _after_to(site, before)
    elif before.tag == "IN" or before.form in _CLAUSE_PREPOSITIONS:
        yield from _after_preposition(site, before)
    elif before.tag == "CC":
        yield from _after_conjunction(site)
    elif before.is_verb or before.tag.startswith("JJ"):
        yield from _after_governor(site, before)
    if before.tag[:2] in ("NN", "PR") and (governor := _verb_before_object(before)):
        yield from _after_object(site, governor)


def _after_to(site: Site, to: Word) -> Iterator[Repair]:
    word = site.word
    governor = word_before(to)
    if to.form_at(-1) in verbs.ADVERBS_BEFORE_PREPOSITIONS:
        governor = to.sentence.words[to.index - 1]
    takes = _complements_of(site, governor)
    cues = _complement_cues(takes) | flags(f"to {to.tag}", f"governor {to.tag_at(-1)}")
    if "VB" not in site.tags:
        if "VBG" in site.tags and takes.to_gerund > takes.infinitive:
            return
        message = f"After “to”, use the plain form of the verb: “{site.base}”."
        yield form_repair("to + base", {word: site.base}, message, cues)
        if "VBN" in site.tags:
            message = f"For something that is done to the subject, write “to be {word.form}”."
            yield auxiliary_repair("to + be", {word: f"be {word.form}"}, message, cues)
        return
    if governor is None:
        return
    if is_modal(governor):
        message = f"After “{governor.text}”, the verb needs no “to”."
        yield form_repair("modal without to", {to: ""}, message)
        return
    if takes.to_gerund > takes.infinitive / 3:
        message = f"In “{governor.text} to”, “to” is a preposition, so use “{site.gerund}”."
        yield form_repair("to + -ing", {word: site.gerund}, message, cues)
    if takes.gerund > takes.infinitive and (governor.is_verb or governor.tag == "IN"):
        message = f"“{governor.text}” is followed by the -ing form: “{site.gerund}”."
        yield form_repair("-ing for to", {to: "", word: site.gerund}, message, cues)
    causer = _verb_before_object(governor)
    if causer and causer.lemma in verbs.BARE_CAUSATIVES:
        message = f"After “{causer.lemma}” and its object, the verb needs no “to”."
        yield form_repair("causative without to", {to: ""}, message, _object_cues(causer, governor))
    elif causer and causer.lemma in verbs.PREVENTING:
        message = f"We {causer.lemma} someone from doing something: “from {site.gerund}”."
        changes = {to: "from", word: site.gerund}
        yield form_repair("prevent + from", changes, message, _object_cues(causer, governor))
    elif causer and causer.lemma in ("spend", "waste") and governor.form in times.UNITS:
        message = f"We {causer.lemma} time doing something, so use “{site.gerund}”."
        changes = {to: "", word: site.gerund}
        yield form_repair("spend + -ing", changes, message, _object_cues(causer, governor))


def _after_preposition(site: Site, preposition: Word) -> Iterator[Repair]:
    if "VBG" in site.tags or preposition.form in _NOT_PREPOSITIONS:
        return
    cues = flags(
        f"after {preposition.form}",
        f"preposition {preposition.dep}",
        site.before is not None and site.word.head is preposition and "its object",
    )
    message = f"After “{preposition.text}”, use the -ing form: “{site.gerund}”."
    yield form_repair("preposition + -ing", {site.word: site.gerund}, message, cues)
    if preposition.form == "for" and "VB" in site.tags:
        message = f"To give a purpose, write “to {site.base}”."
        yield form_repair("to for for", {preposition: "to"}, message, cues)


def _after_governor(site: Site, governor: Word) -> Iterator[Repair]:
    """`want go`, `enjoy swim`, `decided going`, `able do`."""
    if governor.lemma == "help" and "VBG" in site.tags and governor.form_at(-1) not in NEGATIONS:
        message = f"After “help”, use the plain form of the verb: “{site.base}”."
        yield form_repair("help + base", {site.word: site.base}, message)
    if governor.lemma in ("be", "have", "do", "help", "let", "make") or governor.tag == "MD":
        return
    word, takes = site.word, _complements_of(site, governor)
    least = LEAST_SHARE * takes.total
    cues = _complement_cues(takes) | flags(
        f"governor {governor.tag}", word.head is governor and "its complement"
    )
    to_message = f"“{governor.text}” is followed by “to” and the plain form: “to {site.base}”."
    if "VB" in site.tags:
        if takes.infinitive > least:
            yield form_repair("missing to", {word: f"to {site.base}"}, to_message, cues)
        if takes.gerund > least:
            message = f"“{governor.text}” is followed by the -ing form: “{site.gerund}”."
            yield form_repair("verb + -ing", {word: site.gerund}, message, cues)
    elif "VBG" in site.tags and takes.infinitive > max(least, 5 * takes.gerund):
        yield form_repair("to for -ing", {word: f"to {site.base}"}, to_message, cues)


def _after_object(site: Site, governor: Word) -> Iterator[Repair]:
    """`made him goes`, `allow us go`."""
    word = site.word
    if site.before is None or site.before.form in nouns.SUBJECT_PRONOUNS:
        return
    cues = _object_cues(governor, site.before) | flags(word.head is governor and "its complement")
    if governor.lemma in (*verbs.BARE_CAUSATIVES, "help") and "VB" not in site.tags:
        message = f"After “{governor.lemma}” and its object, use the plain form: “{site.base}”."
        yield form_repair("causative + base", {word: site.base}, message, cues)
    elif governor.lemma in verbs.OBJECT_CONTROL and site.tags & {"VB", "VBG"}:
        message = f"After “{governor.lemma}” and its object, use “to {site.base}”."
        yield form_repair("object + to", {word: f"to {site.base}"}, message, cues)


def _after_conjunction(site: Site) -> Iterator[Repair]:
    """Verbs that `and` joins take the same form."""
    word = site.word
    partner = word.head
    if word.dep != "conj" or not partner.is_verb or word.child("aux", "auxpass", *SUBJECT):
        return
    first = partner
    while first.dep == "conj" and first.head.is_verb and len(verb_group(first)) == 1:
        first = first.head
    group = verb_group(first)
    tag = partner.tag
    finite = tag in ("VBZ", "VBP", "VBD")
    if tag in site.tags or (finite and "VBG" not in site.tags):
        return
    form = morphology.inflect(site.base, tag)
    if form is None or (finite and site.base == "be"):
        return
    cues = flags(
        f"partner {tag}, written {word.tag}",
        f"partner {first.dep}",
        len(group) > 1 and f"partner after {group[0].tag}",
        word.index - partner.index <= 3 and "close",
        word.index - partner.index > 8 and "far",
        "," in word.sentence.forms[partner.index : word.index] and "comma between",
        any(each.is_verb for each in word.sentence.words[partner.index + 1 : word.index])
        and "verb between",
        any("VB" + each.tag[2:] == word.tag for each in partner.ancestors() if each.is_verb)
        and "matches a higher verb",
    )
    message = f"This verb is joined to “{partner.text}”, so give it the same form: “{form}”."
    yield form_repair("parallel", {word: form}, message, cues)


def _verb_before_object(last: Word) -> Word | None:
    """The verb before the short noun phrase that ends here."""
    words = last.sentence.words
    for index in range(last.index, max(last.index - LONGEST_OBJECT - 1, -1), -1):
        if words[index].tag[:2] not in _NOUN_PHRASE_TAGS:
            return words[index] if words[index].is_verb and index < last.index else None
    return None


def _object_cues(governor: Word, last: Word) -> Cues:
    animate = last.form in ("me", "us", "him", "her", "them", "you", "people")
    return flags(
        f"governor {governor.lemma}",
        f"object {last.tag}",
        f"object as {last.dep}",
        animate and "someone",
        governor.tag == "VBN" and "governor is a participle",
    )


def _complements_of(site: Site, governor: Word | None) -> Complements:
    if governor is None:
        return Complements(0, 0, 0, 0, 0, 0)
    # A participle has its own habits: `is allowed to go`, but `allows going`.
    inflects = governor.is_verb and governor.tag != "VBN"
    forms = verb_forms(governor.lemma) if inflects else []
    return site.usage.complements(tuple(forms) or (governor.form,))


def _complement_cues(takes: Complements) -> Cues:
    return {
        "takes to": measure(log_ratio(takes.infinitive, takes.total / 100)),
        "takes -ing": measure(log_ratio(takes.gerund, takes.infinitive)),
        "takes to -ing": measure(log_ratio(takes.to_gerund, takes.infinitive)),
        "takes to a noun": measure(log_ratio(takes.to_noun, takes.infinitive)),
        "takes base": measure(log_ratio(takes.bare, takes.infinitive + takes.gerund)),
    }
