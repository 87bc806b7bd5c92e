"""Running the tagger, in onnxruntime."""

import functools
import itertools
import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from detectors.english.network.reading import USUAL_PIECES, Labels, PieceReader, Row

if TYPE_CHECKING:
    import onnxruntime


class Opinion(NamedTuple):
    """The chance of each label, with a row for each word of a sentence and one for its end."""

    operations: NDArray[np.float32]
    insertions: NDArray[np.float32]
    tags: NDArray[np.float32]


@dataclass(frozen=True, eq=False)
class Tagger:
    graph: bytes
    vocabulary: Sequence[str]
    labels: Labels

    def opinions(self, sentences: Sequence[Sequence[str]]) -> Iterator[Opinion]:
        """Read each sentence beside its neighbours. Threads may share a tagger."""
        for run in self._reader.runs(sentences, USUAL_PIECES):
            scores = self.scores(self._reader.row(sentences[run.start : run.stop]))
            heads = [_softmax(head) for head in np.split(scores, self._bounds, axis=1)]
            ends = itertools.accumulate(len(sentences[index]) + 1 for index in run)
            for first, last in itertools.pairwise((0, *ends)):
                yield Opinion(*(head[first:last] for head in heads))

    def scores(self, row: Row) -> NDArray[np.float32]:
        inputs = {name: np.array(places, np.int64) for name, places in row._asdict().items()}
        return self._session.run(None, inputs)[0]

    def verify(self) -> None:
        """Raise ValueError unless the graph runs, and gives a score for each label."""
        try:
            [opinion] = self.opinions([self.vocabulary[-1:]])
        except Exception as error:  # onnxruntime's errors have no class in common.
            raise ValueError("the tagger does not run") from error
        if [head.shape[1] for head in opinion] != [len(names) for names in self.labels]:
            raise ValueError("the tagger has other labels")

    @functools.cached_property
    def _reader(self) -> PieceReader:
        return PieceReader(self.vocabulary)

    @functools.cached_property
    def _bounds(self) -> list[int]:
        return np.cumsum([len(names) for names in self.labels[:2]]).tolist()

    @functools.cached_property
    def _session(self) -> "onnxruntime.InferenceSession":
        os.environ.setdefault("ORT_DISABLE_TELEMETRY", "1")
        import onnxruntime

        onnxruntime.disable_telemetry_events()
        options = onnxruntime.SessionOptions()
        options.intra_op_num_threads = 1
        options.log_severity_level = 4
        return onnxruntime.InferenceSession(self.graph, options, ["CPUExecutionProvider"])


def _softmax(scores: NDArray[np.float32]) -> NDArray[np.float32]:
    odds = np.exp(scores - scores.max(axis=1, keepdims=True))
    return odds / odds.sum(axis=1, keepdims=True)
