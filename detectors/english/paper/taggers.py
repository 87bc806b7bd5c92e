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
from typing import Any, Literal, NamedTuple

import numpy as np

from detectors.english.analysis.document import Sentence
from detectors.english.paper.contexts import Contexts
from detectors.english.paper.error_types import type_of, with_kinds
from detectors.training.english import maxent
from detectors.training.examples import Examples
from detectors.training.pseudo_errors import Confusions, Edit

Scheme = Literal["joint", "separate"]

OUTSIDE = "O"
VARIANCE = 1.0
"""The paper names no prior. This is the customary one."""
ROWS_FOR_EACH_COUNT = 25_000
"""A feature is kept if it occurs twice, or once in this many places if that is more."""

_STEP = 0.02
_ARTICLES = (("a",), ("an",), ("the",), ())
PAPER_CONFUSIONS = Confusions(
    {right: {wrong: 0.1 for wrong in _ARTICLES if wrong != right} for right in _ARTICLES[:3]}, "DET"
)
"""The paper's rule: an article becomes any of the other three choices. It gives no rate."""


class Mark(NamedTuple):
    """An error of one of the paper's types in tokens `start` to `end`, or at a gap."""

    start: int
    end: int
    type: str


class Observed(NamedTuple):
    """A sentence as the taggers see it: the features of each gap and word, and any known errors."""

    gaps: list[list[str]]
    words: list[list[str]]
    marks: list[Mark]


def observe(sentence: Sentence, edits: Sequence[Edit] = ()) -> Observed:
    contexts, length = Contexts(sentence), len(sentence.words)
    typed = ((edit, type_of(edit, sentence)) for edit in with_kinds(edits, sentence))
    return Observed(
        [contexts.of_gap(index) for index in range(length + 1)],
        [contexts.of_word(index) for index in range(length)],
        [Mark(edit.start, edit.end, kind) for edit, kind in typed if kind],
    )


@dataclass(frozen=True, eq=False)
class Tagger:
    features: Sequence[str]
    classifiers: Sequence[Sequence[str]]
    """The labels of each classifier, apart from OUTSIDE."""
    weights: maxent.Doubles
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
            for chances in np.exp(maxent.log_softmax(own)).tolist():
                choices = zip((OUTSIDE, *labels), chances, strict=True)
                allowed = (choice for choice in choices if _may_follow(decided[-1][0], choice[0]))
                decided.append(max(allowed, key=lambda choice: choice[1]))
            yield decided[1:]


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


class TaggerTraining:
    def __init__(self) -> None:
        self._gaps, self._words = Examples(), Examples()
        self._gap_labels: list[str] = []
        self._word_labels: list[str] = []

    def __len__(self) -> int:
        return len(self._words)

    def add(self, sentence: Observed) -> None:
        for examples, places in (self._gaps, sentence.gaps), (self._words, sentence.words):
            for features in places:
                examples.add(dict.fromkeys(("", *features), 1.0))
        missing: list[set[str]] = [set() for _ in sentence.gaps]
        labels = [OUTSIDE] * len(sentence.words)
        for start, end, kind in sentence.marks:
            if start == end:
                missing[start].add(kind)
            else:
                labels[start:end] = [f"B-{kind}", *[f"I-{kind}"] * (end - start - 1)]
        self._gap_labels += ["+".join(sorted(kinds)) or OUTSIDE for kinds in missing]
        self._word_labels += labels

    def fit(self, scheme: Scheme, iterations: int = maxent.ITERATIONS) -> Taggers:
        return Taggers(
            _fit(self._gaps, self._gap_labels, scheme, iterations),
            _fit(self._words, self._word_labels, scheme, iterations),
        )


def _fit(examples: Examples, labels: Sequence[str], scheme: Scheme, iterations: int) -> Tagger:
    rows, features = examples.matrix(max(2, len(examples) // ROWS_FOR_EACH_COUNT))
    seen = sorted(set(labels) - {OUTSIDE})
    views = [{label: label for label in seen}]
    if scheme == "separate":
        kinds = sorted({kind for label in seen for kind in _types_in(label)})
        views = [
            {label: kind if "+" in label else label for label in seen if kind in _types_in(label)}
            for kind in kinds
        ]
    classifiers, weights = [], [np.zeros((len(features), 0))]
    for view in views:
        classifiers.append(sorted(set(view.values())))
        numbers = {label: classifiers[-1].index(seen_as) + 1 for label, seen_as in view.items()}
        answers = [numbers.get(label, 0) for label in labels]
        weights.append(maxent.fit_labels(rows, answers, VARIANCE, iterations))
    return Tagger(features, classifiers, np.hstack(weights))


def _types_in(label: str) -> list[str]:
    return label.removeprefix("B-").removeprefix("I-").split("+")
