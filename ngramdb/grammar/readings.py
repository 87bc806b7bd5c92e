"""A token's reading: its lemma, its universal class and its fine tag."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

TAGGERS = {"en": "window-1", "ja": "ipadic-1"}
"""Each language's tagger and its version, which must change whenever a tag or a relation would."""

CLASSES = (
    *("ADJ", "ADP", "ADV", "AUX", "CCONJ", "DET", "INTJ", "NOUN", "NUM"),
    *("PART", "PRON", "PROPN", "PUNCT", "SCONJ", "SYM", "VERB", "X"),
)
"""The parts of speech of Universal Dependencies."""


class Reading(NamedTuple):
    lemma: str
    """Folded, as forms are. While it is empty, the language's rules are still to give it."""
    word_class: str
    tag: str
    native_tag: str
    """The tag in the built-in tagger's own set, from which relations are found."""


MARKER = Reading("", "", "", "")


class Tagged(NamedTuple):
    """The readings of an `Encoded` text."""

    readings: Sequence[Reading]
    numbers: NDArray[np.uint32]
    """For each entry of the text, its place in `readings`."""
