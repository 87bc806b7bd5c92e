"""Which n-grams an import or an export keeps."""

import itertools
import re
from collections.abc import Sequence

from build_counts.settings import HIGHEST_ORDER
from ngramdb.errors import InputError


def parse_min_counts(text: str | None) -> list[int] | None:
    """The least count for every order from 1. One number spares the single words.

    >>> parse_min_counts("3")[:4], parse_min_counts("2,2,5")[:4]
    ([1, 3, 3, 3], [2, 2, 5, 5])
    """
    if text is None:
        return None
    fields = [field.strip() for field in text.split(",")]
    if not all(re.fullmatch(r"0*[1-9][0-9]{0,15}", field) for field in fields):
        raise InputError(
            f"--min-count is {text!r}. Give a whole number from 1, or one for each order: 1,2,3."
        )
    counts = list(map(int, fields if len(fields) > 1 else ["1", *fields]))
    if any(higher < lower for lower, higher in itertools.pairwise(counts)):
        raise InputError(
            f"--min-count is {text!r}, but a longer n-gram cannot be kept without its parts. "
            "Give numbers that do not fall, such as 1,2,2."
        )
    return for_every_order(counts)


def for_every_order(counts: Sequence[int]) -> list[int]:
    return [*counts, *[counts[-1]] * HIGHEST_ORDER][:HIGHEST_ORDER]


def parse_years(text: str | None) -> range | None:
    """Both ends are included, and either may be left out.

    >>> parse_years("1990-2000"), parse_years("1990"), parse_years("1990-")
    (range(1990, 2001), range(1990, 1991), range(1990, 10000))
    """
    if text is None:
        return None
    if found := re.fullmatch(r"(\d{1,4})?(?:\s*([-–:]|\.\.)\s*(\d{1,4})?)?", text.strip()):
        first, dash, last = found.groups()
        years = range(int(first or 0), int((last or 9999) if dash else first or -1) + 1)
        if years:
            return years
    raise InputError(f"--years is {text!r}. Give the first and the last year, as in 1950-2000.")
