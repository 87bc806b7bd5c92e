"""M2, the format of the CoNLL and BEA shared tasks: tokenised sentences with typed edits."""

import bisect
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from detectors.edits.alignment import Change, align
from detectors.finding import Finding
from ngramdb.errors import InputError
from ngramdb.text import read_text

UNKNOWN = "UNK"
"""The type of an error that is marked and not corrected."""

_NO_EDIT = "A -1 -1|||noop|||-NONE-|||REQUIRED|||-NONE-|||{annotator}"
_EDIT = re.compile(
    r"A +(?P<start>-?[0-9]{1,9}) +(?P<end>-?[0-9]{1,9})\|\|\|(?P<type>[^|]*)\|\|\|"
    r"(?P<correction>.*)\|\|\|[^|]*\|\|\|[^|]*\|\|\| *(?P<annotator>[0-9]{1,9})"
)
_ALTERNATIVE = re.compile(r"(?<=[^ |])\|\|(?![ |])")
"""Between spaces, the two bars are a token."""
_LINE = re.compile(r"[^\r\n]+")
_TOKEN = re.compile(r"\S+")


@dataclass(frozen=True, slots=True)
class Edit:
    """Tokens `start` to `end` become `correction`, whose tokens stand between spaces."""

    start: int
    end: int
    correction: str
    type: str
    finding: Finding | None = field(default=None, compare=False, repr=False)
    """What the edit was made from, with its confidence and evidence. M2 does not store it."""
    alternatives: tuple[str, ...] = ()
    """Other corrections that the annotator accepts."""

    @property
    def corrections(self) -> tuple[str, ...]:
        return self.correction, *self.alternatives

    @property
    def category(self) -> str:
        """The type without its operation: `VERB:SVA` for `R:VERB:SVA`."""
        return self.type[2:] if self.type.startswith(("R:", "M:", "U:")) else self.type

    @property
    def corrects(self) -> bool:
        """False where an error is only marked. `Um` is NUCLE's type for an unclear meaning."""
        return self.type not in (UNKNOWN, "Um")


@dataclass(frozen=True, slots=True)
class Sentence:
    tokens: tuple[str, ...]
    edits: Mapping[int, tuple[Edit, ...]]
    """By annotator. One who read the sentence and changed nothing has an empty tuple."""

    def corrected(self, annotator: int = 0) -> list[str]:
        """The tokens after one annotator's edits. Of edits that overlap, the first is made."""
        tokens: list[str] = []
        done = 0
        for edit in sorted(self.edits.get(annotator, ()), key=lambda e: (e.start, e.end)):
            if edit.start >= done and edit.corrects:
                tokens += [*self.tokens[done : edit.start], *edit.correction.split()]
                done = edit.end
        return [*tokens, *self.tokens[done:]]


def annotators(sentences: Iterable[Sentence]) -> list[int]:
    return sorted({number for sentence in sentences for number in sentence.edits})


def read(path: str | Path, encoding: str | None = None) -> list[Sentence]:
    return parse(read_text(path, encoding), str(path))


def parse(text: str, name: str = "M2") -> list[Sentence]:
    blocks: list[tuple[tuple[str, ...], dict[int, tuple[Edit, ...]]]] = []
    for number, line in enumerate(re.split(r"\r\n|\r|\n", text), 1):
        line = line.strip()
        if line[:2].rstrip() == "S":
            blocks.append((tuple(line.split()[1:]), {}))
        elif blocks and (found := _EDIT.fullmatch(line)):
            _add_edit(found, *blocks[-1], f"{name}, line {number}")
        elif line:
            raise InputError(
                f"{name}, line {number}: {line[:60]!r} is not M2. Write 'S' and a sentence's "
                "tokens, then 'A start end|||type|||correction|||REQUIRED|||-NONE-|||annotator' "
                "for each edit."
            )
    return [Sentence(tokens, edits or {0: ()}) for tokens, edits in blocks]


def _add_edit(
    found: re.Match[str], tokens: Sequence[str], edits: dict[int, tuple[Edit, ...]], place: str
) -> None:
    start, end, annotator = int(found["start"]), int(found["end"]), int(found["annotator"])
    edits.setdefault(annotator, ())
    if found["type"] == "noop" or start == end == -1:
        return
    if not 0 <= start <= end <= len(tokens):
        raise InputError(
            f"{place}: the span {start} {end} does not fit a sentence of {len(tokens)} tokens. "
            "Count tokens from 0, and put the start before the end."
        )
    # The CoNLL scorer spells a deletion -NONE-, and ERRANT leaves it empty.
    given = (" ".join(each.split()) for each in _ALTERNATIVE.split(found["correction"]))
    first, *others = ("" if each == "-NONE-" else each for each in given)
    edits[annotator] += (Edit(start, end, first, found["type"], alternatives=tuple(others)),)


