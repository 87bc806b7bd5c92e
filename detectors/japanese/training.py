"""What `ngramdb train` does for Japanese: gather sentences, learn both correctors, save them."""

import functools
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from detectors.japanese.analysis import Document
from detectors.japanese.learning import RECIPES, Report, Setting, Training
from detectors.japanese.mistakes import Sentence
from detectors.japanese.model import SHIPPED_LM, SHIPPED_MODEL, Model
from detectors.japanese.pairs import read_examples
from detectors.rule import Passage
from detectors.training.held_out import sample_documents
from ngramdb.errors import InputError
from ngramdb.lm import load
from ngramdb.text import japanese, prose

if TYPE_CHECKING:
    from ngramdb import Database

DEFAULT_TOKENS = 300_000
TOKENS_BESIDE_PAIRS = 60_000
UNSEEN_PART = (0.85, 1.0)
"""The documents that the shipped language model was made without, by a hash of their text.

A model finds the sentences that it has seen too fluent. Errors made in those would be easy to
find, and the weights would trust it more than they should.
"""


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
    real = [example for path in annotated for example in read_examples(path, encoding)]
    if setting not in (None, "SRC") and not real:
        raise InputError(f"--setting {setting} learns from real errors. Give --annotated pairs.")
    language_model = load(lm or SHIPPED_LM)
    correct: list[Sentence] = []
    sampled: list[Sentence] = []
    if setting != "TRG":
        if tokens is None:
            tokens = 0 if text else TOKENS_BESIDE_PAIRS if real else DEFAULT_TOKENS
        sampled = sample_sentences(database, tokens, seed)
        correct = [*sampled, *(each for path in text for each in _read_correct(path, encoding))]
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


def sample_sentences(database: "Database", tokens: int, seed: int) -> list[Sentence]:
    """Alike from each domain, and from the unseen documents unless the corpus is too small."""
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
    return [sentence for sample in samples for sentence in _tagged(sample.passage)]


def _read_correct(path: Path, encoding: str | None) -> Sequence[Sentence]:
    read = prose.extract(path.read_bytes(), str(path), encoding, "ja")
    return _tagged(Passage(read.text, japanese.sentences(read.text, lines=read.lines)))


def _tagged(passage: Passage) -> list[Sentence]:
    return [morphemes for _, morphemes in Document(passage).sentences]
