"""Telling a text's language: from its script and, for Latin letters, from its words."""

import re
import threading
from typing import Literal

COMMON_WORDS = {
    "en": "about and are because been but could would can did does for from had has have he her "
    "him his how i if into is it its like many more my not of our said she should some than that "
    "the them they their there these this to very was we were what when which who will with you "
    "your",
    "ja": "".join(map(chr, range(ord("ぁ"), ord("ヺ") + 1))),
}
"""What any text in a language is full of, and few others are. For Japanese, those are the kana."""

_KANA = re.compile(r"[ぁ-ヺｦ-ﾝ]")
_KANJI = re.compile(r"[㐀-鿿]")
_LATIN_WORD = re.compile(r"[A-Za-zÀ-ɏḀ-ỿＡ-Ｚａ-ｚ]+")
_OTHER_WORD = re.compile(r"[^\W\d_A-Za-zÀ-ɏḀ-ỿＡ-Ｚａ-ｚ々-ヿｦ-ﾟ㐀-鿿]+")
_CHARACTERS_IN_A_WORD = 2
_MOST_KANJI_PER_KANA = 30
"""Even a statute has far more kana than this. Chinese has none."""

_ENGLISH_WORDS = frozenset(COMMON_WORDS["en"].split())
_FEWEST_WORDS = 3
_ENGLISH_SHARE = 0.25
"""With this share of the words above, a text is English, and the model need not be loaded."""
_LEAST_MARGIN = 20
"""How far another language must lead English, in the model's log probability.

No sentence of CoNLL-2013 or JFLEG gives another language a lead of 15. Of 2,400 sentences from
programs' messages in 16 languages, 97% give it more than 20.
"""
_SAMPLE_WORDS = 400
_ENGLISH_CODES = ("en", "pcm")
"""The model often takes a learner's English for Nigerian Pidgin."""
_MODEL_LOCK = threading.Lock()
"""Without it, each thread of a build might load a model of its own."""


def detect_language(text: str) -> Literal["en", "ja", "other"] | None:
    """The language that most words are in. None if there are no words.

    >>> [detect_language(text) for text in ("She go home.", "Sie geht jetzt nach Hause.", "1")]
    ['en', 'other', None]
    """
    kana, kanji = len(_KANA.findall(text)), len(_KANJI.findall(text))
    japanese = (kana + kanji) / _CHARACTERS_IN_A_WORD
    latin, other = _LATIN_WORD.findall(text), len(_OTHER_WORD.findall(text))
    most = max(japanese, len(latin), other)
    if not most:
        return None
    if most == japanese:
        return "ja" if kanji <= _MOST_KANJI_PER_KANA * (kana + 1) else "other"
    return "en" if most == len(latin) and _may_be_english(latin, text) else "other"


def _may_be_english(words: list[str], text: str) -> bool:
    if len(words) < _FEWEST_WORDS or _are_plainly_english(words):
        return True
    import py3langid

    chunks = text.split()
    with _MODEL_LOCK:
        scores = dict(py3langid.rank(" ".join(chunks[:: len(chunks) // _SAMPLE_WORDS + 1])))
    english = max(scores.get(code, float("-inf")) for code in _ENGLISH_CODES)
    return bool(max(scores.values()) - english <= _LEAST_MARGIN)


def _are_plainly_english(words: list[str]) -> bool:
    common = sum(1 for word in words if word.lower() in _ENGLISH_WORDS)
    return len(words) >= _FEWEST_WORDS and common >= _ENGLISH_SHARE * len(words)


def is_foreign(paragraph: str, language: str) -> bool:
    """Whether the rules of a language have no business with a paragraph.

    English may quote a long Japanese title, and Japanese about software may be mostly English
    names. Both are still checked.
    """
    if language != "en":
        return detect_language(paragraph) == "other"
    is_english = _are_plainly_english(_LATIN_WORD.findall(paragraph))
    return not is_english and detect_language(paragraph) in ("ja", "other")
