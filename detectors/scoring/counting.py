"""What the counts say of each edit, from one batch of look-ups.

Every feature is a ratio, or a count against what shorter phrases would predict, so that one judge
serves a database of any size.
"""

import functools
import itertools
import math
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from detectors.scoring import kernels
from detectors.scoring.kernels import CONTEXT, LONGEST, WINDOWS
from detectors.scoring.proposal import Frame, Phrase
from ngramdb.counts import UNKNOWN, Counts
from ngramdb.text import SENTENCE_END, SENTENCE_START

FOR, AGAINST = "for: ", "against: "
"""The judge is monotone in a cue whose name starts so: more of it speaks for or against an edit."""

_OF_EACH_SIDE = ("alone", "from the left", "from the right", "over chance", "longest", "rate")
FEATURES = (
    f"{FOR}fluency",
    *(f"{FOR}gain {name}" for name in _OF_EACH_SIDE[:4]),
    *(f"{FOR}window {before} {after}" for before, after in WINDOWS),
    *(f"{FOR}proposed {name}" for name in _OF_EACH_SIDE),
    *(f"{AGAINST}written {name}" for name in _OF_EACH_SIDE),
)


class Setting(NamedTuple):
    """Some words between their neighbours."""

    left: Phrase
    middle: Phrase
    right: Phrase

    @classmethod
    def of(cls, forms: Phrase, start: int, end: int, middle: Phrase | None = None) -> "Setting":
        """Forms `start` to `end` of a sentence, or what replaces them."""
        left = (SENTENCE_START, *forms[max(start - CONTEXT, 0) : start])[-CONTEXT:]
        right = (*forms[end : end + CONTEXT], SENTENCE_END)[:CONTEXT]
        return cls(left, forms[start:end] if middle is None else middle, right)

    def window(self, before: int, after: int) -> Phrase:
        return self.left[max(len(self.left) - before, 0) :] + self.middle + self.right[:after]


def window_features(
    counts: Counts, pairs: Sequence[tuple[Setting, Setting]]
) -> NDArray[np.float64]:
    """A row of FEATURES for each pair of a written and a proposed setting."""
    settings = {each: None for pair in pairs for each in pair}
    longest = min(counts.longest_phrase or LONGEST, LONGEST)
    wholes = (left + middle + right for left, middle, right in settings)
    parts = itertools.chain.from_iterable(
        map(w.__getitem__, _spans(len(w), longest)) for w in wholes
    )
    phrases: defaultdict[Phrase, int] = defaultdict(itertools.count().__next__)
    places = np.fromiter(map(phrases.__getitem__, parts), np.int64)
    found = counts.occurrences(list(phrases))[places].reshape(-1, longest)
    lengths = np.array([tuple(map(len, each)) for each in settings], np.int64).reshape(-1, 3)
    cutoffs = np.array([counts.cutoff(order + 1) for order in range(longest)], np.float64)
    fits, windows = kernels.describe(found, lengths, cutoffs, float(counts.size.tokens))
    rows = {each: row for row, each in enumerate(settings)}
    old, new = np.array([(rows[a], rows[b]) for a, b in pairs], np.int64).reshape(-1, 2).T
    gains = (fits[new] - fits[old])[:, :4]
    known = (windows[old] >= 0) & (windows[new] >= 0)
    half = cutoffs.max() / 2
    ratios = np.log((np.abs(windows[new]) + half) / (np.abs(windows[old]) + half)) * known
    return np.column_stack([gains[:, :3].sum(axis=1), gains, ratios, fits[new], fits[old]])


@functools.cache
def _spans(words: int, longest: int) -> list[slice]:
    return [slice(at, at + size) for at in range(words) for size in range(1, longest + 1)]


def frame_features(counts: Counts, frames: Sequence[Frame]) -> list[float]:
    """The log-ratio of each frame's proposed phrase to its written one. 0 if it cannot be known."""
    found = counts.occurrences([phrase for frame in frames for phrase in frame[1:]]).tolist()
    longest = counts.longest_phrase or math.inf
    ratios = []
    for frame, old, new in zip(frames, found[::2], found[1::2], strict=True):
        size = max(len(frame.written), len(frame.proposed))
        # What is unseen, or pruned, is taken to lie halfway to the least count that is kept.
        half = counts.cutoff(size) / 2 if size <= longest else math.inf
        old, new = (0 if count == UNKNOWN else count for count in (old, new))
        ratios.append(math.log((new + half) / (old + half)) if size <= longest else 0.0)
    return ratios
