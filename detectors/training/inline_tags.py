"""Learners' speech marked up as in Saiga et al.: `go <prp_lxc2 crr="">to</prp_lxc2> there`."""

import bisect
import html
import re
from typing import NamedTuple

from detectors.training.pseudo_errors import Annotated, Edit, Words
from ngramdb.errors import InputError
from ngramdb.text.language import load_language

DEEPEST_NESTING = 32

_TAG = re.compile(r"""<(/?)([\w.?]+)((?:\s+\w+\s*=\s*(?:"[^"<]*"|'[^'<]*'))*)\s*(/?)>""")
# The corpus spells the attribute `crr`, and the paper's example `crl`.
_CORRECTION = re.compile(r"""\bcr[rl]\s*=\s*(["'])(.*?)\1""", re.DOTALL)
_BROKEN_TAG = re.compile(r"</?[A-Za-z]")
_TURNS = ("A", "B")
# Fillers, repetitions, self-corrections and unfinished sentences, then the transcriber's notes.
_UNSPOKEN = ("F", "R", "R?", "SC", "SC?", "CO", "nvs", "ctxt", "head")


class _Open(NamedTuple):
    name: str
    source: int
    start: int
    correction: str | None


class _Span(NamedTuple):
    start: int
    end: int
    correction: str
    kind: str


def has_tags(source: str) -> bool:
    return _TAG.search(source) is not None


def parse(source: str, name: str) -> list[Annotated]:
    """The sentences of every turn. Of nested error tags, the widest counts."""
    text, spans = _strip_tags(source, name)
    sentences = load_language("en").sentences(text, lines=True)
    ends = [sentence[-1].end for sentence in sentences]
    edits: list[list[Edit]] = [[] for _ in sentences]
    for span in spans if sentences else ():
        index = min(bisect.bisect_right(ends, span.start), len(ends) - 1)
        if index and "\n" in text[span.start : sentences[index][0].start]:
            index -= 1  # A word is missing at the end of a turn.
        tokens = sentences[index]
        start = bisect.bisect_right(tokens, span.start, key=lambda token: token.end)
        end = max(start, bisect.bisect_left(tokens, span.end, key=lambda token: token.start))
        edits[index].append(Edit(start, end, _words(span.correction), span.kind))
    return [
        Annotated(tuple("".join(text[t.start : t.end].split()) for t in tokens), tuple(own))
        for tokens, own in zip(sentences, edits, strict=True)
        if any(token.form[0].isalnum() for token in tokens)
    ]


def _words(text: str) -> Words:
    sentences = load_language("en").sentences(text)
    return tuple(text[token.start : token.end] for tokens in sentences for token in tokens)


def _strip_tags(source: str, name: str) -> tuple[str, list[_Span]]:
    def refuse(place: int, problem: str) -> InputError:
        return InputError(f"{name}, line {source.count(chr(10), 0, place) + 1}: {problem}")

    pieces: list[str] = []
    spans: list[_Span] = []
    stack: list[_Open] = []
    length = copied = 0
    orphaned, punctuated = False, True
    for tag in (*_TAG.finditer(source), None):
        between = source[copied : tag.start() if tag else None]
        if broken := _BROKEN_TAG.search(between):
            raise refuse(copied + broken.start(), 'a broken tag. Write it like <at crr="the">.')
        spoken = not any(each.name in _UNSPOKEN for each in stack)
        if spoken:
            in_turn = any(each.name in _TURNS for each in stack)
            between = html.unescape(re.sub(r"\s+", " ", between) if in_turn else between)
            if orphaned and punctuated:
                between = between.lstrip(" .,?!")  # It belonged to the words taken out.
            if said := between.rstrip():
                punctuated = said[-1] in ".,?!"
            orphaned = orphaned and not said
            pieces += [between, "\n" if tag and tag[2] in _TURNS else " "]
            length += len(between) + 1
        else:
            orphaned = True
        if tag is None:
            break
        copied = tag.end()
        if not tag[1]:
            if len(stack) == DEEPEST_NESTING:
                raise refuse(tag.start(), f"tags nest over {DEEPEST_NESTING} deep. Close some.")
            correction = _CORRECTION.search(tag[3])
            stack.append(_Open(tag[2], tag.start(), length, correction and correction[2]))
        if tag[1] or tag[4]:
            if not stack or stack[-1].name != tag[2]:
                remedy = f"Close <{stack[-1].name}> first." if stack else "Remove it."
                raise refuse(tag.start(), f"</{tag[2]}> closes nothing here. {remedy}")
            kind, _, start, mended = stack.pop()
            if mended is not None and spoken and all(each.correction is None for each in stack):
                spans.append(_Span(start, length, html.unescape(mended), kind))
    if stack:
        raise refuse(stack[-1].source, f"<{stack[-1].name}> is never closed. Close it.")
    return "".join(pieces), spans
