"""Evidence laid out for a person: a label, a figure and the length of a bar."""

from collections.abc import Sequence
from typing import NamedTuple

from detectors.finding import Evidence
from ngramdb.counts import Counts


class Bar(NamedTuple):
    label: str
    figure: str
    note: str
    """The unit and the domain, unless they are the usual: occurrences in the whole corpus."""
    share: float


def bars(evidence: Sequence[Evidence], counts: Counts) -> list[Bar]:
    """Bars compare rates, since domains differ in size, and only among counts of one unit."""

    def rate(item: Evidence) -> float:
        size = counts.domains.get(item.domain or "", counts.size)
        return (item.count or 0) / max(size.tokens, 1)

    def bar(item: Evidence) -> Bar:
        longest = max(rate(other) for other in evidence if other.unit == item.unit)
        unit = "" if item.unit == "occurrences" else item.unit
        return Bar(
            label=item.query or item.sql or "",
            figure="unknown" if item.count is None else f"{item.count:,}",
            note=f"{unit} in {item.domain}".strip() if item.domain else unit,
            share=rate(item) / longest if longest else 0.0,
        )

    return [bar(item) for item in evidence]
