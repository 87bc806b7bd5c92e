"""Which expressions of a sentence are out of place, and how surely.

There are two grounds. An expression may be foreign by itself: rare in the text's own domain, and
much commoner in others. Or the sentence as a whole may be likelier in another domain, and then its
most telling expression stands for it.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.special import expit

from detectors.register.expressions import Sentence, is_word
from detectors.register.ratios import Ratios, count_phrases, parts
from detectors.register.runs import QUOTED
from detectors.register.spread import TOPIC
from ngramdb.counts import Counts
from ngramdb.text import SENTENCE_START
from ngramdb.text.english import CLITICS, inflections

# Ratios are natural logarithms. The thresholds were chosen on mixtures of held-out documents, and
# on the false alarms in unmixed ones: `python -m benchmarks.register`.
FOREIGN_SENTENCE = 2.0
"""The ratio at which a sentence is as likely to be out of place as not."""
SENTENCE_SLOPE = 0.6
"""Words are not independent witnesses, so their sum overstates the odds."""
RIVAL_HANDICAP = 4.0
"""Times the log of the number of other domains: among many, one fits by chance."""
TOPIC_WEIGHT = 0.5
"""A topic of the own domain speaks this much for its sentence. No topic speaks against one."""

FOREIGN_EXPRESSION = 1.5
"""The ratio at which an expression is as likely to be out of place as not."""
EXPRESSION_SLOPE = 2.0
SINGLE_WITNESS_HANDICAP = 1.7
"""What only one other domain favours may be a subject of that domain, as dinner is of chat."""
SECOND_WITNESS_SHARE = 0.75
"""So where a second domain favours it too, that one's ratio counts for more than the first's."""
COMMON_RATE = 30e-6
"""A mark of a style is common in that style. A rarer word is more likely just a rare word."""
ESTABLISHED_RATE = 100e-6
"""The more often than this the own domain says a thing, the more it has accepted it."""
COMPANY_WEIGHT, FOREIGN_COMPANY, COMPANY_BOUNDS = 0.04, 6.0, (-0.3, 0.1)
"""How far the rest of the sentence sways the verdict on an expression."""
LEAST_RATIO = math.log(1.5)
"""No expression is marked whose own counts do not show this much."""

_IDIOM_GAIN = 0.9
"""What a phrase must add to the ratios of its words to be an expression of its own."""
_IDIOM_SHARE = 0.05
"""And the share of its rarest word's uses that it must make up."""
_FIXED_SHARE, _FIXED_OVER_CHANCE = 0.5, 12
"""A neighbour that comes with an expression this often belongs to it: "a lot", not "lot"."""
_ANY_FORM = "any form of"


class Expression(NamedTuple):
    span: range
    counted: range
    """The part of the span whose counts decided."""
    witnesses: tuple[str, ...]
    """The other domains whose counts decided, first the one that favours it most."""
    confidence: float
    stands_for_sentence: bool = False


