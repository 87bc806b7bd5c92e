"""Scores of error detection and correction against annotated text."""

from detectors.evaluation.scores import Comparison, Score
from detectors.evaluation.system import System, source_text

__all__ = ["Comparison", "Score", "System", "source_text"]
