"""The register rule, for each language and method."""

from detectors.rule import Rule, Thresholds

THRESHOLDS = Thresholds(low=0.8, default=0.5, high=0.35)

RULES: tuple[Rule, ...] = tuple(
    rule
    for language in ("en", "ja")
    for rule in (
        Rule(
            "register",
            language,
            "default",
            "An expression that belongs to the style of another domain",
            "detectors.register.default:OutOfStyle",
            THRESHOLDS,
            needs_domain=True,
            group="style",
        ),
        Rule(
            "register",
            language,
            "paper",
            "A run of function words that only another domain uses",
            "detectors.register.paper:UnseenRuns",
            needs_domain=True,
            group="style",
        ),
    )
)
