"""Learners' speech marked up as in Saiga et al.: `go <prp_lxc2 crr="">to</prp_lxc2> there`.

Real transcripts are not well-formed XML. Tags cross one another, and a few are never closed.
"""

import bisect
import html
import re
from typing import NamedTuple

from detectors.edits.annotation import Annotated, Edit, Words
from ngramdb.errors import InputError
from ngramdb.text import load_language

DEEPEST_NESTING = 32

_TAG = re.compile(r"""<(/?)([\w.?]+)(\s+\w+\s*=\s*["'][^<>]*["']|)\s*(/?)>""")
# The corpus spells the attribute `crr`, and the paper's example `crl`.
_CORRECTION = re.compile(r"""\bcr[rl]\s*=\s*(["'])(.*?)\1""", re.DOTALL)
_ORDER = re.compile(r"""\bodr\s*=\s*["'](\d{1,9})""")
_BROKEN_TAG = re.compile(r"</?[A-Za-z]")
_INTERVIEWER, _LEARNER = "A", "B"
# Fillers, repetitions, self-corrections and unfinished sentences, then the transcriber's notes.
_UNSPOKEN = ("F", "R", "R?", "SC", "SC?", "CO", "nvs", "ctxt", "head", "filename")


class _Element(NamedTuple):
    name: str
    source: int
    """Where its tag stands in the file."""
    start: int
    end: int
    correction: str | None
    order: int


class Transcript(NamedTuple):
    sentences: list[Annotated]
    """Of error tags that overlap, the edit is the widest, or else the last to be corrected."""
    marks: list[list[Edit]]
    """Every error tag of each sentence, nested ones too."""
    by_learner: list[bool]
    """False for the interviewer's sentences."""


def has_tags(source: str) -> bool:
    return _TAG.search(source) is not None


def has_corrections(source: str) -> bool:
    return any(_CORRECTION.search(tag[3]) for tag in _TAG.finditer(source))


def parse(source: str, name: str) -> Transcript:
    text, elements = _strip_tags(source, name)
    sentences = load_language("en").sentences(text, lines=True)
    ends = [sentence[-1].end for sentence in sentences]
    marks: list[list[Edit]] = [[] for _ in sentences]
    by_learner = [True] * len(sentences)
    for element in sorted(elements, key=lambda each: (each.start - each.end, -each.order)):
        index = bisect.bisect_right(ends, element.start)
        if element.name == _INTERVIEWER:
            stop = bisect.bisect_right(ends, element.end)
            by_learner[index:stop] = [False] * (stop - index)
        if element.correction is None or not sentences:
            continue
        index = min(index, len(ends) - 1)
        if index and "\n" in text[element.start : sentences[index][0].start]:
            index -= 1  # A word is missing at the end of a turn.
        tokens = sentences[index]
        start = bisect.bisect_right(tokens, element.start, key=lambda token: token.end)
        end = max(start, bisect.bisect_left(tokens, element.end, key=lambda token: token.start))
        marks[index].append(Edit(start, end, _words(element.correction), element.name))
    said = [i for i, tokens in enumerate(sentences) if any(t.form[0].isalnum() for t in tokens)]
    written = [tuple("".join(text[t.start : t.end].split()) for t in each) for each in sentences]
    return Transcript(
        [Annotated(written[i], _without_overlaps(marks[i])) for i in said],
        [marks[i] for i in said],
        [by_learner[i] for i in said],
    )


def _without_overlaps(best_first: list[Edit]) -> tuple[Edit, ...]:
    kept: list[Edit] = []
    for edit in best_first:
        if not any(other.start < edit.end and edit.start < other.end for other in kept):
            kept.append(edit)
    # Words that are missing at one place go in from the noun outwards: `a`, then `in`.
    return tuple(sorted(kept, key=lambda edit: (edit.start, edit.end, edit.kind == "at")))


def _words(text: str) -> Words:
    sentences = load_language("en").sentences(text)
    return tuple(text[token.start : token.end] for tokens in sentences for token in tokens)


def _strip_tags(source: str, name: str) -> tuple[str, list[_Element]]:
    def refuse(place: int, problem: str) -> InputError:
        return InputError(f"{name}, line {source.count(chr(10), 0, place) + 1}: {problem}")

    pieces: list[str] = []
    closed: list[_Element] = []
    opened: list[_Element] = []
    length = copied = 0
    orphaned, punctuated = False, True
    for tag in (*_TAG.finditer(source), None):
        between = source[copied : tag.start() if tag else None]
        if broken := _BROKEN_TAG.search(between):
            raise refuse(copied + broken.start(), 'a broken tag. Write it like <at crr="the">.')
        ends_turn = tag is not None and tag[2] in (_INTERVIEWER, _LEARNER)
        spoken = not any(each.name in _UNSPOKEN for each in opened)
        if spoken:
            in_turn = any(each.name in (_INTERVIEWER, _LEARNER) for each in opened)
            between = html.unescape(re.sub(r"\s+", " ", between) if in_turn else between)
            if orphaned and punctuated:
                between = between.lstrip(" .,?!")  # It belonged to the words taken out.
            if said := between.rstrip():
                punctuated = said[-1] in ".,?!"
            orphaned = orphaned and not said
            pieces += [between, "\n" if ends_turn else " "]
            length += len(between) + 1
        else:
            orphaned = True
        if tag is None:
            break
        copied = tag.end()
        if not tag[1]:
            if len(opened) == DEEPEST_NESTING:
                raise refuse(tag.start(), f"tags nest over {DEEPEST_NESTING} deep. Close some.")
            correction, order = _CORRECTION.search(tag[3]), _ORDER.search(tag[3])
            mended = html.unescape(correction[2]) if correction else None
            rank = int(order[1]) if order else -len(opened)
            opened.append(_Element(tag[2], tag.start(), length, length, mended, rank))
        if tag[1] or tag[4]:
            named = [each for each in opened if each.name == tag[2]]
            # An error tag may have been renamed at one end only.
            if not (named := named or [each for each in opened if each.correction is not None]):
                raise refuse(tag.start(), f"</{tag[2]}> closes nothing here. Remove it.")
            opened.remove(element := named[-1])
            if spoken or element.start < length:
                closed.append(element._replace(end=length))
    for element in opened:
        if element.correction is None:
            raise refuse(element.source, f"<{element.name}> is never closed. Close it.")
    # An error tag that is never closed marks no words, so its correction is missing there.
    return "".join(pieces), closed + opened
