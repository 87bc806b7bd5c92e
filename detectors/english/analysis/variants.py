"""Where English has two right ways to say one thing, so that neither is a repair of the other."""

import functools
import re

from detectors.english.analysis.document import Word
from detectors.english.analysis.number import number_of
from detectors.english.analysis.syntax import main_verb, subject_of, word_before
from detectors.english.analysis.words import morphology
from detectors.english.lexicon import nouns, times, verbs, words
from detectors.english.lexicon.function_words import DO, HAVE, is_functional
from detectors.rule import PLACEHOLDER

_BRITISH_SPELLINGS = {
    re.compile(pattern): american
    for pattern, american in {
        r"(?<=\w\w[iy])s(?=e[sdr]?$|ers$|ing$|ation|able$)": "z",
        r"(?<=\w\w)our(?=s?$|ed|ing|ite|abl|ful|less|hood|al|ly|er)": "or",
        r"(?<=\w[tb])re(?=s?$)": "er",
        r"(?<=\w\w[aeiou])ll(?=ed$|ing$|ers?$|ors?$|ous$)": "l",
        r"(?<=\w\w\w)ence(?=s?$)": "ense",
        r"(?<=\w\w\wog)ue(?=s?$)|(?<=gram)me(?=s?$)|(?<=\wward)s$|(?<=among|.amid)st$": "",
        r"(?<=\w)[ao](?=e(?:di|mi|mo|sth|ol|tus|uv))": "",
        r"^whilst$": "while",
        r"^grey": "gray",
    }.items()
}
_BRITISH_PHRASES = {
    tuple(phrase.split("_"))
    for phrase in words("""
        in_future in_hospital to_hospital into_hospital at_university to_university from_university
        different_to at_the_weekend at_weekends
    """)
}
_ENDS_A_CITATION = re.compile(r"(?:\bal\.|\( \d{4}\w? \)|\[ \d+ \])$")


@functools.lru_cache(1 << 16)
def american(form: str) -> str:
    """A key that a word's British and American spellings share. It need not be a word."""
    for pattern, replacement in _BRITISH_SPELLINGS.items():
        form = pattern.sub(replacement, form)
    return form


def are_one_word(form: str, other: str) -> bool:
    """`colour` and `color`, `learnt` and `learned`, `'re` and `are`."""
    short, full = sorted((form, other))
    if full in verbs.CONTRACTIONS.get(short, ()) or (short, full) == ("n't", "not"):
        return True
    base = morphology.verb_base(form)
    pasts = morphology.paradigm(base).get("VBD", ()) if base and base != "be" else ()
    both_past = form in pasts and other in pasts and {form[-1], other[-1]} == {"t", "d"}
    listed = morphology.lemmas(form) and morphology.lemmas(other)
    return both_past or form == other or bool(listed and american(form) == american(other))


def may_be_perfect(auxiliary: Word, other: str) -> bool:
    """`Has she come` and `does she come`: some participles are also the plain form."""
    verb = auxiliary.head.form
    return auxiliary.form in HAVE and other in DO and "VBN" in morphology.verb_tags(verb, verb)


def breaks_british_phrase(forms: tuple[str, ...], start: int, end: int) -> bool:
    """Whether a change to these tokens, or an insertion here, falls within one."""
    return any(
        forms[first : first + size] in _BRITISH_PHRASES and first < end and start < first + size
        for size in (2, 3)
        for first in range(max(start - 2, 0), start + 1)
    )


def is_pronoun_i(word: Word) -> bool:
    """False for the numeral in `Phase I` and `(i)`, and the variable in `where i is`."""
    before, after = word.form_at(-1), word.tag_at(1)
    if word.text == "i":
        is_subject = after[:2] in ("VB", "MD", "RB") and not word.form_at(1).endswith("s")
        ends_list = before in ("and", "than") and word.form_at(1) not in ("is", "=")
        return is_subject or ends_list or word.form_at(1) in ("was", "always", "and")
    numbered = word.tag_at(-1)[:2] == "NN" and before not in times.UNITS | times.PAST | times.NOW
    return not (numbered and (after == "VBZ" or word.tag != "PRP"))


def is_in_a_name(word: Word) -> bool:
    """Whether it has a capital that the start of the sentence does not explain."""
    texts = word.sentence.texts
    if not word.text[0].isupper() or word.form == "i" or " ".join(texts).isupper():
        return False
    if word.index > 0:
        return word.tag_at(-1) not in ("``", ":")
    following = [text for text in texts[1:4] if text[0].isupper() or not is_functional(text)]
    return (
        bool(following)
        and following[0].istitle()
        and following[0] != "I"
        and (texts[1] == following[0] or texts[1] in ("of", "for", "and", "&", "without"))
        and not is_functional(word.form)
    )


def takes_either_number(verb: Word, to_singular: bool) -> bool:
    """Whether the subject is a group, a title, a citation or a numeral, which has no one number."""
    found, before = subject_of(main_verb(verb)), word_before(verb)
    if _ENDS_A_CITATION.search(
        " ".join(verb.sentence.forms[: before.index + 1 if before else 0][-4:])
    ):
        return True
    subject = found.word if found else before
    if subject is None:
        return False
    if any(each and each.form == "i" and not is_pronoun_i(each) for each in (subject, before)):
        return True
    if number_of(subject).reason == "invariant" or subject.form == PLACEHOLDER:
        return True  # `The data are` or `is`, and code may name one thing or many.
    if to_singular:  # `The choir sing`, as in British English. Not so after `a` or `every`.
        determiners = {each.form for each in subject.dependents("det", "poss")}
        definite = determiners - nouns.SINGULAR_DETERMINERS
        return subject.form in nouns.COLLECTIVES and bool(definite)
    phrase = [each for each in subject.subtree() if not is_functional(each.form)]
    is_title = len(phrase) > 1 and all(each.text[0].isupper() for each in phrase)
    joined_names = subject.child("conj") is not None and "&" not in verb.sentence.forms
    return is_title and not joined_names


def is_subjunctive(verb: Word) -> bool:
    """`If I were you`, `we suggest that he stay`."""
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
    if verb.form != morphology.verb_base(verb.form):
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
