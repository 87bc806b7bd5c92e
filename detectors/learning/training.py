"""Making an English model: afresh from a corpus, or by adapting one to annotated text."""

import random
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from detectors.english.analysis.document import Document, analyse
from detectors.learning import annotations, cloze_text, model
from detectors.learning.cloze import Network
from detectors.learning.cloze_training import train_network
from detectors.learning.error_types import category_of
from detectors.learning.judge import Casebook
from detectors.learning.mistakes import Learner
from detectors.learning.taggers import PAPER_CONFUSIONS, Scheme, TaggerTraining, observe
from detectors.rule import Passage
from detectors.training.held_out import domain_shares, sample_documents, shuffled_documents
from detectors.training.pseudo_errors import Annotated, Confusions, Edit
from ngramdb.counts import Counts
from ngramdb.errors import InputError

if TYPE_CHECKING:
    from ngramdb import Database

Report = Callable[[str, int, int], None]
Generation = Literal["rules", "paper", "observed", "none"]

JUDGE_TOKENS = 700_000
NETWORK_TOKENS = 18_000_000
TAGGER_TOKENS = 200_000
LEAST_NETWORK_CORPUS = 10_000_000
"""A smaller corpus would give a worse network than the shipped one, which is then kept."""
LEAST_ERRORS = 200
HELD_OUT = 0.15
"""The share of documents that the network never sees, so that the judge meets its real errors."""

_CHARACTERS_IN_A_TOKEN = 5
_DOCUMENTS_AT_ONCE = 1000


@dataclass(frozen=True)
class Settings:
    annotated: Sequence[Annotated] = ()
    correct: Sequence[Annotated] = ()
    """Correct text that is not in the corpus."""
    base: Path | None = None
    tokens: int | None = None
    network_tokens: int | None = None
    generate: Generation = "rules"
    scheme: Scheme = "joint"
    error_rate: float = 1.0
    seed: int = 0
    parser: str | None = None


def train(database: "Database", output: Path, settings: Settings, report: Report) -> str:
    """Write a model, and return a summary of what was done."""
    if settings.annotated:
        return _adapt(database, output, settings, report)
    if settings.generate != "rules":
        raise InputError(f"--generate {settings.generate} needs annotated text. Give --annotated.")
    if not (settings.correct or _has_text(database)):
        raise InputError(
            "This database has counts and no text to train on. Give --text with correct text that "
            "is not in its corpus, --annotated with learners' text, or a --db made by `build`."
        )
    return _refit(database, output, settings, report)


def _refit(database: "Database", output: Path, settings: Settings, report: Report) -> str:
    network_tokens = settings.network_tokens
    if network_tokens is None:
        large = database.size.tokens >= LEAST_NETWORK_CORPUS and _has_text(database)
        network_tokens = NETWORK_TOKENS if large and not settings.base else 0
    if network_tokens:
        network = model.as_stored(_new_network(database, network_tokens, settings.seed, report))
    else:
        network = model.load(settings.base).network
    tokens = JUDGE_TOKENS if settings.tokens is None else settings.tokens
    part = (0.0, HELD_OUT if database.size.tokens >= LEAST_NETWORK_CORPUS or network_tokens else 1)
    casebook, taggers, rng = Casebook(network), TaggerTraining(), random.Random(settings.seed)
    learner = Learner(database, settings.seed, settings.error_rate)
    total = min(tokens, database.size.tokens) * _has_text(database) + _length(settings.correct)
    done = 0
    for passage, counts in _correct_passages(database, settings, tokens, part):
        sentences = learner.miswrite(analyse(passage, settings.parser))
        document = annotations.parsed(sentences, settings.parser)
        casebook.add(document, sentences, counts)
        if rng.random() * total < TAGGER_TOKENS:
            _show(taggers, document, sentences)
        done += sum(map(len, passage.sentences))
        report("Making errors and counting", min(done, total), total)
    if casebook.errors < LEAST_ERRORS:
        raise InputError(
            f"The {done:,} tokens of training text gave {casebook.errors} errors to learn from, "
            f"and {LEAST_ERRORS} are the least. Give more text, or raise --tokens or --error-rate."
        )
    report("Fitting", 0, 2)
    judge = casebook.fit()
    report("Fitting", 1, 2)
    about = _about(database, settings) | {"tokens": done, "network_tokens": network_tokens}
    model.save(output, model.Model(about, network, judge), taggers.fit(settings.scheme))
    report("Fitting", 2, 2)
    kept = (
        f"Trained the network on up to {network_tokens:,} tokens"
        if network_tokens
        else "Kept the network"
    )
    return f"{kept}, and fitted the rules to {casebook.errors:,} errors made in {done:,} tokens."


