"""Which phrases a set of counts can speak for. Only of those does absence mean "under the cut-off".

Google's releases come in many files, split by the first letters of the phrases, and a user may hold
only some. So an import records with which two bytes the rows of each order begin.
"""

from collections.abc import Sequence
from typing import NamedTuple

from ngramdb.store.manifest import Manifest

SPLIT_RELEASES = ("google-books", "web1t")
OPENING_BYTES = 2

Openings = list[list[int] | None]
"""For each order, the openings that its rows cover, or None for all of them."""


def opening(phrase: str) -> int:
    return int.from_bytes(phrase.encode(errors="replace")[:OPENING_BYTES])


def unless_whole(openings: Openings) -> Openings | None:
    return None if all(each is None for each in openings) else openings


class Coverage(NamedTuple):
    openings: Openings

    @classmethod
    def of(cls, manifest: Manifest) -> "Coverage":
        """Format version 1 kept no openings, so nothing is known of its split releases."""
        settings = manifest.settings
        if settings.get("openings"):
            return cls(settings["openings"])
        split = settings["release"] in SPLIT_RELEASES
        orders = zip(settings["ngrams"], manifest.cutoffs, strict=True)
        return cls([None if cutoff == 1 or (rows and not split) else [] for rows, cutoff in orders])

    def is_whole(self, order: int) -> bool:
        return self.openings[order - 1] is None

    def holds(self, tokens: Sequence[str]) -> bool:
        if not 0 < len(tokens) <= len(self.openings):
            return False
        covered = self.openings[len(tokens) - 1]
        return covered is None or opening(" ".join(tokens)) in covered
