"""The languages that are checked, and the paragraphs of a text that are in another."""

import re
import warnings
from collections.abc import Iterator

from ngramdb.errors import InputError
from ngramdb.text import JAPANESE_SCRIPT, detect_language, is_foreign

NAMES = {"en": "English", "ja": "Japanese"}

BLOCK = re.compile(r"\S[^\n]*(?:(?<=[-\u2010\u2011])\n[^\n]+)*")
"""A paragraph of prose. The reader has joined its lines, except where a word is broken."""


def is_unchecked(paragraph: str, language: str) -> bool:
    """Also English among Japanese, in which the Japanese rules have nothing to find."""
    if is_foreign(paragraph, language):
        return True
    is_phrase = sum(any(map(str.isalpha, word)) for word in paragraph.split()) > 1
    return language == "ja" and is_phrase and not JAPANESE_SCRIPT.search(paragraph)


def foreign_paragraphs(text: str, language: str, fewest_characters: int) -> Iterator[int]:
    """Where each paragraph starts that is long enough, and in another language."""
    for block in BLOCK.finditer(text):
        if len(block[0]) >= fewest_characters and is_foreign(block[0], language):
            yield block.start()


def refuse_unless_english(text: str) -> None:
    """For a checker that took English only because nobody named a language."""
    found = detect_language(text)
    if found == "ja":
        raise InputError('This text is Japanese. Check it with Checker(language="ja").')
    if found == "other":
        warnings.warn("Text that is neither English nor Japanese is not checked.", stacklevel=3)
