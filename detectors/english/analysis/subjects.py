"""The subject of a word that may be a finite verb, when an error may have misled the parser."""

from detectors.english.analysis.document import Word
from detectors.english.analysis.number import Person, number_of
from detectors.english.analysis.syntax import (
    FINITE_TAGS,
    SUBJECT,
    Subject,
    is_modal,
    main_verb,
    subject_of,
    verb_group,
    word_before,
)
from detectors.english.analysis.words import morphology
from detectors.english.analysis.words.usage import Usage, noun_forms, total, verb_forms
from detectors.english.lexicon import nouns, probes, verbs
from detectors.scoring.proposal import Cues, flags

LEAST_VERBAL = 0.02
"""Under this chance from the parser, a word needs some other claim to be a verb."""

_CLAUSE_OPENERS = ("CC", ",", ":", "WDT", "WP", "WRB")
_LONGEST_SUBJECT = 20
_PHRASE_TAGS = ("NN", "PR", "DT", "JJ", "PO", "CD", "IN", "RB")


def agreeing_subject(word: Word, base: str, usage: Usage) -> Subject | None:
    """None if the word is no finite verb, or has no subject."""
    before = word_before(word)
    if before and (before.form == "to" or is_modal(before)):
        return None
    if stranded := _stranded_subject(word, before):
        return stranded
    if not word.is_verb:
        return _subject_of_hidden_verb(word, before)
    verb = main_verb(word)
    if verb_group(verb)[0] is not word or (word.form == base and _is_bare_infinitive(verb, before)):
        return None
    subject = subject_of(verb)
    if (
        before
        and before.form in nouns.SUBJECT_PRONOUNS
        and not (subject and subject.word.child("conj"))
    ):
        return Subject(before, "plain" if subject and subject.word is before else "adjacent")
    if subject is None:
        return _subject_ending_at(before, "adjacent") if before and is_nominal(before) else None
    if subject.route == "there" and word.form_at(-2) in ("than", "as"):
        return None
    if word.form_at(-2) == "," and word.form_at(-1) == "which" and word.form.endswith("s"):
        return None  # `Which` may stand for the whole clause before it.
    if subject.route == "relative" and subject.word.head.head.form == "one":
        return None  # `One of those who is` is in good use.
    return _activity_or_thing(subject, usage)


def is_nominal(word: Word) -> bool:
    return word.is_noun or word.tag in ("PRP", "WDT", "WP", "CD")


def _stranded_subject(word: Word, before: Word | None) -> Subject | None:
    """In `The man who sold the books have left`, the parser gives `have` to `books`.

    That leaves `man` with no verb, so the second finite verb of such a sentence is his.
    """
    if before is None or before.tag in _CLAUSE_OPENERS or before.form in nouns.SUBJECT_PRONOUNS:
        return None
    words = word.sentence.words
    if word.index > _LONGEST_SUBJECT or not (word.is_verb or before.is_noun):
        return None
    first = next((each for each in words[: word.index] if each.tag[:2] in ("VB", "MD")), None)
    pronoun = word_before(first) if first else None
    if first is None or pronoun is None or pronoun.form not in nouns.RELATIVE_PRONOUNS:
        return None
    if before.is_verb and before.lemma in ("be", "have", "do"):
        return None
    between = words[first.index + 1 : word.index]
    if any(each.tag in _CLAUSE_OPENERS or each.dep == "mark" for each in between):
        return None
    later = [each for each in words[first.index + 1 :] if each.tag in FINITE_TAGS]
    if any(each is not word and each.tag_at(-1) not in ("WDT", "WP") for each in later):
        return None
    if not pronoun.tag_at(-1).startswith("NN") or not (word.is_verb or _is_most_verbal(word)):
        return None
    subject = _subject_ending_at(words[pronoun.index - 1], "stranded")
    return subject if subject and subject.route == "stranded" else None


def _is_most_verbal(word: Word) -> bool:
    """Whether a noun is the likeliest word of its sentence to be the missing verb."""
    nouns_after_nouns = [each for each in word.sentence.words if each.tag_at(-1)[:2] == "NN"]
    return word is max(nouns_after_nouns, key=lambda each: each.verbal)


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


def _subject_of_hidden_verb(word: Word, before: Word | None) -> Subject | None:
    """In `The dog bark at night`, the tagger finds a compound noun and no verb."""
    if before is None:
        return None
    if before.tag == "CC" and word.verbal >= LEAST_VERBAL:
        earlier = (each for each in word.ancestors() if each.is_verb)
        verb = next(earlier, None)
        if verb and verb.index < word.index and verb_group(verb)[0].tag in ("VBZ", "VBP"):
            subject = subject_of(verb)
            return subject and Subject(subject.word, "hidden shared")
    if not is_nominal(before) or before.tag == "CD":
        return None
    if before.form in nouns.SUBJECT_PRONOUNS and before.tag == "PRP":
        return Subject(before, "hidden")
    if _lacks_main_verb(word):
        return _subject_ending_at(before, "verbless")
    return _subject_ending_at(before, "hidden") if word.verbal >= LEAST_VERBAL else None


def _lacks_main_verb(word: Word) -> bool:
    root = [word, *word.ancestors()][-1]
    finite = any(each.tag in FINITE_TAGS for each in word.sentence.words)
    return not (root.is_verb and finite) and word.sentence.forms[-1] in (".", "!")


def _subject_ending_at(last: Word, route: str) -> Subject | None:
    """The head of the noun phrase that ends here: `price` in `the price of these tickets`."""
    words = last.sentence.words
    if last.form in nouns.RELATIVE_PRONOUNS:
        if not last.tag_at(-1).startswith("NN"):
            return None
        return Subject(words[last.index - 1], f"{route} relative")
    head = last
    while True:
        start = head.index
        while start and words[start - 1].tag[:2] in ("NN", "JJ", "DT", "CD", "PO"):
            start -= 1
        start -= start > 0 and words[start - 1].tag == "PRP$"
        opener = words[start - 1] if start > 1 else None
        if opener is None or opener.tag != "IN" or opener.form in verbs.SUBORDINATORS:
            return Subject(head, route)
        if words[start - 2].tag[:2] not in ("NN", "DT", "CD", "JJ"):
            return Subject(head, f"{route} object")
        head = words[start - 2]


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


def shape_cues(verb: Word, subject: Subject) -> Cues:
    """The parse of a short, plain sentence can be trusted, and a sentence needs a verb."""
    words = verb.sentence.words
    before = words[: verb.index]
    opens = all(word.tag[:2] in _PHRASE_TAGS for word in before) and verb.index > 0
    alone = not any(word.tag in FINITE_TAGS for word in words if word is not verb)
    whole = words[-1].form in (".", "!") and words[0].text[0].isupper()
    return flags(
        opens and "subject opens",
        opens and subject.route == "plain" and "of" in verb.sentence.forms[: verb.index] and "of",
        alone and whole and "only verb",
        alone and whole and opens and "only verb, subject opens",
        alone and whole and opens and words[0].tag == "DT" and "only verb, after a determiner",
        alone and whole and subject.route == "stranded" and "only verb, stranded",
        "NOUN" not in morphology.lemmas(verb.form) and "never a noun",
    )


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
