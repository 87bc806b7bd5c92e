"""The phrase lattice of some sentences: every way to correct them that the table allows."""

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from detectors.japanese.corrector import kernels
from detectors.japanese.corrector.kernels import LINK, NO_TRIGRAM, NO_WORD, OPTION, START, WORD_BITS
from detectors.japanese.network import FILLERS, ParticleNetwork
from detectors.japanese.phrases import NOTHING, Choice, Example, PhraseTable, choices
from ngramdb.errors import require
from ngramdb.lm import LanguageModel
from ngramdb.text import MARKERS, SENTENCE_END

LEAST_LOG_ODDS = -2.0
"""Errors are rare, so an option that the network likes less than this is all but never right."""

_BATCH_TOKENS = 30_000
_COLUMNS = {filler: column for column, filler in enumerate(FILLERS)}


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
    opinions: NDArray[np.float64]
    """For each option, the network's log probability. NaN where it has none."""

    @classmethod
    def build(
        cls, examples: Sequence[Example], table: PhraseTable, network: ParticleNetwork | None = None
    ) -> "Lattice":
        """With a network, the options that it all but rules out are left out."""
        numbered = [
            (number, choice)
            for number, (morphemes, *_) in enumerate(examples)
            for choice in (
                *choices(morphemes, table),
                Choice(len(morphemes), len(morphemes) + 1, (SENTENCE_END,)),
            )
        ]
        heard = _narrow(examples, numbered, network) if network else {}
        options = [option for _, choice in numbered for option in choice.options]
        words = [word for word in dict.fromkeys([*MARKERS, *options]) if word != NOTHING]
        ids = {word: number for number, word in enumerate(words)} | {NOTHING: NO_WORD}
        bounds = np.cumsum([0, *(len(choice.options) for _, choice in numbered)])
        edges, packed, layers = kernels.connect(bounds, np.array([ids[o] for o in options], int))
        links, numbers = np.unique(np.append(packed, NO_TRIGRAM), return_inverse=True)
        edges[:, LINK] = numbers[:-1]
        shifts = np.array([2 * WORD_BITS, WORD_BITS, 0])
        trigrams = (links[1:, None] >> shifts) & ((1 << WORD_BITS) - 1)
        opinions = np.full(len(options), np.nan)
        for place, row in heard.items():
            opinions[bounds[place] : bounds[place + 1]] = row
        return cls(examples, numbered, bounds, words, edges, layers, trigrams, opinions)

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


def _narrow(
    examples: Sequence[Example], numbered: list[tuple[int, Choice]], network: ParticleNetwork
) -> dict[int, list[float]]:
    """Drop unlikely options in place, and give the network's opinions of those that stay open."""
    places = [place for place, (_, choice) in enumerate(numbered) if len(choice.options) > 1]
    rows = network.log_probabilities(
        [[morpheme.form for morpheme in example.morphemes] for example in examples],
        [(numbered[place][0], *numbered[place][1][:2]) for place in places],
    )
    opinions = {}
    for place, row in zip(places, rows.tolist(), strict=True):
        number, choice = numbered[place]
        heard = {o: row[_COLUMNS[o]] if o in _COLUMNS else math.nan for o in choice.options}
        least = heard[choice.options[0]] + LEAST_LOG_ODDS
        kept = {option: opinion for option, opinion in heard.items() if not opinion < least}
        numbered[place] = number, Choice(choice.start, choice.end, tuple(kept))
        if len(kept) > 1:
            opinions[place] = list(kept.values())
    return opinions


def in_batches(examples: Sequence[Example]) -> Iterator[Sequence[Example]]:
    """Runs of sentences whose lattice is small enough to stay in the processor's cache."""
    first = tokens = 0
    for last, example in enumerate(examples, 1):
        tokens += len(example.morphemes)
        if tokens >= _BATCH_TOKENS or last == len(examples):
            yield examples[first:last]
            first, tokens = last, 0
