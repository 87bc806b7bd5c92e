"""What parses a text: the network, or a spaCy pipeline that the user names."""

import functools
from collections.abc import Sequence
from typing import Protocol

from detectors.english.network.parsing import Parsed
from detectors.english.network.tagger import Tagger, shipped_tagger


class Parser(Protocol):
    def parse(self, sentences: Sequence[Sequence[str]]) -> list[list[Parsed]]:
        """Parse sentences of tokens as they were written. Safe to call from several threads."""
        ...


def load_parser(name: str | None = None, tagger: Tagger | None = None) -> Parser:
    """The pipeline of this name, or else the tagger if it can parse, or else the shipped one."""
    if name:
        return _pipeline(name)
    return tagger if tagger and tagger.parses else shipped_tagger()


@functools.cache
def _pipeline(name: str) -> Parser:
    from detectors.english.analysis.pipeline import Pipeline

    return Pipeline(name)
