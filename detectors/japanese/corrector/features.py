"""The features of a lattice, as keys, and as the matrices that turn weights into scores.

A key is a 32-bit hash of a context followed by a 16-bit label: a hash of the word put out,
or one of the marks below. Models store keys, so a change to any context changes their format.
"""

import itertools
import zlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import sparse

from detectors.japanese.corrector import clauses, counting, fluency, kernels
from detectors.japanese.corrector.counting import Change
from detectors.japanese.corrector.lattice import Lattice
from detectors.japanese.network import shipped_network
from detectors.japanese.phrases import Choice, Example, PhraseTable
from detectors.scoring.proposal import Phrase
from ngramdb.lm import LanguageModel
from ngramdb.text import SENTENCE_END, SENTENCE_START

Keys = NDArray[np.int64]

_LABEL_BITS = 16
_NGRAM, _MEASURE = 0xFFFE, 0xFFFF
_MIXER = 0x9E3779B1
# Table 3 of the paper, as slices of the window of two words on each side.
_WINDOWS = [(start, start + length) for length in (1, 2, 3) for start in range(6 - length)]
_NETWORK_MEASURES = tuple(
    f"{edit}: the network's {view}"
    for edit in fluency.EDITS
    for view in ("odds", "odds beyond sure", "probability", "odds where counts are silent")
)
_SURE_LOG_ODDS = 4.0
_GREATEST_DOUBT = 8
"""How unlikely the network finds what was written is a context too, in whole nats up to this."""


class FeatureSet(NamedTuple):
    """What is used besides the paper's 12 mapping features."""

    ngrams: bool = True
    language_model: bool = True
    clauses: bool = False
    """Parts of speech and the governing predicate, which the paper does not use."""
    counts: bool = False
    """The user's database. It needs `clauses`, as does `network`."""
    network: bool = False

    def lattice(self, examples: Sequence[Example], table: PhraseTable) -> Lattice:
        return Lattice.build(examples, table, shipped_network() if self.network else None)


