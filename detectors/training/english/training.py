"""Making an English model: refitting one to a corpus or to learners, and training its tagger."""

import functools
import importlib.util
import random
import zlib
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from detectors.edits.annotation import Annotated
from detectors.english import model
from detectors.english.analysis.document import Document, analyse
from detectors.english.analysis.parser import load_parser
from detectors.english.detector import starter_counts
from detectors.english.draft import Knowledge
from detectors.english.editing.confusions import Confusions
from detectors.english.network.tagger import Tagger
from detectors.scoring.judge import Judge
from detectors.training import annotated, held_out
from detectors.training.annotated import Text
from detectors.training.english import cases, lessons, textbook
from detectors.training.english.confusions import count_confusions
from detectors.training.english.corrections import lesson, spelling_checked
from detectors.training.english.network import labels
from detectors.training.english.paper import PAPER_CONFUSIONS, Scheme, TaggerTraining, marked
from detectors.training.fitting import Cases
from detectors.training.pseudo_errors import corrupt
from ngramdb.counts import Counts
from ngramdb.errors import InputError, require
from ngramdb.runtime import warn

if TYPE_CHECKING:
    from ngramdb import Database

Report = Callable[[str, int, int], None]
Generation = Literal["rules", "paper", "observed", "none"]

JUDGE_TOKENS = 400_000
PAPER_TOKENS = 200_000
"""The taggers of Saiga et al. are shown at most this much generated text."""
LEAST_ERRORS = 200
JUDGES_DOCUMENTS = 0.15
JUDGES_LEARNERS = 0.35
"""The shares of the corpus and of learners' texts that the tagger never sees, so that the judge
meets its real mistakes."""
JUDGES_WRITERS = (0.0, 0.0, 0.0, 0.0, 0.3, 0.6, 1.0, 1.5, 2.0, 3.0)
"""As `lessons.WRITERS`, but with much text that has no error at all."""


@dataclass(frozen=True)
class Settings:
    annotated: Sequence[Text] = ()
    correct: Sequence[Text] = ()
    """Correct text that is not in the corpus."""
    base: Path | None = None
    tokens: int | None = None
    network_tokens: int | None = None
    encoder: Path | None = None
    generate: Generation = "rules"
    scheme: Scheme = "joint"
    error_rate: float = 1.0
    seed: int = 0
    parser: str | None = None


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
    fitted = model.Model(
        about | {"base": made.about}, made.tagger, made.confusions, found.fit(settings.seed)
    )
    model.save(output, fitted, paper.fit(settings.scheme))
    checkpoint.unlink(missing_ok=True)
    report("Fitting", 1, 1)
    return f"{summary}, and fitted the judge to {len(found.right):,} proposed edits."


def _refuse_impossible(database: Counts, settings: Settings) -> None:
    if settings.generate != "rules" and not settings.annotated:
        raise InputError(f"--generate {settings.generate} needs annotated text. Give --annotated.")
    if settings.encoder and not settings.network_tokens:
        raise InputError("--encoder starts a new tagger. Say how long with --network-tokens.")
    if settings.network_tokens and not _has_text(database):
        raise InputError("--network-tokens needs a database with text: one made by `build`.")
    if not (settings.annotated or settings.correct or _has_text(database)):
        raise InputError(
            "This database has counts and no text to train on. Give --text with correct text that "
            "is not in its corpus, --annotated with learners' text, or a --db made by `build`."
        )


def has_torch() -> bool:
    return importlib.util.find_spec("torch") is not None


def is_for_the_judge(text: Text) -> bool:
    lot = zlib.crc32(f"{' '.join(text[0].tokens)}{len(text)}".encode()) % 100
    return lot < 100 * JUDGES_LEARNERS


