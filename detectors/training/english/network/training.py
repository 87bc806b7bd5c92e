"""Training the tagger in PyTorch, after Omelianchuk et al., "GECToR". Needs the extra `train`."""

import multiprocessing
import random
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple, cast

import numpy as np
import torch
from torch import Tensor
from torch.nn import functional
from torch.utils.data import DataLoader

from detectors.english.editing import operations
from detectors.english.network import parsing
from detectors.english.network.reading import MOST_PIECES, USUAL_PIECES, PieceReader, Row
from detectors.training.english.corrections import Lesson
from detectors.training.english.lessons import Taught, Unit
from detectors.training.english.network.labels import Labels, labels_of
from detectors.training.english.network.network import PARSER, Network
from detectors.training.english.network.trees import written_tree
from ngramdb.runtime import replacing

LEARNING_RATE = 2.6e-4
LAST_RATE = 1.2e-4
"""For one light pass over text in which every error is marked. More passes do harm."""
LAST_SHARE = 0.5
"""How much of that pass's change is kept. The whole of it raises many more false alarms."""
PARSER_SPEED = 4
"""The parser's own weights learn this many times as fast."""
WARM_UP, PLATEAU = 0.015, 0.3
"""The rate rises, holds until this share of the course, and then falls linearly to 0."""
PIECES_IN_A_BATCH = 1500
UNMARKED = 0.35
"""The share of learners' errors that their annotators are taken to have left unmarked."""
TAG_WEIGHT = 0.1
"""Penn tags are a side task, which teaches grammar at every word and not only at errors."""
HEAD_WEIGHT, RELATION_WEIGHT, PLACE_WEIGHT = 0.35, 0.2, 0.5

_ROW_LIMITS = (1, 48, 80, USUAL_PIECES, USUAL_PIECES)
_LONGEST_ROW = MOST_PIECES // 2
_NO_ANSWER = -100
_UNITS_AT_ONCE = 500
_TAGS, _RELATIONS = (
    {name: at for at, name in enumerate(names)} for names in (parsing.TAGS, parsing.RELATIONS)
)


class Batch(NamedTuple):
    pieces: np.ndarray
    cases: np.ndarray
    firsts: np.ndarray
    lasts: np.ndarray
    answers: np.ndarray
    """A row for each word: 1 if an error there may be unmarked, its three labels, its tag as
    written, its place, its relation, its head, and its own index in its sentence."""


class Trainer:
    def __init__(self, network: Network, vocabulary: Sequence[str], labels: Labels) -> None:
        self.network = network
        self._reader = PieceReader(vocabulary)
        self._sizes = [len(names) for names in labels]
        self._numbers = [{name: at for at, name in enumerate(names)} for names in labels]
        # Adding a batch's few rows to one kept array is far quicker than making it anew.
        network.pieces.weight.grad = torch.zeros_like(network.pieces.weight)
        groups = [
            {"params": [w for n, w in network.named_parameters() if n.startswith(PARSER) == own]}
            for own in (False, True)
        ]
        self._optimiser = torch.optim.AdamW(groups, betas=(0.9, 0.98), fused=True)
        self._bfloat16 = torch.backends.mkldnn.is_available() and bool(
            torch.ops.mkldnn._is_mkldnn_bf16_supported()
        )

    def batches(self, texts: Iterator[Taught], rng: random.Random) -> list[Batch]:
        """Rows of like length go together, so that little is padding."""
        rows: list[tuple[Row, list[tuple[int, ...]]]] = []
        for lessons, unsure in texts:
            sentences = [lesson.written for lesson in lessons]
            for run in self._reader.runs(sentences, rng.choice(_ROW_LIMITS)):
                row = self._reader.row(sentences[run.start : run.stop])
                if len(row.pieces) <= _LONGEST_ROW:
                    rows.append(
                        (row, [w for at in run for w in self._answers(lessons[at], unsure)])
                    )
        rows.sort(key=lambda pair: len(pair[0].pieces))
        batches, first = [], 0
        for last, (row, _) in enumerate(rows, 1):
            if (last - first) * len(row.pieces) >= PIECES_IN_A_BATCH or last == len(rows):
                batches.append(_batch(rows[first:last]))
                first = last
        rng.shuffle(batches)
        return batches

    def step(self, batch: Batch, rate: float) -> None:
        for group, speed in zip(self._optimiser.param_groups, (1, PARSER_SPEED), strict=True):
            group["lr"] = rate * speed
        with torch.autocast("cpu", torch.bfloat16, enabled=self._bfloat16):
            scores, parse = self.network(*map(torch.from_numpy, batch[:4]))
        done, missing, tags = (
            each.log_softmax(-1) for each in scores.float().split(self._sizes, dim=-1)
        )
        unsure, *answers = torch.from_numpy(batch.answers).T
        loss = _edit_loss(done, answers[0], unsure) + _edit_loss(missing, answers[1], unsure)
        loss += TAG_WEIGHT * _loss(tags, answers[2]) + _syntax_loss(parse.float(), *answers[3:])
        (loss / PIECES_IN_A_BATCH).backward()
        torch.nn.utils.clip_grad_norm_(self.network.parameters(), 1.0, foreach=True)
        self._optimiser.step()
        self._optimiser.zero_grad(set_to_none=False)

    def save(self, path: Path, **progress: Any) -> None:
        state = {"network": self.network.state_dict(), "optimiser": self._optimiser.state_dict()}
        with replacing(path) as draft:
            torch.save(state | progress, draft)

    def restore(self, path: Path) -> dict[str, Any]:
        """Go on from a checkpoint, and return what was saved of its progress."""
        state = torch.load(path, weights_only=True)
        self.network.load_state_dict(state.pop("network"))
        self._optimiser.load_state_dict(state.pop("optimiser"))
        return state

    def _answers(self, lesson: Lesson, unsure: bool) -> Iterator[tuple[int, ...]]:
        *edits, end = (self._numbered(*word) for word in zip(*labels_of(lesson), strict=True))
        for at, (tag, dep, head, place) in enumerate(written_tree(lesson)):
            # The word may be deleted here because it belongs elsewhere.
            is_placed = place != parsing.IN_PLACE or not (unsure or edits[at][0])
            yield (
                unsure,
                *edits[at],
                _TAGS.get(tag, _NO_ANSWER),
                place if is_placed else _NO_ANSWER,
                _RELATIONS.get(dep, _NO_ANSWER) if head >= 0 else _NO_ANSWER,
                head if head >= 0 else _NO_ANSWER,
                at,
            )
        yield unsure, *end, *[_NO_ANSWER] * 5

    def _numbered(self, operation: str, insertion: str, tag: str) -> tuple[int, int, int]:
        known, insertions, tags = self._numbers
        names = (*operation.split("\t"), operations.OTHER)
        return (
            next(known[name] for name in names if name in known),
            insertions.get(insertion, insertions[operations.OTHER]),
            tags.get(tag) or _NO_ANSWER,
        )


