"""Carrying a change of the prose back into its source, without harm to the markup."""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from ngramdb.text.formats import PROSE_FORMATS
from ngramdb.text.prose.model import PLACEHOLDER, Piece, Prose

_ATOM = re.compile(r"[0-9A-Za-zÀ-ɏ]+|.", re.DOTALL)
_WRAP = re.compile(r"[\s>~]*|&\w+;")
"""White space that may go with a word: a wrapped line or a hard space, but not a line break."""


class Edit(NamedTuple):
    start: int
    end: int
    new: str


def rewrite(prose: Prose, start: int, end: int, replacement: str) -> str | None:
    """The source of a span of the text, changed to read as `replacement`.

    None if that would empty, move or add any markup.

    >>> from ngramdb.text.prose import from_text
    >>> prose = from_text("I enjoy to [swim](u).", "markdown")
    >>> rewrite(prose, 8, 15, "swimming"), rewrite(prose, 8, 15, "to")
    ('[swimming', None)
    """
    if start == end:
        return replacement
    pieces = _clipped(prose, start, end)
    edits = list(smallest_edits(prose.text[start:end], replacement, start))
    if any(set(PROSE_FORMATS[prose.kind].syntax) & set(edit.new) for edit in edits):
        return None
    readings = _readings(pieces, edits)
    changed = [piece for piece, new in zip(pieces, readings, strict=True) if new != piece.reading]
    if not all(_may_change(piece, prose.source) for piece in changed):
        return None
    if not _keeps_markup_in_place(prose, pieces, readings):
        return None
    parts, done = [], pieces[0].start
    for piece, reading in zip(pieces, readings, strict=True):
        parts += [prose.source[done : piece.start], _written(piece, reading, prose.source)]
        done = piece.end
    return "".join(parts)


def _clipped(prose: Prose, start: int, end: int) -> list[Piece]:
    """The pieces of a span, with the first and the last cut to fit."""
    pieces = []
    for piece in prose.pieces[prose.piece_index(start) : prose.piece_index(end - 1) + 1]:
        if piece.literal:
            head = max(start - piece.offset, 0)
            reading = piece.reading[head : end - piece.offset]
            first = piece.start + head
            piece = piece._replace(
                offset=piece.offset + head, start=first, end=first + len(reading), reading=reading
            )
        pieces.append(piece)
    return pieces


def smallest_edits(old: str, new: str, offset: int) -> Iterator[Edit]:
    """The smallest changes, made within words where an old word and a new one are alike."""
    for before, after in _aligned(_ATOM.findall(old), _ATOM.findall(new)):
        if before != after:
            head = _common_length(before, after)
            tail = _common_length(before[head:][::-1], after[head:][::-1])
            yield Edit(offset + head, offset + len(before) - tail, after[head : len(after) - tail])
        offset += len(before)


def _aligned(old: list[str], new: list[str]) -> list[tuple[str, str]]:
    """Pair each atom with its like, or with nothing, so that the pairs are most alike in all."""
    best: dict[tuple[int, int], tuple[float, int, int]] = {(len(old), len(new)): (0.0, 0, 0)}
    for i in range(len(old), -1, -1):
        for j in range(len(new), -1, -1):
            steps = [(0.0, 1, 0)] * (i < len(old)) + [(0.0, 0, 1)] * (j < len(new))
            if len(steps) == 2 and old[i].isspace() == new[j].isspace():
                # The first step wins a tie. A phrase's last word is the likeliest to stay.
                steps.insert(0 if old[i].isspace() else 1, (_likeness(old[i], new[j]), 1, 1))
            if steps:
                totals = ((gain + best[i + a, j + b][0], a, b) for gain, a, b in steps)
                best[i, j] = max(totals, key=lambda total: round(total[0], 6))
    pairs, i, j = [], 0, 0
    while (i, j) != (len(old), len(new)):
        _, a, b = best[i, j]
        pairs.append(("".join(old[i : i + a]), "".join(new[j : j + b])))
        i, j = i + a, j + b
    return pairs


def _likeness(old: str, new: str) -> float:
    """A small constant pairs even unlike words, so that a new word takes the old one's markup."""
    if old.isspace():
        return 0.1
    return 0.1 + _common_length(old.lower(), new.lower()) / max(len(old), len(new))


def _common_length(first: str, second: str) -> int:
    differences = (i for i, (a, b) in enumerate(zip(first, second, strict=False)) if a != b)
    return next(differences, min(len(first), len(second)))


def _readings(pieces: list[Piece], edits: list[Edit]) -> list[str]:
    """What each piece reads as after the edits."""
    first = pieces[0].offset
    old = "".join(piece.reading for piece in pieces)
    cells = list(old)
    added: dict[int, str] = {}
    for start, end, new in edits:
        if start < end:
            cells[start - first : end - first] = [new] + [""] * (end - start - 1)
        else:
            added[start - first] = added.get(start - first, "") + new
    for at, new in added.items():
        # A new word stays outside the next word's markup, but a new first letter joins its word.
        begins_word = old[at - 1 : at].isspace() and not new[-1].isspace() and at < len(old)
        if at == 0 or begins_word:
            cells[at] = new + cells[at]
        else:
            cells[at - 1] += new
    return ["".join(cells[p.offset - first :][: len(p.reading)]) for p in pieces]


def _may_change(piece: Piece, source: str) -> bool:
    if piece.pinned:
        return False
    if piece.literal:
        return True
    if piece.reading in (" ", "\n"):
        return bool(_WRAP.fullmatch(source, piece.start, piece.end))
    return len(piece.reading) == 1 and piece.reading != PLACEHOLDER


def _written(piece: Piece, reading: str, source: str) -> str:
    """An entity or a wrapped line stays as it was written, beside whatever is added to it."""
    if piece.literal:
        return reading
    return reading.replace(piece.reading, source[piece.start : piece.end], 1)


def _keeps_markup_in_place(prose: Prose, pieces: list[Piece], readings: list[str]) -> bool:
    """Whether each stretch of markup still has a word, or a space, on the side that had one.

    `*go to* school` cannot become `*go *school`, nor `*the* Kyoto` become `**Kyoto`.
    """
    first, last = pieces[0], pieces[-1]
    before = _neighbour(prose, first.offset - 1, first.start, after=False)
    after = _neighbour(prose, last.offset + len(last.reading), last.end, after=True)
    runs = [[before or "", before or ""]]
    for index, (piece, reading) in enumerate(zip(pieces, readings, strict=True)):
        if index and pieces[index - 1].end != piece.start:
            runs.append(["", ""])
        runs[-1][0] += piece.reading
        runs[-1][1] += reading
    runs[-1] = [text + (after or "") for text in runs[-1]]
    for index, (old, new) in enumerate(runs):
        markup_before = index > 0 or before is None
        markup_after = index < len(runs) - 1 or after is None
        if markup_before and _shape(old[:1]) != _shape(new[:1]):
            return False
        if markup_after and _shape(old[-1:]) != _shape(new[-1:]):
            return False
    return all(left.end <= right.start for left, right in pairwise(pieces))


def _neighbour(prose: Prose, offset: int, position: int, *, after: bool) -> str | None:
    """The character next to a span. A space at the source's ends, and None if markup is there."""
    if position == (len(prose.source) if after else 0):
        return " "
    if not 0 <= offset < len(prose.text):
        return None
    start, end = prose.locate(offset, offset + 1)
    return prose.text[offset] if position == (start if after else end) else None


def _shape(character: str) -> str:
    return "none" if not character else "space" if character.isspace() else "text"
