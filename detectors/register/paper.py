"""Tanaka, Murata and Tokuhisa's detector: a run that only another domain uses."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

from detectors.finding import Evidence, Finding
from detectors.messages import listed, say
from detectors.register.runs import counts_for, domains, runs, spelling
from detectors.rule import Context, Passage
from ngramdb.counts import Counts
from ngramdb.errors import DatabaseError
from ngramdb.text import Token

LEAST_ELSEWHERE = 2
"""The paper's threshold: from this count on, precision was significantly higher."""


class UnseenRuns:
    def __init__(self, context: Context) -> None:
        self._context = context
        self._own, self._others = domains(context)
        if not any(map(context.counts.runs, self._others)):
            raise DatabaseError(
                "The paper's register method needs the table of runs, which this database lacks. "
                "Use the default method, or a database built from text."
            )

    def __call__(self, document: Any) -> Iterator[Finding]:
        passage: Passage = document.passage
        counts = counts_for(passage, self._context)
        for sentence in passage.sentences:
            for run, elsewhere in unseen_runs(sentence, counts, self._own, self._others):
                if elsewhere >= LEAST_ELSEWHERE:
                    yield self._finding(passage.text, sentence, run, elsewhere)

    def _finding(self, text: str, sentence: list[Token], run: range, elsewhere: int) -> Finding:
        start, end = sentence[run[0]].start, sentence[run[-1]].end
        spelt = spelling(sentence, run)
        counted = {d: self._context.counts.runs(d).get(spelt, 0) for d in self._others}
        counted = {self._own: self._context.counts.runs(self._own).get(spelt, 0)} | {
            domain: count for domain, count in counted.items() if count
        }
        others = list(counted)[1:]
        return Finding(
            start=start,
            end=end,
            text=text[start:end],
            rule="register",
            message=say(
                self._context.messages,
                "run only here" if counted[self._own] else "unseen run",
                own=self._own,
                count=elsewhere,
                others=listed(self._context.messages, others),
            ),
            suggestions=(),
            # The paper gives no probability: it ranks by the count, and so does this.
            confidence=round(1 - 1 / (1 + math.log(elsewhere)), 4),
            evidence=tuple(
                Evidence(None, "occurrences", count, domain, _sql(spelt, domain))
                for domain, count in counted.items()
            ),
            category="OTHER",
        )


def unseen_runs(
    sentence: Sequence[Token], counts: Counts, own: str, others: Sequence[str]
) -> Iterator[tuple[range, int]]:
    """Each run that the own domain never has, with its count in the others."""
    for run in runs(sentence):
        spelt = spelling(sentence, run)
        if not counts.runs(own).get(spelt):
            yield run, sum(counts.runs(other).get(spelt, 0) for other in others)


def _sql(run: str, domain: str) -> str:
    run, domain = (text.replace("'", "''") for text in (run, domain))
    return (
        "SELECT coalesce(sum(occurrences), 0) FROM runs "
        f"WHERE run = '{run}' AND domain = '{domain}'"
    )
