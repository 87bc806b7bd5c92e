"""Scores weighted by correction difficulty: a chunk that few systems get right counts for more."""

import math
import re
import statistics
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple, Self

from detectors.edits.m2 import Sentence
from detectors.evaluation.chunks import Answer, Chunk, answers, chunks_of
from detectors.evaluation.inputs.reading import one_annotator
from detectors.evaluation.scores import Score
from detectors.evaluation.system import System
from ngramdb.errors import InputError
from ngramdb.text import read_text

Parameters = tuple[float, float, float]
"""The a, b and c of the weight a - (n + b) / (N + c), where n of N systems are right."""

PAPER: Parameters = (1, 0, 0)


@dataclass(frozen=True)
class WeightedScore(Score):
    """Sums of weights. Division by zero gives 0, as in the authors' scorer."""

    tn: float = 0
    weight: float = 0
    """Of all chunks. A wrong correction is both FP and FN, so the four do not add up to this."""

    @property
    def precision(self) -> float:
        return super().precision if self.tp else 0.0

    @property
    def recall(self) -> float:
        return super().recall if self.tp else 0.0

    @property
    def accuracy(self) -> float:
        return (self.tp + self.tn) / self.weight if self.weight else 0.0


class Spread(NamedTuple):
    """The weights of the errors of one type."""

    mean: float
    deviation: float
    errors: int


@dataclass(frozen=True, repr=False)
class Difficulty:
    """How many of a pool of systems are right on each chunk of one annotator's corrections."""

    reference: Sequence[Sentence]
    chunks: Sequence[Sequence[Chunk]]
    pool: int
    successes: Sequence[Sequence[int]]
    abc: Parameters = PAPER

    def __post_init__(self) -> None:
        finite = all(map(math.isfinite, self.abc))
        if not finite or self.pool + self.abc[2] <= 0 or self.weight(self.pool) < 0:
            raise InputError(
                f"With a, b and c of {self.abc} and N = {self.pool}, the weight "
                "a - (n + b) / (N + c) is negative or undefined. Raise a or c, or lower b."
            )

    @classmethod
    def measure(
        cls, systems: Sequence[System], *, annotator: int = 0, abc: Parameters = PAPER
    ) -> Self:
        """Take the systems as the pool. They must share one reference."""
        if not systems:
            raise InputError("Difficulty is measured from systems' outputs. Give at least one.")
        reference = systems[0].reference
        chunks = _gold_chunks(reference, annotator)
        successes = [
            [sum(answer.right for answer in chunk) for chunk in zip(*sentence, strict=True)]
            for sentence in zip(*(_answers(chunks, system) for system in systems), strict=True)
        ]
        return cls(reference, chunks, len(systems), successes, abc)

    @classmethod
    def read(
        cls,
        path: Path | str,
        reference: Sequence[Sentence],
        *,
        annotator: int = 0,
        abc: Parameters = PAPER,
    ) -> Self:
        """Read a weight file: the size of the pool, then a line of counts for each sentence."""
        chunks = _gold_chunks(reference, annotator)
        lines = _numbers(path)
        _, first = next(lines, (1, []))
        if len(first) != 1 or not first[0]:
            raise InputError(f"{path} must begin with a line that holds the number of systems.")
        remedy = "Use weights that were made with this reference and annotator."
        successes = []
        for number, sentence in enumerate(chunks, 1):
            line, counts = next(lines, (None, []))
            if line is None:
                raise InputError(f"{path} ends before sentence {number}. {remedy}")
            if len(counts) != len(sentence):
                raise InputError(
                    f"{path}, line {line}: sentence {number} has {len(sentence)} chunks, "
                    f"but {len(counts)} weights. {remedy}"
                )
            if max(counts) > first[0]:
                raise InputError(
                    f"{path}, line {line}: {max(counts)} systems cannot be right out of "
                    f"{first[0]}. Mend that line or the first."
                )
            successes.append(counts)
        if extra := next(lines, None):
            raise InputError(
                f"{path}, line {extra[0]}: there is no sentence {len(chunks) + 1}. {remedy}"
            )
        return cls(reference, chunks, first[0], successes, abc)

    def write(self, path: Path | str) -> None:
        lines = [" ".join(map(str, counts)) + "\n" for counts in [[self.pool], *self.successes]]
        Path(path).write_text("".join(lines), newline="\n")

    def weight(self, successes: int) -> float:
        a, b, c = self.abc
        return a - (successes + b) / (self.pool + c)

    def score(self, system: System) -> WeightedScore:
        return WeightedScore.sum(self.by_sentence(system))

    def by_sentence(self, system: System) -> list[WeightedScore]:
        rows = zip(self.chunks, self.successes, _answers(self.chunks, system), strict=True)
        return [self._weigh(*row) for row in rows]

    def by_type(self) -> dict[str, Spread]:
        """The hardest category first."""
        weights = defaultdict(list)
        for chunks, successes in zip(self.chunks, self.successes, strict=True):
            for chunk, right in zip(chunks, successes, strict=True):
                if chunk.edit:
                    weights[chunk.edit.category].append(self.weight(right))
        spreads = {name: _spread(each) for name, each in weights.items()}
        return dict(sorted(spreads.items(), key=lambda item: (-item[1].mean, item[0])))

    def _weigh(
        self, chunks: Sequence[Chunk], successes: Sequence[int], given: Sequence[Answer]
    ) -> WeightedScore:
        tp = fp = fn = tn = 0.0
        weights = [self.weight(count) for count in successes]
        for chunk, weight, (right, modified) in zip(chunks, weights, given, strict=True):
            tp += weight * (right and modified)
            tn += weight * (right and not modified)
            fp += weight * (not right and modified)
            fn += weight * (not right and (chunk.edit is not None or not modified))
        return WeightedScore(tp, fp, fn, tn, sum(weights))


def _spread(weights: Sequence[float]) -> Spread:
    deviation = statistics.stdev(weights) if len(weights) > 1 else 0.0
    return Spread(statistics.fmean(weights), deviation, len(weights))


def _gold_chunks(reference: Sequence[Sentence], annotator: int) -> list[list[Chunk]]:
    return [chunks_of(s.tokens, s.edits[annotator]) for s in one_annotator(reference, annotator)]


def _answers(gold: Sequence[Sequence[Chunk]], system: System) -> Iterator[list[Answer]]:
    for chunks, sentence, edits in zip(gold, system.reference, system.edits, strict=True):
        yield answers(chunks, chunks_of(sentence.tokens, edits))


def _numbers(path: Path | str) -> Iterator[tuple[int, list[int]]]:
    """The number of each line that is not blank, with the counts on it."""
    for number, line in enumerate(read_text(path).splitlines(), 1):
        words = line.split()
        if wrong := [word for word in words if not re.fullmatch(r"[0-9]{1,9}", word)]:
            raise InputError(
                f"{path}, line {number}: {wrong[0][:40]!r} is not a number of systems. "
                "Give a file like those that --write-weights makes."
            )
        if words:
            yield number, [int(word) for word in words]
