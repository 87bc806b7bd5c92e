"""Weighs the features of proposed edits, and learns to from text whose errors are known."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from detectors.english.analysis.document import Document
from detectors.learning import maxent
from detectors.learning.calibration import EVEN_ODDS, SLOPE
from detectors.learning.cloze import Network, spelling
from detectors.learning.contrasts import LONGEST_WINDOW, SHORT_WINDOW
from detectors.learning.features import Described, describe
from detectors.learning.proposals import Proposal, propose
from detectors.training.pseudo_errors import Annotated
from ngramdb.counts import Counts

# The prior variances of the weights were chosen on CoNLL-2013 and JFLEG.
FACT_VARIANCE = 0.008
MEASURE_VARIANCE = 1.0
ADAPTED_FACT_VARIANCE = 0.03
ADAPTED_MEASURE_VARIANCE = 0.003
LEAST_FEATURE_COUNT = 10
LEAST_WEIGHT = 0.005

_WINDOWS = (LONGEST_WINDOW, SHORT_WINDOW)
_MEASURES = tuple(f"{window}: " for window in _WINDOWS)


@dataclass(frozen=True)
class Judge:
    weights: Mapping[str, Mapping[str, float]]
    """By operation, then by feature."""

    @cached_property
    def _measure_weights(self) -> dict[tuple[str, int], dict[str, float]]:
        return {
            (operation, window): {
                name.removeprefix(prefix): weight
                for name, weight in self.weights.get(operation, {}).items()
                if name.startswith(prefix)
            }
            for operation in EVEN_ODDS
            for window, prefix in zip(_WINDOWS, _MEASURES, strict=True)
        }

    def score(self, described: Described, window: int) -> float:
        """The log-odds that a teacher would make the edit, against leaving the text alone."""
        operation = described.proposal.operation
        fact = self.weights.get(operation, {}).get
        measure = self._measure_weights[operation, window].get
        total = sum([fact(name, 0) for name in described.facts])
        total += sum([measure(name, 0) * x for name, x in described.measures[window].items()])
        return SLOPE * (total - EVEN_ODDS[operation])


@dataclass
class _Cases:
    examples: maxent.Examples = field(default_factory=maxent.Examples)
    groups: list[int] = field(default_factory=list)
    right: list[bool] = field(default_factory=list)
    offsets: list[float] = field(default_factory=list)


class Casebook:
    """Gathers proposals whose truth is known. Given a judge, it learns only what that one lacks."""

    def __init__(self, network: Network, judge: Judge | None = None) -> None:
        self._network = network
        self._judge = judge
        self._by_rule: defaultdict[str, _Cases] = defaultdict(_Cases)
        self.proposals = self.errors = 0

    def add(self, document: Document, sentences: Sequence[Annotated], counts: Counts) -> None:
        for group in describe(document, propose(document, self._network), counts, _WINDOWS):
            site = group[0].proposal.site
            right = [
                is_right(each.proposal, sentences[site.anchor.sentence.index]) for each in group
            ]
            self.proposals += len(group)
            self.errors += any(right)
            cases = self._by_rule[site.rule]
            for window in _WINDOWS:
                cases.groups += [cases.groups[-1] + 1 if cases.groups else 0] * len(group)
                cases.right += right
                for each in group:
                    operation = each.proposal.operation
                    features = each.features(window).items()
                    cases.examples.add({f"{operation}\t{name}": x for name, x in features})
                    cases.offsets.append(self._judge.score(each, window) if self._judge else 0)

    def fit(self) -> Judge:
        return self._fit(FACT_VARIANCE, MEASURE_VARIANCE, LEAST_FEATURE_COUNT)

    def adapt(self) -> Judge:
        """The given judge, moved toward these cases only as far as their number warrants."""
        return self._fit(ADAPTED_FACT_VARIANCE, ADAPTED_MEASURE_VARIANCE, least=2)

    def _fit(self, facts: float, measures: float, least: int) -> Judge:
        known = self._judge.weights if self._judge else {}
        weights = {operation: dict(named) for operation, named in known.items()}
        for operation, name, weight in self._fitted(facts, measures, least):
            named = weights.setdefault(operation, {})
            if abs(weight) >= LEAST_WEIGHT or name.startswith(_MEASURES):
                named[name] = round(named.get(name, 0) + weight / (SLOPE if known else 1), 3)
        return Judge(weights)

    def _fitted(
        self, facts: float, measures: float, least: int
    ) -> Iterator[tuple[str, str, float]]:
        for cases in self._by_rule.values():
            rows, columns = cases.examples.matrix(least)
            keys = [column.split("\t") for column in columns]
            variances = np.array([measures if k[1].startswith(_MEASURES) else facts for k in keys])
            fitted = maxent.fit_choices(rows, cases.groups, cases.right, variances, cases.offsets)
            for (operation, name), weight in zip(keys, fitted.tolist(), strict=True):
                yield operation, name, weight


def is_right(proposal: Proposal, sentence: Annotated) -> bool:
    site = proposal.site
    return any(
        (edit.start, edit.end) == (site.start, site.end)
        and spelling(" ".join(edit.correction).lower()) == proposal.option
        for edit in sentence.edits
    )
