"""Gives tokens back their capitals. MeCab reads folded text, and reports no positions.

Every letter that has case is in exactly one token, so a text's letters can be dealt out in order.
"""

import functools
import re
import unicodedata
from collections.abc import Iterable, Iterator


@functools.cache
def _cased() -> re.Pattern[str]:
    letters = "".join(c for c in map(chr, range(0x10000)) if c.lower() != c.upper())
    return re.compile(f"[{letters}]")


def has_case(form: str) -> bool:
    return _cased().search(form) is not None


def as_written(forms: Iterable[str], text: str) -> Iterator[str]:
    """The spelling of each of a text's tokens that has case.

    >>> list(as_written(["nhk", "tv"], "ＮＨＫのTv"))
    ['NHK', 'Tv']
    """
    letters = iter(_cased().findall(unicodedata.normalize("NFKC", text)))
    for form in forms:
        spelling = _cased().sub(lambda found: next(letters, found[0]), form)
        yield spelling.replace("İ\u0307", "İ")  # Its small letter is two characters.
