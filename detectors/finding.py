"""What a detector reports."""

from dataclasses import dataclass

from ngramdb.counts import Unit


@dataclass(frozen=True, slots=True)
class Evidence:
    """A count that `ngramdb count QUERY` reproduces or, where only a table holds it, `sql`."""

    query: str | None
    unit: Unit
    count: int | None
    """None where the database cannot know."""
    domain: str | None = None
    sql: str | None = None


def per_million(count: int, tokens: int) -> str:
    """A rate as a writer is shown it, since domains differ in size.

    >>> per_million(1234, 10**6), per_million(49, 20 * 10**6), per_million(0, 10)
    ('1,234', '2.5', '0')
    """
    rate = 1e6 * count / max(tokens, 1)
    return f"{rate:,.0f}" if rate >= 10 or not rate else f"{rate:.2g}"


@dataclass(frozen=True, slots=True)
class Finding:
    """A span of text that is probably wrong.

    `start` and `end` count code points from 0, end excluded. Each suggestion replaces `text` and
    leaves it well spaced, so an insertion or a deletion takes in a neighbouring word.
    """

    start: int
    end: int
    text: str
    rule: str
    message: str
    suggestions: tuple[str, ...]
    confidence: float
    """From 0 to 1: roughly how often such a finding is right."""
    evidence: tuple[Evidence, ...]
    category: str
    """ERRANT's name for the kind of error, without the operation: `VERB:SVA`, `DET`."""
    line: int = 0
    """From 1, as is `column`. Detectors leave both, and `path`, to the checker."""
    column: int = 0
    path: str | None = None
