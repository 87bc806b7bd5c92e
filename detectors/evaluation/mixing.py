"""The paper's experiment: mix one domain's sentences into another's, and try to find them."""

import random
from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

from detectors.evaluation.shuffling import shuffled_documents
from detectors.register.default import OutOfStyle
from detectors.register.paper import LEAST_ELSEWHERE, unseen_runs
from detectors.register.rules import THRESHOLDS
from detectors.register.runs import CountsWithout
from detectors.rule import Context, Passage
from ngramdb.errors import DatabaseError, InputError
from ngramdb.text import load_language

if TYPE_CHECKING:
    from ngramdb import Database

_DOCUMENTS_WANTED = 300
"""A sample draws on this many documents, where the domain has them."""


class MixedSentence(NamedTuple):
    """What the methods make of one sentence."""

    mixed_in: bool
    elsewhere: int | None
    """The greatest count in the other domain of a run unseen in the own. None without one."""
    confidence: float
    """The default method's."""


class Score(NamedTuple):
    found: int
    false_alarms: int
    missed: int

    @property
    def precision(self) -> float:
        return self.found / (self.found + self.false_alarms or 1)

    @property
    def recall(self) -> float:
        return self.found / (self.found + self.missed or 1)

    @property
    def f1(self) -> float:
        return 2 * self.found / (2 * self.found + self.false_alarms + self.missed or 1)


@dataclass(frozen=True)
class Outcome:
    verdicts: list[MixedSentence]

    def scores(self) -> dict[str, Score]:
        """By sentence, for the paper's baseline, the paper's method and the default."""
        flags = {
            "unseen": [v.elsewhere is not None for v in self.verdicts],
            "paper": [(v.elsewhere or 0) >= LEAST_ELSEWHERE for v in self.verdicts],
            "default": [v.confidence >= THRESHOLDS.default for v in self.verdicts],
        }
        mixed = sum(verdict.mixed_in for verdict in self.verdicts)
        scores = {}
        for method, flagged in flags.items():
            found = sum(v.mixed_in and flag for v, flag in zip(self.verdicts, flagged, strict=True))
            scores[method] = Score(found, sum(flagged) - found, mixed - found)
        return scores

    def contingency(self) -> list[list[int]]:
        """The paper's table 6: mixed-in, then original sentences that have an unseen run, by
        whether the other domain has it once at most, or twice or more."""
        scores = self.scores()
        unseen, paper = scores["unseen"], scores["paper"]
        return [
            [unseen.found - paper.found, paper.found],
            [unseen.false_alarms - paper.false_alarms, paper.false_alarms],
        ]


def chi_squared(table: list[list[int]]) -> tuple[float, float] | None:
    """Pearson's statistic and its p-value, or None where a row or a column is empty."""
    from scipy.stats import chi2_contingency

    if not all(map(sum, [*table, *zip(*table, strict=True)])):
        return None
    result = chi2_contingency(table, correction=False)
    return float(result.statistic), float(result.pvalue)


def mix(
    database: "Database", domain: str, against: str, sentences: int, share: float, seed: int = 0
) -> Outcome:
    """Judge a sample of `domain` in which `share` of the sentences come from `against`.

    Each sentence is judged on counts from which its whole document has been taken out.
    """
    for name in (domain, against):
        if name not in database.domains:
            raise InputError(
                f"Unknown domain {name!r}. Choose one of: {', '.join(database.domains)}."
            )
    if domain == against:
        raise InputError("--against needs a different --domain: the one that is mixed into.")
    mixed = round(sentences * share)
    detector = OutOfStyle(Context(database, domain, against))
    verdicts = []
    for source, wanted in ((domain, sentences - mixed), (against, mixed)):
        for passage, counts in sample(database, source, wanted, seed):
            judged = detector.judge(passage, counts)
            for tokens, (_, expressions) in zip(passage.sentences, judged, strict=True):
                unseen = [count for _, count in unseen_runs(tokens, counts, domain, [against])]
                confidence = max((each.confidence for each in expressions), default=0.0)
                verdicts.append(
                    MixedSentence(source == against, max(unseen, default=None), confidence)
                )
    if not verdicts:
        raise DatabaseError(
            "The experiment draws sentences from the database, and this one holds no text. "
            "Give --db a database made by `ngramdb build`."
        )
    return Outcome(verdicts)


def sample(
    database: "Database", domain: str, wanted: int, seed: int
) -> Iterator[tuple[Passage, CountsWithout]]:
    """Sentences of a domain by document, with the counts that lack that document."""
    language = load_language(database.language)
    documents = database.domains[domain].documents or 1
    from_each = max(1, 2 * wanted // min(documents, _DOCUMENTS_WANTED))
    rng = random.Random(seed)
    for text, lines in shuffled_documents(database, domain, seed, wanted // from_each, (0, 1)):
        if wanted <= 0:
            return
        sentences = language.sentences(text, lines=lines)
        chosen = sorted(rng.sample(sentences, min(len(sentences), from_each, wanted)))
        wanted -= len(chosen)
        yield Passage(text, chosen), CountsWithout(database, sentences, domain)
