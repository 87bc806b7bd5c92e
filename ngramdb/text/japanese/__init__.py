"""Japanese: MeCab with IPADIC, after NFKC and case folding. Implements `Language`.

`cutting` is version 1 of the tokeniser. Version 2 first turns radicals into kanji.
"""

from collections.abc import Sequence

from ngramdb.text.japanese import cutting, mecab
from ngramdb.text.japanese.cutting import SEPARATOR
from ngramdb.text.japanese.inflection import inflections, lemmas
from ngramdb.text.japanese.mecab import Morpheme
from ngramdb.text.japanese.radicals import as_kanji
from ngramdb.text.language import Encoded, Outline, Token

TOKENIZER = "mecab-ipadic-2.7.0-nfkc/2"
EARLIER = (cutting,)
"""The tokenisers of earlier releases, which their databases keep."""


def fold(text: str) -> str:
    return cutting.fold(as_kanji(text))


def tokenize(text: str) -> list[str]:
    return cutting.tokenize(as_kanji(text))


def readings(text: str) -> list[list[str]]:
    return cutting.readings(as_kanji(text))


def sentences(text: str, *, lines: bool = False) -> list[list[Token]]:
    return cutting.sentences(as_kanji(text), lines=lines)


def outline(text: str, lines: bool) -> Outline:
    return cutting.outline(as_kanji(text), lines)


def encode(texts: Sequence[str], lines: Sequence[bool]) -> Encoded:
    return cutting.encode(list(map(as_kanji, texts)), lines)
