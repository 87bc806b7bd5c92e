"""The one record that every proposer yields."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from detectors.finding import Evidence

Phrase = tuple[str, ...]
Cues = dict[str, float]
"""What the judge is told of an edit, by name. A cue that is absent counts as 0."""


def flags(*names: str | bool | None) -> Cues:
    """Cues that hold or do not: `flags("plural", is_name and "name")`."""
    return {name: 1.0 for name in names if isinstance(name, str)}


class Frame(NamedTuple):
    """Two phrases to count that leave words out, such as a verb straight after its subject."""

    name: str
    written: Phrase
    proposed: Phrase


@dataclass(slots=True, eq=False)
class Proposal:
    """Tokens `start` to `end` of a sentence might better be `replacement`."""

    sentence: int
    start: int
    end: int
    replacement: Phrase
    kind: str
    """Its entry in the catalogue of messages. Empty leaves it to be told from the edit."""
    cues: Cues = field(default_factory=dict)
    names: dict[str, str] = field(default_factory=dict)
    """The words that its message speaks of."""
    frames: list[Frame] = field(default_factory=list)
    counted: Callable[[], Sequence[Evidence]] | None = None
    """Counts behind its own cues, of the written form and then of the proposed one."""

    @property
    def edit(self) -> tuple[int, int, int, Phrase]:
        return self.sentence, self.start, self.end, self.replacement

    @property
    def size(self) -> int:
        """The old tokens and the new, together."""
        return self.end - self.start + len(self.replacement)

    @property
    def tokens(self) -> range:
        """Those that it changes. For an insertion, the one that it goes before."""
        return range(self.start, max(self.end, self.start + 1))


def merged(proposals: Iterable[Proposal]) -> list[Proposal]:
    """One proposal for each edit, with all that was said for it. The first explains it."""
    found: dict[object, Proposal] = {}
    for proposal in proposals:
        first = found.setdefault(proposal.edit, proposal)
        if first is not proposal:
            first.cues = proposal.cues | first.cues
            first.frames = first.frames + proposal.frames
            first.kind = first.kind or proposal.kind
            first.names = proposal.names | first.names
            first.counted = first.counted or proposal.counted
    return list(found.values())
