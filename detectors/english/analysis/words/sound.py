"""`a` or `an`, by the first sound of the next word."""

import functools
import re

from detectors.english.analysis.words import morphology
from ngramdb.counts import Counts

# Spelling misleads about the first sound of words that begin like these.
_SILENT_H = ("hour", "honest", "honor", "honour", "heir")
_CONSONANT_SOUND = (
    "eu", "ewe", "once", "one-", "oneself", "ubiq", "ugand", "ukr", "uku", "unanim", "unesco",
    "unic", "unif", "unil", "union", "uniq", "unis", "unit", "univ", "unix", "unid", "unip",
    "uran", "ure", "uri", "uro", "uru", "usa", "use", "usi", "usu", "ute", "uta", "uti", "uto",
)  # fmt: skip
_VOWEL_SOUND = ("unident", "uniron")
_EITHER_SOUND = ("herb", "histor", "homage", "hotel", "habitual", "hypothe", "heroic", "horrif")
_VOWEL_LETTER_NAMES = "aefhilmnorsx"

_LEAST_COUNT = 5
_DECISIVE_RATIO = 8
_LONGEST_INITIALS = 5
# Eight, eleven and eighteen, in any number of thousands, and the years 11xx and 18xx.
_VOWEL_NUMBER = re.compile(r"8|1[18](\d\d|(,?\d{3})*)(?![\d,])")
_INITIALS = re.compile(r"[A-Z]{2}|[^\W\d_](?![^\W\d_])")
_LETTERS = re.compile(r"[a-z]*")


@functools.lru_cache(1 << 14)
def article_by_spelling(text: str) -> str | None:
    """None where usage varies, or where initials might be read as a word."""
    form = text.lower()
    if form[0].isdigit():
        return "an" if _VOWEL_NUMBER.match(form) else "a"
    if not ("a" <= form[0] <= "z") or form.startswith(_EITHER_SOUND):
        return None
    if form.startswith(_SILENT_H + _VOWEL_SOUND):
        as_word = True
    else:
        as_word = form[0] in "aeiou" and form != "one" and not form.startswith(_CONSONANT_SOUND)
    if not _INITIALS.match(text):
        return "an" if as_word else "a"
    as_letter = form[0] in _VOWEL_LETTER_NAMES
    if as_letter != as_word and text[1:2].isalpha():
        return None
    return "an" if as_letter else "a"


def article_by_sound(text: str, form: str, counts: Counts) -> str | None:
    """What the corpus writes before this word or, failing that, what its spelling suggests."""
    with_a, with_an = counts.occurrences([("a", form), ("an", form)]).tolist()
    letters = next(_LETTERS.finditer(form))[0]
    # A short run of letters that is no word may be initials in lower case: `usb`, `html`.
    initials = 1 < len(letters) <= _LONGEST_INITIALS and not morphology.lemmas(letters)
    spelt = article_by_spelling(text.upper() if initials else text)
    # Only `an` is sure to be an article: `vitamin a intake` must not vouch for `a intake`.
    if with_an >= max(_LEAST_COUNT, _DECISIVE_RATIO * with_a):
        return "an" if text.islower() or spelt != "a" else None
    if spelt is None and with_a >= max(_LEAST_COUNT, _DECISIVE_RATIO * with_an):
        return None if form.startswith(_EITHER_SOUND) else "a"
    return spelt


def realise(option: str, following: str) -> str:
    """An option as it is written before this word."""
    return (article_by_spelling(following) or option) if option == "a" else option
