"""Telling words of style from words of topic, by how they are spread over documents and contexts.

A writer who says "pretty" says it about anything, so the word turns up once here and once there,
beside all sorts of words. "Giraffe" occurs many times in a few documents, and mostly after "the".
"""

import functools
import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from detectors.register.runs import QUOTED
from detectors.register.words import NOUN_FRAMES
from detectors.rule import PLACEHOLDER
from ngramdb.counts import Counts
from ngramdb.query import quote
from ngramdb.text import Token

TOPIC = math.inf
"""The doubt about a word that is certainly a topic."""
LEAST_DOCUMENTS = 10
LEAST_LOWER_CASE = 0.05
LEAST_SPREAD, EVEN_SPREAD = 0.6, 0.8
"""Shares of the documents that chance would scatter a word over. Between them there is doubt."""
BUNCHING_DOUBT = 3.0
"""For each unit by which a word's spread falls short of even."""
NOUN_DOUBT, FREE_NOUN_SHARE = 4.0, 0.2
"""For the share of a word's uses, beyond the free share, that are in the frames of a noun."""
JAPANESE_CONTENT_DOUBT = 1.2
"""For any word but an adverb. Formal Japanese has few everyday verbs and nouns in any style."""


class _Doubt(NamedTuple):
    as_content_word: float
    as_function_word: float
    """Pronouns are bunched too: "he" comes of writing about a man, in any style."""


class TopicDoubts:
    """How much a word's log ratio must be discounted because the word may be a topic."""

    def __init__(self, counts: Counts) -> None:
        self._counts = counts
        self._known = dict.fromkeys((QUOTED, PLACEHOLDER), _Doubt(TOPIC, TOPIC))

    def of(self, text: str, sentences: Sequence[Sequence[Token]]) -> list[list[float]]:
        """For each token. A name or a number is always TOPIC, and a function word never is."""
        forms = {token.form for tokens in sentences for token in tokens}
        new = [form for form in forms if form not in self._known]
        self._known.update(zip(new, self._measure(new), strict=True))
        return [
            [self._of_token(text, token, position == 0) for position, token in enumerate(tokens)]
            for tokens in sentences
        ]

    def _of_token(self, text: str, token: Token, opens_sentence: bool) -> float:
        if token.functional:
            return self._known[token.form].as_function_word
        doubt = self._known[token.form].as_content_word
        if doubt == TOPIC or not token.form.replace("-", "").isalpha():
            return TOPIC
        if self._counts.language == "ja":
            return doubt + _doubt_of_class(token.form)
        written = text[token.start : token.end]
        return doubt if written.islower() or (opens_sentence and written.istitle()) else TOPIC

    def _measure(self, words: Sequence[str]) -> list[_Doubt]:
        evenness = spread(self._counts, words)
        bunching = BUNCHING_DOUBT * (EVEN_SPREAD - evenness.clip(LEAST_SPREAD, EVEN_SPREAD))
        nouniness = np.maximum(noun_share(self._counts, words) - FREE_NOUN_SHARE, 0)
        doubts = bunching + NOUN_DOUBT * nouniness
        doubts[evenness < LEAST_SPREAD] = TOPIC
        # Any word has a capital at the start of a sentence, and only a name nearly always has.
        for at, spellings in enumerate(self._counts.spellings(words) or ()):
            if spellings.get(words[at], 0) < LEAST_LOWER_CASE * sum(spellings.values()):
                doubts[at] = TOPIC
        return list(map(_Doubt, doubts.tolist(), (bunching * (evenness > 0)).tolist()))


def spread(counts: Counts, words: Sequence[str]) -> NDArray[np.float64]:
    """The documents that hold each word, as a share of those that would if it fell at random.

    It is the lower share of the two domains that use the word most, since a domain whose documents
    are lists of unrelated sentences makes every word look spread. A word that is too rare, or whose
    documents are unknown, has 0.
    """
    phrases = [(word,) for word in words]
    occurrences = np.array([counts.occurrences(phrases, name) for name in counts.domains])
    rates = occurrences / [[max(size.tokens, 1)] for size in counts.domains.values()]
    is_voter = (rates > 0) & (np.argsort(np.argsort(-rates, axis=0), axis=0) < 2)
    is_voter &= occurrences.sum(axis=0) >= LEAST_DOCUMENTS
    queries = {at: quote(phrases[at], counts.language) for at in np.flatnonzero(is_voter.any(0))}
    shares, documents = np.ones(len(words)), np.zeros(len(words))
    for row, (name, size) in enumerate(counts.domains.items()):
        asked = np.flatnonzero(is_voter[row])
        if size.documents and len(asked):
            found = counts.hits([queries[at] for at in asked], name).clip(0)
            expected = -size.documents * np.expm1(-occurrences[row, asked] / size.documents)
            shares[asked] = np.minimum(shares[asked], found / expected)
            documents[asked] += found
    return np.where(documents >= LEAST_DOCUMENTS, shares, 0.0)


def noun_share(counts: Counts, words: Sequence[str]) -> NDArray[np.float64]:
    """The share of each word's uses that are after a determiner, or before a case particle."""
    frames = NOUN_FRAMES[counts.language]
    phrases = [(*before, word, *after) for word in words for before, after in frames]
    framed = counts.occurrences(phrases).clip(0).reshape(len(words), len(frames)).sum(axis=1)
    return framed / counts.occurrences([(word,) for word in words]).clip(1)


@functools.lru_cache(maxsize=1 << 14)
def _doubt_of_class(form: str) -> float:
    """By a Japanese word's part of speech."""
    from ngramdb.text.japanese import mecab

    parts = mecab.morphemes(form)
    if any(part.detail in ("固有名詞", "数") for part in parts):
        return TOPIC
    is_adverb = all(part.pos == "副詞" or part.detail == "副詞可能" for part in parts)
    return 0.0 if is_adverb else JAPANESE_CONTENT_DOUBT
