"""The form of a verb after a modal, `do`, `have` or `be`."""

from collections.abc import Iterator

from detectors.english.analysis.document import Word
from detectors.english.analysis.number import Person, conjugate, person_of
from detectors.english.analysis.syntax import (
    has_object,
    is_modal,
    is_negated,
    main_verb,
    verb_group,
    word_before,
)
from detectors.english.doubts import Repair, flags
from detectors.english.forms.site import Site, auxiliary_repair, form_repair
from detectors.english.lexicon import verbs

RARELY_PASSIVE = -4.2
"""The log share of passives under which `was happened` is more likely than `was seen`."""
OFTEN_PASSIVE = -2.2

_BE = frozenset({"be", "am", "is", "are", "was", "were", "been", "being", "'m", "'re", "'s"})
_HAVE = frozenset({"have", "has", "had", "having", "'ve"})
_DO = frozenset({"do", "does", "did"})
_GET = frozenset({"get", "gets", "got", "getting"})


def repairs(site: Site) -> Iterator[Repair]:
    auxiliary = _auxiliary_of(site)
    if auxiliary is None:
        return
    if is_modal(auxiliary):
        yield from _after_modal(site, auxiliary)
    elif auxiliary.form in _DO:
        yield from _after_do(site, auxiliary)
    elif auxiliary.form in _HAVE:
        yield from _after_have(site, auxiliary)
    elif auxiliary.form in _BE and auxiliary.tag != "POS":
        yield from _after_be(site, auxiliary)
    elif auxiliary.form in _GET and site.tags == {"VB", "VBP"}:
        message = f"After “{auxiliary.text}”, use the past participle: “{site.participle}”."
        yield form_repair("get + participle", {site.word: site.participle}, message)


def _auxiliary_of(site: Site) -> Word | None:
    """The word before, or in a question the word before the subject."""
    before = site.before
    if before is None or before.tag == "MD" or before.is_verb or before.form == "cannot":
        return before
    if before.form in ("also", "all", "both") and (earlier := word_before(before)):
        return earlier
    group = verb_group(main_verb(site.word))
    if site.word in group[1:]:
        return group[group.index(site.word) - 1]
    if before.tag == "PRP" and before.index and site.word.sentence.forms[-1] == "?":
        opener = word_before(before)
        return opener if opener and (opener.index == 0 or opener.tag_at(-1)[:1] == "W") else None
    return None


def _after_modal(site: Site, modal: Word) -> Iterator[Repair]:
    if "VB" in site.tags or (modal is site.before and site.word.sentence.forms[-1] == "?"):
        return  # In a question, a subject may follow: `Could seeing it help?`
    word, named = site.word, _spelt_out(modal)
    message = f"After “{named}”, use the plain form of the verb: “{site.base}”."
    yield form_repair("modal + base", {word: site.base}, message)
    if site.tags & {"VBN", "VBG"} and site.base != "be":
        message = f"“{word.text}” needs “be” after “{named}”."
        yield auxiliary_repair("modal + be", {word: f"be {word.form}"}, message)
    if "VBN" in site.tags:
        message = f"To speak of the past, write “{named} have {word.form}”."
        cues = flags(f"modal {modal.lemma}")
        yield auxiliary_repair("modal + have", {word: f"have {word.form}"}, message, cues)


def _after_do(site: Site, do: Word) -> Iterator[Repair]:
    if "VB" in site.tags:
        return
    cues = flags(is_negated(do) and "negated", do.head is site.word and "auxiliary")
    message = f"After “{do.text}”, use the plain form of the verb: “{site.base}”."
    yield form_repair("do + base", {site.word: site.base}, message, cues)


def _after_have(site: Site, have: Word) -> Iterator[Repair]:
    word = site.word
    if "VBN" in site.tags or word.form in ("is", "are", "was", "were"):
        return
    cues = flags(have.dep == "aux" and "auxiliary")
    message = f"After “{have.text}”, use the past participle: “{site.participle}”."
    yield form_repair("have + participle", {word: site.participle}, message, cues)
    if "VB" in site.tags:
        message = f"To say that something is necessary, write “{have.text} to {site.base}”."
        yield form_repair("have + to", {word: f"to {site.base}"}, message, cues)
    if "VBG" in site.tags and site.base != "be":
        message = f"“{word.text}” needs “been” after “{have.text}”."
        yield auxiliary_repair("have + been", {word: f"been {word.form}"}, message, cues)


