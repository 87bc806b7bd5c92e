"""The built-in English tagger. It computes in integers, so every machine gives the same tags."""

import functools
import json
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ngramdb.grammar.english.features import CAPITAL, KIND_BITS, SHAPE, WORD, features_of
from ngramdb.grammar.english.window import (
    HIDDEN,
    NO_FEATURE,
    WINDOW,
    TextWords,
    Weights,
    choose_labels,
)
from ngramdb.grammar.readings import Reading
from ngramdb.text.language import MARKERS, Encoded

SHIPPED = Path(__file__).with_name("tagger.npz")

_FEATURES_AT_ONCE = 1024


class WindowTagger:
    """`stored` is what `scripts.tagger` writes."""

    def __init__(self, stored: Mapping[str, NDArray[Any]]) -> None:
        self.readings = [
            Reading(lemma, word_class, tag, tag)
            for word_class, tag, lemma in json.loads(stored["labels"].tobytes())
        ]
        self._features, self._choices = stored["features"], stored["choices"]
        self._open_choices, self._name_choices = stored["other_choices"]
        rows = _rows(stored["vectors"], stored["projection"], int(stored["shift"]))
        self._weights = Weights(
            rows, stored["hidden_bias"], stored["output"], stored["output_bias"]
        )

    def labels(self, text: Encoded) -> NDArray[np.uint8]:
        """For each entry of the text, its place in `readings`."""
        return choose_labels(self._weights, self._words_of(text), text.ids)

    def _words_of(self, text: Encoded) -> TextWords:
        features = features_of(text.words, text.spellings)
        numbers = number_features(features[:, : SHAPE + 1], self._features)
        is_known = numbers[:, WORD] != NO_FEATURE
        choices = np.where(is_known, self._choices[numbers[:, WORD]], self._open_choices)
        choices[features[:, SHAPE] >> KIND_BITS & CAPITAL > 0] |= self._name_choices
        choices[: len(MARKERS)] = 0
        # A known word's vector already holds those of its start and its endings.
        rows = np.full(features.shape, NO_FEATURE, np.int32)
        rows[:, : SHAPE + 1] = numbers
        others = number_features(features[~is_known], self._features)
        rows[~is_known] = -np.sort(-others, axis=1)
        return TextWords(rows, choices)


def number_features(features: NDArray[np.int64], known: NDArray[np.int64]) -> NDArray[np.int32]:
    places = known.searchsorted(features).clip(max=len(known) - 1)
    return np.where(known[places] == features, places, NO_FEATURE).astype(np.int32)


def _rows(vectors: NDArray[np.int8], projection: NDArray[np.int8], shift: int) -> NDArray[np.int8]:
    """Every sum here is a whole number under 2**24, so floats hold it exactly, in any order."""
    rows = np.empty((len(vectors), WINDOW * HIDDEN), np.int8)
    scaled = projection.astype(np.float32) / (1 << shift)
    for start in range(0, len(rows), _FEATURES_AT_ONCE):
        some = slice(start, start + _FEATURES_AT_ONCE)
        rows[some] = np.rint(vectors[some].astype(np.float32) @ scaled).clip(-127, 127)
    return rows.reshape(-1, WINDOW, HIDDEN)


@functools.cache
def shipped_tagger() -> WindowTagger:
    with np.load(SHIPPED) as stored:
        return WindowTagger(stored)


def are_names(forms: Sequence[str]) -> NDArray[np.bool_]:
    """Whether the tagger has nearly always seen each word as a name."""
    return number_features(features_of(forms, forms)[:, WORD], _names()) != NO_FEATURE


@functools.cache
def _names() -> NDArray[np.int64]:
    with np.load(SHIPPED) as stored:
        return stored["names"]
