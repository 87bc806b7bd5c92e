"""The English rules. The default ones are kinds of finding of one detector."""

from detectors.rule import Rule, Thresholds

THRESHOLDS = Thresholds(low=0.7, default=0.37, high=0.2)
"""Chosen on the development sets. Confidence has one scale, so most rules share them."""
_OWN_THRESHOLDS = {
    # These errors have several sound repairs, which divide the confidence between them.
    "agreement": THRESHOLDS._replace(default=0.25, high=0.25),
    "spelling": THRESHOLDS._replace(default=0.3),
    "tense": THRESHOLDS._replace(default=0.44, high=0.15),
    "verb-choice": THRESHOLDS._replace(high=0.05),
    "punctuation": THRESHOLDS._replace(default=0.45),  # Teachers differ most over commas.
}

_DEFAULT = {
    "spelling": "A misspelt word, or words that are wrongly joined or split",
    "verb-form": "The wrong form after a modal, an auxiliary, a preposition or another verb",
    "agreement": "A verb that does not agree with its subject",
    "tense": "A tense at odds with a time expression or with the verbs around it",
    "verb-choice": "A verb that does not go with its object, or is confused with another",
    "noun-number": "A singular noun that should be plural, or a plural that should be singular",
    "article": "A missing, extra or wrong article, and a or an by sound",
    "preposition": "A missing, extra or wrong preposition",
    "word-form": "The wrong member of a word's family, or the wrong form of a comparison",
    "word-choice": "A noun, adjective, adverb or pronoun that is often confused with a better one",
    "capitals": "A missing or needless capital letter",
    "punctuation": "A missing or extra comma or apostrophe, and sentences that run together",
}
_TANIMOTO = {
    "agreement": ("agreement:Agreement", "A verb that disagrees with the noun phrase before it"),
    "tense": (
        "tense:Tense",
        "A present tense whose past has more hits with the sentence's other words",
    ),
    "verb-choice": (
        "verb_choice:VerbChoice",
        "A verb with a low MI score with its subject or object",
    ),
}
_SAIGA = {
    "noun-number": "A noun whose number the tagger marks",
    "article": "An article that the taggers mark as missing or wrong",
    "preposition": "A preposition that they mark as missing or wrong",
    "word-choice": "Another word or expression that they mark",
    "verb-form": "A verb that they mark",
}

RULES: tuple[Rule, ...] = (
    *(
        Rule(
            name,
            "en",
            "default",
            summary,
            "detectors.english.detector:English",
            _OWN_THRESHOLDS.get(name, THRESHOLDS),
            shares_detector=True,
        )
        for name, summary in _DEFAULT.items()
    ),
    *(
        Rule(name, "en", "paper", summary, f"detectors.english.paper.{detector}")
        for name, (detector, summary) in _TANIMOTO.items()
    ),
    *(
        Rule(
            name,
            "en",
            "paper",
            summary,
            "detectors.english.paper.tagged:Tagged",
            shares_detector=True,
        )
        for name, summary in _SAIGA.items()
    ),
)
