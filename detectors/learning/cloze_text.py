"""Corpus text as the cloze network trains on it: a vocabulary, and batches with their answers."""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from detectors.english.analysis import morphology
from detectors.learning import words
from detectors.learning.cloze import NO_WORD, OTHER_WORD, ending, spelling
from detectors.learning.nouns import numbers_of
from ngramdb.text.language import MARKERS, load_language

VOCABULARY_SIZE = 28_000
LEAST_ENDING_COUNT = 50
LONGEST_SENTENCE = 64
NOT_A_NOUN = -1
_SENTENCE_END_ID = 1

Integers = NDArray[np.int32]

FILLERS = (
    NO_WORD,
    OTHER_WORD,
    *dict.fromkeys(
        chain(
            map(spelling, words.ARTICLES),
            words.PREPOSITIONS,
            *chain(*words.CONFUSION_SETS.values()),
        )
    ),
)


class ClozeText(NamedTuple):
    """Sentences as rows of the vocabulary, markers included, and what is known of each row."""

    rows: Integers
    ends: NDArray[np.int64]
    """Where each sentence ends in `rows`."""
    vocabulary: list[str]
    parts: sparse.csr_array
    """A row's embedding is the sum of its parts': the word, its lemma, its ending and so on."""
    filler: Integers
    singular: Integers
    """The row of a noun's singular, or NOT_A_NOUN."""

    def batches(self, tokens: int, rng: np.random.Generator) -> list[NDArray[np.int64]]:
        """Places in `rows`, as (first place of each sentence..., length), for equal sentences."""
        lengths = np.diff(self.ends, prepend=0)
        batches = []
        for length in range(len(MARKERS) + 2, LONGEST_SENTENCE + 1):
            starts = rng.permutation(self.ends[lengths == length] - length)
            size = max(1, tokens // length)
            batches += [
                np.append(starts[first : first + size], length)
                for first in range(0, len(starts), size)
            ]
        return [batches[index] for index in rng.permutation(len(batches))]


def prepare(documents: Iterable[Sequence[tuple[str, bool]]]) -> ClozeText:
    """Tokenise batches of (text, whether every newline ends a sentence)."""
    numbers = {marker: number for number, marker in enumerate(MARKERS)}
    pieces = []
    for batch in documents:
        encoded = load_language("en").encode(*zip(*batch, strict=True))
        known = [numbers.setdefault(spelling(word), len(numbers)) for word in encoded.words]
        pieces.append(np.array(known, dtype=np.int32)[encoded.ids])
    ids, spellings = np.concatenate(pieces), list(numbers)
    vocabulary = _choose_vocabulary(spellings, np.bincount(ids, minlength=len(spellings)))
    places = {word: row for row, word in enumerate(vocabulary)}

    def row(word: str) -> int:
        return places.get(word, places.get(ending(word), places[OTHER_WORD]))

    def singular_row(word: str) -> int:
        noun = numbers_of(word)
        return places.get(noun.singular, NOT_A_NOUN) if noun else NOT_A_NOUN

    columns = {filler: column for column, filler in enumerate(FILLERS)}
    return ClozeText(
        np.array([row(word) for word in spellings], dtype=np.int32)[ids],
        np.flatnonzero(ids == _SENTENCE_END_ID) + 1,
        vocabulary,
        _parts(vocabulary),
        np.array([columns.get(word, columns[OTHER_WORD]) for word in vocabulary], dtype=np.int32),
        np.array([singular_row(word) for word in vocabulary], dtype=np.int32),
    )


def _choose_vocabulary(spellings: Sequence[str], counts: NDArray[np.intp]) -> list[str]:
    ranked = np.argsort(-counts, kind="stable").tolist()
    endings: Counter[str] = Counter()
    for index in ranked[VOCABULARY_SIZE:]:
        endings[ending(spellings[index])] += counts[index]
    common = [spellings[index] for index in ranked[:VOCABULARY_SIZE]]
    usual = [name for name, count in endings.items() if count >= LEAST_ENDING_COUNT]
    return list(dict.fromkeys([OTHER_WORD, *common, *usual]))


def _parts(vocabulary: Sequence[str]) -> sparse.csr_array:
    numbers: dict[tuple[str, str], int] = {}
    rows, columns = [], []
    for row, word in enumerate(vocabulary):
        lemmas = morphology.lemmas(word)
        classes = [part + "+" * (word not in bases) for part, bases in sorted(lemmas.items())]
        stem = min(chain([word], *lemmas.values()), key=len)
        for part in (
            ("word", word),
            ("stem", stem),
            ("ending", word[-2:]),
            ("class", " ".join(classes)),
        ):
            rows.append(row)
            columns.append(numbers.setdefault(part, len(numbers)))
    return sparse.csr_array((np.ones(len(rows), np.float32), (rows, columns)))
