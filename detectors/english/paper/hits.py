"""The search engine: how many documents match a query."""

from collections.abc import Sequence

from detectors.finding import Evidence
from detectors.scoring.evidence import phrase_evidence
from ngramdb.counts import UNKNOWN, Counts
from ngramdb.query import quote
from ngramdb.runtime import warn


def query_hits(counts: Counts, queries: Sequence[str]) -> list[Evidence]:
    return [
        Evidence(query, "documents", None if found == UNKNOWN else found)
        for query, found in zip(queries, counts.hits(queries).tolist(), strict=True)
    ]


def phrase_hits(counts: Counts, phrases: Sequence[Sequence[str]]) -> list[Evidence]:
    """The documents that hold each phrase or, where those are not known, its occurrences."""
    hits = query_hits(counts, [quote(phrase) for phrase in phrases])
    if all(hit.count is not None for hit in hits):
        return hits
    return list(phrase_evidence(counts, phrases))


def warn_without_documents(counts: Counts, rule: str) -> None:
    if counts.hits(["the"])[0] == UNKNOWN:
        warn(
            f"The paper's {rule} rule needs document counts, which this database lacks, so it "
            "will find next to nothing. Give --db a database that `ngramdb build` made."
        )


def second_wins(written: Evidence, changed: Evidence) -> bool:
    return None not in (written.count, changed.count) and (changed.count or 0) > (
        written.count or 0
    )
