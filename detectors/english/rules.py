"""The English rules, and all that differs between them. The default ones share one detector."""

import functools
import pkgutil
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from detectors.rule import Rule, Thresholds

THRESHOLDS = Thresholds(low=0.7, default=0.37, high=0.2)
"""Chosen on the development sets. Confidence has one scale, so most rules share them."""


@dataclass(frozen=True)
class EnglishRule(Rule):
    always_mended: bool = False
    """Whether its edits are made even when it is off, so that they do not hide errors nearby."""
    follows_the_parse: bool = True
    """Whether an edit depends on the words that the parse ties it to, besides its neighbours."""
    changes_case: bool = False
    """Whether its edits change only capitals, which a word's folded form does not show."""
    needs_next_word: bool = False
    """Whether an edit depends on the next word, and so cannot be judged before code."""
    varies_in_britain: bool = False
    """Whether British set phrases choose otherwise."""
    matches_subject_and_verb: bool = False
    """Whether it concerns both, so that changing either may mend the error."""
    frames: str | None = None
    """`module:name` of what gives the phrases that tie an edit to its head words."""
    options: str | None = None
    """`module:name` of what lists the few words that could stand in a place, for the paper."""


@functools.cache
def function(name: str) -> Callable[..., Any]:
    """One that a rule names. It is loaded only when it is needed."""
    return pkgutil.resolve_name(name)


def _rule(name: str, summary: str, thresholds: Thresholds = THRESHOLDS, **own: Any) -> EnglishRule:
    detector = "detectors.english.detector:English"
    return EnglishRule(
        name, "en", "default", summary, detector, thresholds, shares_detector=True, **own
    )


_DEFAULT = (
    _rule(
        "spelling",
        "A misspelt word, or words that are wrongly joined or split",
        THRESHOLDS._replace(default=0.3),
        group="typos",
        judges_single_words=True,
        always_mended=True,
        follows_the_parse=False,
    ),
    _rule("verb-form", "The wrong form after a modal, an auxiliary, a preposition or another verb"),
    _rule(
        "agreement",
        "A verb that does not agree with its subject",
        # These errors have several sound repairs, which divide the confidence between them.
        THRESHOLDS._replace(default=0.25, high=0.25),
        matches_subject_and_verb=True,
    ),
    _rule(
        "tense",
        "A tense at odds with a time expression or with the verbs around it",
        THRESHOLDS._replace(default=0.44, high=0.15),
    ),
    _rule(
        "verb-choice",
        "A verb that does not go with its object, or is confused with another",
        THRESHOLDS._replace(high=0.05),
        group="collocations",
    ),
    _rule(
        "noun-number",
        "A singular noun that should be plural, or a plural that should be singular",
        frames="detectors.english.measuring:number_frames",
        options="detectors.english.paper.tagged:numbers",
    ),
    _rule(
        "article",
        "A missing, extra or wrong article, and a or an by sound",
        needs_next_word=True,
        varies_in_britain=True,
        frames="detectors.english.measuring:article_frames",
        options="detectors.english.paper.tagged:articles",
    ),
    _rule(
        "preposition",
        "A missing, extra or wrong preposition",
        varies_in_britain=True,
        frames="detectors.english.measuring:preposition_frames",
        options="detectors.english.paper.tagged:prepositions",
    ),
    _rule("word-form", "The wrong member of a word's family, or the wrong form of a comparison"),
    _rule(
        "word-choice",
        "A noun, adjective, adverb or pronoun that is often confused with a better one",
        group="collocations",
    ),
    _rule(
        "capitals",
        "A missing or needless capital letter",
        group="casing",
        judges_single_words=True,
        follows_the_parse=False,
        changes_case=True,
    ),
    _rule(
        "punctuation",
        "A missing or extra comma or apostrophe, and sentences that run together",
        THRESHOLDS._replace(default=0.45),  # Teachers differ most over commas.
        group="punctuation",
        follows_the_parse=False,
    ),
)
DEFAULT_RULES = {rule.name: rule for rule in _DEFAULT}


def _paper(name: str, detector: str, summary: str, *, shared: bool = False) -> EnglishRule:
    return replace(
        DEFAULT_RULES[name],
        method="paper",
        summary=summary,
        detector=f"detectors.english.paper.{detector}",
        thresholds=Thresholds(),
        shares_detector=shared,
    )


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
    *_DEFAULT,
    *(_paper(name, detector, summary) for name, (detector, summary) in _TANIMOTO.items()),
    *(_paper(name, "tagged:Tagged", summary, shared=True) for name, summary in _SAIGA.items()),
)
