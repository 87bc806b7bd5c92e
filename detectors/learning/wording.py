"""Turning an edit into a finding: its span, its suggestions and its message."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from detectors.english.analysis.document import Word
from detectors.english.analysis.morphology import match_case
from detectors.english.lexicon.nouns import MASS_NOUNS
from detectors.english.report import finding, phrase_evidence
from detectors.finding import Finding
from detectors.learning.contrasts import telling_phrases
from detectors.learning.nouns import disagreeing_verb, verb_to_follow
from detectors.learning.sites import ARTICLE, NUMBER, PREPOSITION, Site
from detectors.learning.sound import article_by_sound
from detectors.learning.words import INDEFINITE
from ngramdb.counts import Counts


class _Rewrite(NamedTuple):
    first: Word
    last: Word
    text: str


def edit_finding(
    text: str, site: Site, options: Sequence[str], confidence: float, counts: Counts
) -> Finding:
    """A finding that suggests these options, best first."""
    choices = [_spelt(site, option, counts) for option in options]
    # An insertion or a deletion takes in a neighbour, which every suggestion must then repeat.
    widen = not (site.written and all(choices))
    rewrites = [_rewrite(text, site, choice, widen) for choice in choices]
    first, last, _ = rewrites[0]
    return Finding(
        start=first.start,
        end=last.end,
        text=text[first.start : last.end],
        rule=site.rule,
        message=_message(site, choices[0]),
        suggestions=tuple(rewrite.text for rewrite in rewrites),
        confidence=round(confidence, 3),
        evidence=phrase_evidence(counts, telling_phrases(site, choices[0], counts)),
        category=site.category(options[0]),
    )


def verb_findings(
    text: str, site: Site, noun: str, confidence: float, counts: Counts
) -> Iterator[Finding]:
    """The change to a verb that a change of its subject's number brings with it."""
    following = verb_to_follow(site.anchor)
    if following is None:
        return
    verb, form = following
    yield finding(
        text,
        verb,
        verb,
        rule=NUMBER,
        category="VERB:SVA",
        message=f"If “{site.anchor.text}” becomes “{noun}”, its verb becomes “{form}”.",
        suggestions=[form],
        confidence=confidence,
        evidence=phrase_evidence(counts, [(noun, verb.form), (noun, form)]),
    )


def _spelt(site: Site, option: str, counts: Counts) -> str:
    if option != "a":
        return option
    following = site.anchor.sentence.words[site.end]
    return article_by_sound(following.text, following.form, counts) or option


def _rewrite(text: str, site: Site, choice: str, widen: bool) -> _Rewrite:
    anchor, words = site.anchor, site.anchor.sentence.words
    cased = _capital_i(choice)
    if site.written and (site.written != "i" or _opens(anchor)):
        cased = match_case(cased, anchor.text)
    if site.rule == NUMBER and anchor.form_at(-1) in INDEFINITE and choice in MASS_NOUNS:
        article = words[site.start - 1]  # `a informations` must lose both marks of counting.
        return _Rewrite(article, anchor, match_case(choice, article.text))
    if site.rule == NUMBER and (verb := disagreeing_verb(anchor)):
        # Overlapping the verb lets the checker choose between this and a finding on agreement.
        first, last = sorted((anchor, verb), key=lambda word: word.index)
        mended = text[first.start : anchor.start] + cased + text[anchor.end : last.end]
        return _Rewrite(first, last, mended)
    if not widen:
        return _Rewrite(anchor, anchor, cased)
    if site.start > 0 and (site.end == len(words) or _leans_back(site)):
        before = words[site.start - 1]
        last = anchor if site.written else before
        space = text[before.end : anchor.start] if site.written else " "
        return _Rewrite(before, last, before.text + (space + cased if choice else ""))
    after = words[site.end]
    following = after.text
    if not site.written:
        if len(following) > 1 and all(word.text == word.text.upper() for word in words):
            cased = cased.upper()
        elif _opens(anchor) and following[0].isupper():
            cased = cased.capitalize()
            if following[1:].islower() and not anchor.tag.startswith("NNP"):
                following = following.lower()
    elif not choice and anchor.text[0].isupper() and following.islower():
        following = following[0].upper() + following[1:]
    space = text[anchor.end : after.start] if site.written else " "
    return _Rewrite(anchor, after, (cased + space if choice else "") + following)


def _leans_back(site: Site) -> bool:
    """A preposition is shown with the word that asks for it: `listen to`, `discuss about`."""
    return site.rule == PREPOSITION and site.anchor.form_at(-1)[-1].isalnum()


def _opens(word: Word) -> bool:
    return not any(form[0].isalnum() for form in word.sentence.forms[: word.index])


def _message(site: Site, choice: str) -> str:
    written = site.anchor.form
    if site.rule == NUMBER:
        number = "singular" if choice == site.options[0] else "plural"
        return f"The {number} “{choice}” fits better here than “{written}”."
    if site.rule == ARTICLE and site.noun:
        if not site.written:
            return f"“{site.noun.text}” probably needs the article “{choice}” here."
        if not choice:
            return f"“{site.noun.text}” probably needs no article here."
    if not site.written:
        return f"The preposition “{choice}” seems to be missing after “{site.anchor.form_at(-1)}”."
    if not choice:
        return f"The preposition “{written}” is probably not needed here."
    return f"“{_capital_i(choice)}” is more usual here than “{_capital_i(written)}”."


def _capital_i(form: str) -> str:
    return "I" if form == "i" else form
