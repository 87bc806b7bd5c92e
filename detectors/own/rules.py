"""The one rule under which all of a user's own rules report."""

from detectors.rule import Rule

NAME = "own"

RULES: tuple[Rule, ...] = tuple(
    Rule(
        NAME,
        language,
        "default",
        "A rule from your own settings",
        "detectors.own.detector:OwnRules",
        group="style",
    )
    for language in ("en", "ja")
)
