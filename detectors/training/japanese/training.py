"""What `ngramdb train` does for Japanese: gather sentences, learn both correctors, save them."""

import functools
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from detectors.japanese.analysis import Document
from detectors.japanese.model import SHIPPED_LM, SHIPPED_MODEL, Model
from detectors.japanese.phrases import Example
from detectors.rule import Passage
from detectors.scoring.altered import HeldOutCounts
from detectors.training.held_out import sample_documents
from detectors.training.japanese.learning import RECIPES, Report, Setting, Training
from detectors.training.japanese.pairs import read_examples
from ngramdb.counts import UNKNOWN, Counts
from ngramdb.errors import InputError
from ngramdb.lm import load
from ngramdb.text import japanese, prose

if TYPE_CHECKING:
    from ngramdb import Database

DEFAULT_TOKENS = 300_000
TOKENS_BESIDE_PAIRS = 60_000
UNSEEN_PART = (0.85, 1.0)
"""The documents that the shipped trigrams and network were made without, by a hash of their text.

A model finds the sentences that it has seen too fluent. Errors made in those would be easy to
find, and the weights would trust it more than they should.
"""
_STARTER_CUTOFFS = (1, 2, 2)
_MOST_REPEATS = 2


def train(
    database: "Database",
    output: Path,
    *,
    annotated: Sequence[Path] = (),
    text: Sequence[Path] = (),
    setting: Setting | None = None,
    error_rate: float = 1.0,
    lm: Path | None = None,
    tokens: int | None = None,
    seed: int = 0,
    encoding: str | None = None,
    report: Report = lambda *_: None,
) -> str:
    """Write a model, and say what it learned from."""
    pairs = [example for path in annotated for example in read_examples(path, encoding)]
    real = [example._replace(counts=database) for example in pairs]
    if setting not in (None, "SRC") and not real:
        raise InputError(f"--setting {setting} learns from real errors. Give --annotated pairs.")
    language_model = load(lm or SHIPPED_LM)
    correct: list[Example] = []
    sampled: list[Example] = []
    if setting != "TRG":
        if tokens is None:
            tokens = 0 if text else TOKENS_BESIDE_PAIRS if real else DEFAULT_TOKENS
        sampled = sample_sentences(database, tokens, seed)
        correct = [
            *sampled,
            *(each for path in text for each in _read_correct(path, encoding, database)),
        ]
        if not correct and (setting or not real):
            raise InputError(
                "There are no correct sentences to make errors in. Give --db a database built from "
                "text (the starter counts hold none), or give --text."
            )
    setting = setting or ("TRG" if not correct else "AUG" if real else "SRC")

    # Pairs adapt what the shipped model learned from far more pseudo-errors than are made here.
    adapts = real and correct and not lm
    bases = {"default": Model.load(SHIPPED_MODEL).correctors["default"]} if adapts else {}

    def report_for(method: str, stage: str, done: int, total: int) -> None:
        report(f"{stage} ({method} method)", done, total)

    correctors = {
        method: Training(
            real,
            correct,
            language_model,
            recipe,
            base=bases.get(method),
            error_rate=error_rate,
            seed=seed,
            report=functools.partial(report_for, method),
        ).fit(setting)
        for method, recipe in RECIPES.items()
    }
    Model(correctors, lm.name if lm else None).save(output)
    summary = (
        f"{setting}: {len(real):,} annotated sentences with {sum(len(e.edits) for e in real):,} "
        f"particle errors, and {len(correct):,} correct sentences to make errors in."
    )
    if lm and sampled:
        summary += (
            f"\nIf {lm.name} was made from this database, the model will trust it too much. "
            "Sentences that it has not seen, given with --text, train better."
        )
    return summary


def sample_sentences(database: "Database", tokens: int, seed: int) -> list[Example]:
    """Alike from each domain, and from the unseen documents unless the corpus is too small.

    Each is judged on counts that lack its document. They are whole, or pruned as the starter counts
    are, or absent, in turn, so that one model serves whichever database it is given.
    """
    if not tokens:
        return []
    is_large = database.size.tokens * (UNSEEN_PART[1] - UNSEEN_PART[0]) >= tokens
    samples = sample_documents(
        database,
        tokens,
        seed,
        shares=dict.fromkeys(database.domains, 1.0),
        part=UNSEEN_PART if is_large else (0, 1),
    )
    domains: dict[str, list[Example]] = {}
    for number, (passage, domain, whole) in enumerate(samples):
        pruned = _Pruned(whole, [])
        views = (whole, pruned, whole, pruned, whole, pruned, None)
        domains.setdefault(domain, []).extend(_examples(passage, views[number % len(views)]))
    share = tokens / len(database.domains)
    # A domain that falls short of its share is used again, and gets other errors each time.
    return [
        example
        for examples in domains.values()
        for example in examples * _times(examples, share if is_large else 0)
    ]


def _times(examples: Sequence[Example], wanted: float) -> int:
    tokens = sum(len(example.morphemes) for example in examples)
    return min(max(round(wanted / tokens), 1), _MOST_REPEATS)


class _Pruned(HeldOutCounts):
    """Counts as the starter counts would hold them."""

    @property
    def longest_phrase(self) -> int:
        return len(_STARTER_CUTOFFS)

    def cutoff(self, order: int) -> int:
        return _STARTER_CUTOFFS[min(order, len(_STARTER_CUTOFFS)) - 1]

    def occurrences(
        self, phrases: Sequence[Sequence[str]], domain: str | None = None
    ) -> NDArray[np.int64]:
        counts = self._corpus.occurrences(phrases, domain)
        cutoffs = np.array([0, *_STARTER_CUTOFFS, np.inf]).take([*map(len, phrases)], mode="clip")
        return np.where((counts >= cutoffs) | (cutoffs == 1), counts, UNKNOWN)


def _read_correct(path: Path, encoding: str | None, counts: Counts) -> list[Example]:
    read = prose.extract(path.read_bytes(), str(path), encoding, "ja")
    return _examples(Passage(read.text, japanese.sentences(read.text, lines=read.lines)), counts)


def _examples(passage: Passage, counts: Counts | None) -> list[Example]:
    return [Example(morphemes, (), counts) for _, morphemes in Document(passage).sentences]
