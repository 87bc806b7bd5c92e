"""From the odds of a generated error to the odds that a teacher would mark a real one.

SLOPE and EVEN_ODDS were fitted on CoNLL-2013 and JFLEG.
"""

from collections.abc import Sequence

import numpy as np

SLOPE = 0.47
EVEN_ODDS = {
    "missing the": -1.1,
    "missing a": -0.2,
    "extra the": 0.2,
    "extra a": -0.1,
    "the to a": 2.9,
    "a to the": 2.5,
    "plural": 0.0,
    "singular": 0.2,
    "missing preposition": 1.6,
    "extra preposition": 1.8,
    "wrong preposition": 2.2,
    "wrong word": 1.4,
}
"""The judge's score at which an edit of each kind is right half of the time."""

# Chosen on CoNLL-2013, JFLEG, CWEB and edited text. A density is likely errors per token.
NEARBY_SENTENCES = 20
LEARNERS_DENSITY = 0.016
USUAL_DENSITY = 0.015
USUAL_TOKENS = 100
"""A text starts as if it had this many tokens at the usual density."""
TRUST = 2.0


def benefit_of_the_doubt(
    lengths: Sequence[int], sentences: Sequence[int], scores: Sequence[float]
) -> list[float]:
    """What to take off the log-odds of each suspected error, where the text around it is sound.

    An odd article is likely a slip amid other slips, and likely meant in an edited page.
    `lengths` are those of the sentences, and `sentences` says which one each score lies in.
    """
    if not scores:
        return []
    places = np.asarray(sentences)
    # Squaring leaves out the faint suspicions that all text raises.
    suspicions = ((1 + np.tanh(np.asarray(scores) / 2)) / 2) ** 2 * 2
    errors = _nearby(np.bincount(places, suspicions, len(lengths)))[places] - suspicions
    tokens = _nearby(np.asarray(lengths))[places]
    density = (errors + USUAL_TOKENS * USUAL_DENSITY) / (tokens + USUAL_TOKENS)
    return (TRUST * np.maximum(np.log(LEARNERS_DENSITY / density), 0)).tolist()


def _nearby(values: np.ndarray) -> np.ndarray:
    return np.convolve(values, np.ones(2 * NEARBY_SENTENCES + 1))[NEARBY_SENTENCES:]
