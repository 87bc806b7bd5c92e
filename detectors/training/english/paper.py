"""Training the two taggers of Saiga et al., on edits that are first given the paper's types."""

from collections.abc import Sequence
from typing import Literal

import numpy as np

from detectors.edits.annotation import Annotated, Edit
from detectors.english.analysis.document import Sentence
from detectors.english.editing.kinds import kind_of
from detectors.english.lexicon.function_words import ARTICLES
from detectors.english.messages import KINDS
from detectors.english.paper.error_types import ERROR_TYPES, category_of
from detectors.english.paper.taggers import OUTSIDE, Mark, Observed, Tagger, Taggers, observe
from detectors.scoring.proposal import Proposal
from detectors.training.english import maxent
from detectors.training.english.corrections import fold, lesson
from detectors.training.examples import Examples
from detectors.training.pseudo_errors import Confusions

Scheme = Literal["joint", "separate"]

VARIANCE = 1.0
"""The paper names no prior. This is the customary one."""
ROWS_FOR_EACH_COUNT = 25_000
"""A feature is kept if it occurs twice, or once in this many places if that is more."""
_ARTICLES = (("a",), ("an",), ("the",), ())
PAPER_CONFUSIONS = Confusions(
    {right: {wrong: 0.1 for wrong in _ARTICLES if wrong != right} for right in _ARTICLES[:3]}, "DET"
)
"""The paper's rule: an article becomes any of the other three choices. It gives no rate."""
_BY_CATEGORY = {kind.category: name for name, kind in ERROR_TYPES.items()}


def marked(sentence: Sentence, edits: Sequence[Edit]) -> Observed:
    """The sentence as the taggers see it, with those of its errors that are of their types."""
    typed = ((edit, type_of(edit, sentence)) for edit in with_kinds(edits, sentence))
    marks = [Mark(edit.start, edit.end, kind) for edit, kind in typed if kind]
    return observe(sentence)._replace(marks=marks)


def with_kinds(edits: Sequence[Edit], sentence: Sentence) -> Sequence[Edit]:
    """Edits that came with no kind are cut as small as can be, and given a category."""
    if all(edit.kind for edit in edits):
        return edits
    aligned, found = lesson(Annotated(sentence.texts, tuple(edits))), []
    for start, end, first, last in aligned.corrections:
        new = tuple(map(fold, aligned.right[first:last]))
        kind = kind_of(Proposal(0, start, end, new, ""), sentence, lambda word: word.tag)
        found += [Edit(start, end, new, KINDS[kind].category)] if kind else []
    return found


def type_of(edit: Edit, sentence: Sentence) -> str | None:
    """The paper's type for an edit, or None if it is none of the 13."""
    if edit.kind in ERROR_TYPES:
        return edit.kind
    category = category_of(edit.kind)
    written = sentence.forms[edit.start : edit.end]
    if category == "DET":
        changed = {*written, *map(str.lower, edit.correction)}
        return "pn_lxc" if changed.isdisjoint(ARTICLES) else "at"
    if category == "PREP":
        governed = edit.start > 0 and sentence.words[edit.start - 1].tag.startswith(("VB", "JJ"))
        return "prp_lxc2" if governed else "prp_lxc1"
    if category == "OTHER" and max(len(written), len(edit.correction)) < 2:
        return None
    return _BY_CATEGORY.get(category)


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
