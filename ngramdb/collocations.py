"""Association measures, after Evert, "Corpora and collocations", for surface co-occurrence."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import NDArray

Measure = Literal["mi", "t-score", "log-likelihood", "logdice"]
Side = Literal["left", "right", "both"]
Floats = NDArray[np.float64]

WIDEST_WINDOW = 50


@dataclass(frozen=True, slots=True)
class Collocate:
    word: str
    cooccurrences: int
    """Its tokens that lie within the window of any occurrence of the node."""
    occurrences: int
    """Its tokens anywhere."""
    score: float


def association(
    measure: Measure, together: Floats, apart: Floats, node: int, window: int, total: int
) -> Floats:
    """Score words that occur `apart` times among `total` tokens, and `together` times among the
    `window` tokens around the `node` occurrences."""
    expected = window * apart / total
    if measure == "mi":
        return np.log2(together / expected)
    if measure == "t-score":
        return (together - expected) / np.sqrt(together)
    if measure == "logdice":
        return 14 + np.log2(2 * together / (node + apart))
    observed = np.array(
        [together, window - together, apart - together, total - window - apart + together]
    )
    chance = np.array(
        [expected, window - expected, apart - expected, total - window - apart + expected]
    )
    ratios = np.divide(observed, chance, out=np.ones_like(observed), where=observed > 0)
    # Signed, so that words which shun the node come last.
    return np.sign(together - expected) * 2 * (observed * np.log(ratios)).sum(axis=0)
