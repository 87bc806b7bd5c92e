"""A small network that fills in blanks: which function word belongs here, if any? Is it plural?

Two LSTMs read the sentence up to the blank, one from each end, so the network never sees the
word that it judges. It generalises where counts run out, and it tells the rules which few
candidates are worth counting.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from detectors.english.format1 import lstm
from detectors.english.format1.lstm import Floats
from ngramdb.text import SENTENCE_END, SENTENCE_START

NO_WORD = ""
OTHER_WORD = "*"
Blank = tuple[int, int, int]
"""A sentence, and a start and an end in it: one token, or the gap between two."""

_BATCH_TOKENS = 1024
_DIGITS = re.compile(r"\d")


class Weights(NamedTuple):
    embeddings: Floats
    inputs: Floats
    recurrent: Floats
    gate_bias: Floats
    sides: Floats
    """From the state on each side of a blank to the hidden layer."""
    hidden_bias: Floats
    fillers: Floats
    filler_bias: Floats
    noun: Floats
    """From the embedding of a noun's singular to the hidden layer."""
    plural: Floats


def spelling(form: str) -> str:
    """`an` would give away the next word, and one year or price is much like another."""
    return "a" if form == "an" else _DIGITS.sub("0", form)


def ending(form: str) -> str:
    """What stands for a word outside the vocabulary."""
    return OTHER_WORD + ("-" if "-" in form else "") + spelling(form)[-2:]


def read_both_ways(weights: Weights, embedded: Floats) -> lstm.Trace:
    """Run the LSTMs over embeddings laid out (direction, step, sentence, feature)."""
    drive = lstm.merge_steps(embedded) @ weights.inputs
    drive += weights.gate_bias
    return lstm.forward(drive.reshape(*embedded.shape[:3], -1), weights.recurrent)


@dataclass(frozen=True, eq=False)
class ClozeNetwork:
    vocabulary: Sequence[str]
    """Spellings and endings, one for each row of the embeddings."""
    fillers: Sequence[str]
    """What a blank may hold, starting with NO_WORD and OTHER_WORD."""
    weights: Weights

    @cached_property
    def columns(self) -> dict[str, int]:
        return {filler: column for column, filler in enumerate(self.fillers)}

    @cached_property
    def _rows(self) -> dict[str, int]:
        return {word: row for row, word in enumerate(self.vocabulary)}

    def knows(self, form: str) -> bool:
        return spelling(form) in self._rows

    def row(self, form: str) -> int:
        rows = self._rows
        if form in rows:
            return rows[form]
        return rows.get(spelling(form), rows.get(ending(form), rows[OTHER_WORD]))

    def read(self, sentences: Sequence[Sequence[str]]) -> "Reading":
        lengths = np.array([len(sentence) + 1 for sentence in sentences], dtype=np.int64)
        starts = np.cumsum(lengths) - lengths
        sides = np.empty((2, lengths.sum(), self.weights.sides.shape[2]), np.float32)
        for batch in _batches(lengths):
            rows = np.zeros((2, lengths[batch].max(), len(batch)), np.int64)
            rows[0, 0], rows[1, 0] = self.row(SENTENCE_START), self.row(SENTENCE_END)
            for column, index in enumerate(batch):
                words = [self.row(form) for form in sentences[index]]
                rows[:, 1 : lengths[index], column] = words, words[::-1]
            states = read_both_ways(self.weights, self.weights.embeddings[rows]).states[:, 1:]
            seen = (lstm.merge_steps(states) @ self.weights.sides).reshape(*rows.shape, -1)
            for column, index in enumerate(batch):
                gaps = slice(starts[index], starts[index] + lengths[index])
                sides[0, gaps] = seen[0, : lengths[index], column]
                sides[1, gaps] = seen[1, : lengths[index], column][::-1]
        return Reading(self, starts, sides)


class Reading(NamedTuple):
    """What the network has made of the text to the left and right of every gap."""

    network: ClozeNetwork
    starts: NDArray[np.int64]
    sides: Floats

    def fill(self, blanks: Sequence[Blank]) -> Floats:
        """The log-probability of each filler in each blank."""
        weights = self.network.weights
        scores = np.maximum(self._around(blanks), 0) @ weights.fillers + weights.filler_bias
        scores -= scores.max(axis=1, keepdims=True)
        return scores - np.log(np.exp(scores).sum(axis=1, keepdims=True))

    def plural_odds(self, blanks: Sequence[Blank], singulars: Sequence[str]) -> Floats:
        """The log-odds that each noun is plural in its blank."""
        weights = self.network.weights
        nouns = weights.embeddings[[self.network.row(singular) for singular in singulars]]
        return np.maximum(self._around(blanks) + nouns @ weights.noun, 0) @ weights.plural

    def _around(self, blanks: Sequence[Blank]) -> Floats:
        sentence, start, end = np.array(blanks, dtype=np.int64).reshape(-1, 3).T
        first = self.starts[sentence]
        left, right = self.sides[0, first + start], self.sides[1, first + end]
        return left + right + self.network.weights.hidden_bias


def _batches(lengths: NDArray[np.int64]) -> Iterator[list[int]]:
    """Sentences of like length, so that little is spent on padding."""
    batch: list[int] = []
    for index in np.argsort(lengths, kind="stable").tolist():
        if batch and (len(batch) + 1) * lengths[index] > _BATCH_TOKENS:
            yield batch
            batch = []
        batch.append(index)
    if batch:
        yield batch
