"""The edits that the tagger finds likely, alone and in pairs of neighbours."""

import itertools
from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from detectors.english.analysis.document import Sentence
from detectors.english.draft import Draft
from detectors.english.editing import operations
from detectors.english.lexicon.function_words import AUXILIARIES
from detectors.scoring.proposal import Phrase, Proposal

LEAST_CHANCE = 0.07
"""The judge is hardly ever sure of a fainter edit, and those are a third of all."""
LEAST_FOR_A_VERB = 0.035
"""Tense and verb choice are reported from a lower confidence."""
LEAST_OF_A_PAIR = 0.12
FAINTEST = 0.002
"""Other proposers' edits are given the tagger's chance down to this."""

Edits = dict[tuple[int, int, Phrase], float]
_JOINERS = AUXILIARIES | {"to", "for", "more", "most"}


def propose(draft: Draft) -> Iterator[Proposal]:
    for index in draft.wanted:
        sentence = draft.sentences[index]
        edits = edits_of(sentence, draft, LEAST_FOR_A_VERB, slice(0, None))
        for (start, end, forms), chance in (edits | _pairs(edits, sentence)).items():
            if chance >= LEAST_CHANCE or (end > start and forms and sentence.words[start].is_verb):
                yield Proposal(index, start, end, forms, "", {"for: tagger": chance})


def edits_of(sentence: Sentence, draft: Draft, least: float, span: slice) -> Edits:
    """The chance of each edit in a span. Operations that give the same words add up."""
    opinion, labels = draft.opinions[sentence.index], draft.knowledge.tagger.labels
    edits: Edits = defaultdict(float)
    for at, operation, chance in _likely(
        opinion.operations[:-1], labels.operations, 1, least, span
    ):
        word = sentence.words[at]
        if operation in operations.JOINS and at + 1 < len(sentence.words):
            joined = word.form + operations.JOINS[operation] + word.form_at(1).lstrip("'")
            edits[at, at + 2, (joined,)] += chance
        results = operations.results(operation, word.form, word.tag)
        if operation.startswith("family"):
            rates = draft.knowledge.dictionary.rates(results)
            results = tuple(
                new for new, rate in zip(results, rates, strict=True) if rate > max(rates) / 8
            )
        for new in results:
            edits[at, at + 1, tuple(new.split())] += chance
    for at, words, chance in _likely(opinion.insertions, labels.insertions, 2, least, span):
        edits[at, at, tuple(words.split())] += chance
    return edits


def _likely(
    chances: np.ndarray, names: list[str], skipped: int, least: float, span: slice
) -> Iterator[tuple[int, str, float]]:
    part = chances[span, skipped:]
    rows, columns = places = np.divmod(np.flatnonzero(part >= least), part.shape[1])
    found = zip(rows.tolist(), columns.tolist(), part[places].tolist(), strict=True)
    for row, column, chance in found:
        yield span.start + row, names[skipped + column], chance


def _pairs(edits: Edits, sentence: Sentence) -> Edits:
    """A verb changes together with its auxiliary: `to swim` to `swimming`, `go` to `will go`."""
    likely = sorted(edit for edit, chance in edits.items() if chance >= LEAST_OF_A_PAIR)
    return {
        (first[0], second[1], first[2] + second[2]): (edits[first] * edits[second]) ** 0.5
        for first, second in itertools.combinations(likely, 2)
        if first[1] == second[0] < second[1]
        and not _JOINERS.isdisjoint(sentence.forms[first[0] : first[1]] + first[2])
        and sentence.words[second[0]].tag[:2] in ("VB", "JJ", "NN", "MD")
    }
