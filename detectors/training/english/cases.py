"""What the judge learns from: the proposals for texts whose errors are known."""

import random
import zlib
from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from detectors.english.analysis.document import Document
from detectors.english.analysis.parser import load_parser
from detectors.english.detector import starter_counts
from detectors.english.draft import Draft, Knowledge
from detectors.english.editing.operations import operation_between
from detectors.english.lexicon.function_words import is_functional
from detectors.english.masked.filling import MaskedModel
from detectors.english.masked.opinion import weighed
from detectors.english.measuring import Writer, measure
from detectors.english.messages import KINDS, rule_of
from detectors.english.model import Model
from detectors.english.proposing import propose
from detectors.scoring.altered import Altered
from detectors.scoring.proposal import Cues, Proposal
from detectors.training.annotated import Text, as_passage, corrected
from detectors.training.english.corrections import Lesson, fold, lesson
from detectors.training.english.textbook import times_in
from ngramdb.counts import UNKNOWN, Counts, Size

RULES = frozenset(kind.rule for kind in KINDS.values())
LONGEST_SENTENCE = 150
LONGEST_EXERCISE = 18
_FAMILIAR = 4
"""After this many exercises on one mistake, half of the next are passed over."""


class Examiner:
    """Finds a model's proposals for a text, and says of each whether it is one of its corrections.

    With a masked model, they are those that it has weighed.
    """

    def __init__(
        self,
        made: Model,
        database: Counts,
        parser: str | None = None,
        masked: MaskedModel | None = None,
    ) -> None:
        self._knowledge = Knowledge(database, starter_counts(), made.tagger, made.confusions)
        self._parser, self._judge = load_parser(parser, made.tagger), made.judge
        self._masked = masked

    def document(self, text: Text) -> Document:
        return Document(as_passage(text), self._parser, keeps_opinions=True)

    def cases(
        self, document: Document, text: Text, held_out: Counts | None, rng: random.Random
    ) -> tuple[list[Cues], list[bool]]:
        knowledge = self._knowledge
        counts = some_database(knowledge.counts if held_out is None else held_out, rng)
        corpora = counts, knowledge.general if held_out is None else held_out
        draft = Draft(document, document.sentences, range(len(text)), knowledge, corpora)
        proposals, writer = propose(draft, RULES), Writer(draft)
        measure(proposals, draft, writer)
        if self._masked:
            chances = self._judge.chances([each.cues for each in proposals]).tolist()
            first = dict(zip(proposals, chances, strict=True))
            proposals = weighed(self._masked, draft, first, RULES, writer)
        lessons = [lesson(sentence) for sentence in text]
        right = [is_right(each, lessons[each.sentence]) for each in proposals]
        return [each.cues for each in proposals], right


def is_right(proposal: Proposal, lesson: Lesson) -> bool:
    """Whether it gives the same sentence as one correction, or as a few in a row."""
    written, right, start, end = lesson.written, lesson.right, proposal.start, proposal.end
    if rule_of(proposal).changes_case:
        return any(
            each.start == start and right[each.first : each.last] == proposal.replacement
            for each in lesson.corrections
        )
    old = [*map(fold, written)]
    proposed = [*old[:start], *proposal.replacement, *old[end:]]
    near = [each for each in lesson.corrections if start - 2 <= each.end and each.start <= end + 2]
    return any(
        proposed
        == [*old[: one.start], *map(fold, right[one.first : other.last]), *old[other.end :]]
        for at, one in enumerate(near)
        for other in near[at:]
    )


class Reduced(Altered):
    """Some counts as a smaller or a pruned database would have them. Only phrases are reduced."""

    def __init__(self, counts: Counts, share: float, longest: int | None) -> None:
        super().__init__(counts)
        self._share = share
        self.longest_phrase = longest or counts.longest_phrase
        self.size = Size(round(counts.size.tokens * share), None, None)
        self._least = 2 if longest else 1

    def cutoff(self, order: int) -> int:
        return max(self._corpus.cutoff(order), self._least)

    def occurrences(
        self, phrases: Sequence[Sequence[str]], domain: str | None = None
    ) -> NDArray[np.int64]:
        found = self._corpus.occurrences(phrases, domain)
        if self._share < 1:  # Rounding by a hash gives a phrase the same count each time.
            lots = np.array([zlib.crc32(" ".join(each).encode()) for each in phrases]) / 2**32
            found = np.where(found < 0, found, found * self._share + lots).astype(np.int64)
        sizes = np.array([len(phrase) for phrase in phrases])
        pruned = (found < self._least) & (self._least > 1)
        return np.where(pruned | (sizes > (self.longest_phrase or np.inf)), UNKNOWN, found)


def some_database(counts: Counts, rng: random.Random) -> Counts:
    """Users have databases of every size, so the judge meets some texts with less than this one."""
    lot = rng.random()
    if lot < 0.5:
        return counts
    return Reduced(counts, 1, 3) if lot < 0.82 else Reduced(counts, 10 ** -rng.uniform(1, 5), None)


def exercises(written: Text, seen: Counter[object], rng: random.Random) -> Iterator[Text]:
    """Sentences with one mistake, each alone and then mended. Rare mistakes are preferred."""
    for sentence in (each for each in written if len(each.edits) == 1):
        [(start, end, correction, _)], forms = sentence.edits, [*map(fold, sentence.tokens)]
        old, new = forms[start:end], [*map(fold, correction)]
        operation = operation_between(*old, *new) if len(old) == len(new) == 1 else len(new)
        mistake = (operation, *filter(is_functional, old + new), *times_in(forms))
        if rng.random() * (_FAMILIAR + seen[mistake]) < _FAMILIAR:
            seen[mistake] += 1
            yield from ([sentence], corrected([sentence]))


def in_pieces(text: Text, rng: random.Random) -> Iterator[Text]:
    """The text, or now and then its sentences a few at a time, as users check those too."""
    kept = [sentence for sentence in text if 0 < len(sentence.tokens) <= LONGEST_SENTENCE]
    size = rng.choice((1, 1, 3)) if rng.random() < 0.3 else max(len(kept), 1)
    yield from (kept[start : start + size] for start in range(0, len(kept), size))
