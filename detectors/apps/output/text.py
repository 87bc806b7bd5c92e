"""Findings for a terminal: the sentence, the marked words, a suggestion and the counts."""

import re
import shutil
import sys

from detectors.apps.files.checking import CheckedFile
from detectors.apps.output.bars import Bar, bars
from detectors.apps.output.styles import BOLD, CYAN, DIM, GREEN, RED, styled
from detectors.finding import Finding
from detectors.messages import say
from ngramdb.runtime import bar, one_line, width

_INDENT = "    "
_SUGGESTIONS_SHOWN = 3
_IN_ASCII = str.maketrans("█▉▊▋▌▍▎▏→…“”", '#####   >~""')


def print_findings(file: CheckedFile) -> None:
    name = file.source.name if file.source.answer else file.source.path
    for finding, located in zip(file.findings, file.located, strict=True):
        place = styled(f"{one_line(name)}:{located.line}:{located.column}:", BOLD)
        _print(f"{place} {styled(f'{finding.rule}:', CYAN)} {one_line(finding.message)}")
        evidence = _evidence_lines(
            bars(finding.evidence, file.checker.counts, file.checker.messages)
        )
        for line in [*_sentence_lines(file, finding), *evidence]:
            _print(f"{_INDENT}{line}")
        print()


def _print(line: str) -> None:
    """On Windows a pipe has a legacy code page, with no bars or arrows."""
    is_unicode = (sys.stdout.encoding or "utf-8").lower().startswith("utf")
    print((line if is_unicode else line.translate(_IN_ASCII)).rstrip())


def _sentence_lines(file: CheckedFile, finding: Finding) -> list[str]:
    sentence = file.sentence_of(finding)
    before, marked, after = (
        one_line(re.sub(r"\s+", " ", file.prose.shown(start, end)))
        for start, end in (
            (sentence[0][0], finding.start),
            (finding.start, finding.end),
            (finding.end, sentence[-1][1]),
        )
    )
    room = max(shutil.get_terminal_size((100, 0)).columns - len(_INDENT) - width(marked), 20)
    before = _clipped(before[::-1], max(room // 2, room - width(after)))[::-1]
    after = _clipped(after, room - width(before))
    offered = [one_line(each).strip() for each in finding.suggestions[:_SUGGESTIONS_SHOWN]]
    advice = f" → {styled(offered[0], BOLD, GREEN)}" if offered else ""
    if offered[1:]:
        others = ", ".join(offered[1:])
        advice += styled(say(file.checker.messages, " (or {others})", others=others), DIM)
    carets = styled("^" * max(width(marked), 1), BOLD, RED)
    return [before + styled(marked, BOLD, RED) + after, " " * width(before) + carets + advice]


def _clipped(text: str, room: int) -> str:
    """The start of a text that fits so many cells, cut between words if there are any."""
    if width(text) <= room:
        return text
    text = text[: room - 1]
    while width(text) >= room:
        text = text[:-1]
    return text[: text.rfind(" ") + 1 or None] + "…"


def _evidence_lines(rows: list[Bar]) -> list[str]:
    labels = [one_line(f"{row.label} ({row.note})" if row.note else row.label) for row in rows]
    label_width = max(map(width, labels), default=0)
    figure_width = max((len(row.figure) for row in rows), default=0)
    return [
        f"{label}{' ' * (label_width - width(label))}  {row.figure:>{figure_width}} "
        + styled(bar(row.share), DIM)
        for label, row in zip(labels, rows, strict=True)
    ]
