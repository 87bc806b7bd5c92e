"""The English verb rules, in order of priority."""

from detectors.rule import Rule

RULES: tuple[Rule, ...] = ()
