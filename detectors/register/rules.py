"""The register rule, for each language and method."""

from detectors.rule import Rule

RULES: tuple[Rule, ...] = ()
