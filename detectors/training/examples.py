"""Rows of named features, gathered into a sparse matrix."""

from array import array
from collections.abc import Mapping

import numpy as np
from scipy import sparse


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