def observed(sources: Sequence[tuple[Sequence[Text], float]], parser: str | None) -> Confusions:
    """The confusions in some collections of texts, each with its weight."""
    return count_confusions(
        [
            (lesson(*sentence), weight)
            for texts, weight in sources
            for text in lessons.tagged(texts, load_parser(parser))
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
        lessons.teach, base.confusions, load_parser(settings.parser), settings.error_rate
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
    return replace(base, tagger=Tagger(export.to_onnx(network), vocabulary, known))


def gather(
    made: model.Model, database: "Database", settings: Settings, report: Report
) -> tuple[Cases, TaggerTraining]:
    """Run the proposers over the annotated text, and over correct text with errors made in it."""
    found, paper, rng = Cases(made.judge), TaggerTraining(), random.Random(settings.seed)
    knowledge = Knowledge(database, starter_counts(), made.tagger, made.confusions)

    def add(text: Text, counts: Counts, for_paper: bool) -> None:
        general = knowledge.general if counts is database else counts
        for piece in cases.in_pieces(text, rng):
            corpora = (cases.some_database(counts, rng), general)
            document, proposals, right = cases.judged(piece, knowledge, corpora, settings.parser)
            found.add([proposal.cues for proposal in proposals], right)
            if for_paper:
                _show(paper, piece, document)

    for done, text in enumerate(settings.annotated, 1):
        is_checked = rng.random() < lessons.SPELLING_CHECKED
        add([*map(spelling_checked, text)] if is_checked else text, database, True)
        # As in the paper, its taggers also see the corrected text, and errors made in that.
        if len(paper) < PAPER_TOKENS and (right := annotated.corrected(text)):
            for each in (right, with_errors(right, made.confusions, settings, rng, 1.0)):
                _show(paper, each, analyse(annotated.as_passage(each), settings.parser))
        report("Reading annotated text", done, len(settings.annotated))
    tokens = JUDGE_TOKENS * (not settings.annotated) if settings.tokens is None else settings.tokens
    tokens = min(tokens, database.size.tokens) * _has_text(database)
    total, done = annotated.length(settings.correct) + tokens, 0
    for text, counts in _correct_texts(database, tokens, settings):
        written = with_errors(text, made.confusions, settings, rng, rng.choice(JUDGES_WRITERS))
        add(written, counts, len(paper) < PAPER_TOKENS)
        done += annotated.length([text])
        report("Making errors and counting", min(done, total), total)
    seen: Counter[object] = Counter()
    for text, counts in _correct_texts(database, 3 * tokens * (not made.judge.trees), settings):
        short = [each for each in text if len(each.tokens) <= cases.LONGEST_EXERCISE]
        written = with_errors(short, made.confusions, settings, rng, 0.3, textbook.exercises())
        for exercise in cases.exercises(written, seen, rng):
            add(exercise, counts, False)
    return found, paper


def with_errors(
    text: Text,
    confusions: Confusions,
    settings: Settings,
    rng: random.Random,
    writer: float,
    drill: textbook.Table | None = None,
) -> Text:
    """A correct text with the errors that `--generate` asks for."""
    rate = settings.error_rate
    if settings.generate == "paper":
        return [corrupt(s.tokens, PAPER_CONFUSIONS.slots(s.tokens), rng, rate) for s in text]
    if settings.generate == "none" or not writer:
        return text
    [tagged] = lessons.tagged([text], load_parser(settings.parser))
    correct = [(sentence.tokens, tags) for sentence, tags in tagged]
    written = lessons.with_errors(correct, confusions, rng, rate * writer, drill)
    return [sentence for sentence, _ in written if sentence.tokens]


def _correct_texts(
    database: "Database", tokens: int, settings: Settings
) -> Iterator[tuple[Text, Counts]]:
    """Text to make errors in, each with counts that it has no part in."""
    yield from ((text, database) for text in settings.correct)
    is_large = settings.network_tokens or database.size.tokens > tokens / JUDGES_DOCUMENTS
    part = (0.0, JUDGES_DOCUMENTS if is_large else 1.0)
    samples = held_out.sample_documents(database, tokens, settings.seed, part=part)
    for (text, sentences, *_), _, counts in samples if tokens else ():
        yield [Annotated(annotated.as_written(text, tokens)) for tokens in sentences], counts


def _show(paper: TaggerTraining, text: Text, document: Document) -> None:
    for sentence, written in zip(document.sentences, text, strict=False):
        paper.add(marked(sentence, written.edits))


def _has_text(database: Counts) -> bool:
    return database.longest_phrase is None
