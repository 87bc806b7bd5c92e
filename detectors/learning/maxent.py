"""Maximum-entropy models over named features, with a Gaussian prior, fitted by L-BFGS."""

from array import array
from collections.abc import Callable, Mapping, Sequence

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

Doubles = NDArray[np.float64]
ITERATIONS = 150


class Examples:
    """A sparse matrix that grows a row at a time, with a name for each column."""

    def __init__(self) -> None:
        self._numbers: dict[str, int] = {}
        self._columns, self._values, self._ends = array("i"), array("f"), array("q", [0])

    def __len__(self) -> int:
        return len(self._ends) - 1

    def add(self, features: Mapping[str, float]) -> None:
        numbers = self._numbers
        self._columns.extend([numbers.setdefault(name, len(numbers)) for name in features])
        self._values.extend(features.values())
        self._ends.append(len(self._columns))

    def matrix(self, least_count: int = 1) -> tuple[sparse.csr_array, list[str]]:
        """The rows, and the names of the columns that enough of them use."""
        columns = np.asarray(self._columns)
        kept = np.flatnonzero(np.bincount(columns, minlength=len(self._numbers)) >= least_count)
        rows = sparse.csr_array(
            (np.asarray(self._values), columns, np.asarray(self._ends)),
            shape=(len(self), len(self._numbers)),
        )
        names = list(self._numbers)
        return rows[:, kept], [names[column] for column in kept]


def log_softmax(scores: Doubles) -> Doubles:
    shifted = scores - scores.max(axis=-1, keepdims=True)
    return shifted - np.log(np.exp(shifted).sum(axis=-1, keepdims=True))


def fit_labels(
    rows: sparse.csr_array, labels: Sequence[int], variance: float, iterations: int = ITERATIONS
) -> Doubles:
    """Weights (feature, label) of P(label | row). Label 0 is the reference, and has none."""
    right = np.arange(len(labels)), np.asarray(labels)

    def loss(scores: Doubles) -> tuple[float, Doubles]:
        chances = log_softmax(np.column_stack([np.zeros(len(scores)), scores]))
        slopes = np.exp(chances)
        slopes[right] -= 1
        return -chances[right].sum(), slopes[:, 1:]

    return _minimise(rows, loss, max(labels), np.full(rows.shape[1], variance), iterations)


def fit_choices(
    rows: sparse.csr_array,
    groups: Sequence[int],
    chosen: Sequence[bool],
    variances: Doubles,
    offsets: Sequence[float] | None = None,
) -> Doubles:
    """Weights of a choice among the rows of each group, or of none, which scores 0.

    Groups are numbered from 0. `offsets` are scores that the rows have already.
    """
    group, right = np.asarray(groups), np.asarray(chosen)
    given = np.zeros(len(group)) if offsets is None else np.asarray(offsets)

    def loss(column: Doubles) -> tuple[float, Doubles]:
        scores = column[:, 0] + given
        highest = np.zeros(group[-1] + 1)
        np.maximum.at(highest, group, scores)
        odds = np.exp(scores - highest[group])
        totals = np.exp(-highest) + np.bincount(group, odds)
        value = (highest + np.log(totals)).sum() - scores[right].sum()
        return value, (odds / totals[group] - right)[:, None]

    return _minimise(rows, loss, 1, variances, ITERATIONS)[:, 0]


def _minimise(
    rows: sparse.csr_array,
    loss: Callable[[Doubles], tuple[float, Doubles]],
    width: int,
    variances: Doubles,
    iterations: int,
) -> Doubles:
    from scipy.optimize import minimize

    if not (width and rows.shape[1]):
        return np.zeros((rows.shape[1], width))
    # Features differ a millionfold in frequency. Evening out their curvature saves most steps.
    scale = (0.05 * rows.power(2).sum(axis=0) + 1 / variances)[:, None] ** -0.5

    def objective(scaled: Doubles) -> tuple[float, Doubles]:
        weights = scaled.reshape(-1, width) * scale
        value, slopes = loss((rows @ weights.astype(np.float32)).astype(np.float64))
        pull = weights / variances[:, None]
        slope = rows.T @ slopes.astype(np.float32) + pull
        return value + (pull * weights).sum() / 2, (slope * scale).ravel()

    start = np.zeros(rows.shape[1] * width)
    options = {"maxiter": iterations, "maxcor": 6, "ftol": 1e-6}
    best = minimize(objective, start, jac=True, method="L-BFGS-B", options=options)
    return best.x.reshape(-1, width) * scale
