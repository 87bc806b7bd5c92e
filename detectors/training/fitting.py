"""Fitting the judge's trees, with LightGBM, to edits whose truth is known."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from scipy import sparse

from detectors.scoring.counting import AGAINST, FOR
from detectors.scoring.judge import Judge, Tree
from detectors.scoring.proposal import Cues
from detectors.training.examples import Examples
from ngramdb.errors import InputError

AFRESH = {"num_iterations": 700, "learning_rate": 0.04, "num_leaves": 40, "min_data_in_leaf": 40}
ADAPTING = {"num_iterations": 60, "learning_rate": 0.04, "num_leaves": 8, "min_data_in_leaf": 20}
"""A judge that is adapted gains a few small trees, so it moves only as far as the cases warrant."""
LEAST_USES = 20
"""A cue that fewer cases have is left out."""


@dataclass
class Cases:
    """Proposals' cues, and whether a teacher made each edit."""

    base: Judge = field(default_factory=Judge)
    """The judge to go on from. One with no trees starts afresh."""
    examples: Examples = field(default_factory=Examples)
    right: list[bool] = field(default_factory=list)
    weights: list[float] = field(default_factory=list)
    log_odds: list[float] = field(default_factory=list)

    def add(self, cues: Sequence[Cues], right: Sequence[bool], weight: float = 1.0) -> None:
        for each in cues:
            self.examples.add(each)
        self.right += right
        self.weights += [weight] * len(cues)
        self.log_odds += self.base.log_odds(cues).tolist()

    def fit(self, seed: int = 0, without: tuple[str, ...] = (), **options: Any) -> Judge:
        """`without` names cues, by their beginnings, that the judge may not use."""
        try:
            import lightgbm
        except OSError as error:
            raise InputError(
                f"LightGBM cannot load: {error}. Install OpenMP: `apt install libgomp1` on Linux, "
                "or `brew install libomp` on macOS."
            ) from error
        rows, names = self.examples.matrix(LEAST_USES)
        kept = [at for at, name in enumerate(names) if not name.startswith(without)]
        names = [names[at] for at in kept]
        if not names:
            return self.base
        settings = {
            "objective": "binary",
            "monotone_constraints": [
                name.startswith(FOR) - name.startswith(AGAINST) for name in names
            ],
            "feature_fraction": 0.4,
            "lambda_l2": 10,
            "max_bin": 63,
            "use_missing": False,
            "boost_from_average": False,
            "deterministic": True,
            "force_row_wise": True,
            "num_threads": 1,
            "seed": seed,
            "verbosity": -1,
            **(ADAPTING if self.base.trees else AFRESH),
            **options,
        }
        data = lightgbm.Dataset(
            sparse.csr_matrix(rows[:, kept]),
            np.array(self.right, float),
            weight=self.weights,
            init_score=self.log_odds,
        )
        rounds = settings.pop("num_iterations")
        trees = lightgbm.train(settings, data, rounds).dump_model()["tree_info"]
        return Judge([*self.base.trees, *(_tree(each["tree_structure"], names) for each in trees)])


def _tree(node: Mapping[str, Any], names: Sequence[str]) -> Tree:
    if "split_feature" not in node:
        return round(float(node["leaf_value"]), 4)
    children = (_tree(node[side], names) for side in ("left_child", "right_child"))
    # LightGBM sets zero apart with bounds of ±1e-35, which 32 bits keep.
    return [names[node["split_feature"]], float(f"{node['threshold']:.5g}"), *children]
