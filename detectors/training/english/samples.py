"""The texts that a judge learns from: annotated ones, and correct ones with errors made in them."""

import random
from collections import Counter
from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

from detectors.edits.annotation import Annotated
from detectors.english.analysis.parser import load_parser
from detectors.english.model import Model
from detectors.training import annotated, held_out
from detectors.training.annotated import Text
from detectors.training.english import cases, lessons, textbook
from detectors.training.english.corrections import spelling_checked
from detectors.training.english.paper import PAPER_CONFUSIONS
from detectors.training.english.settings import JUDGES_DOCUMENTS, Report, Settings, has_text
from detectors.training.pseudo_errors import corrupt
from ngramdb.counts import Counts

if TYPE_CHECKING:
    from ngramdb import Database

JUDGE_TOKENS = 400_000
PAPER_TOKENS = 200_000
"""The taggers of Saiga et al. are shown at most this much generated text."""
JUDGES_WRITERS = (0.0, 0.0, 0.0, 0.0, 0.3, 0.6, 1.0, 1.5, 2.0, 3.0)
"""As `lessons.WRITERS`, but with much text that has no error at all."""
COMPLETE_WEIGHT = 2.0
"""Text with every error marked is scarce, and is the only kind that never punishes a right edit."""


class Sample(NamedTuple):
    text: Text
    counts: Counts | None = None
    """The database without this text, if the text is from there."""
    weight: float = 1.0
    """For the judge."""
    for_paper: bool = False


def samples(
    made: Model, database: "Database", settings: Settings, report: Report
) -> Iterator[Sample]:
    rng, shown = random.Random(settings.seed), 0
    for done, text in enumerate(settings.annotated, 1):
        is_checked = rng.random() < lessons.SPELLING_CHECKED
        yield Sample([*map(spelling_checked, text)] if is_checked else text, for_paper=True)
        # As in the paper, its taggers also see the corrected text, and errors made in that.
        shown += annotated.length([text])
        if shown < PAPER_TOKENS and (right := annotated.corrected(text)):
            for each in (right, with_errors(right, made, settings, rng, 1.0)):
                shown += annotated.length([each])
                yield Sample(each, weight=0, for_paper=True)
        report("Reading annotated text", done, len(settings.annotated))
    yield from (Sample(text, weight=COMPLETE_WEIGHT) for text in settings.complete)
    tokens = JUDGE_TOKENS * (not settings.annotated) if settings.tokens is None else settings.tokens
    tokens = min(tokens, database.size.tokens) * has_text(database)
    total, done = annotated.length(settings.correct) + tokens, 0
    for text, counts in _correct_texts(database, tokens, settings):
        written = with_errors(text, made, settings, rng, rng.choice(JUDGES_WRITERS))
        yield Sample(written, counts, for_paper=shown + done < PAPER_TOKENS)
        done += annotated.length([text])
        report("Making errors and counting", min(done, total), total)
    seen: Counter[object] = Counter()
    for text, counts in _correct_texts(database, 3 * tokens * (not made.judge.trees), settings):
        short = [each for each in text if len(each.tokens) <= cases.LONGEST_EXERCISE]
        written = with_errors(short, made, settings, rng, 0.3, textbook.exercises())
        yield from (Sample(exercise, counts) for exercise in cases.exercises(written, seen, rng))


def with_errors(
    text: Text,
    made: Model,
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
    [parsed] = lessons.parsed([text], load_parser(settings.parser, made.tagger))
    correct = [(sentence.tokens, tree) for sentence, tree in parsed]
    written = lessons.with_errors(correct, made.confusions, rng, rate * writer, drill)
    return [sentence for sentence, _ in written if sentence.tokens]


def _correct_texts(
    database: "Database", tokens: int, settings: Settings
) -> Iterator[tuple[Text, Counts | None]]:
    """Text to make errors in, each with counts that it has no part in."""
    yield from ((text, None) for text in settings.correct)
    is_large = settings.network_tokens or database.size.tokens > tokens / JUDGES_DOCUMENTS
    part = (0.0, JUDGES_DOCUMENTS if is_large else 1.0)
    sampled = held_out.sample_documents(database, tokens, settings.seed, part=part)
    for (text, sentences, *_), _, counts in sampled if tokens else ():
        yield [Annotated(annotated.as_written(text, tokens)) for tokens in sentences], counts
