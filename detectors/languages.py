"""Telling a text's language from its script."""

import re
from typing import Literal

from ngramdb.errors import InputError

NAMES = {"en": "English", "ja": "Japanese"}

_KANA = re.compile(r"[ぁ-ヺｦ-ﾝ]")
_KANJI = re.compile(r"[㐀-鿿]")
_LATIN_WORD = re.compile(r"[A-Za-zÀ-ɏＡ-Ｚａ-ｚ]+")
_OTHER_WORD = re.compile(r"[^\W\d_A-Za-zÀ-ɏＡ-Ｚａ-ｚ々-ヿｦ-ﾟ㐀-鿿]+")
_CHARACTERS_IN_A_WORD = 2
_MOST_KANJI_PER_KANA = 30
"""Even a statute has far more kana than this. Chinese has none."""


def detect_language(text: str) -> Literal["en", "ja", "other"] | None:
    """The language that most words are in, taking Latin letters for English. None if no words."""
    kana, kanji = len(_KANA.findall(text)), len(_KANJI.findall(text))
    japanese = (kana + kanji) / _CHARACTERS_IN_A_WORD
    latin, other = len(_LATIN_WORD.findall(text)), len(_OTHER_WORD.findall(text))
    most = max(japanese, latin, other)
    if not most:
        return None
    if most == japanese:
        return "ja" if kanji <= _MOST_KANJI_PER_KANA * (kana + 1) else "other"
    return "en" if most == latin else "other"


def refuse_unless_english(text: str) -> None:
    """For a checker that took English only because nobody named a language."""
    if detect_language(text) == "ja":
        raise InputError('This text is Japanese. Check it with Checker(language="ja").')
