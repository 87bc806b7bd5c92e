"""Findings as JSON objects."""

from typing import Any

from detectors.finding import Evidence, Finding


def finding_record(finding: Finding) -> dict[str, Any]:
    return {
        "path": finding.path,
        "start": int(finding.start),
        "end": int(finding.end),
        "line": finding.line,
        "column": int(finding.column),
        "text": finding.text,
        "rule": finding.rule,
        "category": finding.category,
        "message": finding.message,
        "suggestions": list(finding.suggestions),
        "confidence": round(float(finding.confidence), 4),
        "evidence": [_evidence_record(evidence) for evidence in finding.evidence],
    }


def _evidence_record(evidence: Evidence) -> dict[str, Any]:
    source = {"sql": evidence.sql} if evidence.query is None else {"query": evidence.query}
    count = None if evidence.count is None else int(evidence.count)
    return {**source, "unit": evidence.unit, "domain": evidence.domain, "count": count}
