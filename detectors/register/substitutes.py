"""The word that the own domain puts in the frames of an expression: "children" for "kids".

Words that share their neighbours tend to share their meaning. But so do all the members of a class,
such as the colours, so a word is offered only where it stands out from the rest.
"""

import functools
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from detectors.register.ratios import Phrase
from detectors.register.rewording import LEAST_SUPPORT
from ngramdb.counts import Counts
from ngramdb.query import quote
from ngramdb.text.english import FUNCTION_WORDS

# Chosen by reading the suggestions for held-out sentences.
LEAST_LIKENESS = 0.31
LEAST_LEAD = 1.12
"""The best word must do this many times better than the next."""
FRAME_WEIGHT = 0.25
"""The power to which a word's fit in the writer's own frame is raised."""
OWN_STYLE_WEIGHT, LARGEST_OWN_STYLE = 0.15, 3.0
"""The same for how many times more the own domain uses the word than the other."""

_AT_HOME, _FOREIGN = 0.7, 2.0
"""The least ratios of rates for a word of the own domain, and for one of the other."""
_NEIGHBOURS, _COLLOCATES, _CANDIDATES = 100, 15, 120
_COMMONEST = 60_000
"""A commoner word stands beside anything, and is slow to search."""

Floats = NDArray[np.float64]


class Substitute(NamedTuple):
    word: str
    phrase: Phrase
    """The word with a neighbour from the writer's sentence, as the own domain has it."""


class _Side(NamedTuple):
    """The commonest neighbours on one side of a phrase."""

    is_left: bool
    words: list[str]
    shares: Floats
    """Of the phrase's occurrences."""
    chances: Floats
    """Of the corpus's tokens."""

    def attraction(self, shares: Floats) -> Floats:
        return np.log(np.maximum(shares / self.chances, 1))


