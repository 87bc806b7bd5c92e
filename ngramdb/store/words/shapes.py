"""Finds the words of a vocabulary that fit a shape such as `un*able`."""

import re
from collections.abc import Iterable

from ngramdb.store.words.vocabulary import Vocabulary

_LETTERS = r"[\pL\pM]*"


def words_like(shape: str, vocabularies: Iterable[Vocabulary]) -> frozenset[str]:
    """Each `*` is any run of letters, even none. Arrow's regular expressions never backtrack."""
    import pyarrow.compute as pc

    parts = shape.split("*")
    pattern = _LETTERS.join(re.sub(r"[^\w\x80-\U0010ffff]", r"\\\g<0>", part) for part in parts)
    found: set[str] = set()
    for vocabulary in vocabularies:
        words = vocabulary.words.to_arrow()
        words = words.filter(
            pc.and_(pc.starts_with(words, parts[0]), pc.ends_with(words, parts[-1]))
        )
        found.update(words.filter(pc.match_substring_regex(words, f"^{pattern}$")).to_pylist())
    return frozenset(found)
