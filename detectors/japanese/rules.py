"""The rules for Japanese alone."""

from detectors.rule import Rule, Thresholds

THRESHOLDS = Thresholds(low=0.8, default=0.45, high=0.25)
"""Fitted on learners' sentences: `python -m benchmarks.particles shipped --db DIR`."""
_SUMMARY = "A particle that is wrong, missing or not needed"

RULES: tuple[Rule, ...] = (
    Rule(
        "particle",
        "ja",
        "default",
        _SUMMARY,
        "detectors.japanese.particles:Particles",
        THRESHOLDS,
    ),
    Rule("particle", "ja", "paper", _SUMMARY, "detectors.japanese.particles:paper"),
)
