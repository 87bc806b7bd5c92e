"""A Japanese document as its detectors read it: each token with its part of speech."""

import functools
import itertools
from collections.abc import Sequence
from typing import NamedTuple

from detectors.japanese.readings import without_readings
from detectors.rule import Passage
from ngramdb.text import Token
from ngramdb.text.japanese import Morpheme, mecab


class Tagged(NamedTuple):
    """A sentence in IPADIC's units, with a morpheme for each token."""

    tokens: list[Token]
    morphemes: list[Morpheme]


class Document:
    def __init__(self, passage: Passage) -> None:
        self.passage = passage

    @functools.cached_property
    def sentences(self) -> list[Tagged]:
        return [_tagged(tokens) for tokens in without_readings(self.passage).sentences]


def analyse(passage: Passage, parser: str | None = None) -> Document:
    """`parser` names a spaCy pipeline, of which Japanese has no need."""
    return Document(passage)


def tag(forms: Sequence[str]) -> list[Morpheme]:
    """Describe given tokens. One that MeCab would cut further is described by its last part."""
    parts = mecab.morphemes(" ".join(forms))
    if len(parts) == len(forms):
        return parts
    ending_at = dict(zip(itertools.accumulate(len(m.form) for m in parts), parts, strict=True))
    ends = itertools.accumulate(map(len, forms))
    return [ending_at[end]._replace(form=form) for form, end in zip(forms, ends, strict=True)]


def _tagged(tokens: list[Token]) -> Tagged:
    """Text that the user tokenised may have longer units, such as 表示します. Those are cut."""
    morphemes = mecab.morphemes(" ".join(token.form for token in tokens))
    if len(morphemes) == len(tokens):
        return Tagged(tokens, morphemes)
    places = [
        (token.start + at, token.start + at + 1)
        if len(token.form) == token.end - token.start
        else (token.start, token.end)
        for token in tokens
        for at, character in enumerate(token.form)
        if not character.isspace()
    ]
    ends = itertools.accumulate(len(morpheme.form) for morpheme in morphemes)
    cut = [
        Token(places[end - len(m.form)][0], places[end - 1][1], m.form, m.functional)
        for m, end in zip(morphemes, ends, strict=True)
    ]
    return Tagged(cut, morphemes)
