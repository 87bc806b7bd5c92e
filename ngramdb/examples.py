"""Matches shown in the sentences as they were written."""

import bisect
import itertools
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from ngramdb.index.index import Index
from ngramdb.index.layout import holders
from ngramdb.index.matching import LENGTH_MASK
from ngramdb.index.postings import contains
from ngramdb.index.segment import Segment, starts_of
from ngramdb.index.suffixes import Integers
from ngramdb.manifest import Manifest
from ngramdb.query.syntax import And, Expression, Or, sought
from ngramdb.text.language import Language, Token, sure_boundary

_PIECE = 20_000


@dataclass(frozen=True, slots=True)
class Example:
    """A sentence in its own spelling. The match is `text[start:end]`."""

    text: str
    start: int
    end: int
    domain: str
    source: str
    id: str


def find_examples(
    folder: Path,
    manifest: Manifest,
    index: Index,
    language: Language,
    expression: Expression,
    limit: int,
    domain: str | None,
) -> list[Example]:
    """Evenly spaced among all the matches, so that no one source crowds out the rest."""
    matches = [_matches(segment, expression, domain) for segment in index.segments]
    before = np.cumsum([0, *map(len, matches)])
    rows_before = np.cumsum([0, *(segment.record.documents for segment in index.segments)])
    table = _DocumentTable(folder, manifest)
    examples = []
    for pick in np.linspace(0, before[-1], min(limit, before[-1]), endpoint=False).astype(np.int64):
        number = int(before.searchsorted(pick, "right")) - 1
        segment, span = index.segments[number], matches[number][pick - before[number]]
        position, layout = starts_of(np.array([span])), segment.layout
        document = holders(layout, True, position)
        sentence, opening = holders(layout, False, np.append(position, layout.starts[document]))
        row = table.row(int(rows_before[number] + segment.document_rows[document[0]]))
        text, tokens = _nth_sentence(row["text"], row["lines"], int(sentence - opening), language)
        first = int(position[0]) - layout.sentence_start(int(sentence)) - 1  # less the marker
        start, end = _match_within(tokens, first, first + int(span & LENGTH_MASK))
        offset = tokens[0].start
        written = text[offset : tokens[-1].end]
        source = row["domain"], row["source"], row["id"]
        examples.append(Example(written, start - offset, end - offset, *source))
    return examples


def _matches(segment: Segment, expression: Expression, domain: str | None) -> Integers:
    """Sorted spans. For AND and OR, the first span of each sentence where the whole is true."""
    if not isinstance(expression, And | Or):
        return np.sort(segment.spans(expression, domain))
    spans = np.sort(np.concatenate([segment.spans(part, domain) for part in sought(expression)]))
    sentences = holders(segment.layout, False, starts_of(spans))
    true = contains(segment.members(expression, "sentences"), sentences)
    return spans[true & (np.diff(sentences, prepend=-1) != 0)]


def _match_within(tokens: list[Token], first: int, stop: int) -> tuple[int, int]:
    """Where tokens lie, given that the first and the last may be markers."""
    start = tokens[max(first, 0)].start if first < len(tokens) else tokens[-1].end
    return start, tokens[min(stop, len(tokens)) - 1].end if stop > 0 else start


def _nth_sentence(text: str, lines: bool, n: int, language: Language) -> tuple[str, list[Token]]:
    """A sentence's tokens, and the piece of the document that they point into."""
    for piece in _pieces(text, sure_boundary(lines)):
        if len(piece) >= _PIECE:
            count = int(np.count_nonzero(language.encode([piece], [lines]).ids == 0))
            if count <= n:
                n -= count
                continue
        return piece, language.sentences(piece, lines=lines)[n]
    raise AssertionError("the index has a sentence that its document lacks")


def _pieces(text: str, boundary: re.Pattern[str]) -> Iterator[str]:
    start = 0
    while found := boundary.search(text, start + _PIECE):
        yield text[start : found.end()]
        start = found.end()
    yield text[start:]


class _DocumentTable:
    """Reads rows by number, keeping the last row group."""

    def __init__(self, folder: Path, manifest: Manifest) -> None:
        self._paths = [folder / part.file for part in manifest.parts]
        self._starts = [0, *itertools.accumulate(part.documents for part in manifest.parts)]
        self._held = range(0)

    def row(self, number: int) -> dict[str, Any]:
        if number not in self._held:
            self._load(number)
        return self._rows.slice(number - self._held.start, 1).to_pylist()[0]

    def _load(self, number: int) -> None:
        import pyarrow.parquet as pq

        part = bisect.bisect_right(self._starts, number) - 1
        start = self._starts[part]
        with pq.ParquetFile(self._paths[part]) as file:
            for group in range(file.num_row_groups):
                held = range(start, start + file.metadata.row_group(group).num_rows)
                if number in held:
                    self._held, self._rows = held, file.read_row_group(group, use_threads=False)
                    return
                start = held.stop
