"""The phrase lattice of some sentences: every way to correct them that the table allows."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from detectors.japanese import kernels
from detectors.japanese.kernels import LINK, NO_TRIGRAM, NO_WORD, OPTION, START, WORD_BITS
from detectors.japanese.phrases import NOTHING, Choice, Example, PhraseTable, choices
from ngramdb.errors import require
from ngramdb.lm import LanguageModel
from ngramdb.text.language import MARKERS, SENTENCE_END

_BATCH_TOKENS = 30_000


@dataclass(frozen=True)
class Lattice:
    """See `kernels` for states, edges and links. Options are numbered through all the choices."""

    examples: Sequence[Example]
    choices: list[tuple[int, Choice]]
    """Each with the number of its sentence."""
    option_bounds: NDArray[np.int64]
    words: list[str]
    edges: NDArray[np.int32]
    layer_bounds: NDArray[np.int64]
    trigrams: NDArray[np.int64]
    """A row of three positions in `words` for each link but the first, which puts out nothing."""

    @classmethod
    def build(cls, examples: Sequence[Example], table: PhraseTable) -> "Lattice":
        numbered = [
            (number, choice)
            for number, (morphemes, _) in enumerate(examples)
            for choice in (
                *choices(morphemes, table),
                Choice(len(morphemes), len(morphemes) + 1, (SENTENCE_END,)),
            )
        ]
        options = [option for _, choice in numbered for option in choice.options]
        words = [word for word in dict.fromkeys([*MARKERS, *options]) if word != NOTHING]
        ids = {word: number for number, word in enumerate(words)} | {NOTHING: NO_WORD}
        bounds = np.cumsum([0, *(len(choice.options) for _, choice in numbered)])
        edges, packed, layers = kernels.connect(bounds, np.array([ids[o] for o in options], int))
        links, numbers = np.unique(np.append(packed, NO_TRIGRAM), return_inverse=True)
        edges[:, LINK] = numbers[:-1]
        shifts = np.array([2 * WORD_BITS, WORD_BITS, 0])
        trigrams = (links[1:, None] >> shifts) & ((1 << WORD_BITS) - 1)
        return cls(examples, numbered, bounds, words, edges, layers, trigrams)

    def correct_path(self) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        """How often the examples' own edits use each option and each link.

        An edit that the lattice does not hold is left unmade.
        """
        edits = {
            (number, edit.start, edit.end): "".join(edit.correction)
            for number, example in enumerate(self.examples)
            for edit in example.edits
        }
        scores = np.full(self.option_bounds[-1], -np.inf)
        for first, (number, choice) in zip(self.option_bounds[:-1], self.choices, strict=True):
            correct = edits.get((number, choice.start, choice.end))
            scores[first + (choice.options.index(correct) if correct in choice.options else 0)] = 0
        links = len(self.trigrams) + 1
        path = self.edges[kernels.viterbi(self.edges, scores, np.zeros(links))]
        return (
            np.bincount(path[:, OPTION], minlength=len(scores)).astype(float),
            np.bincount(path[:, LINK], minlength=links).astype(float),
        )

    def log_probabilities(self, lm: LanguageModel) -> NDArray[np.float64]:
        """log10 P(third | first, second) for each of `trigrams`."""
        model, words = lm.kenlm, self.words
        empty, after_one, after_two, unused = (require("kenlm", "lm").State() for _ in range(4))
        model.NullContextWrite(empty)
        score = model.BaseScore
        scores = []
        # Trigrams are sorted, so a context is entered once for all the words that follow it.
        rows = zip(*self.trigrams.T.tolist(), strict=True)
        for (first, second), group in itertools.groupby(rows, lambda row: row[:2]):
            if second == START:
                model.BeginSentenceWrite(after_two)
            else:
                score(empty, words[first], after_one)
                score(after_one, words[second], after_two)
            scores += [score(after_two, words[row[2]], unused) for row in group]
        return np.array(scores)


def in_batches(examples: Sequence[Example]) -> Iterator[Sequence[Example]]:
    """Runs of sentences whose lattice is small enough to stay in the processor's cache."""
    first = tokens = 0
    for last, example in enumerate(examples, 1):
        tokens += len(example.morphemes)
        if tokens >= _BATCH_TOKENS or last == len(examples):
            yield examples[first:last]
            first, tokens = last, 0
