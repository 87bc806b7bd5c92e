"""Evidence laid out for a person: a label, a figure and the length of a bar."""

from collections.abc import Sequence
from typing import NamedTuple

from detectors.finding import Evidence, Finding
from detectors.messages import say
from detectors.rule import Messages
from ngramdb.counts import UNKNOWN, Counts
from ngramdb.query import quote


class Bar(NamedTuple):
    label: str
    figure: str
    note: str
    """The unit and the domain, unless they are the usual: occurrences in the whole corpus."""
    share: float


def figure(item: Evidence, counts: Counts, messages: Messages = "en") -> str:
    """A count in words. Of a phrase that was pruned, we may still know a bound."""
    if item.count is not None:
        return f"{item.count:,}"
    if item.query and item.unit == "occurrences":
        tokens = counts.count(item.query).tokens
        is_phrase = quote(tokens, counts.language) == item.query
        is_pruned = is_phrase and counts.occurrences([tokens])[0] == UNKNOWN
        if is_pruned and (bound := counts.bound(tokens)):
            return f"< {bound:,}"
    return say(messages, "unknown")


def bars(evidence: Sequence[Evidence], counts: Counts, messages: Messages = "en") -> list[Bar]:
    """Bars compare rates, since domains differ in size, and only among counts of one unit."""

    def rate(item: Evidence) -> float:
        size = counts.domains.get(item.domain or "", counts.size)
        return (item.count or 0) / max(size.tokens, 1)

    def bar(item: Evidence) -> Bar:
        longest = max(rate(other) for other in evidence if other.unit == item.unit)
        unit = "" if item.unit == "occurrences" else say(messages, item.unit)
        in_domain = say(messages, "{unit} in {domain}", unit=unit, domain=item.domain).strip()
        return Bar(
            label=item.query or item.sql or "",
            figure=figure(item, counts, messages),
            note=in_domain if item.domain else unit,
            share=rate(item) / longest if longest else 0.0,
        )

    return [bar(item) for item in evidence]


def with_counts(finding: Finding, counts: Counts, messages: Messages) -> str:
    """A finding's message for an editor, which draws no bars, so the counts follow the reason."""
    rows = [
        f"“{row.label}” {row.figure}" + (f" ({row.note})" if row.note else "")
        for item, row in zip(
            finding.evidence, bars(finding.evidence, counts, messages), strict=True
        )
        if item.query
    ]
    if not rows:
        return finding.message
    template = "{message} Counts: {counts}."
    return say(messages, template, message=finding.message, counts="; ".join(rows))
