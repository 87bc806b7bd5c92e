"""Which of the counts that the judge weighed are fit to show a writer."""

import math
from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

from detectors.finding import Evidence
from detectors.scoring.counting import Setting
from detectors.scoring.kernels import WINDOWS
from detectors.scoring.proposal import Frame, Phrase
from ngramdb.counts import UNKNOWN, Counts
from ngramdb.query import quote

LEAST_COUNT = 2
"""A phrase that occurs once may be there by chance."""
LEAST_RATIO = 2


class Shown(NamedTuple):
    evidence: tuple[Evidence, ...]
    decisive: bool
    """Whether the counts speak for the repair. If not, the message must say so."""


def is_telling(written: int | None, proposed: int | None) -> bool:
    return (proposed or 0) >= max(LEAST_COUNT, LEAST_RATIO * (written or 0))


def phrase_evidence(counts: Counts, phrases: Sequence[Sequence[str]]) -> tuple[Evidence, ...]:
    """The occurrences of each literal phrase."""
    return tuple(
        Evidence(quote(phrase, counts.language), "occurrences", None if count == UNKNOWN else count)
        for phrase, count in zip(phrases, counts.occurrences(phrases).tolist(), strict=True)
    )


def evidence_for(
    counts: Counts,
    written: Setting,
    proposed: Setting,
    frames: Iterable[Frame],
    words: Collection[str],
) -> Shown:
    """The written and the proposed phrase, where their counts speak most clearly for the repair.

    Only phrases made of `words`, the writer's own, are shown. Counts that favour the written form
    never are. Where none speak for the repair, the narrowest pair that is level is shown.
    """
    windows = [
        (written.window(*size), proposed.window(*size)) for size in _fair_windows(written, proposed)
    ]
    pairs = [
        (old, new)
        for old, new in (*windows, *(frame[1:] for frame in frames))
        if old != new
        and all(word in words for word in old)
        and max(len(old), len(new)) <= (counts.longest_phrase or math.inf)
    ]
    found = counts.occurrences([phrase for pair in pairs for phrase in pair]).tolist()
    # A pruned phrase may be nearly as frequent as the cutoff, or may never occur.
    counted = [
        (pair, counts.cutoff(len(pair[0])) if old == UNKNOWN != new else old, new)
        for pair, old, new in zip(pairs, found[::2], found[1::2], strict=True)
    ]
    if telling := [each for each in counted if is_telling(*each[1:])]:
        # A longer phrase says more about this sentence, so it wins unless its ratio is far lower.
        best = max(telling, key=lambda e: math.log((e[2] + 1) / (e[1] + 1)) + len(e[0][0]) / 2)
        return Shown(phrase_evidence(counts, best[0]), True)
    level = [pair for pair, old, new in counted if old == new or LEAST_COUNT <= new > old]
    return Shown(phrase_evidence(counts, level[0]) if level else (), False)


def _fair_windows(written: Setting, proposed: Setting) -> list[tuple[int, int]]:
    """A phrase always outnumbers its longer forms, so a lost word needs both its neighbours."""
    old: Phrase = written.middle
    new: Phrase = proposed.middle
    shorter, longer = sorted((old, new), key=len)
    opens, closes = (
        longer[: len(shorter)] == shorter,
        longer[len(longer) - len(shorter) :] == shorter,
    )
    return [
        (before, after)
        for before, after in ((0, 0), *WINDOWS)
        if (after or not opens)
        and (before or not closes)
        and (before or after or len(old) != len(new))
    ] or [(0, 0)]
