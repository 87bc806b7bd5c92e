"""The English rules that are learned, in order of priority."""

from detectors.rule import Rule, Thresholds

# Chosen on CoNLL-2013, JFLEG and edited text.
RULES: tuple[Rule, ...] = (
    Rule(
        "noun-number",
        "en",
        "default",
        "A singular noun that should be plural, or a plural that should be singular",
        "detectors.learning.detector:NounNumber",
        Thresholds(low=0.6, default=0.44, high=0.3),
    ),
    Rule(
        "article",
        "en",
        "default",
        "A missing, extra or wrong article, and a or an by sound",
        "detectors.learning.detector:Article",
        Thresholds(low=0.6, default=0.42, high=0.3),
    ),
    Rule(
        "preposition",
        "en",
        "default",
        "A missing, extra or wrong preposition",
        "detectors.learning.detector:Preposition",
        Thresholds(low=0.5, default=0.27, high=0.2),
    ),
    Rule(
        "word-choice",
        "en",
        "default",
        "A noun, adjective, adverb or pronoun that is often confused with a better one",
        "detectors.learning.detector:WordChoice",
        Thresholds(low=0.6, default=0.42, high=0.3),
    ),
    *(
        Rule(name, "en", "paper", summary, f"detectors.learning.paper:{detector}")
        for name, detector, summary in (
            ("noun-number", "NounNumber", "A noun whose number the tagger marks"),
            ("article", "Article", "An article that the taggers mark as missing or wrong"),
            ("preposition", "Preposition", "A preposition that they mark as missing or wrong"),
            ("word-choice", "WordChoice", "Another word or expression that they mark"),
            ("verb-form", "VerbForm", "A verb that they mark"),
        )
    ),
)