class Measures(NamedTuple):
    """Real-valued features: a column for each name, and a row for each option or link."""

    names: Sequence[str]
    values: sparse.csr_array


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
        forms = [tuple(m.form for m in example.morphemes) for example in lattice.examples]
        doubtful = {number for number, choice in lattice.choices if len(choice.options) > 1}
        readers = {n: clauses.ClauseReader(lattice.examples[n].morphemes) for n in doubtful}
        hashes: list[int] = []
        trigrams = fluency.Measurer(lm, across_gaps=not wanted.counts)
        opinions = lattice.opinions[lattice.option_bounds[:-1]]
        doubts = np.nan_to_num(-opinions, nan=-1).clip(max=_GREATEST_DOUBT).astype(int).tolist()
        for (number, choice), doubt in zip(lattice.choices, doubts, strict=True):
            if len(choice.options) > 1:
                contexts = mapping_contexts(forms[number], choice)
                if wanted.clauses:
                    contexts += readers[number].contexts(choice)
                    trigrams.add(forms[number], choice, readers[number].governor(choice))
                if wanted.network:
                    contexts.append(f"doubt {choice.options[0]} {doubt}")
                hashes += map(zlib.crc32, map(str.encode, contexts))
        names: tuple[str, ...] = ()
        values = [np.empty((sizes[is_open].sum(), 0))]
        if wanted.clauses:
            names, values = fluency.MEASURES, [trigrams.measures()]
        if wanted.counts:
            names += counting.MEASURES
            values.append(_count_measures(lattice, forms, readers))
        if wanted.network:
            names += _NETWORK_MEASURES
            is_counted = values[-1].any(axis=1) if wanted.counts else np.False_
            values.append(_network_measures(lattice, rows >= 0, trigrams.edits, is_counted))
        # Few options are open and few measures apply to each, so most cells are empty.
        cells = sparse.coo_array(np.hstack(values).astype(np.float32))
        places = np.flatnonzero(rows >= 0)[cells.row], cells.col
        measures = Measures(names, sparse.csr_array((cells.data, places), (len(rows), len(names))))
        link_names = ("trigram",) if wanted.language_model else ()
        link_cells = np.zeros((len(lattice.trigrams) + 1, len(link_names)))
        if wanted.language_model:
            link_cells[1:, 0] = lattice.log_probabilities(lm)
        options = (option for _, choice in lattice.choices for option in choice.options)
        labels = [zlib.crc32(option.encode()) % _NGRAM for option in options]
        return cls(
            np.array(hashes, np.int64).reshape(is_open.sum(), -1 if hashes else 0),
            rows,
            np.array(labels, np.int64),
            _ngram_hashes(lattice)[:, : 3 if wanted.ngrams else 0],
            measures,
            Measures(link_names, sparse.csr_array(link_cells)),
        )

    def binary_keys(self, options: NDArray[np.float64], links: NDArray[np.float64]) -> Keys:
        """The key of each binary feature, as many times as a path with these counts has it."""
        chosen = np.flatnonzero((options > 0) & (self.rows >= 0))
        mapping = self.contexts[self.rows[chosen]] << _LABEL_BITS | self.labels[chosen, None]
        ngrams = np.repeat(self.ngrams, links[1:].astype(int), axis=0) << _LABEL_BITS | _NGRAM
        return np.concatenate([mapping.ravel(), ngrams.ravel()])

    def measure_keys(self) -> Keys:
        return measure_keys([*self.option_measures.names, *self.link_measures.names])

    def design(self, lattice: Lattice, keys: Keys) -> Design:
        """Match the features with `keys`, which are sorted. One that is not there is dropped."""
        options = _indicators(keys, self.contexts, self.rows, self.labels)
        link_rows = np.arange(-1, len(self.ngrams))
        links = _indicators(keys, self.ngrams, link_rows, np.full(len(link_rows), _NGRAM))
        return Design(
            lattice.edges,
            lattice.layer_bounds,
            _with_measures(options, keys, self.option_measures),
            _with_measures(links, keys, self.link_measures),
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


def _count_measures(
    lattice: Lattice, forms: Sequence[Phrase], readers: Mapping[int, clauses.ClauseReader]
) -> NDArray[np.float64]:
    """A row for each option of the open choices. Sentences that share counts share a batch."""
    open_choices = [each for each in lattice.choices if len(each[1].options) > 1]
    rows = [np.empty((0, len(counting.MEASURES)))]
    for counts, group in itertools.groupby(open_choices, lambda c: lattice.examples[c[0]].counts):
        changes, is_change = [], []
        for number, choice in group:
            start, end, options = choice
            predicate = readers[number].governor(choice)
            changes += [Change.of(forms[number], start, end, o, predicate) for o in options[1:]]
            is_change += [False] + [True] * len(options[1:])
        rows.append(np.zeros((len(is_change), len(counting.MEASURES))))
        if counts is not None:
            rows[-1][is_change] = counting.measures(counts, changes)
    return np.vstack(rows)


def _network_measures(
    lattice: Lattice, is_open: NDArray[np.bool_], edits: Sequence[int], is_counted: ArrayLike
) -> NDArray[np.float64]:
    """A row of _NETWORK_MEASURES for each option of the open choices."""
    firsts = np.repeat(lattice.option_bounds[:-1], np.diff(lattice.option_bounds))[is_open]
    own, written = lattice.opinions[is_open], lattice.opinions[firsts]
    odds = own - written
    views = [odds, np.maximum(odds - _SURE_LOG_ODDS, 0), own, odds * np.logical_not(is_counted)]
    is_judged = (firsts != np.flatnonzero(is_open)) & ~np.isnan(odds)
    measures = np.zeros((len(odds), len(fluency.EDITS), len(views)))
    measures[np.arange(len(odds)), edits] = np.where(is_judged, views, 0).T
    return measures.reshape(len(odds), len(_NETWORK_MEASURES))


def _ngram_hashes(lattice: Lattice) -> NDArray[np.int64]:
    """The last one, two and three words of each trigram."""
    words = np.array([zlib.crc32(word.encode()) for word in lattice.words], np.uint32)
    hashes = words[lattice.trigrams[:, ::-1]]
    for order in (1, 2):
        hashes[:, order] += hashes[:, order - 1] * np.uint32(_MIXER)
    return hashes.astype(np.int64)


def measure_keys(names: Sequence[str]) -> Keys:
    return np.array([zlib.crc32(name.encode()) << _LABEL_BITS | _MEASURE for name in names], int)


def are_measures(keys: Keys) -> NDArray[np.bool_]:
    return keys % (1 << _LABEL_BITS) == _MEASURE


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
    wanted = measure_keys(measures.names)
    columns = np.searchsorted(keys, wanted)
    known = columns < np.searchsorted(keys, wanted, "right")
    if not known.any():
        return matrix
    values = measures.values[:, np.flatnonzero(known)]
    cells = values.data, columns[known][values.indices].astype(np.int32), values.indptr
    return matrix + sparse.csr_array(cells, shape=matrix.shape)
