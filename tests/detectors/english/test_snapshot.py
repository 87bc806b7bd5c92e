"""The findings on one page, so that a change in accuracy shows in review.

After changing the model or a proposer, run `python -m tests.detectors.english.test_snapshot`.
"""

from pathlib import Path

import ngramdb
from detectors import Checker
from detectors.english.rules import THRESHOLDS

PAGE = Path(__file__).with_name("page.txt")
SNAPSHOT = Path(__file__).with_name("page-findings.txt")
MARGIN = 0.08
"""Processors round the tagger's sums differently, so a finding this near the bar may vanish."""


def rows(checker):
    for finding in checker.candidates(PAGE.read_text("utf-8")):
        if finding.confidence >= THRESHOLDS.default - 2 * MARGIN:
            edit = f"{finding.line}:{finding.column} {finding.text} > {finding.suggestions[0]}"
            yield f"{edit} | {finding.rule} | {finding.message}", finding.confidence


def test_the_findings_are_those_of_the_snapshot(checker):
    lines = SNAPSHOT.read_text("utf-8").splitlines()
    pinned = {row: float(number) for number, row in (line.split(" ", 1) for line in lines)}
    found = dict(rows(checker))

    def sure(findings):
        return {row for row, confidence in findings.items() if confidence >= THRESHOLDS.default}

    assert sure(pinned) <= set(found)
    assert sure(found) <= set(pinned)
    assert all(abs(found[row] - pinned[row]) <= MARGIN for row in sure(pinned))


def test_a_check_keeps_what_select_keeps_of_the_candidates():
    text = PAGE.read_text("utf-8")
    for sensitivity in "low", "high":
        checker = Checker(sensitivity=sensitivity)
        assert checker.check(text) == checker.select(checker.candidates(text)) != []


if __name__ == "__main__":
    with ngramdb.open(ngramdb.__path__[0] + "/starter/en") as starter:
        found = sorted(
            rows(Checker(starter)), key=lambda r: [*map(int, r[0].split()[0].split(":"))]
        )
    SNAPSHOT.write_text("".join(f"{number:.2f} {row}\n" for row, number in found), "utf-8")
