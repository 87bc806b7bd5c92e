"""English inflection, from LemmInflect's dictionary. Forms go in and come out in lower case."""

import functools
import re

from detectors.english.analysis.words import tables
from detectors.english.lexicon.verbs import SPELLINGS

_CACHED_FORMS = 1 << 16
_PARTS_OF_SPEECH = {"VB": "VERB", "NN": "NOUN", "JJ": "ADJ"}
_PARTS = _PARTS_OF_SPEECH | {"RB": "ADV"}
_CLITIC_LEMMAS = {"'m": "be", "'re": "be", "'s": "be", "'ve": "have"}
_MODAL_LEMMAS = {"ca": "can", "wo": "will", "'ll": "will", "sha": "shall", "'d": "would"}
_SHORTEST_STEM = 4
_SUFFIXES = {
    "NOUN": "ance ancy ation ence ency er ion ism ist ity ment ness or th ty ure y al cation sion",
    "ADJ": "able al ant ed ent ful ial ible ic ical ing ish ive ous y ative le",
    "ADV": "ly ally",
    "VERB": "ate en ify ise ize",
}
_ENDINGS = frozenset(" ".join(_SUFFIXES.values()).split())
_BE = {
    "VB": ("be",),
    "VBP": ("are", "am", "'re", "'m"),
    "VBZ": ("is", "'s"),
    "VBD": ("was", "were"),
    "VBN": ("been",),
    "VBG": ("being",),
}


@functools.lru_cache(_CACHED_FORMS)
def lemmas(form: str) -> dict[str, tuple[str, ...]]:
    """The dictionary's lemmas of a form by part of speech: NOUN, VERB, ADJ, ADV or AUX."""
    return {"VERB": (_CLITIC_LEMMAS[form],)} if form in _CLITIC_LEMMAS else tables.lemmas(form)


@functools.lru_cache(_CACHED_FORMS)
def lemma(form: str, tag: str) -> str:
    """The lemma of a form that has this Penn tag. A word outside the dictionary is its own."""
    if tag == "MD":
        return _MODAL_LEMMAS.get(form, form)
    part = _PARTS_OF_SPEECH.get(tag[:2], "")
    candidates = lemmas(form).get(part, ())
    fitting = (base for base in candidates if form in paradigm(base, part).get(tag, ()))
    return next(fitting, candidates[0] if candidates else form)


@functools.lru_cache(_CACHED_FORMS)
def paradigm(base: str, part: str = "VERB") -> dict[str, tuple[str, ...]]:
    """The spellings of a lemma for each Penn tag, the usual one first. Empty if it is unknown."""
    if (base, part) == ("be", "VERB"):
        return _BE
    forms = {tag: each for tag, each in tables.inflections(base).items() if _PARTS[tag[:2]] == part}
    if part == "VERB" and "VBD" in forms:
        regular = tuple(past for past in forms["VBD"] if past.endswith("ed"))
        forms["VBN"] = tuple(dict.fromkeys(forms.get("VBN", forms["VBD"]) + regular))
        forms["VB"] = forms["VBP"] = (base,)
        forms.update(SPELLINGS.get(base, {}))
    return forms


def inflect(base: str, tag: str) -> str | None:
    """The usual spelling of a lemma for a Penn tag: `inflect("go", "VBD")` is `went`."""
    spellings = paradigm(base, _PARTS_OF_SPEECH.get(tag[:2], "")).get(tag)
    return spellings[0] if spellings else None


@functools.lru_cache(_CACHED_FORMS)
def verb_tags(form: str, base: str) -> frozenset[str]:
    """Every tag that a form can have as this verb: `put` is VB, VBP, VBD and VBN."""
    return frozenset(tag for tag, spellings in paradigm(base).items() if form in spellings)


@functools.lru_cache(_CACHED_FORMS)
def verb_base(form: str) -> str | None:
    """The verb that a form most likely belongs to, if any: `found` is `find` before `found`."""
    bases = lemmas(form).get("VERB", ())
    return next((base for base in bases if verb_tags(form, base) and inflect(base, "VBG")), None)


@functools.lru_cache(_CACHED_FORMS)
def other_number(noun: str) -> str | None:
    """The plural of a singular noun or the singular of a plural, where the two differ."""
    for base in lemmas(noun).get("NOUN", ()):
        if base != noun:
            return base
    plurals = paradigm(noun, "NOUN").get("NNS", ())
    return next((plural for plural in plurals if plural != noun), None)


@functools.lru_cache(_CACHED_FORMS)
def numbers(form: str) -> tuple[str, str | None] | None:
    """A noun's singular and plural. `equipments` is taken as the plural of `equipment`."""
    bases = lemmas(form).get("NOUN", ())
    if singular := next((base for base in bases if base != form), None):
        return singular, form
    if bases:
        regular = None if form.endswith(("s", "x", "h", "y")) else form + "s"
        return form, other_number(form) or regular
    stem = form.removesuffix("s")
    return (stem, form) if not lemmas(form) and stem in lemmas(stem).get("NOUN", ()) else None


@functools.lru_cache(_CACHED_FORMS)
def family(form: str, part: str) -> tuple[str, ...]:
    """The dictionary's other words of this part of speech that are built on the same stem.

    >>> family("beautiful", "ADV")
    ('beautifully',)
    """
    stems = _stems(form)
    stems |= {deeper for stem in stems for deeper in _stems(stem)}
    if part == "ADV":  # `Possible` becomes `possibly`, and `true` becomes `truly`.
        stems |= {form.removesuffix("le")}
    built = {
        joint + suffix
        for stem in stems
        for joint in (stem, stem.removesuffix("e"), re.sub("y$", "i", stem))
        for suffix in _SUFFIXES[part].split() + [""] * (joint == stem)
    }
    # `Interested` and `interesting` are adjectives, which the dictionary may list only as verbs.
    return tuple(
        word
        for word in sorted(built - {form})
        if word in lemmas(word).get(part, ())
        or (part == "ADJ" and word.endswith(("ed", "ing")) and verb_base(word))
    )


def _stems(form: str) -> set[str]:
    stems = {form, *(base for bases in lemmas(form).values() for base in bases)}
    for word in list(stems):
        for stem in (word[:at] for at in range(_SHORTEST_STEM, len(word)) if word[at:] in _ENDINGS):
            stems |= {stem, stem + "e", re.sub("i$", "y", stem)}
    return stems


def match_case(replacement: str, written: str) -> str:
    """Give a replacement the capitals of the text that it replaces."""
    if written.isupper() and sum(map(str.isalpha, written)) > 1:
        return replacement.upper()
    if written[:1].isupper():
        return replacement[:1].upper() + replacement[1:]
    return replacement
