"""How learners misspell words: the chance of each slip of letters, beside its neighbours."""

import math
import random
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass

from rapidfuzz.distance import Levenshtein

UNSEEN_SLIP = 2e-5
"""The chance of a slip that no learner was seen to make, in a word that is misspelt."""
UNSEEN_SWAP = 1e-3
"""Any two letters may change places under the fingers, so no pair needs to have been seen."""
_PRIOR_WORDS = 30
_LEAST_SEEN = 2
_LONGEST_SLIP = 3
_SHARPNESS = 1.5
"""A slip is counted beside one neighbour only, which overrates the odd ones."""


@dataclass(frozen=True)
class Misspellings:
    """`chances[right][wrong]`: how often a misspelt word with these letters has those instead.

    The letters take in a neighbour on one side. `^` and `$` are the ends of the word.
    """

    chances: Mapping[str, Mapping[str, float]]
    seen: Mapping[str, Mapping[str, int]]
    """How often each misspelling was seen for each word."""

    @classmethod
    def observed(cls, pairs: Iterable[tuple[str, str]]) -> "Misspellings":
        """Count the slips in pairs of a misspelling and its word."""
        slips: Counter[tuple[str, str]] = Counter()
        places: Counter[str] = Counter()
        seen: defaultdict[str, Counter[str]] = defaultdict(Counter)
        for written, word in pairs:
            seen[written][word] += 1
            slips.update(view for views in _slips(written, word) for view in views)
            places.update(letters for _, letters in _places(word))
        chances: dict[str, dict[str, float]] = {}
        for (right, wrong), count in sorted(slips.items()):
            if count >= _LEAST_SEEN and places[right]:
                chance = count / (places[right] + _PRIOR_WORDS)
                chances.setdefault(right, {})[wrong] = float(f"{chance:.2g}")
        return cls(chances, dict(seen))

    def log_chance(self, written: str, word: str) -> float:
        """The log of how likely this misspelling is, among those of the word."""
        return sum(
            math.log(
                sum(self.chances.get(right, {}).get(wrong, 0) for right, wrong in views) / 2
                + _unseen(*views[0])
            )
            for views in _slips(written, word)
        )

    def misspell(self, word: str, rng: random.Random) -> str:
        padded = f"^{word}$"
        options = {
            padded[:at] + wrong + padded[at + len(right) :]: chance**_SHARPNESS
            for at, right in _places(word)
            for wrong, chance in self.chances.get(right, {}).items()
        }
        return rng.choices([*options], [*options.values()])[0].strip("^$") if options else word


def _unseen(right: str, wrong: str) -> float:
    is_swap = sorted(right) == sorted(wrong)
    return UNSEEN_SWAP if is_swap else UNSEEN_SLIP ** (max(len(right), len(wrong)) / 2)


def _places(word: str) -> Iterator[tuple[int, str]]:
    padded = f"^{word}$"
    for size in range(1, _LONGEST_SLIP + 2):
        yield from ((at, padded[at : at + size]) for at in range(len(padded) - size + 1))


def _slips(written: str, word: str) -> Iterator[tuple[tuple[str, str], tuple[str, str]]]:
    """Each slip twice: with the letter before it, and with the letter after it."""
    right, wrong = f"^{word}$", f"^{written}$"
    blocks = Levenshtein.editops(right, wrong).as_matching_blocks()
    i = j = 0
    for number, (a, b, size) in enumerate(blocks):
        # Two letters that change places are one slip, though one of them matches.
        swapped = (
            size == 1
            and 0 < number < len(blocks) - 2
            and right[i : i + 2] == wrong[j : j + 2][::-1]
        )
        if swapped or not size:
            continue
        if number:
            yield (right[i - 1 : a], wrong[j - 1 : b]), (right[i : a + 1], wrong[j : b + 1])
        i, j = a + size, b + size
