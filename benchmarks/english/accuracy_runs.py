"""The English test sets, and the checker's findings on them, each computed once."""

import functools
import os
from collections.abc import Collection, Iterator, Sequence
from pathlib import Path
from unittest import mock

import ngramdb
from benchmarks.english.essays import read_essays
from detectors import Checker, Finding
from detectors.edits.m2 import Edit, Sentence
from detectors.english import model
from detectors.english.model import Model
from detectors.english.network.reading import Row
from detectors.english.network.tagger import Tagger
from detectors.english.proposers import PROPOSERS
from detectors.evaluation import System, read_reference, read_systems, source_text
from detectors.rule import Sensitivity
from ngramdb.counts import Counts
from ngramdb.runtime.terminal import warn
from ngramdb.text.decoding import read_text

DEFAULT, PAPER, STARTER = "ngramdb", "ngramdb `--method paper`", "ngramdb, starter counts"
INTERVIEWS, ESSAYS = "nict-jle", "realec-essays.jsonl.zst"
MASKED_MODEL = "hf:distilbert/distilroberta-base"
MASKED = f"ngramdb `--lm {MASKED_MODEL}`"
MODEL_WRITTEN = "model-written.jsonl.zst"
_REMEMBERED_ROWS = 3000
PEERS = {
    "harper": "Harper",
    "languagetool": "LanguageTool",
    "lmgec-lite": "lmgec-lite",
    "gector-xlnet": "GECToR (neural)",
    "t5-large": "T5-large (neural)",
}


class Runs:
    """With a `limit`, only so many sentences or lines of each set are read."""

    def __init__(self, database: Path, folder: Path, limit: int | None) -> None:
        self.folder = folder
        self.limit = limit
        self.counts = ngramdb.open(database)
        self._checkers = {
            DEFAULT: Checker(self.counts),
            PAPER: Checker(self.counts, method="paper"),
            MASKED: Checker(self.counts, lm=MASKED_MODEL),
        }
        self._candidates: dict[tuple[str, str], list[Finding]] = {}
        self._references: dict[str, list[Sentence]] = {}
        remember_analyses(model.load(None).tagger)

    def checker(self, name: str) -> Checker:
        if name not in self._checkers:
            os.environ.pop("NGRAMDB", None)  # It would take the place of the starter counts.
            self._checkers[name] = Checker()
        return self._checkers[name]

    def lines(self, file: str) -> list[str]:
        return read_text(self.folder / "en" / file).splitlines()[: self.limit]

    def whole(self, file: str) -> list[Sentence]:
        if file not in self._references:
            readers = {".tsv": _read_token_labels, ".zst": read_essays}
            read = readers.get(Path(file).suffix, read_reference)
            self._references[file] = read(self.folder / "en" / file)
        return self._references[file]

    def reference(self, file: str) -> list[Sentence]:
        return self.whole(file)[: self.limit]

    def candidates(self, name: str, text: str, *, tokenized: bool = False) -> list[Finding]:
        if (name, text) not in self._candidates:
            warn(f"Checking {len(text.split()):,} words with {name}")
            self._candidates[name, text] = self.checker(name).candidates(text, tokenized=tokenized)
        return self._candidates[name, text]

    def system(
        self, name: str, file: str, sensitivity: Sensitivity = "default", only: Sequence[str] = ()
    ) -> System:
        """What `check --tokenized` finds in a set's sentences, taken as one document."""
        reference = self.reference(file)
        candidates = self.candidates(name, source_text(reference), tokenized=True)
        checker = self.checker(name).using(sensitivity=sensitivity, only=only)
        return System.from_findings(reference, checker.select(candidates), name)

    def peers(self, file: str) -> list[System]:
        reference = self.reference(file)
        systems = []
        for stem, name in PEERS.items():
            [peer] = read_systems(self.folder / "en/peers" / f"{stem}.m2", self.whole(file))
            systems.append(System(name, reference, peer.edits[: self.limit]))
        return systems


def _read_token_labels(path: Path) -> list[Sentence]:
    """MultiGED's format: a token and `c` or `i` on each line, and blank lines between sentences."""
    sentences = []
    for block in read_text(path).strip().split("\n\n"):
        rows = [line.split("\t") for line in block.strip().split("\n")]
        tokens = tuple(token.replace('\\"', '"') for token, _ in rows)
        wrong = [at for at, (_, label) in enumerate(rows) if label == "i"]
        sentences.append(Sentence(tokens, {0: tuple(Edit(at, at + 1, "", "UNK") for at in wrong)}))
    return sentences


def outcomes(system: System) -> Iterator[tuple[Finding, bool]]:
    """Each finding, and whether all its edits are an annotator's."""
    for edits, verdicts in zip(system.edits, system.compare().verdicts, strict=True):
        wrong = {verdict.edit.finding for verdict in verdicts if verdict.outcome == "fp"}
        findings = dict.fromkeys(edit.finding for edit in edits if edit.finding)
        yield from ((finding, finding not in wrong) for finding in findings)


def checker_with(
    counts: Counts,
    made: Model,
    without: Collection[str] = (),
    *,
    lm: Path | None = None,
    tells_kinds: bool = False,
) -> Checker:
    """A checker with a model that is in no file, and without some proposers."""
    checker = Checker(counts, lm=lm)
    with mock.patch("detectors.english.model.load", return_value=made):
        english = checker._detector(checker.rules[0])
    english.tells_kinds = tells_kinds
    english.proposers = {name: each for name, each in PROPOSERS.items() if name not in without}
    return checker


@functools.cache
def remember_analyses(tagger: Tagger) -> None:
    """Let all checkers share the network's work, which is a third of the cost."""
    scores = functools.lru_cache(_REMEMBERED_ROWS)(tagger.scores)
    object.__setattr__(tagger, "scores", lambda row: scores(Row(*map(tuple, row))))
