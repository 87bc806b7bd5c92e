"""The peer infini-gram. Its indexer takes 16-bit ids, so it knows only the commonest words."""

import resource
import subprocess
import sys
from pathlib import Path

import numpy as np
from infini_gram.engine import InfiniGramEngine

from benchmarks.engine.workload import Workload
from ngramdb.runtime.spreading import cores

WORDS = 65_000

_OTHER_WORD, _NEW_DOCUMENT = WORDS, 0xFFFF


class InfiniGram:
    def __init__(self, workload: Workload, folder: Path) -> None:
        self._workload, self.folder = workload, folder.resolve()
        counts = np.diff(workload.segment.array.buckets).astype(np.int64)
        self._kept = np.argsort(-counts, kind="stable")[:WORDS]
        self._ids = {workload.words[word]: i for i, word in enumerate(self._kept.tolist())}

    def write_tokens(self) -> None:
        workload, table = self._workload, np.full(len(self._workload.words), _OTHER_WORD, np.uint16)
        table[self._kept] = np.arange(len(self._kept))
        tokens = table[workload.tokens]
        tokens[workload.segment.layout.starts[:-1]] = _NEW_DOCUMENT
        tokens = tokens[tokens != self._ids["<s>"]]  # One marker between sentences is enough.
        self.folder.mkdir(parents=True, exist_ok=True)
        tokens.tofile(self.folder / "tokenized.0")
        (2 * np.flatnonzero(tokens == _NEW_DOCUMENT)).tofile(self.folder / "offset.0")
        (self.folder / "table.0").unlink(missing_ok=True)

    @property
    def is_sorted(self) -> bool:
        return (self.folder / "table.0").exists()

    def sort(self) -> None:
        options = {"data_dir": self.folder, "save_dir": self.folder, "mem": 8, "cpus": cores()}
        options["ulimit"] = resource.getrlimit(resource.RLIMIT_NOFILE)[1]
        command = [sys.executable, "-m", "infini_gram.indexing"]
        command += [f"--{name}={value}" for name, value in options.items()]
        subprocess.run(command, check=True, capture_output=True)

    def draw(self, size: int) -> tuple[list[tuple[str, ...]], list[list[int]]]:
        """The workload's phrases that have only known words, and their ids."""
        phrases: list[tuple[str, ...]] = []
        while len(phrases) < size:
            if self._ids.keys() >= set(phrase := self._workload.phrase()):
                phrases.append(phrase)
        return phrases, [[self._ids[word] for word in phrase] for phrase in phrases]


class Counter:
    """With `prefetch`, its default, it asks for pages ahead. That helps only from cold."""

    def __init__(self, folder: Path, *, prefetch: bool) -> None:
        depths = {} if prefetch else {"ds_prefetch_depth": 0, "sa_prefetch_depth": 0}
        self._engine = InfiniGramEngine(str(folder), eos_token_id=_OTHER_WORD, **depths)

    def __call__(self, ids: list[int]) -> int:
        return self._engine.count(ids)["count"]