def _after_be(site: Site, be: Word) -> Iterator[Repair]:
    word, tags = site.word, site.tags
    subject = be.child("csubj", "nsubj")
    # `What we do is wait`, `all you do is talk`.
    cleft = be.form_at(-1) in (*_DO, "done") or (subject is not None and subject.dep == "csubj")
    cues = flags(
        f"after {be.form}",
        cleft and "cleft",
        be.child("expl") is not None and "there",
        subject is not None and subject.tag == "PRP" and "pronoun subject",
        site.base in verbs.INTRANSITIVES and "intransitive",
        site.base in verbs.STATIVES and "stative",
    )
    passive = site.usage.verb(site.base).passive
    if word.form == "been":
        yield from _be_for_have(site, be, "be + been")
        message = f"After “{be.text}”, use “being”."
        yield form_repair("be + being", {word: "being"}, message, cues)
    elif "VBG" in tags:
        if passive > OFTEN_PASSIVE and not has_object(word) and site.base not in verbs.STATIVES:
            message = f"For something that is done to the subject, use “{site.participle}”."
            yield form_repair("be + participle for -ing", {word: site.participle}, message, cues)
    elif "VBN" in tags:
        active = site.base in verbs.INTRANSITIVES or passive < RARELY_PASSIVE
        if word.form not in verbs.STATE_PARTICIPLES and (active or has_object(word)):
            kind = "active" if active else "transitive"
            if be.form != "'s":
                yield from _without_be(site, be, f"{kind} without be", cues)
                yield from _be_for_have(site, be, f"{kind} with have")
                message = f"The subject does this itself, so use “{site.gerund}” after “{be.text}”."
                yield form_repair(f"{kind} with -ing", {word: site.gerund}, message, cues)
    elif site.base != "be":
        message = f"After “{be.text}”, use the past participle: “{site.participle}”."
        yield form_repair("be + participle", {word: site.participle}, message, cues)
        message = f"After “{be.text}”, use the -ing form: “{site.gerund}”."
        yield form_repair("be + -ing", {word: site.gerund}, message, cues)
        yield from _without_be(site, be, "verb without be", cues)
        if "VB" in tags and be.form in ("is", "was"):
            message = f"To name an aim or an action, write “{be.text} to {site.base}”."
            yield form_repair("be + to", {word: f"to {site.base}"}, message, cues)


def _without_be(site: Site, be: Word, kind: str, cues: dict[str, float]) -> Iterator[Repair]:
    """`I am agree`, `he was died`, `it has been happened`."""
    word = site.word
    past = be.form in ("was", "were")
    person = _person_shown(be, site)
    if be.form in ("be", "been", "being"):
        form = {"be": site.base, "been": site.participle, "being": site.gerund}[be.form]
        changes = {be: "", word: form}
    elif is_negated(be) or site.before is not be:
        changes = {be: conjugate("do", person, past=past), word: site.base}
    else:
        kept = "VBD" in site.tags and "VB" not in site.tags and "VBN" not in site.tags
        changes = {be: "", word: word.form if kept else conjugate(site.base, person, past=past)}
    message = f"“{site.base}” is a verb on its own here, and needs no “{be.text}”."
    fits = flags(changes[word] == word.form and "keeps its form")
    yield auxiliary_repair(kind, changes, message, cues | fits)


def _be_for_have(site: Site, be: Word, kind: str) -> Iterator[Repair]:
    if be.form in ("be", "been", "being", "'s"):
        return
    have = conjugate("have", _person_shown(be, site), past=be.form in ("was", "were"))
    message = f"The perfect is made with “have”: “{have} {site.word.form}”."
    cues = flags(f"after {be.form}", site.base in verbs.INTRANSITIVES and "intransitive")
    yield auxiliary_repair(kind, {be: have}, message, cues)


def _person_shown(be: Word, site: Site) -> Person:
    shown = Person.SINGULAR if be.form in ("is", "'s", "was") else Person.PLURAL
    return person_of(be) or site.person or shown


def _spelt_out(modal: Word) -> str:
    return modal.lemma if modal.tag == "MD" else modal.form
