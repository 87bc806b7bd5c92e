"""Maximum-entropy models over named features, with a Gaussian prior, fitted by L-BFGS."""

from collections.abc import Sequence

import numpy as np
from scipy import sparse

from detectors.english.paper.taggers import Doubles, log_softmax

ITERATIONS = 150


def fit_labels(
    rows: sparse.csr_array, labels: Sequence[int], variance: float, iterations: int = ITERATIONS
) -> Doubles:
    """Weights (feature, label) of P(label | row). Label 0 is the reference, and has none."""
    from scipy.optimize import minimize

    right, width = (np.arange(len(labels)), np.asarray(labels)), max(labels)
    if not (width and rows.shape[1]):
        return np.zeros((rows.shape[1], width))
    # Features differ a millionfold in frequency. Evening out their curvature saves most steps.
    scale = (0.05 * rows.power(2).sum(axis=0) + 1 / variance)[:, None] ** -0.5

    def objective(scaled: Doubles) -> tuple[float, Doubles]:
        weights = scaled.reshape(-1, width) * scale
        scores = (rows @ weights.astype(np.float32)).astype(np.float64)
        chances = log_softmax(np.column_stack([np.zeros(len(scores)), scores]))
        slopes = np.exp(chances)
        slopes[right] -= 1
        pull = weights / variance
        slope = rows.T @ slopes[:, 1:].astype(np.float32) + pull
        return (pull * weights).sum() / 2 - chances[right].sum(), (slope * scale).ravel()

    start = np.zeros(rows.shape[1] * width)
    options = {"maxiter": iterations, "maxcor": 6, "ftol": 1e-6}
    best = minimize(objective, start, jac=True, method="L-BFGS-B", options=options)
    return best.x.reshape(-1, width) * scale
