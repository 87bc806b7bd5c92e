"""Making an English model: refitting one to a corpus or to learners, and training its tagger."""

import functools
import importlib.util
import random
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from detectors.english import model
from detectors.english.analysis.document import Document
from detectors.english.analysis.parser import load_parser
from detectors.english.editing.confusions import Confusions
from detectors.english.network.tagger import Tagger
from detectors.scoring.judge import Judge
from detectors.training import held_out
from detectors.training.annotated import Text
from detectors.training.english import cases, lessons
from detectors.training.english.confusions import count_confusions
from detectors.training.english.corrections import lesson
from detectors.training.english.network import labels
from detectors.training.english.paper import TaggerTraining, marked
from detectors.training.english.samples import samples
from detectors.training.english.settings import (
    JUDGES_COMPLETE,
    JUDGES_DOCUMENTS,
    Report,
    Settings,
    has_text,
    is_for_the_judge,
)
from detectors.training.fitting import Cases
from ngramdb.counts import Counts
from ngramdb.errors import InputError, require
from ngramdb.runtime import warn

if TYPE_CHECKING:
    from ngramdb import Database

LEAST_ERRORS = 200


def train(database: "Database", output: Path, settings: Settings, report: Report) -> str:
    """Write a model, and return a summary of what was done."""
    _refuse_impossible(database, settings)
    made = model.load(settings.base)
    if made.format_1:
        warn(f"{settings.base} has format 1, which has no tagger. Starting from the shipped model.")
    if settings.generate == "observed":
        made = replace(made, confusions=observed([(settings.annotated, 1)], settings.parser))
    summary, checkpoint = "Kept the tagger", output.with_name(output.name + ".checkpoint")
    if settings.network_tokens and not (settings.encoder or has_torch()):
        warn('The tagger is kept. To train it, install the extra: pip install ".[train]"')
    elif settings.network_tokens:
        made = with_new_tagger(made, database, settings, checkpoint, report)
        settings = replace(settings, annotated=[*filter(is_for_the_judge, settings.annotated)])
        summary = f"Trained the tagger on up to {settings.network_tokens:,} tokens"
    found, paper = gather(made, database, settings, report)
    if sum(found.right) < LEAST_ERRORS and not settings.annotated:
        raise InputError(
            f"The training text gave {sum(found.right)} errors to learn from, and {LEAST_ERRORS} "
            "are the least. Give more text, or raise --tokens or --error-rate."
        )
    report("Fitting", 0, 1)
    names = ("seed", "generate", "scheme", "error_rate", "network_tokens")
    about = {name: getattr(settings, name) for name in names} | {
        "fingerprint": database.fingerprint
    }
    fitted = replace(made, about=about | {"base": made.about}, judge=found.fit(settings.seed))
    model.save(output, fitted, paper.fit(settings.scheme))
    checkpoint.unlink(missing_ok=True)
    report("Fitting", 1, 1)
    return f"{summary}, and fitted the judge to {len(found.right):,} proposed edits."


def _refuse_impossible(database: Counts, settings: Settings) -> None:
    if settings.generate != "rules" and not settings.annotated:
        raise InputError(f"--generate {settings.generate} needs annotated text. Give --annotated.")
    if settings.encoder and not settings.network_tokens:
        raise InputError("--encoder starts a new tagger. Say how long with --network-tokens.")
    if settings.network_tokens and not has_text(database):
        raise InputError("--network-tokens needs a database with text: one made by `build`.")
    if not (settings.annotated or settings.correct or has_text(database)):
        raise InputError(
            "This database has counts and no text to train on. Give --text with correct text that "
            "is not in its corpus, --annotated with learners' text, or a --db made by `build`."
        )


def has_torch() -> bool:
    return importlib.util.find_spec("torch") is not None


def observed(sources: Sequence[tuple[Sequence[Text], float]], parser: str | None) -> Confusions:
    """The confusions in some collections of texts, each with its weight."""
    return count_confusions(
        [
            (lesson(*sentence), weight)
            for texts, weight in sources
            for text in lessons.parsed(texts, load_parser(parser))
            for sentence in text
        ]
    )


def with_new_tagger(
    base: model.Model,
    database: "Database",
    settings: Settings,
    checkpoint: Path,
    report: Report,
    shares: Mapping[str, float] | None = None,
) -> model.Model:
    """Train the base's tagger further or, given an encoder, a new one that needs a new judge."""
    torch = require("torch", "train")
    from detectors.training.english.network import encoder, export, training

    torch.set_num_threads(1)
    torch.manual_seed(settings.seed)
    part = (JUDGES_DOCUMENTS, 1.0)
    correct = held_out.excerpts(database, settings.network_tokens or 0, settings.seed, shares, part)
    learners = [text for text in settings.annotated if not is_for_the_judge(text)]
    course = lessons.course(correct, learners, settings.seed)
    teach = functools.partial(
        lessons.teach,
        base.confusions,
        load_parser(settings.parser, base.tagger),
        settings.error_rate,
    )
    if settings.encoder:
        sample = random.Random(settings.seed).sample(course, min(len(course), labels.TEXTS_READ))
        known = labels.commonest(
            each for text in teach(sample, random.Random(0)) for each in text.lessons
        )
        network, vocabulary = encoder.from_encoder(settings.encoder, known)
        base = replace(base, judge=Judge())
    else:
        known, vocabulary = base.tagger.labels, list(base.tagger.vocabulary)
        network = export.from_onnx(base.tagger.graph)
    trainer = training.Trainer(network, vocabulary, known)
    for done in training.run(trainer, course, teach, checkpoint, settings.seed):
        report("Training the tagger", round(100 * done), 100)
    last = [text for text in settings.complete if not is_for_the_judge(text, JUDGES_COMPLETE)]
    units = [lessons.Unit(1, text) for text in last]
    training.finish(trainer, teach(units, random.Random(settings.seed)), settings.seed)
    return replace(base, tagger=Tagger(export.to_onnx(network), vocabulary, known))


def gather(
    made: model.Model, database: "Database", settings: Settings, report: Report
) -> tuple[Cases, TaggerTraining]:
    """Run the proposers over the annotated text, and over correct text with errors made in it."""
    found, paper, rng = Cases(made.judge), TaggerTraining(), random.Random(settings.seed)
    examiner = cases.Examiner(made, database, settings.parser)
    for text, counts, weight, for_paper in samples(made, database, settings, report):
        for piece in cases.in_pieces(text, rng):
            document = examiner.document(piece)
            if weight:
                found.add(*examiner.cases(document, piece, counts, rng), weight)
            if for_paper:
                show(paper, piece, document)
    return found, paper


def show(paper: TaggerTraining, text: Text, document: Document) -> None:
    for sentence, written in zip(document.sentences, text, strict=False):
        paper.add(marked(sentence, written.edits))
