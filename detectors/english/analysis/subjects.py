"""The subject of a word that may be a finite verb, when an error may have misled the parser."""

from detectors.english.analysis import morphology
from detectors.english.analysis.document import Word
from detectors.english.analysis.number import Person, number_of
from detectors.english.analysis.syntax import (
    SUBJECT,
    Subject,
    is_modal,
    main_verb,
    subject_of,
    verb_group,
    word_before,
)
from detectors.english.analysis.usage import Usage, noun_forms, total, verb_forms
from detectors.english.lexicon import nouns, probes, verbs
from detectors.scoring.proposal import Cues, flags


def agreeing_subject(word: Word, base: str, usage: Usage) -> Subject | None:
    """None if the word is no finite verb, or has no subject."""
    before, verb = word_before(word), main_verb(word)
    if not word.is_verb or (before and (before.form == "to" or is_modal(before))):
        return None
    if verb_group(verb)[0] is not word or (word.form == base and _is_bare_infinitive(verb, before)):
        return None
    subject = subject_of(verb)
    is_list = subject and subject.word.child("conj")
    if before and before.form in nouns.SUBJECT_PRONOUNS and not is_list:
        return Subject(before, "plain" if subject and subject.word is before else "adjacent")
    if subject is None or (subject.route == "there" and word.form_at(-2) in ("than", "as")):
        return None
    if word.form_at(-2) == "," and word.form_at(-1) == "which" and word.form.endswith("s"):
        return None  # `Which` may stand for the whole clause before it.
    if subject.route == "relative" and subject.word.head.head.form == "one":
        return None  # `One of those who is` is in good use.
    return _activity_or_thing(subject, usage)


def _is_bare_infinitive(verb: Word, before: Word | None) -> bool:
    """`can sing and dance`, `made him go`, `does he go`."""
    while verb.dep == "conj" and not verb.child(*SUBJECT):
        verb = verb.head
        first = verb_group(verb)[0]
        if first is not verb and verb.tag == "VB":
            return True
    takes_bare = verb.head.lemma in verbs.TAKE_BARE or verb.head.lemma == "have"
    if verb.dep in ("ccomp", "xcomp") and takes_bare and not verb.child("mark"):
        subject = verb.child(*SUBJECT)
        return subject is None or subject.form not in nouns.SUBJECT_PRONOUNS
    return before is not None and before.form in nouns.OBJECT_PRONOUNS


def _activity_or_thing(subject: Subject, usage: Usage) -> Subject | None:
    """`Reading books is fun`, but `running shoes are dear`.

    The parser follows the verb, right or wrong, so ask whether people read books and run shoes.
    """
    head = subject.word
    if head.tag == "VBG":
        gerund, noun = head, head.child("dobj")
    else:
        gerund, noun = (head.children[0] if head.children else head), head
    base = morphology.verb_base(gerund.form) if gerund.form.endswith("ing") else None
    if base is None or noun is None or noun.index != gerund.index + 1 or noun.tag != "NNS":
        return subject
    both = noun_forms(noun.form)
    actions = [form for form in verb_forms(base) if form != gerund.form]
    activity = total(usage.counts, actions, probes.GAPS, both)
    thing = total(usage.counts, probes.BEFORE_NOUNS, [gerund.form], both)
    if activity > 3 * (thing + 1):
        return Subject(gerund, "plain")
    return Subject(noun, subject.route) if thing > activity else None


def rival_cues(verb: Word, subject: Subject, singular_verb: bool) -> Cues:
    """Signs that the verb does agree, with something that the parser did not choose."""
    head, words = subject.word, verb.sentence.words
    between = words[head.index + 1 : verb.index]
    nearest = next((word for word in reversed(between) if word.is_noun or word.tag == "PRP"), None)
    agrees = nearest and (number_of(nearest).person is Person.SINGULAR) == singular_verb
    return flags(
        nearest is not None and ("nearest agrees" if agrees else "nearest disagrees"),
        any(word.form == "and" for word in between) and "and between",
        "and" in verb.sentence.forms[max(head.index - 6, 0) : head.index] and "and before",
        any(word.form == "," for word in between) and "comma between",
        head.child("conj", "appos") is not None and "subject continues",
        f"before subject {head.subtree()[0].tag_at(-1)}",
    )
