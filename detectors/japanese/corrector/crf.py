"""A conditional random field over phrase lattices: the chance of each option, and the best path."""

import numpy as np

from detectors.japanese.corrector import kernels
from detectors.japanese.corrector.features import Design
from detectors.japanese.corrector.kernels import OPTION, Floats, Integers

_LARGEST_SCORE = 100.0
"""Only a wild step of the line search comes near it. Beyond it, odds could overflow."""


def probabilities(design: Design, weights: Floats) -> Floats:
    """The marginal probability of each option."""
    return expect(design, design.options @ weights, design.links @ weights)[1]


def best_options(design: Design, weights: Floats) -> Integers:
    """The options on the most probable path."""
    path = kernels.viterbi(design.edges, design.options @ weights, design.links @ weights)
    return design.edges[path, OPTION].astype(np.int64)


def expect(design: Design, options: Floats, links: Floats) -> tuple[float, Floats, Floats]:
    option_odds, link_odds = np.exp(bounded(options)), np.exp(bounded(links))
    return kernels.expect(design.edges, design.layer_bounds, option_odds, link_odds)


def bounded(scores: Floats) -> Floats:
    return np.clip(scores, -_LARGEST_SCORE, _LARGEST_SCORE)
