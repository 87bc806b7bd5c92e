"""Finds the words that fit a shape such as `un*able`, or that pass a query's test."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from ngramdb.query.conditions import Has, Test
from ngramdb.query.syntax import shape_expression
from ngramdb.store.words.vocabulary import Vocabulary, Words


def words_like(shape: str, vocabularies: Iterable[Vocabulary]) -> frozenset[str]:
    """Arrow's regular expressions never backtrack."""
    import pyarrow.compute as pc

    parts, expression = shape.split("*"), f"^{shape_expression(shape)}$"
    found: set[str] = set()
    for vocabulary in vocabularies:
        words = vocabulary.words.to_arrow()
        words = words.filter(
            pc.and_(pc.starts_with(words, parts[0]), pc.ends_with(words, parts[-1]))
        )
        found.update(words.filter(pc.match_substring_regex(words, expression)).to_pylist())
    return frozenset(found)


def passing(test: Test, words: Words) -> NDArray[np.bool_]:
    if isinstance(test, Has):
        return np.array([word in test.values for word in words.strings()], np.bool_)
    import pyarrow.compute as pc

    found = pc.match_substring_regex(words.to_arrow(), f"^(?:{test.expression})$")
    return found.to_numpy(zero_copy_only=False, writable=True)
