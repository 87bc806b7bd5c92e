"""What the four default rules share: weigh each doubt, and report its likeliest repair."""

import functools
import json
from collections.abc import Iterable, Iterator
from importlib import resources
from typing import ClassVar

import numpy as np

from detectors.english import report
from detectors.english.analysis.document import Document, Word
from detectors.english.analysis.usage import usage_of
from detectors.english.doubts import Doubt, Repair, add_fluency, odds_of
from detectors.finding import Finding
from detectors.rule import Context
from ngramdb.counts import Counts
from ngramdb.errors import InputError

WEIGHTS_FILE = "weights.json"
WEIGHTS_FORMAT = 1

LEAST_CONFIDENCE = 0.05
"""Under every rule's lowest threshold. Weaker doubts are not worth their evidence."""
RIVAL_SHARE = 0.15
"""A second repair is offered if it is at least this likely, as a share of the first."""
RIVAL_CREDIT = 0.4
"""A finding whose error is real, but whose second repair is the right one, is partly right."""
TRUST_SENTENCES = 40
"""This many sentences each way show how often the writer errs."""
TRUST_PRIOR = 2.0


@functools.cache
def shipped_weights() -> dict[str, dict[str, dict[str, float]]]:
    """By rule, kind of repair and cue."""
    stored = json.loads(resources.files(__package__).joinpath(WEIGHTS_FILE).read_text("utf-8"))
    if stored["format"] != WEIGHTS_FORMAT:
        raise InputError(f"{WEIGHTS_FILE} is from another version of ngramdb. Install it again.")
    return stored["rules"]


class Judge:
    rule: ClassVar[str]
    learner_rate: ClassVar[float]
    """About how many likely errors it finds per token of CoNLL-2013."""

    def __init__(self, context: Context) -> None:
        self.usage = usage_of(context.counts)

    def propose(self, document: Document, counts: Counts) -> Iterable[Doubt]:
        raise NotImplementedError

    def doubts(self, document: Document, counts: Counts) -> list[Doubt]:
        """Every doubt with all its cues. Fitting passes counts that lack the document."""
        doubts = [
            doubt
            for doubt in self.propose(document, counts)
            if doubt.repairs and not self._follows_misspelling(doubt.repairs[0].changed[0])
        ]
        add_fluency(doubts, counts)
        return doubts

    def __call__(self, document: Document) -> Iterator[Finding]:
        weights = shipped_weights()[self.rule]
        doubts = self.doubts(document, self.usage.counts)
        all_odds = [odds_of(doubt, weights) for doubt in doubts]
        trusts = self._trust(document, doubts, all_odds)
        for doubt, odds, trust in zip(doubts, all_odds, trusts, strict=True):
            weighed = zip([each / (trust + sum(odds)) for each in odds], doubt.repairs, strict=True)
            (likeliest, best), *others = sorted(weighed, key=lambda pair: -pair[0])
            confidence = likeliest + RIVAL_CREDIT * sum(chance for chance, _ in others)
            if confidence >= LEAST_CONFIDENCE:
                rivals = [other for chance, other in others if chance >= RIVAL_SHARE * likeliest]
                yield self._finding(document.passage.text, best, rivals, confidence)

    def _trust(
        self, document: Document, doubts: list[Doubt], all_odds: list[list[float]]
    ) -> list[float]:
        """How far each doubt's odds are cut, because the text around it has few such errors.

        The weights assume a learner. A short text is too little to tell, and is not cut.
        """
        places = np.array([each.repairs[0].changed[0].sentence.index for each in doubts], dtype=int)
        chances = np.array([sum(odds) / (1 + sum(odds)) for odds in all_odds])
        likely = np.where(chances > 0.5, chances, 0)
        lengths = [len(sentence.words) for sentence in document.sentences]
        errors = np.cumsum([0, *np.bincount(places, likely, len(lengths))])
        tokens = np.cumsum([0, *lengths])
        start = np.maximum(places - TRUST_SENTENCES, 0)
        end = np.minimum(places + TRUST_SENTENCES + 1, len(lengths))
        expected = self.learner_rate * (tokens[end] - tokens[start])
        seen = errors[end] - errors[start] - likely
        return np.maximum((expected + TRUST_PRIOR) / (seen + TRUST_PRIOR), 1).tolist()

    def _follows_misspelling(self, word: Word) -> bool:
        """The word before a verb decides its form, so nothing can be said if that is unknown."""
        return word.index > 0 and not self.usage.knows(word.sentence.words[word.index - 1])

    def _finding(self, text: str, best: Repair, rivals: list[Repair], confidence: float) -> Finding:
        first, last = best.span
        offered, message = [best], best.message
        for rival in rivals:
            start, end = rival.span if rival.reach is None else rival.changed
            if first.index <= start.index and end.index <= last.index:
                offered.append(rival)
            elif message == best.message:
                message += (
                    f" Or change “{text[start.start : end.end]}”"
                    f" to “{rival.rewrite(text, start, end).strip()}”."
                )
        start, end = best.changed
        evidence = report.contrast(
            self.usage.counts, start, end, best.forms(start, end), best.frames
        )
        return report.finding(
            text,
            first,
            last,
            rule=self.rule,
            category=best.category,
            message=message,
            suggestions=[repair.rewrite(text, first, last) for repair in offered],
            confidence=confidence,
            evidence=(*(best.evidence() if best.evidence else ()), *evidence),
        )
