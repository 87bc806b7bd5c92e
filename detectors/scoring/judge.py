"""The judge: boosted trees that give each edit the chance that a teacher would make it."""

import functools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import chain, repeat
from typing import Any

import numpy as np
from numpy.typing import NDArray

from detectors.scoring import kernels
from detectors.scoring.proposal import Cues

Tree = float | Sequence[Any]
"""A leaf's log-odds, or a cue's name, a bound, and the trees up to that bound and over it."""


def chance_of(log_odds: NDArray[np.float64]) -> NDArray[np.float64]:
    return 1 / (1 + np.exp(-log_odds))


@dataclass(frozen=True, eq=False)
class Judge:
    trees: Sequence[Tree] = ()

    def log_odds(self, cases: Sequence[Cues]) -> NDArray[np.float64]:
        numbers, nodes = self._compiled
        rows = np.zeros((len(cases), len(numbers) + 1), np.float32)
        owners = np.repeat(np.arange(len(cases)), [len(cues) for cues in cases])
        unused = repeat(len(numbers))
        places = np.fromiter(map(numbers.get, chain.from_iterable(cases), unused), np.int64)
        rows[owners, places] = np.fromiter(chain.from_iterable(map(dict.values, cases)), np.float64)
        return kernels.add_trees(rows, *nodes)

    def chances(self, cases: Sequence[Cues]) -> NDArray[np.float64]:
        return chance_of(self.log_odds(cases))

    def rescaled(self, slope: float, shift: float, offsets: Mapping[str, Tree]) -> "Judge":
        """The judge with its log-odds multiplied and shifted, and moved more where a flag holds."""

        def scaled(tree: Tree) -> Tree:
            if isinstance(tree, float | int):
                return round(tree * slope, 5)
            return [*tree[:2], scaled(tree[2]), scaled(tree[3])]

        moves = [[flag, 0.5, 0.0, offset] for flag, offset in offsets.items()]
        return Judge([*map(scaled, self.trees), round(shift, 5), *moves])

    @functools.cached_property
    def _compiled(self) -> tuple[dict[str, int], tuple[NDArray[Any], ...]]:
        """The column of each cue, and the nodes as `kernels.add_trees` takes them."""
        numbers: dict[str, int] = {}
        roots: list[int] = []
        nodes: list[tuple[int, float, int]] = []
        for tree in self.trees:
            roots.append(first := len(nodes))
            waiting = [tree]
            for node in waiting:
                if isinstance(node, float | int):
                    nodes.append((-1, node, 0))
                else:
                    name, bound, left, right = node
                    column = numbers.setdefault(name, len(numbers))
                    nodes.append((column, bound, first + len(waiting)))
                    waiting += [left, right]
        columns, values, lefts = np.array(nodes, np.float64).reshape(-1, 3).T
        kinds = (np.int32, np.int32, np.float32, np.int32)
        arrays = zip((roots, columns, values, lefts), kinds, strict=True)
        return numbers, tuple(np.array(array, kind) for array, kind in arrays)
