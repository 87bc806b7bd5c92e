"""How much more often one domain uses a phrase than another, smoothed by its shorter parts."""

import math
from collections.abc import Iterable, Iterator, Mapping

from ngramdb.counts import Counts

Phrase = tuple[str, ...]

ORDER = 3
"""The longest phrase that is counted. Count-only databases, the starter counts too, hold it."""
# How far a log ratio is expected to stray: a word's from 0, and a phrase's from what its parts
# forecast. Fitted on mixtures of held-out documents.
WORD_VARIANCE = 4.0
PHRASE_VARIANCE = 1.0

_NEWTON_STEPS = 20


def parts(run: Phrase) -> Iterator[Phrase]:
    """Every phrase of up to ORDER words within a run."""
    for start in range(len(run)):
        for end in range(start + 1, min(start + ORDER, len(run)) + 1):
            yield run[start:end]


def count_phrases(counts: Counts, phrases: Iterable[Phrase], domain: str) -> dict[Phrase, int]:
    listed = list(phrases)
    return dict(zip(listed, counts.occurrences(listed, domain).tolist(), strict=True))


class Ratios:
    """Log ratios of rates: positive where a phrase leans to the other domain."""

    def __init__(
        self, own: Mapping[Phrase, int], other: Mapping[Phrase, int], relative_size: float
    ) -> None:
        self._own, self._other = own, other
        self._log_size = math.log(relative_size)
        self._known: dict[Phrase, float] = {(): 0.0}

    def of(self, phrase: Phrase) -> float:
        """What its parts forecast, moved toward its own counts as far as they are large."""
        if phrase not in self._known:
            forecast = 0.0
            if len(phrase) > 1:
                forecast = self.of(phrase[:-1]) + self.of(phrase[1:]) - self.of(phrase[1:-1])
            own, other = self._own[phrase], self._other[phrase]
            if min(own, other) >= 0 and own + other:  # Neither is UNKNOWN, and it was seen.
                variance = PHRASE_VARIANCE if len(phrase) > 1 else WORD_VARIANCE
                odds = _likeliest_log_odds(other, own, forecast + self._log_size, variance)
                forecast = odds - self._log_size
            self._known[phrase] = forecast
        return self._known[phrase]

    def at_least(self, phrase: Phrase) -> float:
        """A cautious log ratio from the phrase's own counts alone, which a reader can check."""
        own, other = self._own[phrase], self._other[phrase]
        if own < 0 or other < 2:
            return -math.inf
        return math.log((other - math.sqrt(other)) / (own + math.sqrt(own) + 2)) - self._log_size

    def at_most(self, phrase: Phrase) -> float:
        """The same from the other side: a ratio that the true one is unlikely to exceed."""
        own, other = self._own[phrase], self._other[phrase]
        if other < 0 or own < 2:
            return math.inf
        return math.log((other + math.sqrt(other) + 2) / (own - math.sqrt(own))) - self._log_size

    def of_run(self, run: Phrase) -> float:
        """A run of any length, as a chain in which each word depends on the two before it."""
        windows = (run[max(end - ORDER, 0) : end] for end in range(1, len(run) + 1))
        return sum(self.of(window) - self.of(window[:-1]) for window in windows)


def _likeliest_log_odds(successes: int, failures: int, mean: float, variance: float) -> float:
    """The mode of a binomial's log odds under a normal prior, by Newton's method."""
    estimate = math.log((successes + 0.5) / (failures + 0.5))
    for _ in range(_NEWTON_STEPS):
        share = 1 / (1 + math.exp(-estimate))
        slope = successes - (successes + failures) * share - (estimate - mean) / variance
        step = slope / ((successes + failures) * share * (1 - share) + 1 / variance)
        estimate += max(-2.0, min(step, 2.0))
        if abs(step) < 0.01:
            break
    return estimate
