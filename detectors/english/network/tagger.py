"""Running the tagger. One pass gives each word's edits, its tags and its place in the tree."""

import functools
import itertools
import json
import zipfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from detectors.english.network import parsing, running
from detectors.english.network.parsing import Parsed, softmax
from detectors.english.network.reading import USUAL_PIECES, Labels, PieceReader, Row

if TYPE_CHECKING:
    import onnxruntime

SHIPPED = Path(__file__).parent.with_name("data")


class Opinion(NamedTuple):
    """The chance of each label, with a row for each word of a sentence and one for its end."""

    operations: NDArray[np.float32]
    insertions: NDArray[np.float32]
    tags: NDArray[np.float32]
    syntax: NDArray[np.float32]
    """Scores in `parsing.COLUMNS`. A tagger of format 2 gives no columns."""


@dataclass(frozen=True, eq=False)
class Tagger:
    graph: bytes
    vocabulary: Sequence[str]
    labels: Labels

    @classmethod
    def stored_in(cls, folder: Path | zipfile.Path) -> "Tagger":
        stored = json.loads((folder / "tagger.json").read_bytes())
        graph = (folder / "tagger.onnx").read_bytes()
        return cls(graph, stored["vocabulary"], Labels(*stored["labels"]))

    @property
    def parses(self) -> bool:
        return len(self._session.get_outputs()) > 1

    def opinions(self, sentences: Sequence[Sequence[str]]) -> Iterator[Opinion]:
        """Read each sentence beside its neighbours. Threads may share a tagger."""
        for run in self._reader.runs(sentences, USUAL_PIECES):
            edits, *syntax = self.scores(self._reader.row(sentences[run.start : run.stop]))
            heads = [softmax(head) for head in np.split(edits, self._bounds, axis=1)]
            heads += syntax or [edits[:, :0]]
            ends = itertools.accumulate(len(sentences[index]) + 1 for index in run)
            for first, last in itertools.pairwise((0, *ends)):
                yield Opinion(*(head[first:last] for head in heads))

    def parse(self, sentences: Sequence[Sequence[str]]) -> list[list[Parsed]]:
        return [parsing.parsed(opinion.syntax[:-1]) for opinion in self.opinions(sentences)]

    def scores(self, row: Row) -> list[NDArray[np.float32]]:
        inputs = {name: np.array(places, np.int64) for name, places in row._asdict().items()}
        return self._session.run(None, inputs)

    def verify(self) -> None:
        """Raise ValueError unless the graph runs, and gives a score for each label."""
        try:
            [opinion] = self.opinions([self.vocabulary[-1:]])
        except Exception as error:  # onnxruntime's errors have no class in common.
            raise ValueError("the tagger does not run") from error
        widths = [*map(len, self.labels), parsing.WIDTH * self.parses]
        if [head.shape[1] for head in opinion] != widths:
            raise ValueError("the tagger has other labels")

    @functools.cached_property
    def _reader(self) -> PieceReader:
        return PieceReader(self.vocabulary)

    @functools.cached_property
    def _bounds(self) -> list[int]:
        return np.cumsum([len(names) for names in self.labels[:2]]).tolist()

    @functools.cached_property
    def _session(self) -> "onnxruntime.InferenceSession":
        return running.session(self.graph)


@functools.cache
def shipped_tagger() -> Tagger:
    return Tagger.stored_in(SHIPPED)
