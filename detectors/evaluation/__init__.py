"""Scores of error detection and correction against annotated text. `__all__` is public."""

from detectors.evaluation.difficulty import Difficulty
from detectors.evaluation.inputs.reading import read_reference, read_systems
from detectors.evaluation.resampling import intervals, paired_test
from detectors.evaluation.scores import Score
from detectors.evaluation.system import System, source_text

__all__ = [
    "Difficulty",
    "Score",
    "System",
    "intervals",
    "paired_test",
    "read_reference",
    "read_systems",
    "source_text",
]
