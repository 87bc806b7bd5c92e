"""Questions about a parse that several rules ask."""

from collections.abc import Sequence
from typing import NamedTuple

from detectors.english.analysis.document import Word
from detectors.english.analysis.words import morphology
from detectors.english.lexicon import nouns, verbs
from detectors.english.lexicon.function_words import NEGATIONS, SENTENCE_ENDS, is_word

AUXILIARY = ("aux", "auxpass")
SUBJECT = ("nsubj", "nsubjpass", "csubj", "csubjpass")
FINITE_TAGS = ("VBZ", "VBP", "VBD", "MD")


class Subject(NamedTuple):
    word: Word
    route: str
    """How it was found: plain, inverted, there, relative, shared or adjacent."""


def is_modal(word: Word) -> bool:
    return word.form in verbs.MODALS and not word.is_noun


def word_before(word: Word) -> Word | None:
    """The nearest word on the left that is not an adverb."""
    words = word.sentence.words
    for index in range(word.index - 1, -1, -1):
        if words[index].tag not in ("RB", "RBR") or words[index].form in ("there", "as", "so"):
            return words[index]
    return None


def is_negated(auxiliary: Word) -> bool:
    return auxiliary.form_at(1) in NEGATIONS


def main_verb(word: Word) -> Word:
    return word.head if word.dep in AUXILIARY else word


def verb_group(verb: Word) -> list[Word]:
    """The auxiliaries of a verb, `to` among them, and then the verb."""
    return [*(aux for aux in verb.dependents(*AUXILIARY) if aux.index < verb.index), verb]


def subject_of(verb: Word) -> Subject | None:
    """What a main verb agrees with. One after `and` may share an earlier verb's subject."""
    holder = verb
    while holder.dep == "conj" and holder.head.is_verb and not holder.child("expl", *SUBJECT):
        holder = holder.head
    subject = _own_subject(holder)
    return Subject(subject.word, "shared") if subject and holder is not verb else subject


def _own_subject(verb: Word) -> Subject | None:
    subjects = verb.dependents(*SUBJECT)
    if verb.child("expl") or any(word.form in ("there", "here") for word in subjects):
        return _notional_subject(verb)
    if not subjects:
        return None
    first = verb_group(verb)[0]
    earlier = [word for word in subjects if word.index < first.index]
    subject = earlier[-1] if earlier else subjects[0]
    if subject.form in nouns.RELATIVE_PRONOUNS and (named := antecedent(subject, verb)):
        return Subject(named, "relative")
    return Subject(subject, "plain" if earlier else "inverted")


def antecedent(pronoun: Word, verb: Word) -> Word | None:
    if verb.dep == "relcl" and verb.head.index < pronoun.index and not verb.head.is_verb:
        return verb.head
    if pronoun.tag in ("WDT", "WP") and pronoun.tag_at(-1).startswith("NN"):
        return pronoun.sentence.words[pronoun.index - 1]
    return None


def _notional_subject(verb: Word) -> Subject | None:
    """The noun after `there is` or `there seems to be`."""
    for holder in (verb, *verb.dependents("xcomp")):
        for word in holder.dependents("attr", "dobj", *SUBJECT):
            if word.index > holder.index:
                return Subject(word, "there")
    return None


def verb_of(word: Word) -> str | None:
    """The verb that a word could be, whatever its tag. A name is never one."""
    if word.index > 0 and word.text[0].isupper() and not word.text.isupper():
        return None
    base = morphology.verb_base(word.form)
    return word.lemma if base and word.is_verb and word.lemma == word.form != "lay" else base


def opens(forms: Sequence[str], index: int) -> bool:
    """Whether a token is the first word of a sentence."""
    for at in range(index - 1, -1, -1):
        if forms[at] in SENTENCE_ENDS or is_word(forms[at]):
            return forms[at] in SENTENCE_ENDS
    return True


def is_mentioned(word: Word) -> bool:
    """Whether it stands alone in quotation marks, as a word that is spoken of and not used."""
    return word.form_at(-1) in ('"', "'") and word.form_at(1) == word.form_at(-1)
