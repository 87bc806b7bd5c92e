"""Leaving out the findings that the writer does not want."""

import bisect
import functools
from collections.abc import Iterable

from detectors.filters.silencing import unsilenced
from detectors.finding import Finding
from detectors.languages import BLOCK, is_foreign
from ngramdb.text.prose import Prose


def screened(findings: Iterable[Finding], prose: Prose, language: str) -> list[Finding]:
    """Drop what comments silence, and what lies in a paragraph of another language."""
    blocks = list(BLOCK.finditer(prose.text))

    @functools.cache
    def in_another_language(index: int) -> bool:
        return is_foreign(blocks[index][0], language)

    def block_of(finding: Finding) -> int:
        return max(bisect.bisect_right(blocks, finding.start, key=lambda b: b.start()) - 1, 0)

    return [f for f in unsilenced(findings, prose) if not in_another_language(block_of(f))]
