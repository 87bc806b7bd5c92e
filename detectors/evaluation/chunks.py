"""Chunks, which give every system the same questions to answer, however many edits it made.

See Gotou, Nagata, Mita and Hanawa, "Taking the Correction Difficulty into Account in Grammatical
Error Correction Evaluation". Where the paper is silent, this behaves as their scorer does.
"""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from detectors.edits.m2 import Edit


class Chunk(NamedTuple):
    """An edit, an untouched token, or a dummy: an empty place where a system might insert."""

    start: int
    end: int
    text: str
    edit: Edit | None = None


class Answer(NamedTuple):
    """What a system did with a gold chunk."""

    right: bool
    modified: bool


def chunks_of(tokens: Sequence[str], edits: Iterable[Edit]) -> list[Chunk]:
    chunks = [Chunk(e.start, e.end, e.correction, e) for e in edits if e.corrects]
    touched = {at for chunk in chunks for at in range(chunk.start, chunk.end)}
    chunks += [Chunk(at, at + 1, token) for at, token in enumerate(tokens) if at not in touched]
    boundaries = {0, len(tokens)}.union(*((chunk.start, chunk.end) for chunk in chunks))
    insertions = {chunk.start for chunk in chunks if chunk.start == chunk.end}
    chunks += [Chunk(at, at, "") for at in boundaries - insertions]
    return sorted(chunks, key=lambda chunk: (chunk.start, chunk.end))


def answers(gold: Iterable[Chunk], system: Sequence[Chunk]) -> list[Answer]:
    exact = {(chunk.start, chunk.end, chunk.text): chunk for chunk in system}
    edits = [chunk for chunk in system if chunk.edit]

    def answer(chunk: Chunk) -> Answer:
        start, end = chunk.start, chunk.end
        for text in chunk.edit.corrections if chunk.edit else [chunk.text]:
            if same := exact.get((start, end, text)):
                return Answer(right=True, modified=same.edit is not None)
        if start < end:
            modified = any(e.start < end and (start < e.end or start == e.start) for e in edits)
            return Answer(right=False, modified=modified)
        inserted = any(edit.start == edit.end == start for edit in edits)
        # With no insertion here, either a longer edit spans a dummy or an insertion was missed.
        return Answer(right=not inserted and chunk.edit is None, modified=inserted)

    return [answer(chunk) for chunk in gold]
