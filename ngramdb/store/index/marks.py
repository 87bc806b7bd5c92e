"""A short mark of each document's text, that is the same in whichever segment it lies."""

import numpy as np
from numpy.typing import NDArray

from ngramdb.runtime.jit import kernel, signed
from ngramdb.store.arrays.packed import Packed, at
from ngramdb.store.index.layout import Numbers
from ngramdb.store.words.vocabulary import Words

_ENTRIES_READ = 64


@kernel
def document_marks(tokens: Packed, words: Words, starts: Numbers) -> NDArray[np.int64]:
    """A hash of its length and of its first words. Published digests rest on it."""
    marks = np.empty(len(starts) - 1, np.int64)
    for document in range(len(marks)):
        start, end = signed(starts[document]), signed(starts[document + 1])
        mixed = end - start
        for position in range(start, min(end, start + _ENTRIES_READ)):
            word = at(tokens, position)
            for i in range(words.offsets[word], words.offsets[word + 1]):
                mixed = (mixed ^ signed(words.text[i])) * 0x100000001B3
            mixed ^= mixed >> 29
        marks[document] = mixed
    return marks