class Substitutes:
    def __init__(self, counts: Counts, own: str) -> None:
        self._counts, self._own = counts, own
        self._alike = functools.lru_cache(maxsize=1 << 12)(self._find_alike)

    def find(self, before: str, phrase: Phrase, after: str, other: str) -> Substitute | None:
        """What to say for a phrase of the `other` domain that stands between two tokens."""
        words, likeness = self._alike(phrase, self._own, other, _AT_HOME)
        if not words:
            return None
        scores = likeness * self._fit(before, phrase, after, words) ** FRAME_WEIGHT
        best = int(scores.argmax())
        runner_up = np.delete(scores, best).max(initial=0)
        if likeness[best] < LEAST_LIKENESS or scores[best] < LEAST_LEAD * runner_up:
            return None
        word = words[best]
        frames = [(before, word, after), (word, after), (before, word)]
        supported = np.flatnonzero(self._counts.occurrences(frames, self._own) >= LEAST_SUPPORT)
        if len(supported) and self._is_mutual(word, phrase, likeness[best], other):
            return Substitute(word, frames[supported[0]])
        return None

    def _is_mutual(self, word: str, phrase: Phrase, likeness: float, other: str) -> bool:
        """Whether the phrase is in turn what the other domain says for the word."""
        rivals, theirs = self._alike((word,), other, self._own, _FOREIGN)
        if len(phrase) == 1 and phrase[0] in rivals:
            likeness = theirs[rivals.index(phrase[0])]
        return bool(likeness * LEAST_LEAD >= theirs.max(initial=0))

    def _fit(self, before: str, phrase: Phrase, after: str, words: list[str]) -> Floats:
        """From 0 to 1: whether each word takes these two neighbours as readily as the phrase."""
        counts = self._counts
        head, tail = self._ends(phrase)
        totals = self._occurrences(words)
        fit = np.ones(len(words))
        for neighbour, alone, beside, pairs in (
            (before, head, (before, *head), [(before, word) for word in words]),
            (after, tail, (*tail, after), [(word, after) for word in words]),
        ):
            neighbours, alones, besides = counts.occurrences([(neighbour,), alone, beside]).clip(0)
            chance = (neighbours + 1) / counts.size.tokens
            usual = max(besides / max(alones, 1), chance)
            found = (counts.occurrences(pairs).clip(0) + 1) / (totals + 1 / chance)
            fit *= np.minimum(found / usual, 1)
        return fit

    def _find_alike(
        self, phrase: Phrase, home: str, away: str, least_ratio: float
    ) -> tuple[list[str], Floats]:
        """Words that lean this far from `away` to `home`, and the likeness of each to a phrase."""
        head, tail = self._ends(phrase)
        sides = self._side(head, is_left=True), self._side(tail, is_left=False)
        met = Counter(
            word
            for side in sides
            for word in self._beside_collocates(side)
            if word.isalpha() and word not in phrase and word not in FUNCTION_WORDS
        )
        candidates = [word for word, _ in met.most_common(_CANDIDATES)]
        here, there = (
            self._occurrences(candidates, name) / max(self._counts.domains[name].tokens, 1)
            for name in (home, away)
        )
        at_home = np.flatnonzero(here >= there * least_ratio)
        words = [candidates[at] for at in at_home]
        likeness = np.sqrt(self._likeness(sides[0], words) * self._likeness(sides[1], words))
        own_style = np.minimum((here / there)[at_home] / LARGEST_OWN_STYLE, 1)
        return words, likeness * own_style**OWN_STYLE_WEIGHT

    def _side(self, phrase: Phrase, is_left: bool) -> _Side:
        neighbours = self._neighbours(phrase, is_left)
        words = list(neighbours)
        total = max(self._counts.occurrences([phrase])[0], 1)
        chances = self._occurrences(words) / self._counts.size.tokens
        return _Side(is_left, words, np.array(list(neighbours.values())) / total, chances)

    def _beside_collocates(self, side: _Side) -> Iterator[str]:
        """The words that stand in the phrase's place beside its most typical neighbours."""
        is_telling = side.chances * self._counts.size.tokens <= _COMMONEST
        typical = np.argsort(-side.shares * side.attraction(side.shares), kind="stable")
        for at in typical[is_telling[typical]][:_COLLOCATES]:
            yield from self._neighbours((side.words[at],), not side.is_left)

    def _likeness(self, side: _Side, words: list[str]) -> Floats:
        """From 0 to 1: the geometric mean of two measures that err differently.

        The overlap of the two distributions is swayed by function words. The share of the phrase's
        collocates that a word also attracts is swayed by rare ones.
        """
        pairs = [(n, word) if side.is_left else (word, n) for word in words for n in side.words]
        together = self._counts.occurrences(pairs).clip(0).reshape(len(words), len(side.words))
        shares = together / self._occurrences(words)[:, None]
        overlap = np.sqrt(side.shares * shares).sum(axis=1)
        wanted, weights = side.attraction(side.shares), np.sqrt(side.shares)
        collocates = np.minimum(side.attraction(shares), wanted) @ weights
        return np.sqrt(overlap * collocates / max(wanted @ weights, 1e-9))

    def _ends(self, phrase: Phrase) -> tuple[Phrase, Phrase]:
        """As much of a phrase's start, and of its end, as can be counted with a neighbour."""
        room = max((self._counts.longest_phrase or len(phrase) + 1) - 1, 1)
        return phrase[:room], phrase[-room:]

    def _neighbours(self, phrase: Phrase, is_left: bool) -> dict[str, int]:
        query = quote(phrase, self._counts.language)
        matches = self._counts.search(f"* {query}" if is_left else f"{query} *", _NEIGHBOURS)
        return {match.tokens[0 if is_left else -1]: match.occurrences for match in matches}

    def _occurrences(self, words: list[str], domain: str | None = None) -> NDArray[np.int64]:
        """At least 1, so that it can be divided by."""
        return self._counts.occurrences([(word,) for word in words], domain).clip(1)
