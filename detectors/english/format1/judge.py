"""Weighs the features of proposed edits."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from detectors.english.format1.calibration import EVEN_ODDS, SLOPE
from detectors.english.format1.contrasts import LONGEST_WINDOW, SHORT_WINDOW
from detectors.english.format1.features import Described

_WINDOWS = (LONGEST_WINDOW, SHORT_WINDOW)
_MEASURES = tuple(f"{window}: " for window in _WINDOWS)


@dataclass(frozen=True)
class Judge:
    weights: Mapping[str, Mapping[str, float]]
    """By operation, then by feature."""

    @cached_property
    def _measure_weights(self) -> dict[tuple[str, int], dict[str, float]]:
        return {
            (operation, window): {
                name.removeprefix(prefix): weight
                for name, weight in self.weights.get(operation, {}).items()
                if name.startswith(prefix)
            }
            for operation in EVEN_ODDS
            for window, prefix in zip(_WINDOWS, _MEASURES, strict=True)
        }

    def score(self, described: Described, window: int) -> float:
        """The log-odds that a teacher would make the edit, against leaving the text alone."""
        operation = described.proposal.operation
        fact = self.weights.get(operation, {}).get
        measure = self._measure_weights[operation, window].get
        total = sum([fact(name, 0) for name in described.facts])
        total += sum([measure(name, 0) * x for name, x in described.measures[window].items()])
        return SLOPE * (total - EVEN_ODDS[operation])
