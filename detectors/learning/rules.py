"""The English rules that are learned."""

from detectors.rule import Rule

RULES: tuple[Rule, ...] = ()
