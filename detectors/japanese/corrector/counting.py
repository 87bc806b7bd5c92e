"""Real-valued features from the user's database: what its counts say of each option.

Windows of up to five tokens judge a particle by its neighbours. Frames judge it by its predicate,
as though that followed at once: with the noun and, for a noun that the corpus lacks, without.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from detectors.japanese.corrector.clauses import Predicate
from detectors.japanese.phrases import NOTHING
from detectors.scoring import counting
from detectors.scoring.counting import FOR, Setting
from detectors.scoring.kernels import LONGEST
from detectors.scoring.proposal import Frame, Phrase
from ngramdb.counts import Counts

_WITH_NOUN = ("noun and predicate", "noun and lemma")
_FRAMES = (*_WITH_NOUN, "predicate", "lemma")
_WINDOWS = [
    name
    for name in counting.FEATURES
    if name.startswith((f"{FOR}window", f"{FOR}gain from", f"{FOR}gain over"))
]
_COLUMNS = [counting.FEATURES.index(name) for name in _WINDOWS]
_IS_COUNTED = [name.startswith(f"{FOR}window") for name in _WINDOWS] + [True] * len(_FRAMES)
_DEPTHS = ("short phrases", "long phrases")
"""A trigram says more where no longer phrase can be counted, so each has its own weights."""
_EDITS = ("insertion", "deletion", "replacement")
_LARGEST_RATIO = 8.0

MEASURES = tuple(
    f"{edit}, {depth}, {name}"
    for depth in _DEPTHS
    for edit in _EDITS
    for name in (*_WINDOWS, *_FRAMES)
)
"""Each speaks for its edit, so its weight may not be negative."""


class Change(NamedTuple):
    """One option as the counts see it."""

    written: Setting
    proposed: Setting
    frames: list[Frame]

    @classmethod
    def of(cls, forms: Phrase, start: int, end: int, option: str, predicate: Predicate) -> "Change":
        old, new = forms[start:end], () if option == NOTHING else (option,)
        frames = []
        # The の of 私の本を読む has nothing to do with the verb.
        if predicate.lemma and start and "の" not in (*old, *new):
            noun = forms[start - 1 : start]
            length = 1 if predicate.inflects and not predicate.voice else 2
            verbs = {"predicate": forms[predicate.start : predicate.end][:length]}
            if length == 1:
                verbs["lemma"] = (predicate.lemma,)
            for name, verb in verbs.items():
                frames.append(
                    Frame(f"noun and {name}", noun + old + verb[:1], noun + new + verb[:1])
                )
                if old and new:  # A verb alone always outnumbers the verb with a particle.
                    frames.append(Frame(name, old + verb, new + verb))
        return cls(Setting.of(forms, start, end), Setting.of(forms, start, end, new), frames)


def measures(counts: Counts, changes: Sequence[Change]) -> NDArray[np.float64]:
    """A row of MEASURES for each change. It is all zero where the counts know nothing."""
    windows = counting.window_features(counts, [change[:2] for change in changes])[:, _COLUMNS]
    frames = _frame_ratios(counts, changes)
    values = np.hstack([windows, frames]).clip(-_LARGEST_RATIO, _LARGEST_RATIO)
    values[~values[:, _IS_COUNTED].any(axis=1)] = 0
    edits = [0 if not old.middle else 1 if not new.middle else 2 for old, new, _ in changes]
    rows = np.zeros((len(changes), len(_DEPTHS), len(_EDITS), values.shape[1]))
    is_long = (counts.longest_phrase or LONGEST) >= LONGEST
    rows[np.arange(len(changes)), int(is_long), edits] = values
    return rows.reshape(len(changes), len(MEASURES))


def _frame_ratios(counts: Counts, changes: Sequence[Change]) -> NDArray[np.float64]:
    """A row of _FRAMES for each change. The predicate alone speaks only where the noun does not."""
    owners = [row for row, change in enumerate(changes) for _ in change.frames]
    frames = [frame for change in changes for frame in change.frames]
    ratios = np.zeros((len(changes), len(_FRAMES)))
    columns = [_FRAMES.index(frame.name) for frame in frames]
    ratios[owners, columns] = counting.frame_features(counts, frames)
    ratios[ratios[:, : len(_WITH_NOUN)].any(axis=1), len(_WITH_NOUN) :] = 0
    return ratios
