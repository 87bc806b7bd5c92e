"""How well some words fit between their neighbours, by an interpolated trigram model.

A phrase that is missing from a small corpus says little, and one that is missing from a large
corpus says much. Interpolation weighs each count against what the shorter phrase would predict.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

from ngramdb.counts import UNKNOWN, Counts
from ngramdb.text.language import SENTENCE_END, SENTENCE_START

Phrase = tuple[str, ...]

_DISCOUNT = 0.75
"""Taken from every count, as a phrase seen once or twice is mostly there by chance."""


class Window(NamedTuple):
    left: Phrase
    middle: Phrase
    right: Phrase


class Fit(NamedTuple):
    """Three parts of a window's log probability."""

    prior: float
    """Of the middle words, each on its own."""
    left: float
    """What the words on the left add to that."""
    right: float
    """Of the words on the right, given the middle."""


def window(forms: Phrase, start: int, end: int, middle: Phrase | None = None) -> Window:
    """Forms `start` to `end` of a sentence, or what replaces them, with two words a side."""
    left = forms[start - 2 : start] if start >= 2 else (SENTENCE_START, *forms[:start])
    right = (*forms[end : end + 2], SENTENCE_END)[:2]
    return Window(left, forms[start:end] if middle is None else middle, right)


def fits(counts: Counts, windows: Sequence[Window]) -> dict[Window, Fit]:
    """Score many windows with one batch of look-ups."""
    joined = {each: each.left + each.middle + each.right for each in windows}
    phrases: dict[Phrase, int] = {}
    for words in joined.values():
        for order in (1, 2, 3):
            for at in range(len(words) - order + 1):
                phrases[words[at : at + order]] = 0
    found = dict(zip(phrases, counts.occurrences(list(phrases)).tolist(), strict=True))
    model = _Model(found, counts.size.tokens, (counts.cutoff(2), counts.cutoff(3)))
    return {each: model.fit(each, words) for each, words in joined.items()}


class _Model(NamedTuple):
    found: dict[Phrase, int]
    tokens: int
    cutoffs: tuple[int, int]

    def fit(self, window: Window, words: Phrase) -> Fit:
        prior = left = right = 0.0
        end = len(window.left) + len(window.middle)
        for at in range(len(window.left), len(words)):
            alone = (max(self.found[words[at : at + 1]], 0) + 1) / (self.tokens + 1)
            chance = self._given(words[at - 1 : at + 1], alone)
            if at >= 2:
                chance = self._given(words[at - 2 : at + 1], chance)
            if at < end:
                prior += math.log(alone)
                left += math.log(chance / alone)
            else:
                right += math.log(chance)
        return Fit(prior, left, right)

    def _given(self, phrase: Phrase, shorter: float) -> float:
        """Witten-Bell, with the number of words that follow a history estimated from its count."""
        history = self.found[phrase[:-1]]
        if history <= 0:
            return shorter
        count: float = self.found[phrase]
        if count == UNKNOWN:  # Somewhere under the cutoff.
            count = min(history * shorter, self.cutoffs[len(phrase) - 2] - 1) / 2
        else:
            count = max(count - _DISCOUNT, 0)
        followers = 3 * history**0.7
        return (count + followers * shorter) / (history + followers)
