"""The default rules for articles, prepositions, noun number and word choice."""

import math
import threading
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple
from weakref import WeakKeyDictionary

from detectors.english.analysis.document import Document, Word
from detectors.english.report import finding, phrase_evidence
from detectors.finding import Finding
from detectors.learning import model, words
from detectors.learning.calibration import benefit_of_the_doubt
from detectors.learning.contrasts import longest_window
from detectors.learning.features import describe
from detectors.learning.nouns import disagreeing_verb
from detectors.learning.proposals import Proposal, propose
from detectors.learning.sites import ARTICLE, NUMBER, PREPOSITION, WORD, is_name
from detectors.learning.sound import article_by_sound, realise
from detectors.learning.wording import edit_finding, verb_findings
from detectors.rule import Context
from ngramdb import lm

LEAST_CONFIDENCE = 0.2
RUNNER_UP_SHARE = 0.25
"""Another option is suggested too if it is at least this likely beside the best."""
LANGUAGE_MODEL_SHARE = 0.25
"""How much of the network's say a KenLM model takes over. It is a round figure, since a model
of the corpus has seen the training text, and so its weight cannot be fitted there."""
WRONG_SOUND_CONFIDENCE = 0.95
SURE_CONFIDENCE = 0.65
"""From here on, an edit is likely enough for others to be built on it."""
VERB_REACH = 4

# Edits to one noun phrase that can both be right. Of any other two, the likelier is kept.
_INDEPENDENT = ({"extra the", "plural"}, {"extra the", "singular"}, {"missing a", "singular"})

_FOUND: WeakKeyDictionary[Document, list[Finding]] = WeakKeyDictionary()
_FOUND_LOCK = threading.Lock()


class Verdict(NamedTuple):
    confidence: float
    proposals: list[Proposal]
    """Best first."""


class _Examiner:
    """Judges a document once for all four rules, since they share the network and the look-up."""

    rule: str

    def __init__(self, context: Context) -> None:
        self._counts = context.counts
        _, self._network, self._judge = model.load(context.model)
        self._window = longest_window(context.counts)
        self._lm = lm.load(context.lm) if context.lm else None

    def __call__(self, document: Document) -> Iterator[Finding]:
        return (each for each in self._examine(document) if each.rule == self.rule)

    def _examine(self, document: Document) -> list[Finding]:
        with _FOUND_LOCK:
            found = _FOUND.get(document)
        if found is None:
            found = list(self._findings(document))
            with _FOUND_LOCK:
                _FOUND[document] = found
        return found

    def _findings(self, document: Document) -> Iterator[Finding]:
        text = document.passage.text
        for confidence, proposals in _without_rivals(list(self._weigh(document))):
            site, options = proposals[0].site, [proposal.option for proposal in proposals]
            if _is_left_to_agreement(proposals[0]) or _spoils_a_generalisation(proposals[0]):
                continue
            yield edit_finding(text, site, options, confidence, self._counts)
            if site.rule == NUMBER and confidence >= SURE_CONFIDENCE:
                yield from verb_findings(text, site, options[0], confidence, self._counts)

    def _weigh(self, document: Document) -> Iterator[Verdict]:
        groups = propose(document, self._network)
        if self._lm:
            groups = [[_with_language_model(p, self._lm) for p in group] for group in groups]
        scores = [
            [self._judge.score(each, self._window) for each in group]
            for group in describe(document, groups, self._counts, [self._window])
        ]
        doubts = benefit_of_the_doubt(
            [len(sentence.words) for sentence in document.sentences],
            [group[0].site.anchor.sentence.index for group in groups],
            [max(each) for each in scores],
        )
        for group, own, doubt in zip(groups, scores, doubts, strict=True):
            odds = [math.exp(min(score - doubt, 30)) for score in own]
            best = max(odds)
            confidence = best / (1 + sum(odds))
            if confidence >= LEAST_CONFIDENCE:
                ranked = sorted(zip(odds, group, strict=True), key=lambda pair: -pair[0])
                yield Verdict(confidence, [p for x, p in ranked if x >= RUNNER_UP_SHARE * best])


