"""Training the CRF: the likelihood of the correct paths, and the weights that make it highest."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from scipy import optimize

from detectors.japanese.corrector.crf import bounded, expect
from detectors.japanese.corrector.features import Design
from detectors.japanese.corrector.kernels import Floats

_DOUBT = 0.02
"""About the variance of an option's use once the model is trained: most choices are easy."""


class Batch(NamedTuple):
    """A lattice with its correct path, as counts of options and of links."""

    design: Design
    options: Floats
    links: Floats
    option_offsets: Floats | float = 0.0
    """The part of each score that no weight in training accounts for."""
    link_offsets: Floats | float = 0.0


def loss(batches: Sequence[Batch], weights: Floats) -> tuple[float, Floats]:
    """The negative log-likelihood of the correct paths, and its gradient."""
    total, gradient = 0.0, np.zeros(len(weights))
    for design, options, links, option_offsets, link_offsets in batches:
        option_scores = design.options @ weights + option_offsets
        link_scores = design.links @ weights + link_offsets
        log_sum, expected_options, expected_links = expect(design, option_scores, link_scores)
        total += log_sum - float(options @ bounded(option_scores) + links @ bounded(link_scores))
        gradient += (expected_options - options) @ design.options
        gradient += (expected_links - links) @ design.links
    return total, gradient


def fit(
    domains: Sequence[Sequence[Batch]],
    variance: float,
    iterations: int,
    on_iteration: Callable[[], None] = lambda: None,
    floors: Floats | None = None,
) -> Floats:
    """The weights for the last domain, by L-BFGS under a Gaussian prior.

    Several domains are joined by feature augmentation (Daumé, "Frustratingly Easy Domain
    Adaptation"): a domain's weight is the sum of a common weight and one of its own.
    No weight goes under its entry in `floors`, which is 0 or less.
    """
    usage = [_usage(batches) for batches in domains]
    columns = [np.flatnonzero(used if len(domains) > 1 else []) for used in usage]
    size = len(usage[0])
    bounds = np.cumsum([size, *map(len, columns)])
    # Features differ in frequency by a factor of a million. Searching in units of each weight's
    # likely precision reaches the same optimum in a fraction of the iterations.
    curvature = [sum(usage), *(used[own] for used, own in zip(usage, columns, strict=True))]
    units = (np.concatenate(curvature) + 1 / variance) ** -0.5

    def weights_of(domain: int, parameters: Floats) -> Floats:
        weights = parameters[:size].copy()
        weights[columns[domain]] += parameters[bounds[domain] : bounds[domain + 1]]
        return weights

    def objective(point: Floats) -> tuple[float, Floats]:
        parameters = point * units
        total, gradient = float(parameters @ parameters) / (2 * variance), parameters / variance
        for domain, batches in enumerate(domains):
            value, slope = loss(batches, weights_of(domain, parameters))
            total += value
            gradient[:size] += slope
            gradient[bounds[domain] : bounds[domain + 1]] += slope[columns[domain]]
        return total, gradient * units

    limits = None
    if floors is not None:
        own_floors = (np.where(np.isinf(floors[own]), -np.inf, 0) for own in columns)
        limits = optimize.Bounds(np.concatenate([floors, *own_floors]) / units)
    result = optimize.minimize(
        objective,
        np.zeros(bounds[-1]),
        jac=True,
        method="L-BFGS-B",
        bounds=limits,
        callback=lambda _: on_iteration(),
        options={"maxiter": iterations, "ftol": 1e-4, "maxcor": 8},
    )
    return weights_of(len(domains) - 1, result.x * units)


def _usage(batches: Sequence[Batch]) -> Floats:
    """A rough diagonal of the loss's Hessian. Zero for a feature that the batches never have."""
    usage = np.zeros(batches[0].design.options.shape[1])
    for design, options, links, *_ in batches:
        usage += (options + 0.1) @ design.options.power(2) + (links + 0.01) @ design.links.power(2)
    return usage * _DOUBT
