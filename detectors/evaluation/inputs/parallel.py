"""Edits recovered from plain corrected sentences, one a line."""

import itertools
import re
from collections.abc import Callable, Sequence

from detectors.edits.alignment import Change, align
from detectors.edits.m2 import Edit, Sentence, typed_edit
from ngramdb.errors import InputError
from ngramdb.runtime import warn
from ngramdb.text import load_language

UNTYPED = "UNTYPED"
"""The category of an edit that comes from plain text, which does not say what kind it is."""

MOST_TOKEN_PAIRS = 1_000_000
"""Aligning two unrelated sentences takes time in the product of their lengths."""

# Loose enough to accept all four of JFLEG's freely rewritten references.
_LEAST_SHARED_WORDS = 0.6
_LEAST_SHARED_TRIPLES = 0.4
_STRAYS_IN_A_ROW = 3
_KANA = re.compile(r"[ぁ-ヿｦ-ﾟ]")
_ATTACHED_STOP = re.compile(r"\w[.?!]$")


def language_of(text: str, language: str | None) -> str | None:
    """The language whose tokeniser a text needs. None where spaces already part its tokens."""
    unspaced = text.count(" ") < len(text) / 6
    return language or ("ja" if unspaced and _is_japanese(text) else None)


def _is_japanese(text: str) -> bool:
    return len(_KANA.findall(text)) > len(text) / 20


def splitter(language: str | None) -> Callable[[str], list[str]]:
    """Splits a line into its tokens as they are written."""
    if language is None:
        return str.split
    sentences = load_language(language).sentences

    def split(line: str) -> list[str]:
        spans = dict.fromkeys((t.start, t.end) for sentence in sentences(line) for t in sentence)
        return [word for start, end in spans for word in line[start:end].split()]

    return split


def lines_of(text: str) -> list[str]:
    return re.split(r"\r\n|\r|\n", text.removesuffix("\n").removesuffix("\r")) if text else []


def edits_from_text(
    reference: Sequence[Sentence], text: str, name: str, language: str | None
) -> list[tuple[Edit, ...]]:
    """Align each line with its source. Ties between alignments go to the reference's own edits."""
    lines = lines_of(text)
    if len(lines) != len(reference):
        lines = [line for line in lines if line.strip()]  # Blank lines part documents.
    japanese = language == "ja" or _is_japanese(text)
    targets = list(map(splitter(language_of(text, language)), lines))
    _require_parallel([sentence.tokens for sentence in reference], targets, name)
    edits: list[tuple[Edit, ...]] = []
    for sentence, target in zip(reference, targets, strict=True):
        gold = (edit for made in sentence.edits.values() for edit in made if edit.corrects)
        known = dict.fromkeys(
            Change(e.start, e.end, tuple(text.split())) for e in gold for text in e.corrections
        )
        if len(sentence.tokens) * len(target) <= MOST_TOKEN_PAIRS:
            changes = align(sentence.tokens, target, known)
        elif changes := _as_one_change(sentence.tokens, target):
            warn(f"{name}, sentence {len(edits) + 1} is too long to align, and counts as one edit.")
        if japanese:
            changes = _without_resegmenting(sentence.tokens, changes)
        edits.append(tuple(typed_edit(sentence.tokens, change, UNTYPED) for change in changes))
    return edits


def _as_one_change(source: Sequence[str], target: Sequence[str]) -> list[Change]:
    """All that lies between the first token that differs and the last."""
    head = _shared_start(source, target)
    tail = _shared_start(source[head:][::-1], target[head:][::-1])
    change = Change(head, len(source) - tail, tuple(target[head : len(target) - tail]))
    return [change] if change.tokens or change.start < change.end else []


def _shared_start(source: Sequence[str], target: Sequence[str]) -> int:
    return len(list(itertools.takewhile(bool, map(str.__eq__, source, target))))


def _without_resegmenting(tokens: Sequence[str], changes: Sequence[Change]) -> list[Change]:
    """Drop neighbouring changes that together only cut the same characters into other words."""
    kept: list[Change] = []
    for change in changes:
        kept.append(change)
        written = ""
        for first in reversed(range(len(kept))):
            written = "".join(kept[first].tokens) + written
            if written == "".join(tokens[kept[first].start : change.end]):
                del kept[first:]
                break
            if first and kept[first - 1].end != kept[first].start:
                break
    return kept


def _require_parallel(
    sources: Sequence[Sequence[str]], targets: Sequence[Sequence[str]], name: str
) -> None:
    strays = [not _related(*pair) for pair in zip(sources, targets, strict=False)]
    strays += [len(sources) != len(targets)] * _STRAYS_IN_A_ROW
    for at in range(len(strays) - _STRAYS_IN_A_ROW + 1):
        # One line may be rewritten freely, but not several, nor two that changed places.
        two = slice(at, at + 2)
        swapped = all(strays[two]) and all(map(_related, sources[two], targets[two][::-1]))
        if swapped or all(strays[at : at + _STRAYS_IN_A_ROW]):
            raise mismatch(name, at, sources, targets)
    if _attached_stops(targets) - _attached_stops(sources) > len(sources) / 2:
        warn(f"{name} does not look tokenised as the reference is. Try --lang en.")


def _related(source: Sequence[str], target: Sequence[str]) -> bool:
    """Whether a line could be a correction of the source, by its words or by its letters."""
    if _shared(set(source), set(target)) >= _LEAST_SHARED_WORDS:
        return True
    letters = ("".join(tokens).lower() for tokens in (source, target))
    triples = ({text[at : at + 3] for at in range(len(text) - 2)} for text in letters)
    return _shared(*triples) >= _LEAST_SHARED_TRIPLES


def _shared(these: set[str], those: set[str]) -> float:
    return len(these & those) / min(len(these), len(those)) if these and those else 1.0


def _attached_stops(sentences: Sequence[Sequence[str]]) -> int:
    return sum(bool(_ATTACHED_STOP.search(tokens[-1])) for tokens in sentences if tokens)


def mismatch(
    name: str, at: int, expected: Sequence[Sequence[str]], found: Sequence[Sequence[str]]
) -> InputError:
    """The error for files that part at index `at`."""
    sizes = ""
    if len(expected) != len(found):
        sizes = f" It has {len(found):,} sentences, and the reference has {len(expected):,}."
    wanted, given = (
        " ".join(side[at])[:400] if at < len(side) else "(the end of the file)"
        for side in (expected, found)
    )
    return InputError(
        f"{name} does not line up with the reference at sentence {at + 1}.{sizes}\n"
        f"  reference: {wanted}\n  this file: {given}\n"
        "Give the same sentences in the same order, tokenised alike."
    )
