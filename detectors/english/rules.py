"""The English verb rules, in order of priority.

The thresholds were chosen on CoNLL-2013, JFLEG, BLiMP and the clean text.
"""

from detectors.rule import Rule, Thresholds

RULES: tuple[Rule, ...] = (
    Rule(
        "verb-form",
        "en",
        "default",
        "The wrong form after a modal, an auxiliary, a preposition or another verb",
        "detectors.english.verb_form:VerbForm",
        Thresholds(low=0.75, default=0.45, high=0.2),
    ),
    Rule(
        "agreement",
        "en",
        "default",
        "A verb that does not agree with its subject",
        "detectors.english.agreement:Agreement",
        Thresholds(low=0.7, default=0.3, high=0.15),
    ),
    Rule(
        "tense",
        "en",
        "default",
        "A tense at odds with a time expression or with the verbs around it",
        "detectors.english.tense:Tense",
        Thresholds(low=0.6, default=0.3, high=0.15),
    ),
    Rule(
        "verb-choice",
        "en",
        "default",
        "A verb that does not go with its object, or is confused with another",
        "detectors.english.verb_choice:VerbChoice",
        Thresholds(low=0.6, default=0.35, high=0.15),
    ),
    Rule(
        "agreement",
        "en",
        "paper",
        "A verb that disagrees with the noun phrase before it",
        "detectors.english.paper.agreement:Agreement",
    ),
    Rule(
        "tense",
        "en",
        "paper",
        "A present tense whose past has more hits with the sentence's other words",
        "detectors.english.paper.tense:Tense",
    ),
    Rule(
        "verb-choice",
        "en",
        "paper",
        "A verb with a low MI score with its subject or object",
        "detectors.english.paper.verb_choice:VerbChoice",
    ),
)
