"""What the default rules propose: a doubt about a word, and the repairs that might settle it."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from detectors.english import fluency
from detectors.english.analysis.document import Word
from detectors.english.analysis.morphology import match_case
from detectors.english.report import Frame
from detectors.finding import Evidence
from ngramdb.counts import Counts

Cues = dict[str, float]
Changes = Mapping[Word, str]
"""What stands in each word's place: another word, several, or nothing."""

_CLIP = 8.0
_SCALE = 4.0


def flags(*names: str | bool | None) -> Cues:
    """Cues that hold or do not: `flags("plural", is_name and "name")`."""
    return {name: 1.0 for name in names if isinstance(name, str)}


def measure(logarithm: float) -> float:
    """Bring a log ratio to the range of the flags."""
    return max(-_CLIP, min(_CLIP, logarithm)) / _SCALE


def band(value: float, *edges: float) -> int:
    """How many of the edges a value reaches."""
    return sum(value >= edge for edge in edges)


@dataclass(slots=True)
class Repair:
    kind: str
    """Names the weights of its cues."""
    changes: Changes
    category: str
    message: str
    cues: Cues = field(default_factory=dict)
    reach: Word | None = None
    """A further word that the finding should take in."""
    reads_right: bool = True
    """False where what follows suits both forms, so that its counts could only mislead."""
    frames: Sequence[Frame] = ()
    """Where the counts would best show the reason, if not between the change's neighbours."""
    evidence: Callable[[], Iterable[Evidence]] | None = None
    """Counts to show besides those of the written and the suggested phrase."""

    @property
    def changed(self) -> tuple[Word, Word]:
        words = sorted(self.changes, key=lambda word: word.index)
        return words[0], words[-1]

    @property
    def span(self) -> tuple[Word, Word]:
        """The words to mark. A deletion takes in the word that follows."""
        first, last = self.changed
        if self.reach is not None:
            first, _, last = sorted((first, last, self.reach), key=lambda word: word.index)
        if self.changes.get(last) == "":
            last = last.sentence.words[last.index + 1]
        return first, last

    def forms(self, first: Word, last: Word) -> tuple[str, ...]:
        """The forms from `first` to `last`, once repaired."""
        words = first.sentence.words[first.index : last.index + 1]
        return tuple(form for word in words for form in self.changes.get(word, word.form).split())

    def rewrite(self, text: str, first: Word, last: Word) -> str:
        """The text from `first` to `last`, once repaired, in the writer's capitals."""
        pieces, done = [], first.start
        for word in sorted(self.changes, key=lambda word: word.index):
            new = match_case(self.changes[word], word.text)
            attached = word.start > 0 and text[word.start - 1].isalnum()
            pieces += [text[done : word.start], f" {new}" if attached and new else new]
            done = word.end
            if not new and not attached:
                done = word.sentence.words[word.index + 1].start
        return "".join([*pieces, text[done : last.end]])


class Doubt(NamedTuple):
    """Repairs that exclude each other. Leaving the text alone is always a rival."""

    repairs: list[Repair]
    cues: Cues
    """Those that all its repairs share."""


def add_fluency(doubts: Sequence[Doubt], counts: Counts) -> None:
    """Give each repair the cues that say how much better its words fit than the writer's."""
    pairs = []
    for doubt in doubts:
        for repair in doubt.repairs:
            first, last = repair.changed
            place = (first.sentence.forms, first.index, last.index + 1)
            repaired = fluency.window(*place, repair.forms(first, last))
            written = fluency.window(*place)
            if not repair.reads_right:
                written, repaired = written._replace(right=()), repaired._replace(right=())
            pairs.append((repair.cues, written, repaired))
    fits = fluency.fits(counts, [window for _, *windows in pairs for window in windows])
    for cues, written, repaired in pairs:
        old, new = fits[written], fits[repaired]
        cues["commoner"] = measure(new.prior - old.prior)
        cues["fits left"] = measure(new.left - old.left)
        cues["fits right"] = measure(new.right - old.right)
        cues["fits"] = measure(sum(new) - sum(old))
        cues["fits worse"] = min(cues["fits"], 0.0)


def odds_of(doubt: Doubt, weights: Mapping[str, Mapping[str, float]]) -> list[float]:
    """The odds of each repair against no change, by a log-linear model."""
    odds = []
    for repair in doubt.repairs:
        known = weights.get(repair.kind)
        if known is None:
            odds.append(0.0)
            continue
        score = known["bias"]
        for cues in (doubt.cues, repair.cues):
            score += sum(known.get(name, 0.0) * value for name, value in cues.items())
        odds.append(math.exp(score))
    return odds