class Comparison:
    """The counts of some sentences' phrases in the own domain, against those in the others."""

    def __init__(
        self, counts: Counts, own: str, others: Sequence[str], sentences: Sequence[Sentence]
    ) -> None:
        phrases = {part for each in sentences for part in parts(each.forms) if QUOTED not in part}
        families = _families(sentences) if counts.language == "en" else {}
        phrases.update((form,) for family in families.values() for form in family)
        self._sizes = sizes = {name: max(size.tokens, 1) for name, size in counts.domains.items()}
        self._own, self._own_size = count_phrases(counts, phrases, own), sizes[own]
        self._others = {name: count_phrases(counts, phrases, name) for name in others}
        for counted in self._own, *self._others.values():
            for word, family in families.items():
                counted[_ANY_FORM, word] = sum(max(counted[form,], 0) for form in family)
        self._ratios = {
            name: Ratios(self._own, self._others[name], sizes[name] / sizes[own]) for name in others
        }
        self._language = counts.language

    def out_of_place(self, sentence: Sentence, least: float) -> list[Expression]:
        """The expressions of at least this confidence, in order. None overlaps another."""
        log_ratio, likeliest = max((self._weigh(sentence, name), name) for name in self._ratios)
        excess = log_ratio - FOREIGN_SENTENCE - RIVAL_HANDICAP * math.log(len(self._ratios))
        spans = list(sentence.spans())
        units = [span for span in spans if self._is_unit(sentence, span)]
        suspects = [self._by_itself(sentence, span, log_ratio) for span in units]
        found = sorted(
            (each for each in suspects if each.confidence >= least), key=lambda e: -e.confidence
        )
        confidence = float(expit(SENTENCE_SLOPE * excess))
        if found:
            found[0] = found[0]._replace(confidence=max(confidence, found[0].confidence))
        elif confidence >= least and (span := self._most_telling(sentence, spans, likeliest)):
            found = [Expression(span, span, (likeliest,), confidence, stands_for_sentence=True)]
        kept: list[Expression] = []
        taken: set[int] = set()
        for expression in found:
            if taken.isdisjoint(expression.span):
                kept.append(self._whole(sentence, expression, taken))
                taken.update(kept[-1].span)
        return sorted(kept, key=lambda expression: expression.span.start)

    def _weigh(self, sentence: Sentence, other: str) -> float:
        """The log of how much likelier the sentence's style is in another domain."""
        ratios = self._ratios[other]
        style = sum(ratios.of_run(sentence.phrase(span)) for span in sentence.stretches())
        for form, doubt in zip(sentence.forms, sentence.doubts, strict=True):
            if doubt == TOPIC and form != QUOTED:
                style += TOPIC_WEIGHT * min(ratios.of((form,)), 0)
            elif doubt < TOPIC:
                style -= min(doubt, max(ratios.of((form,)), 0))
        # Every sentence has a start, so that alone says nothing.
        return style - ratios.of((SENTENCE_START,))

    def _is_unit(self, sentence: Sentence, span: range) -> bool:
        """Whether a phrase may be judged by itself: a word, or words that do more together."""
        phrase = sentence.phrase(span)
        leaning, other = max((r.at_least(phrase), name) for name, r in self._ratios.items())
        if leaning < LEAST_RATIO:
            return False
        if sum(form not in CLITICS for form in phrase) <= 1:
            return True
        words = sentence.forms[span.start or 1 : span.stop]
        if leaning < _IDIOM_GAIN + max(self._ratios[other].of((word,)) for word in words):
            return False
        if span.start == 0:
            return sum(form not in CLITICS for form in words) == 1
        counted = self._others[other]
        is_fixed = counted[phrase] >= _IDIOM_SHARE * min(counted[word,] for word in words)
        return is_fixed and sentence.may_be_idiom(span, self._language)

    def _by_itself(self, sentence: Sentence, span: range, of_sentence: float) -> Expression:
        strength, witnesses = self._testimony(sentence, span)
        rate = self._others[witnesses[0]][sentence.phrase(span)] / self._sizes[witnesses[0]]
        own_rate = self._own[sentence.forms[span.start or 1 : span.stop]] / self._own_size
        rarity = math.log(max(COMMON_RATE / max(rate, 1e-9), 1)) / 2
        acceptance = math.log(max(own_rate / ESTABLISHED_RATE, 1))
        doubt = max(sentence.doubts[span.start : span.stop])
        company = np.clip(COMPANY_WEIGHT * (of_sentence - FOREIGN_COMPANY), *COMPANY_BOUNDS)
        margin = strength + company - rarity - acceptance - doubt - FOREIGN_EXPRESSION
        return Expression(span, span, witnesses, float(expit(EXPRESSION_SLOPE * margin)))

    def _testimony(self, sentence: Sentence, span: range) -> tuple[float, tuple[str, ...]]:
        """How far a phrase leans away from the own domain, and the one or two that say so."""
        (strongest, first), *rest = sorted(
            ((self._in_context(sentence, span, name), name) for name in self._ratios), reverse=True
        )
        testimonies: list[tuple[float, tuple[str, ...]]] = [
            (strongest + SECOND_WITNESS_SHARE * (ratio - strongest), (first, second))
            for ratio, second in rest[:1]
            if ratio >= LEAST_RATIO
        ]
        return max([(strongest - SINGLE_WITNESS_HANDICAP, (first,)), *testimonies])

    def _in_context(self, sentence: Sentence, span: range, other: str) -> float:
        """A phrase's ratio, unless the own domain knows it with a neighbour, as in "big bang".

        A word's other inflections have half the say: "liked" is rare in a textbook for its tense.
        """
        ratios = self._ratios[other]
        wider = [sentence.phrase(each) for each in sentence.widenings(span)]
        at_home = [ratios.at_most(phrase) for phrase in wider if phrase in self._own]
        ratio, family = ratios.at_least(sentence.phrase(span)), (_ANY_FORM, *sentence.phrase(span))
        if family in self._own and ratio > -math.inf:
            at_home.append((ratio + ratios.at_most(family)) / 2)
        return min([ratio, *at_home])

    def _most_telling(self, sentence: Sentence, spans: Sequence[range], other: str) -> range | None:
        leanings = {span: self._ratios[other].at_least(sentence.phrase(span)) for span in spans}
        return max(
            (span for span in spans if leanings[span] >= LEAST_RATIO),
            key=lambda span: (
                leanings[span]
                - max(sentence.doubts[span.start : span.stop])
                - _IDIOM_GAIN * len(span)
            ),
            default=None,
        )

    def _whole(self, sentence: Sentence, expression: Expression, taken: set[int]) -> Expression:
        """The expression with the function words that make a fixed phrase of it."""
        if self._language == "ja":  # The particle before a word belongs to the word before that.
            return expression
        span, other = expression.span, expression.witnesses[0]
        counted = self._others[other]
        for wider in sentence.widenings(span):
            (added,) = set(wider) - set(span)
            neighbour = sentence.forms[added]
            if added in taken or not sentence.functional[added] or not is_word(neighbour):
                continue
            share = counted.get(sentence.phrase(wider), 0) / max(counted[sentence.phrase(span)], 1)
            chance = counted[neighbour,] / self._sizes[other]
            if share > max(_FIXED_SHARE, _FIXED_OVER_CHANCE * chance):
                return self._whole(sentence, expression._replace(span=wider), taken)
        return expression


def _families(sentences: Sequence[Sentence]) -> dict[str, frozenset[str]]:
    """The inflections of each English word that is neither grammar nor a topic."""
    return {
        form: inflections(form)
        for sentence in sentences
        for form, functional, doubt in zip(*sentence, strict=True)
        if not functional and doubt < TOPIC
    }
