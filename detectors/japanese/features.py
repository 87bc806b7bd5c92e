"""The features of a lattice, as keys, and as the matrices that turn weights into scores.

A key is a 32-bit hash of a context followed by a 16-bit label: a hash of the word put out,
or one of the marks below. Models store keys, so a change to any context changes their format.
"""

import zlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from detectors.japanese import clauses, fluency, kernels
from detectors.japanese.lattice import Lattice
from detectors.japanese.phrases import Choice
from ngramdb.lm import LanguageModel
from ngramdb.text.language import SENTENCE_END, SENTENCE_START

Keys = NDArray[np.int64]
Measures = Mapping[str, NDArray[np.floating]]
"""Real-valued features by name, each with a value for every option or link."""

_LABEL_BITS = 16
_NGRAM, _MEASURE = 0xFFFE, 0xFFFF
_MIXER = 0x9E3779B1
# Table 3 of the paper, as slices of the window of two words on each side.
_WINDOWS = [(start, start + length) for length in (1, 2, 3) for start in range(6 - length)]


class FeatureSet(NamedTuple):
    """What is used besides the paper's 12 mapping features."""

    ngrams: bool = True
    language_model: bool = True
    clauses: bool = False
    """Parts of speech and the governing predicate, which the paper does not use."""


class Design(NamedTuple):
    """A row for each option or link of a lattice, and a column for each weight."""

    edges: NDArray[np.int32]
    layer_bounds: NDArray[np.int64]
    options: sparse.csr_array
    links: sparse.csr_array


@dataclass(frozen=True)
class Features:
    contexts: NDArray[np.int64]
    """A row of hashes for each choice that has several options."""
    rows: NDArray[np.int64]
    """For each option, its row of `contexts`, or -1."""
    labels: NDArray[np.int64]
    ngrams: NDArray[np.int64]
    """A row of hashes for each link that puts out a word."""
    option_measures: Measures
    link_measures: Measures

    @classmethod
    def extract(cls, lattice: Lattice, lm: LanguageModel, wanted: FeatureSet) -> "Features":
        sizes = np.diff(lattice.option_bounds)
        is_open = sizes > 1
        rows = np.repeat(np.where(is_open, np.cumsum(is_open) - 1, -1), sizes)
        forms = [[m.form for m in example.morphemes] for example in lattice.examples]
        readers = [clauses.Reader(e.morphemes) for e in lattice.examples if wanted.clauses]
        hashes: list[int] = []
        judge = fluency.Judge(lm)
        for number, choice in lattice.choices:
            if len(choice.options) > 1:
                contexts = mapping_contexts(forms[number], choice)
                if wanted.clauses:
                    contexts += readers[number].contexts(choice)
                    judge.add(forms[number], choice, readers[number].governor(choice))
                hashes += map(zlib.crc32, map(str.encode, contexts))
        measures = {}
        if wanted.clauses:
            columns = np.zeros((len(fluency.MEASURES), len(rows)), np.float32)
            columns[:, rows >= 0] = judge.measures().T
            measures = dict(zip(fluency.MEASURES, columns, strict=True))
        options = (option for _, choice in lattice.choices for option in choice.options)
        labels = [zlib.crc32(option.encode()) % _NGRAM for option in options]
        return cls(
            np.array(hashes, np.int64).reshape(is_open.sum(), -1 if hashes else 0),
            rows,
            np.array(labels, np.int64),
            _ngram_hashes(lattice)[:, : 3 if wanted.ngrams else 0],
            measures,
            {"trigram": lattice.log_probabilities(lm)} if wanted.language_model else {},
        )

    def binary_keys(self, options: NDArray[np.float64], links: NDArray[np.float64]) -> Keys:
        """The key of each binary feature, as many times as a path with these counts has it."""
        chosen = np.flatnonzero((options > 0) & (self.rows >= 0))
        mapping = self.contexts[self.rows[chosen]] << _LABEL_BITS | self.labels[chosen, None]
        ngrams = np.repeat(self.ngrams, links[1:].astype(int), axis=0) << _LABEL_BITS | _NGRAM
        return np.concatenate([mapping.ravel(), ngrams.ravel()])

    def measure_keys(self) -> Keys:
        return _measure_keys([*self.option_measures, *self.link_measures])

    def design(self, lattice: Lattice, keys: Keys) -> Design:
        """Match the features with `keys`, which are sorted. One that is not there is dropped."""
        options = _indicators(keys, self.contexts, self.rows, self.labels)
        link_rows = np.arange(-1, len(self.ngrams))
        links = _indicators(keys, self.ngrams, link_rows, np.full(len(link_rows), _NGRAM))
        link_measures = {name: np.append(0, row) for name, row in self.link_measures.items()}
        return Design(
            lattice.edges,
            lattice.layer_bounds,
            _with_measures(options, keys, self.option_measures),
            _with_measures(links, keys, link_measures),
        )


def mapping_contexts(forms: Sequence[str], choice: Choice) -> list[str]:
    """The 1- to 3-grams of the input within two words of a choice.

    >>> mapping_contexts(["画面", "が", "表示"], Choice(1, 2, ("が", "を")))[-2]
    '1 画面 が 表示'
    """
    before = [SENTENCE_START, SENTENCE_START, *forms[max(choice.start - 2, 0) : choice.start]]
    after = [*forms[choice.end : choice.end + 2], SENTENCE_END, SENTENCE_END]
    window = [*before[-2:], choice.options[0], *after[:2]]
    return [f"{start} {' '.join(window[start:end])}" for start, end in _WINDOWS]


def _ngram_hashes(lattice: Lattice) -> NDArray[np.int64]:
    """The last one, two and three words of each trigram."""
    words = np.array([zlib.crc32(word.encode()) for word in lattice.words], np.uint32)
    hashes = words[lattice.trigrams[:, ::-1]]
    for order in (1, 2):
        hashes[:, order] += hashes[:, order - 1] * np.uint32(_MIXER)
    return hashes.astype(np.int64)


def _measure_keys(names: Sequence[str]) -> Keys:
    return np.array([zlib.crc32(name.encode()) << _LABEL_BITS | _MEASURE for name in names], int)


def _indicators(keys: Keys, contexts: Keys, rows: Keys, labels: Keys) -> sparse.csr_array:
    # Most contexts recur, and a search for sorted values stays in the cache.
    distinct, places = np.unique(contexts, return_inverse=True)
    firsts, lasts = (
        np.searchsorted(keys, bound << _LABEL_BITS)[places].reshape(contexts.shape)
        for bound in (distinct, distinct + 1)
    )
    columns, bounds = kernels.find_features(keys, firsts, lasts, rows, labels)
    cells = np.ones(len(columns)), columns, bounds.astype(np.int32)
    return sparse.csr_array(cells, shape=(len(rows), len(keys)))


def _with_measures(matrix: sparse.csr_array, keys: Keys, measures: Measures) -> sparse.csr_array:
    wanted = _measure_keys(list(measures))
    columns = np.searchsorted(keys, wanted)
    known = columns < np.searchsorted(keys, wanted, "right")
    if not known.any():
        return matrix
    values = sparse.csr_array(np.array(list(measures.values()))[known].T)
    cells = values.data, columns[known][values.indices].astype(np.int32), values.indptr
    return matrix + sparse.csr_array(cells, shape=matrix.shape)
