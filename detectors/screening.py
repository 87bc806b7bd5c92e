"""Leaving out the findings that the writer does not want."""

from collections.abc import Iterable

from detectors.finding import Finding
from detectors.silencing import unsilenced
from ngramdb.text.prose import Prose


def screened(findings: Iterable[Finding], prose: Prose, language: str) -> list[Finding]:
    """Drop what the prose's comments silence. Findings point into its text."""
    return unsilenced(findings, prose)
