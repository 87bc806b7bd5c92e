"""Weighs the features of proposed edits, and learns to from text whose errors are known."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from detectors.english.analysis import Document
from detectors.learning import maxent
from detectors.learning.calibration import EVEN_ODDS, SLOPE
from detectors.learning.cloze import Network, spelling
from detectors.learning.contrasts import LONGEST_WINDOW, SHORT_WINDOW
from detectors.learning.features import Described, describe
from detectors.learning.proposals import Proposal, propose
from detectors.learning.pseudo_errors import Annotated
from ngramdb.counts import Counts

# Chosen on CoNLL-2013 and JFLEG.
FACT_VARIANCE = 0.008
MEASURE_VARIANCE = 1.0
LEAST_FEATURE_COUNT = 10
LEAST_WEIGHT = 0.005

_WINDOWS = (LONGEST_WINDOW, SHORT_WINDOW)
_MEASURES = tuple(f"{window}: " for window in _WINDOWS)


@dataclass(frozen=True)
class Judge:
    weights: Mapping[str, Mapping[str, float]]
    """By operation, then by feature."""

    def score(self, described: Described, window: int) -> float:
        """The log-odds that a teacher would make the edit, against leaving the text alone."""
        operation = described.proposal.operation
        weight = self.weights.get(operation, {})
        total = sum([weight.get(name, 0) * x for name, x in described.features(window).items()])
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

    def fit(
        self,
        facts: float = FACT_VARIANCE,
        measures: float = MEASURE_VARIANCE,
        least: int = LEAST_FEATURE_COUNT,
    ) -> Judge:
        """`facts` and `measures` are the prior variances of those features' weights."""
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