def _adapt(database: "Database", output: Path, settings: Settings, report: Report) -> str:
    if settings.network_tokens:
        raise InputError(
            "--annotated adapts a model and keeps its network. Train with --network-tokens first, "
            "then give the result to --model."
        )
    base = model.load(settings.base)
    casebook, taggers = Casebook(base.network, base.judge), TaggerTraining()
    batches = annotations.passages(settings.annotated)
    for done, sentences in enumerate(batches, 1):
        document = annotations.parsed(sentences, settings.parser)
        casebook.add(document, sentences, database)
        _show(taggers, document, sentences)
        report("Reading annotated text", done, len(batches))
    tables = confusions(settings.generate, settings.annotated)
    learner = Learner(database, settings.seed, settings.error_rate, tables)
    correct = [*annotations.corrected(settings.annotated), *settings.correct]
    total, done = _length(correct) + (settings.tokens or 0), 0
    for passage, counts in _correct_passages(
        database, replace(settings, correct=correct), settings.tokens or 0, (0, HELD_OUT)
    ):
        document = analyse(passage, settings.parser)
        for sentence in document.sentences:
            taggers.add(observe(sentence))
        if settings.generate != "none":
            sentences = learner.miswrite(document)
            document = annotations.parsed(sentences, settings.parser)
            _show(taggers, document, sentences)
            # Errors at any other rates would undo what the judge learns of these learners.
            if settings.generate == "observed":
                casebook.add(document, sentences, counts)
        done += sum(map(len, passage.sentences))
        report("Reading correct text", min(done, total), total)
    report("Fitting", 0, 1)
    judge = casebook.adapt()
    about = _about(database, settings) | {"adapted_from": base.about}
    model.save(output, model.Model(about, base.network, judge), taggers.fit(settings.scheme))
    report("Fitting", 1, 1)
    edits = sum(len(sentence.edits) for sentence in settings.annotated)
    return f"Adapted the rules to {edits:,} edits in {len(settings.annotated):,} sentences."


def confusions(generate: Generation, annotated: Sequence[Annotated]) -> list[Confusions] | None:
    """The tables that errors are drawn from. None leaves it to the rules."""
    if generate == "paper":
        return [PAPER_CONFUSIONS]
    if generate != "observed":
        return None
    folded = [
        Annotated(
            tuple(map(str.lower, tokens)),
            tuple(
                Edit(start, end, tuple(map(str.lower, correction)), category_of(kind))
                for start, end, correction, kind in edits
            ),
        )
        for tokens, edits in annotated
    ]
    kinds = sorted({edit.kind for sentence in folded for edit in sentence.edits})
    return [Confusions.observed(folded, kind) for kind in kinds]


def _new_network(database: "Database", tokens: int, seed: int, report: Report) -> Network:
    if not _has_text(database):
        raise InputError("--network-tokens needs a database with text: one made by `build`.")

    def documents() -> Iterator[tuple[str, bool]]:
        shares = domain_shares(database)
        for done, (domain, share) in enumerate(shares.items(), 1):
            size, wanted = database.domains[domain], tokens * share
            expected = round(1.1 * (size.documents or 1) * wanted / size.tokens)
            for text, lines in shuffled_documents(database, domain, seed, expected, (HELD_OUT, 1)):
                yield text[: round(wanted * _CHARACTERS_IN_A_TOKEN) + 1], lines
                if (wanted := wanted - len(text) / _CHARACTERS_IN_A_TOKEN) <= 0:
                    break
            report("Reading the corpus", done, len(shares))

    stream = documents()
    text = cloze_text.prepare(iter(lambda: list(islice(stream, _DOCUMENTS_AT_ONCE)), []))
    return train_network(
        text, seed, lambda done, total: report("Training the network", done, total)
    )


def _correct_passages(
    database: "Database", settings: Settings, tokens: int, part: tuple[float, float]
) -> Iterator[tuple[Passage, Counts]]:
    """Text to make errors in, each with counts that it has no part in."""
    for sentences in annotations.passages(settings.correct):
        yield annotations.as_passage(sentences), database
    if tokens and _has_text(database):
        for sample in sample_documents(database, tokens, settings.seed, part=part):
            yield sample.passage, sample.counts


def _show(taggers: TaggerTraining, document: Document, sentences: Sequence[Annotated]) -> None:
    for sentence, annotated in zip(document.sentences, sentences, strict=True):
        taggers.add(observe(sentence, annotated.edits))


def _has_text(database: Counts) -> bool:
    return database.longest_phrase is None


def _length(sentences: Sequence[Annotated]) -> int:
    return sum(len(sentence.tokens) for sentence in sentences)


def _about(database: Counts, settings: Settings) -> dict[str, object]:
    return {
        "fingerprint": database.fingerprint,
        "seed": settings.seed,
        "generate": settings.generate,
        "scheme": settings.scheme,
        "error_rate": settings.error_rate,
    }
