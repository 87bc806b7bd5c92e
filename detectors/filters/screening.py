"""Leaving out the findings that the writer does not want."""

import bisect
import functools
import re
from collections.abc import Iterable

from detectors.filters.silencing import unsilenced
from detectors.finding import Finding
from detectors.languages import BLOCK, is_foreign
from ngramdb.text.prose import Prose

_HANDLE = re.compile(r"(?<![\w@#&])[@#][A-Za-z_][A-Za-z0-9_]*")


def screened(findings: Iterable[Finding], prose: Prose, language: str) -> list[Finding]:
    """Drop what comments silence, and what lies in a handle, a hashtag or another language."""
    blocks = list(BLOCK.finditer(prose.text))

    @functools.cache
    def in_another_language(index: int) -> bool:
        return is_foreign(blocks[index][0], language)

    def block_of(finding: Finding) -> int:
        return max(bisect.bisect_right(blocks, finding.start, key=lambda b: b.start()) - 1, 0)

    names = {at for found in _HANDLE.finditer(prose.text) for at in range(*found.span())}
    return [
        finding
        for finding in unsilenced(findings, prose)
        if not in_another_language(block_of(finding))
        and names.isdisjoint(range(finding.start, finding.end))
    ]