class Article(_Examiner):
    rule = ARTICLE

    def __call__(self, document: Document) -> Iterator[Finding]:
        yield from super().__call__(document)
        # `a advice` is better without its article than with `an`.
        mended = {
            each.start for each in self._examine(document) if each.confidence >= SURE_CONFIDENCE
        }
        for word in document.words():
            if word.form in words.INDEFINITE and word.start not in mended and _is_article(word):
                yield from self._wrong_sound(document.passage.text, word)

    def _wrong_sound(self, text: str, article: Word) -> Iterator[Finding]:
        following = article.sentence.words[article.index + 1]
        right = article_by_sound(following.text, following.form, self._counts)
        if right and right != article.form:
            sound = "vowel" if right == "an" else "consonant"
            phrases = [(article.form, following.form), (right, following.form)]
            yield finding(
                text,
                article,
                article,
                rule=ARTICLE,
                category="DET",
                message=f"“{following.text}” begins with a {sound} sound, so it takes “{right}”.",
                suggestions=[right],
                confidence=WRONG_SOUND_CONFIDENCE,
                evidence=phrase_evidence(self._counts, phrases),
            )


class Preposition(_Examiner):
    rule = PREPOSITION


class NounNumber(_Examiner):
    rule = NUMBER


class WordChoice(_Examiner):
    rule = WORD


def _is_left_to_agreement(proposal: Proposal) -> bool:
    """Whether a subject disagrees with its verb, and that must be settled first.

    A finding on number has to cover such a verb, or both words would be changed. And whether an
    article is missing depends on the number.
    """
    site = proposal.site
    if {site.written, proposal.option} == {"it", "they"}:
        return True
    if site.noun is None or (verb := disagreeing_verb(site.noun)) is None:
        return False
    if site.rule == NUMBER:
        # A noun in between has more likely misled the writer: `the price of the rooms were`.
        between = verb.sentence.words[site.end : verb.index]
        return abs(verb.index - site.start) > VERB_REACH or any(word.is_noun for word in between)
    return site.rule == ARTICLE and not site.written


def _spoils_a_generalisation(proposal: Proposal) -> bool:
    """A bare plural subject in the present speaks of the whole kind: `Old houses are cold`."""
    noun = proposal.site.noun
    if proposal.operation != "missing the" or noun is None:
        return False
    unrestricted = all(child.index < noun.index for child in noun.children)
    return (noun.tag, noun.dep, noun.head.tag) == ("NNS", "nsubj", "VBP") and unrestricted


def _is_article(word: Word) -> bool:
    """Not the letter A, nor a slip for `and`."""
    opens_phrase = word.tag_at(1).startswith(("NN", "JJ", "RB", "VBN", "VBG", "CD"))
    slip = word.form == "an" and word.head.tag == "NNS"
    return word.tag == "DT" and opens_phrase and not slip and not is_name(word)


def _with_language_model(proposal: Proposal, language_model: lm.LanguageModel) -> Proposal:
    site, forms = proposal.site, proposal.site.anchor.sentence.forms
    reach = language_model.order
    left, right = forms[max(site.start - reach, 0) : site.start], forms[site.end : site.end + reach]
    option = realise(proposal.option, site.anchor.form_at(site.end - site.start)).split()
    written, proposed = (
        language_model.score(
            (*left, *middle, *right), start=len(left) < reach, end=len(right) < reach
        )
        for middle in (forms[site.start : site.end], option)
    )
    odds = (proposed - written) * math.log(10)
    return proposal._replace(odds=proposal.odds + LANGUAGE_MODEL_SHARE * (odds - proposal.odds))


def _without_rivals(verdicts: Sequence[Verdict]) -> Iterator[Verdict]:
    """`He has car` lacks an article or a plural, and not both."""
    repairs: defaultdict[Word, list[str]] = defaultdict(list)
    phrases = {
        (site.anchor.sentence, site.start): site.noun
        for site in (verdict.proposals[0].site for verdict in verdicts)
        if site.rule == ARTICLE
    }
    for verdict in sorted(verdicts, key=lambda verdict: -verdict.confidence):
        site, operation = verdict.proposals[0].site, verdict.proposals[0].operation
        noun = None if site.rule == PREPOSITION else site.noun
        if site.rule == WORD and site.category(verdict.proposals[0].option) in ("DET", "ADJ"):
            modifies = site.anchor.dep in ("det", "amod") and site.written in words.QUANTIFIERS
            noun = site.anchor.head if modifies else phrases.get((site.anchor.sentence, site.end))
        if noun is None:
            yield verdict
        elif all({made, operation} in _INDEPENDENT for made in repairs[noun]):
            repairs[noun].append(operation)
            yield verdict
