"""What can be done to one word, by name: `as:VBD` turns `go` into `went`.

The tagger's labels are these names, and learners' confusions are counted under them. So what is
learned of one word carries over to all the others.
"""

import functools

from rapidfuzz.distance import OSA

from detectors.english.analysis.words import morphology
from detectors.english.lexicon import function_words
from detectors.english.lexicon.function_words import is_functional, is_word

KEEP = "keep"
DELETE = "delete"
OTHER = "other"
"""Some other word is needed, and the name does not say which."""
MISSPELT = "misspelt"
CASES = {"case:capital": str.capitalize, "case:lower": str.lower, "case:upper": str.upper}
JOINS = {"join:solid": "", "join:hyphen": "-"}
"""The word is one with the next."""
POSSESSIVE = "possessive"

_TAGS = ("NN", "NNS", "VB", "VBZ", "VBD", "VBN", "VBG", "JJ", "JJR", "JJS")
_PARTS = {"NN": "NOUN", "VB": "VERB", "JJ": "ADJ", "RB": "ADV"}
GENERAL = (
    *(KEEP, DELETE, OTHER, MISSPELT, POSSESSIVE, *CASES, *JOINS),
    *(f"as:{tag}" for tag in _TAGS),
    *(f"family:{part}" for part in _PARTS.values()),
)
"""The rest name a word: `word:their` is that form, and `verb:make` is inflected like the old."""

_CACHED = 1 << 17


@functools.lru_cache(_CACHED)
def results(operation: str, form: str, tag: str = "") -> tuple[str, ...]:
    """What an operation may turn a form into, with spaces between tokens.

    >>> results("as:VBD", "goes"), results("verb:make", "did"), results(POSSESSIVE, "todays")
    (('went',), ('made',), ("today 's", "todays '"))
    """
    kind, _, argument = operation.partition(":")
    found: tuple[str | None, ...] = ()
    if operation == DELETE:
        found = ("",)
    elif kind == "word":
        found = (argument,)
    elif kind == "family":
        found = morphology.family(form, argument)
    elif operation == POSSESSIVE and form.endswith("s"):
        found = (f"{form[:-1]} 's", f"{form} '")
    elif kind == "as":
        found = (_inflected(form, argument),)
    elif kind == "verb" and (base := morphology.verb_base(form)):
        tags = morphology.verb_tags(form, base)
        found = (morphology.inflect(argument, tag if tag in tags else min(tags)),)
    return tuple(each for each in found if each is not None and each != form)


def _inflected(form: str, tag: str) -> str | None:
    if tag.startswith("VB"):
        base = morphology.verb_base(form)
        return morphology.inflect(base, tag) if base else None
    if tag.startswith("NN"):
        singular, plural = morphology.numbers(form) or (None, None)
        return singular if tag == "NN" else plural
    bases = morphology.lemmas(form).get("ADJ")
    return morphology.inflect(bases[0], tag) if bases else None


@functools.lru_cache(_CACHED)
def operation_between(form: str, new: str, tag: str = "") -> str:
    """The name that turns one form into another. `tag` is the new one's, if it is known.

    >>> operation_between("work", "works", "VBZ"), operation_between("did", "made")
    ('as:VBZ', 'verb:make')
    """
    if not new:
        return DELETE
    if new in results(POSSESSIVE, form) and not is_functional(form[:-1]):
        return POSSESSIVE
    if " " in new or (is_functional(new) and is_functional(form)):
        return f"word:{new}"
    usual = "VB" if tag == "VBP" else tag
    for each in sorted(_TAGS, key=lambda each: (each != usual, each[:2] != usual[:2])):
        if new in results(f"as:{each}", form):
            return f"as:{each}"
    known = is_functional(form) or morphology.lemmas(form)
    if not known and is_near(form, new):
        return MISSPELT
    for start in sorted(_PARTS, key=lambda start: start != tag[:2]):
        if not is_functional(new) and new in results(f"family:{_PARTS[start]}", form):
            return f"family:{_PARTS[start]}"
    verb = morphology.verb_base(new) if tag[:2] in ("VB", "") else None
    if verb and verb != "be" and new in results(f"verb:{verb}", form, tag):
        return f"verb:{verb}"
    return f"word:{new}"


def is_near(form: str, other: str) -> bool:
    """Whether one could be a misspelling of the other."""
    slips = 1 + (len(other) > 4) + (len(other) > 8)
    return is_word(form) and OSA.distance(form, other, score_cutoff=slips) <= slips


def likeness(form: str, other: str) -> float:
    """From 0 to 1: how readily a learner writes one of these for the other."""
    if is_word(form) != is_word(other):
        return 0.0
    if form == other or not is_word(form):
        return 1.0
    if operation_between(form, other).startswith(("as:", "family:", MISSPELT)):
        return 0.9
    if any(form in words and other in words for words in function_words.CLASSES):
        return 0.7
    if is_near(form, other):
        return 0.6
    if morphology.verb_base(form) and morphology.verb_base(other):
        return 0.5
    return 0.3 if is_functional(form) == is_functional(other) else 0.1
