"""The two maximum-entropy taggers of Saiga et al.

One labels each gap with the type of word missing there. The other labels each word as beginning
(B), continuing (I) or lying outside (O) something to replace or delete. In the joint scheme one
classifier tells all types apart, and in the separate scheme each type has its own.
"""

import io
import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from detectors.english.analysis.document import Sentence
from detectors.english.paper.contexts import Contexts

Doubles = NDArray[np.float64]

OUTSIDE = "O"

_STEP = 0.02


class Mark(NamedTuple):
    """An error of one of the paper's types in tokens `start` to `end`, or at a gap."""

    start: int
    end: int
    type: str


class Observed(NamedTuple):
    """A sentence as the taggers see it: the features of each gap and word, and any known errors."""

    gaps: list[list[str]]
    words: list[list[str]]
    marks: Sequence[Mark] = ()


def observe(sentence: Sentence) -> Observed:
    contexts, length = Contexts(sentence), len(sentence.words)
    return Observed(
        [contexts.of_gap(index) for index in range(length + 1)],
        [contexts.of_word(index) for index in range(length)],
    )


@dataclass(frozen=True, eq=False)
class Tagger:
    features: Sequence[str]
    classifiers: Sequence[Sequence[str]]
    """The labels of each classifier, apart from OUTSIDE."""
    weights: Doubles
    """A row for each feature, and a column for each of those labels in turn."""

    @cached_property
    def _rows(self) -> dict[str, int]:
        return {name: row for row, name in enumerate(self.features)}

    def label(self, places: Sequence[Sequence[str]]) -> Iterator[list[tuple[str, float]]]:
        """Each classifier's labels and their probabilities, decided from left to right."""
        rows = self._rows
        scores = np.array(
            [self.weights[[rows[n] for n in ("", *p) if n in rows]].sum(axis=0) for p in places]
        )
        column = 0
        for labels in self.classifiers:
            own = np.column_stack([np.zeros(len(places)), scores[:, column : column + len(labels)]])
            column += len(labels)
            decided = [(OUTSIDE, 1.0)]
            for chances in np.exp(log_softmax(own)).tolist():
                choices = zip((OUTSIDE, *labels), chances, strict=True)
                allowed = (choice for choice in choices if _may_follow(decided[-1][0], choice[0]))
                decided.append(max(allowed, key=lambda choice: choice[1]))
            yield decided[1:]


def log_softmax(scores: Doubles) -> Doubles:
    shifted = scores - scores.max(axis=-1, keepdims=True)
    return shifted - np.log(np.exp(shifted).sum(axis=-1, keepdims=True))


def _may_follow(previous: str, label: str) -> bool:
    return not label.startswith("I-") or previous[2:] == label[2:]


class Taggers(NamedTuple):
    missing: Tagger
    wrong: Tagger

    def dumps(self) -> bytes:
        """A NumPy archive, with the arrays that a model of format 1 has too."""
        arrays: dict[str, Any] = {}
        for name, tagger in self._asdict().items():
            names = json.dumps([tagger.features, tagger.classifiers], separators=(",", ":"))
            arrays[f"{name}_names"] = np.frombuffer(names.encode(), np.uint8)
            arrays[f"{name}_weights"] = np.round(tagger.weights / _STEP).astype(np.int16)
        stream = io.BytesIO()
        np.savez_compressed(stream, **arrays)
        return stream.getvalue()

    @classmethod
    def loads(cls, stored: bytes) -> "Taggers":
        arrays, taggers = np.load(io.BytesIO(stored), allow_pickle=False), []
        for name in cls._fields:
            features, classifiers = json.loads(arrays[f"{name}_names"].tobytes())
            weights = arrays[f"{name}_weights"].reshape(len(features), sum(map(len, classifiers)))
            taggers.append(Tagger(features, classifiers, weights * _STEP))
        return cls(*taggers)

    def find(self, sentence: Observed) -> dict[Mark, float]:
        """The errors in a sentence, each with the probability of its first label."""
        found: dict[Mark, float] = {}
        for decided in self.missing.label(sentence.gaps):
            for gap, (label, chance) in enumerate(decided):
                if label != OUTSIDE:
                    found |= {Mark(gap, gap, kind): chance for kind in label.split("+")}
        for decided in self.wrong.label(sentence.words):
            for start, (label, chance) in enumerate(decided):
                if label.startswith("B-"):
                    end = start + 1
                    while end < len(decided) and decided[end][0].startswith("I-"):
                        end += 1
                    found[Mark(start, end, label[2:])] = chance
        return found
