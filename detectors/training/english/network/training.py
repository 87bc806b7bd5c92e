"""Training the tagger in PyTorch, after Omelianchuk et al., "GECToR". Needs the extra `train`."""

import multiprocessing
import random
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple, cast

import numpy as np
import torch
from torch import Tensor
from torch.utils.data import DataLoader

from detectors.english.editing import operations
from detectors.english.network.reading import MOST_PIECES, USUAL_PIECES, PieceReader, Row
from detectors.training.english.lessons import Taught, Unit
from detectors.training.english.network.labels import Labels, labels_of
from detectors.training.english.network.network import Network
from ngramdb.runtime import replacing

LEARNING_RATE = 2.6e-4
WARM_UP, PLATEAU = 0.015, 0.3
"""The rate rises, holds until this share of the course, and then falls linearly to 0."""
PIECES_IN_A_BATCH = 1500
UNMARKED = 0.35
"""The share of learners' errors that their annotators are taken to have left unmarked."""
TAG_WEIGHT = 0.1
"""Penn tags are a side task, which teaches grammar at every word and not only at errors."""

_ROW_LIMITS = (1, 48, 80, USUAL_PIECES, USUAL_PIECES)
_LONGEST_ROW = MOST_PIECES // 2
_NO_ANSWER = -100
_UNITS_AT_ONCE = 500


class Batch(NamedTuple):
    pieces: np.ndarray
    cases: np.ndarray
    firsts: np.ndarray
    lasts: np.ndarray
    answers: np.ndarray
    """A row for each word: its three labels, and 1 if an error there may be unmarked."""


class Trainer:
    def __init__(self, network: Network, vocabulary: Sequence[str], labels: Labels) -> None:
        self.network = network
        self._reader = PieceReader(vocabulary)
        self._sizes = [len(names) for names in labels]
        self._numbers = [{name: at for at, name in enumerate(names)} for names in labels]
        self._optimiser = torch.optim.AdamW(network.parameters(), betas=(0.9, 0.98), fused=True)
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
                words = (w for at in run for w in zip(*labels_of(lessons[at]), strict=True))
                if len(row.pieces) <= _LONGEST_ROW:
                    rows.append((row, [(*self._numbered(*word), unsure) for word in words]))
        rows.sort(key=lambda pair: len(pair[0].pieces))
        batches, first = [], 0
        for last, (row, _) in enumerate(rows, 1):
            if (last - first) * len(row.pieces) >= PIECES_IN_A_BATCH or last == len(rows):
                batches.append(_batch(rows[first:last]))
                first = last
        rng.shuffle(batches)
        return batches

    def step(self, batch: Batch, time: float) -> None:
        """Learn from one batch at this point of the course."""
        for group in self._optimiser.param_groups:
            group["lr"] = LEARNING_RATE * min(time / WARM_UP, 1, (1 - time) / (1 - PLATEAU))
        with torch.autocast("cpu", torch.bfloat16, enabled=self._bfloat16):
            scores = self.network(*map(torch.from_numpy, batch[:4]))
        done, missing, tags = (
            each.log_softmax(-1) for each in scores.float().split(self._sizes, dim=-1)
        )
        *answers, unsure = torch.from_numpy(batch.answers).T
        loss = _edit_loss(done, answers[0], unsure) + _edit_loss(missing, answers[1], unsure)
        tag_loss = torch.nn.functional.nll_loss(tags, answers[2], reduction="sum")
        ((loss + TAG_WEIGHT * tag_loss) / PIECES_IN_A_BATCH).backward()
        torch.nn.utils.clip_grad_norm_(self.network.parameters(), 1.0, foreach=True)
        self._optimiser.step()
        self._optimiser.zero_grad()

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
            trainer.step(batch, time)
        trainer.save(checkpoint, done=(done := until))
        yield done


def _batch(rows: Sequence[tuple[Row, list[tuple[int, ...]]]]) -> Batch:
    width = len(rows[-1][0].pieces)
    return Batch(
        np.array([row.pieces + [0] * (width - len(row.pieces)) for row, _ in rows]),
        np.array([row.cases + [0] * (width - len(row.cases)) for row, _ in rows]),
        np.array([at * width + i for at, (row, _) in enumerate(rows) for i in row.firsts]),
        np.array([at * width + i for at, (row, _) in enumerate(rows) for i in row.lasts]),
        np.array([answer for _, answers in rows for answer in answers]),
    )


def _edit_loss(log_chances: Tensor, answers: Tensor, unsure: Tensor) -> Tensor:
    """Label 0 leaves the word alone. In learners' text it may also be an unmarked error."""
    right = log_chances.gather(1, answers[:, None])[:, 0]
    forgiven = (right.exp() * (1 - UNMARKED) + UNMARKED).log()
    return -torch.where((answers == 0) & (unsure == 1), forgiven, right).sum()
