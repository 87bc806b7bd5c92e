"""Tags for a text at hand, and the carrying of tags from one cut of a text to another."""

import bisect
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ngramdb.grammar.language import Grammar
from ngramdb.grammar.readings import Reading
from ngramdb.text.language import MARKERS, Encoded, Language

Span = tuple[int, int]

_LINE = re.compile(r"\S[^\r\n]*")
_TOKEN = re.compile(r"\S+")


class TaggedWord(NamedTuple):
    text: str
    start: int
    reading: Reading


def tag_text(
    grammar: Grammar, language: Language, text: str, lines: bool
) -> list[list[TaggedWord]]:
    """Each sentence's words, with the readings that a build would give them."""
    readings = _readings(grammar, language.encode([text], [lines]))
    return [
        [
            TaggedWord(text[token.start : token.end], token.start, next(readings))
            for token in sentence
        ]
        for sentence in language.sentences(text, lines=lines)
    ]


def tag_tokenized(grammar: Grammar, language: Language, text: str) -> list[list[TaggedWord]]:
    """The same for a text with a sentence a line, and spaces between its tokens."""
    lines = [[*_TOKEN.finditer(text, *line.span())] for line in _LINE.finditer(text)]
    readings = tag_tokens(grammar, language, [[token[0] for token in line] for line in lines])
    return [
        [TaggedWord(token[0], token.start(), each) for token, each in zip(line, own, strict=True)]
        for line, own in zip(lines, readings, strict=True)
    ]


def tag_tokens(
    grammar: Grammar, language: Language, sentences: Sequence[Sequence[str]]
) -> list[list[Reading]]:
    """The readings of words that someone else has cut. No word may hold a space."""
    if not language.SEPARATOR:  # Its tagger cuts as it tags.
        return [_by_overlap(grammar, language, sentence) for sentence in sentences]
    numbers: dict[str, int] = {}
    ids = [
        number
        for sentence in sentences
        for own in [[numbers.setdefault(word, len(numbers) + len(MARKERS)) for word in sentence]]
        for number in (0, *own, 1)
    ]
    forms = [*MARKERS, *(language.fold(word) or word for word in numbers)]
    functional, lengths = np.zeros(len(ids), np.bool_), np.array([len(ids)])
    encoded = Encoded(forms, np.array(ids, np.uint32), functional, lengths, [*MARKERS, *numbers])
    readings = _readings(grammar, encoded)
    return [[next(readings) for _ in sentence] for sentence in sentences]


def _readings(grammar: Grammar, text: Encoded) -> Iterator[Reading]:
    readings, numbers = grammar.tag(text)
    for word, number in zip(text.ids.tolist(), numbers.tolist(), strict=True):
        if word >= len(MARKERS):
            reading = readings[number]
            lemma = reading.lemma or grammar.lemma_of(text.words[word], reading.native_tag)
            yield reading._replace(lemma=lemma)


def _by_overlap(grammar: Grammar, language: Language, words: Sequence[str]) -> list[Reading]:
    """A word that the tagger cuts further takes the reading of its first piece."""
    pieces = [
        each for found in tag_text(grammar, language, " ".join(words), True) for each in found
    ]
    spans = [(piece.start, piece.start + len(piece.text)) for piece in pieces]
    readings, start = [], 0
    for word in words:
        own = overlapping(spans, (start, start + len(word)))
        reading = pieces[own[0]].reading if own else Reading("", "X", "", "")
        readings.append(reading if len(own) == 1 else reading._replace(lemma=language.fold(word)))
        start += len(word) + 1
    return readings


def overlapping(spans: Sequence[Span], span: Span) -> range:
    """Which of some spans, that are in order and apart, share a character with another.

    >>> overlapping([(0, 4), (4, 5), (5, 10), (11, 12)], (0, 10))
    range(0, 3)
    """
    first = bisect.bisect_right(spans, span[0], key=lambda each: each[1])
    return range(first, bisect.bisect_left(spans, span[1], first, key=lambda each: each[0]))
