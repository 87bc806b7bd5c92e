"""The rules for Japanese alone."""

from detectors.rule import Rule

RULES: tuple[Rule, ...] = ()
