"""A sentence as the register rule reads it, and the phrases in it that may be expressions."""

import itertools
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from detectors.register.ratios import ORDER, Phrase
from detectors.register.spread import TOPIC
from ngramdb.text import MARKERS, SENTENCE_END, SENTENCE_START, Token
from ngramdb.text.english import CLITICS


class Sentence(NamedTuple):
    """Its tokens between the sentence markers. A span is a range of positions in these."""

    forms: Phrase
    functional: Sequence[bool]
    doubts: Sequence[float]
    """As `TopicDoubts` gives them."""

    @classmethod
    def of(cls, tokens: Sequence[Token], doubts: Sequence[float]) -> "Sentence":
        return cls(
            (SENTENCE_START, *(token.form for token in tokens), SENTENCE_END),
            (True, *(token.functional for token in tokens), True),
            (0.0, *doubts, 0.0),
        )

    def phrase(self, span: range) -> Phrase:
        return self.forms[span.start : span.stop]

    def stretches(self) -> Iterator[range]:
        """Each maximal sequence of tokens that are no topic."""
        start = 0
        for is_topic, group in itertools.groupby(self.doubts, TOPIC.__eq__):
            end = start + len(list(group))
            if not is_topic:
                yield range(start, end)
            start = end

    def spans(self) -> Iterator[range]:
        """Every short phrase without a topic that starts with a word, or with the sentence.

        A clitic is never parted from its word, since they are written as one.
        """
        for stretch in self.stretches():
            for start in stretch:
                first = self.forms[start or 1]
                if not is_word(first) or (first in CLITICS and start > stretch.start):
                    continue
                for end in range((start or 1) + 1, min(start + ORDER, stretch.stop) + 1):
                    if end < len(self.forms) and self.forms[end] not in CLITICS:
                        yield range(start, end)

    def may_be_idiom(self, span: range, language: str) -> bool:
        """Whether several words have the shape of one expression.

        In Japanese that is an ending, such as ですね. In English function words alone are a chance
        string, and an idiom has another word too: "kind of" and "right away", but not "and we".
        """
        phrase, is_grammar = self.phrase(span), all(self.functional[span.start : span.stop])
        if language == "ja":
            return is_grammar and all(map(is_word, phrase[:-1]))
        is_plain = all(is_word(form) and form not in CLITICS for form in phrase)
        return is_plain and not is_grammar and phrase[-1] not in ("a", "an", "the")

    def widenings(self, span: range) -> Iterator[range]:
        """The span with the token before it, and with the token after it."""
        if span.start:
            yield range(span.start - 1, span.stop)
        if span.stop < len(self.forms):
            yield range(span.start, span.stop + 1)


def is_word(form: str) -> bool:
    return form not in MARKERS and any(map(str.isalpha, form))
