"""What counts as a word, and how it is written: by the user's corpus, then the starter counts."""

import functools
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from rapidfuzz import process
from rapidfuzz.distance import OSA

from detectors.english.analysis.words import morphology
from detectors.english.lexicon.function_words import FUNCTION_WORDS
from ngramdb.counts import Counts
from ngramdb.text import SENTENCE_START

TOKENS_FOR_EACH_USE = 25_000_000
"""A corpus knows a word that it has more than once in this many tokens. Rarer ones may be slips."""
CANDIDATE_WORDS = 60_000
"""Misspellings are matched against this many of each corpus's commonest words."""
LONGEST_WORD = 30

_CACHED_WORDS = 1 << 15


class Capitals(NamedTuple):
    """How a corpus writes a word, apart from the start of a sentence."""

    usual: str
    """Its commonest spelling that has a capital."""
    with_capital: int
    without: int
    table: Mapping[str, int]
    """Every spelling's count, if they come from the user's own database."""


class Dictionary:
    def __init__(self, counts: Counts, general: Counts) -> None:
        self._corpora = (counts, general)
        self.capitals = functools.lru_cache(_CACHED_WORDS)(self._capitals)
        self.neighbours = functools.lru_cache(_CACHED_WORDS)(self._neighbours)

    def rates(self, forms: Sequence[str], *corpora: Counts) -> list[float]:
        """Uses of each form in TOKENS_FOR_EACH_USE, in whichever corpus has more of it."""
        rates = [
            corpus.occurrences([(form,) for form in forms]).clip(min=0) * _scale(corpus)
            for corpus in corpora or self._corpora
        ]
        return np.max(rates, axis=0).tolist()

    def rates_of_candidates(self, forms: Sequence[str]) -> dict[str, float]:
        """The same for words that were found by `neighbours`, most of which need no look-up."""
        rare = [form for form in forms if form not in self._common]
        found = dict(zip(rare, self.rates(rare), strict=True)) if rare else {}
        return found | {form: self._common[form] for form in forms if form not in found}

    @staticmethod
    def lists(form: str) -> bool:
        """Whether it is a word whatever the corpus."""
        return form in FUNCTION_WORDS or bool(morphology.lemmas(form))

    def _neighbours(self, form: str, slips: int) -> list[str]:
        """The words that are at most this many slips away, or two if any is only one away."""
        found = self._within(form, min(slips, 2))
        if slips > 2 and 1 not in found.values():
            found = self._within(form, slips)
        return [*found]

    def _within(self, form: str, slips: int) -> dict[str, float]:
        words, letters, lengths = self._candidates
        first, last = np.searchsorted(lengths, [len(form) - slips, len(form) + slips + 1])
        words, letters = words[first:last], letters[first:last]
        # A slip brings in at most one new letter, and takes away at most one.
        own = _letters_of(np.array([form]))[0]
        close = np.flatnonzero(np.bitwise_count(letters & ~own) <= slips)
        near = words[close[np.bitwise_count(own & ~letters[close]) <= slips]].tolist()
        found = process.extract(form, near, scorer=OSA.distance, score_cutoff=slips, limit=None)
        return {word: distance for word, distance, _ in found if distance}

    @functools.cached_property
    def _candidates(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The words, shortest first, with their letters and their lengths."""
        plain = (form for form in self._common if form.replace("-", "").isalpha())
        words = sorted((word for word in plain if len(word) <= LONGEST_WORD), key=len)
        spelt = np.array(words, str)
        return np.array(words, object), _letters_of(spelt), np.strings.str_len(spelt)

    @functools.cached_property
    def _common(self) -> dict[str, float]:
        """The rates of each corpus's commonest words."""
        rates: dict[str, float] = {}
        for corpus in {corpus.fingerprint: corpus for corpus in self._corpora}.values():
            scale = _scale(corpus)
            for (form,), count in corpus.search("*", CANDIDATE_WORDS):
                rates[form] = max(count * scale, rates.get(form, 0))
        return rates

    def _capitals(self, form: str) -> Capitals:
        found = []
        for corpus in self._corpora:
            [table] = corpus.spellings([form]) or [{}]
            capitals = {text: count for text, count in table.items() if text != text.lower()}
            openings = corpus.occurrences([(SENTENCE_START, form), ('"', form)]).clip(min=0)
            if count := capitals.get(form.capitalize()):
                # A name keeps a tenth, as it may open every sentence.
                capitals[form.capitalize()] = max(
                    count - int(openings.sum()), count // 10 * (form not in table)
                )
            usual = max(capitals, key=capitals.__getitem__, default=form.capitalize())
            own = table if corpus is self._corpora[0] else {}
            found.append(Capitals(usual, sum(capitals.values()), table.get(form, 0), own))
        users, general = found
        # A small corpus is heard where it has seen the word often enough to have a habit.
        enough = users.with_capital + users.without >= min(
            10, general.with_capital + general.without
        )
        return users if enough else general


def _scale(corpus: Counts) -> float:
    return TOKENS_FOR_EACH_USE / max(corpus.size.tokens, TOKENS_FOR_EACH_USE - 1)


def _letters_of(words: np.ndarray) -> np.ndarray:
    """A bit for each letter that a word has."""
    codes = words[:, None].view(np.uint32)
    return np.bitwise_or.reduce((codes > 0).astype(np.uint32) << codes % 32, axis=1)
