"""Words spelt out in kana, which MeCab cuts wrongly: in まいにち it finds the particle に."""

import re
from collections.abc import Sequence

from detectors.japanese.network import shipped_network
from detectors.japanese.readings import KANJI
from ngramdb.text.japanese import Morpheme

_HAS_KANJI = re.compile(f"[{KANJI}]")
_HIRAGANA = re.compile("[ぁ-ゖ][ぁ-ゖー]*")

KNOWN_WORDS, COMMON_WORDS = 10_000, 2500
"""How many of the commonest words are trusted in hiragana: beside kanji, and without any."""
_REACH = 2


def is_legible(morphemes: Sequence[Morpheme], start: int, end: int) -> bool:
    """Whether the words around tokens `start` to `end` can be trusted to be words.

    A rare word in hiragana is most often a piece of one that was spelt out. It casts doubt on its
    neighbours and, in a sentence without kanji, on all the rest.
    """
    trusted = COMMON_WORDS
    if any(_HAS_KANJI.search(morpheme.form) for morpheme in morphemes):
        morphemes, trusted = morphemes[max(start - _REACH, 0) : end + _REACH], KNOWN_WORDS
    in_hiragana = (morpheme.form for morpheme in morphemes if _HIRAGANA.fullmatch(morpheme.form))
    return all(shipped_network().rank(form) <= trusted for form in in_hiragana)
