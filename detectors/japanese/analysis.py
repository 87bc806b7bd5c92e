"""A Japanese document as its detectors read it: each token with its part of speech."""

import functools
import itertools
from collections.abc import Sequence

from detectors.rule import Passage
from ngramdb.text.japanese import mecab
from ngramdb.text.japanese.mecab import Morpheme


class Document:
    def __init__(self, passage: Passage) -> None:
        self.passage = passage

    @functools.cached_property
    def morphemes(self) -> list[list[Morpheme]]:
        """One for each token of each sentence of the passage."""
        return [tag([token.form for token in tokens]) for tokens in self.passage.sentences]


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