def dumps(sentences: Iterable[Sentence]) -> str:
    lines = []
    for sentence in sentences:
        lines.append(" ".join(("S", *sentence.tokens)))
        for annotator, edits in sentence.edits.items():
            lines += [
                f"A {edit.start} {edit.end}|||{edit.type}|||{'||'.join(edit.corrections)}"
                f"|||REQUIRED|||-NONE-|||{annotator}"
                for edit in edits
            ] or [_NO_EDIT.format(annotator=annotator)]
        lines.append("")
    return "".join(f"{line}\n" for line in lines)


def typed_edit(
    tokens: Sequence[str], change: Change, category: str, finding: Finding | None = None
) -> Edit:
    """Name a change as ERRANT does: missing, unnecessary or replaced, then its category."""
    old, new = tokens[change.start : change.end], change.tokens
    if old and new and len(old) != len(new) and old[-1].lower() == new[-1].lower():
        old, new = old[:-1], new[:-1]  # `Park` to `The park` only lacks an article.
    operation = "M" if not old else "U" if not new else "R"
    correction = " ".join(change.tokens)
    return Edit(change.start, change.end, correction, f"{operation}:{category}", finding)


def from_findings(
    text: str,
    findings: Iterable[Finding],
    spans: Sequence[Sequence[Sequence[Any]]] | None = None,
    split: Callable[[str], Sequence[str]] = str.split,
) -> list[Sentence]:
    """Turn each finding's first suggestion into the smallest edits that make it.

    `spans` gives each sentence's tokens, each beginning with its start and end in `text`, and
    `split` tokenises a suggestion. Without them, the text has a sentence a line and tokens
    between spaces. A finding that suggests nothing becomes an edit of type UNK.
    """
    if spans is None:
        lines = (_TOKEN.finditer(text, *line.span()) for line in _LINE.finditer(text))
        spans = [[token.span() for token in line] for line in lines]
    spans = [sentence for sentence in spans if sentence]
    tokens = [tuple("".join(text[t[0] : t[1]].split()) for t in sentence) for sentence in spans]
    ends = [sentence[-1][1] for sentence in spans]
    edits: list[list[Edit]] = [[] for _ in spans]
    for finding in sorted(findings, key=lambda finding: (finding.start, finding.end)):
        at = min(bisect.bisect_right(ends, finding.start), len(spans) - 1)
        edits[at] += _minimal_edits(finding, text, spans[at], tokens[at], split)
    return [Sentence(words, {0: tuple(made)}) for words, made in zip(tokens, edits, strict=True)]


def _minimal_edits(
    finding: Finding,
    text: str,
    spans: Sequence[Sequence[Any]],
    tokens: tuple[str, ...],
    split: Callable[[str], Sequence[str]],
) -> list[Edit]:
    first = bisect.bisect_right(spans, finding.start, key=lambda span: span[1])
    last = bisect.bisect_left(spans, finding.end, key=lambda span: span[0])
    old = tokens[first:last]
    changes = []
    if finding.suggestions:
        # A finding may cover only part of a token, whose other letters then stay.
        before = text[spans[first][0] : finding.start] if old else ""
        after = text[finding.end : spans[last - 1][1]] if old else ""
        changes = align(old, split(before + finding.suggestions[0] + after))
    if finding.category.startswith("VERB"):
        changes = _join_verb_groups(changes)
    if not changes:
        return [Edit(first, last, " ".join(old), UNKNOWN, finding)]
    return [
        typed_edit(tokens, Change(first + start, first + end, new), finding.category, finding)
        for start, end, new in changes
    ]


def _join_verb_groups(changes: Iterable[Change]) -> list[Change]:
    """ERRANT makes one edit of a verb and what it gains or loses: `to eat` becomes `eating`."""
    joined: list[Change] = []
    for change in changes:
        if joined and joined[-1].end == change.start:
            both = Change(joined[-1].start, change.end, joined[-1].tokens + change.tokens)
            if len(both.tokens) != both.end - both.start:
                joined[-1] = both
                continue
        joined.append(change)
    return joined