def run(
    trainer: Trainer,
    course: Sequence[Unit],
    teach: Callable[[Sequence[Unit], random.Random], Iterator[Taught]],
    checkpoint: Path,
    seed: int,
) -> Iterator[float]:
    """Take the network through a course, going on from the checkpoint if there is one.

    A second process makes the errors. Yields the share that is done.
    """
    done = trainer.restore(checkpoint)["done"] if checkpoint.exists() else 0.0
    left = [unit for unit in course if unit.time > done]
    terms = [left[at : at + _UNITS_AT_ONCE] for at in range(0, len(left), _UNITS_AT_ONCE)]

    def prepare(units: Any) -> tuple[float, list[Batch]]:
        rng = random.Random(f"{seed} {units[0].time}")
        return units[-1].time, trainer.batches(teach(units, rng), rng)

    workers = int(len(terms) > 1 and multiprocessing.get_start_method() == "fork")
    loader = DataLoader(cast(Any, terms), None, num_workers=workers, collate_fn=prepare)
    for until, batches in loader:
        times = np.linspace(done, until, len(batches) + 2)[1:-1].tolist()
        for batch, time in zip(batches, times, strict=True):
            trainer.step(batch, LEARNING_RATE * min(time / WARM_UP, 1, (1 - time) / (1 - PLATEAU)))
        trainer.save(checkpoint, done=(done := until))
        yield done


def finish(trainer: Trainer, texts: Iterator[Taught], seed: int) -> None:
    """End a course with one light pass over some texts."""
    before = [weight.detach().clone() for weight in trainer.network.parameters()]
    for batch in trainer.batches(texts, random.Random(seed)):
        trainer.step(batch, LAST_RATE)
    for weight, earlier in zip(trainer.network.parameters(), before, strict=True):
        weight.data.lerp_(earlier, 1 - LAST_SHARE)


def _batch(rows: Sequence[tuple[Row, list[tuple[int, ...]]]]) -> Batch:
    width = len(rows[-1][0].pieces)
    return Batch(
        np.array([row.pieces + [0] * (width - len(row.pieces)) for row, _ in rows]),
        np.array([row.cases + [0] * (width - len(row.cases)) for row, _ in rows]),
        np.array([at * width + i for at, (row, _) in enumerate(rows) for i in row.firsts]),
        np.array([at * width + i for at, (row, _) in enumerate(rows) for i in row.lasts]),
        np.array([answer for _, answers in rows for answer in answers]),
    )


def _loss(scores: Tensor, answers: Tensor) -> Tensor:
    return functional.cross_entropy(scores, answers, reduction="sum")


def _syntax_loss(
    scores: Tensor, tags: Tensor, places: Tensor, relations: Tensor, heads: Tensor, indices: Tensor
) -> Tensor:
    own = {name: scores[:, columns] for name, columns in parsing.COLUMNS._asdict().items()}
    starts, ends = (indices == 0).nonzero(), (indices == _NO_ANSWER).nonzero()
    longest = int((ends - starts).max())
    # A row for each sentence, padded with its end, which has no answers.
    words = torch.minimum(starts + torch.arange(longest), ends)
    bands = torch.from_numpy(parsing.bands(longest)).expand(len(words), -1, -1)
    arcs = own["seeks"][words] @ own["offers"][words].transpose(1, 2)
    arcs = arcs * parsing.ARC_SCALE + own["distances"][words].gather(2, bands)
    arcs = arcs.masked_fill((words == ends)[:, None, :], -1e4)
    head_rows = torch.where(heads < 0, 0, torch.arange(len(heads)) - indices + heads)
    return (
        TAG_WEIGHT * _loss(own["tags"], tags)
        + PLACE_WEIGHT * _loss(own["places"], places)
        + RELATION_WEIGHT * _loss(own["as_dependent"] + own["as_head"][head_rows], relations)
        + HEAD_WEIGHT * _loss(arcs.flatten(0, 1), heads[words].flatten())
    )


def _edit_loss(log_chances: Tensor, answers: Tensor, unsure: Tensor) -> Tensor:
    """Label 0 leaves the word alone. In learners' text it may also be an unmarked error."""
    right = log_chances.gather(1, answers[:, None])[:, 0]
    forgiven = (right.exp() * (1 - UNMARKED) + UNMARKED).log()
    return -torch.where((answers == 0) & (unsure == 1), forgiven, right).sum()
