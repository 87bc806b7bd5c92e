"""Fixes as a unified diff, which `patch -p0` applies to a file in UTF-8."""

import difflib
import itertools
import re
from collections.abc import Iterator

from detectors.apps.output.styles import BOLD, CYAN, GREEN, RED, REVERSED, has_colour, styled
from ngramdb.runtime import one_line, printable
from ngramdb.text.prose import Prose

_LINE = re.compile(r"[^\n]*\n|[^\n]+")
_WORD = re.compile(r"[0-9A-Za-zÀ-ɏ'’]+|.", re.DOTALL)
_HEADER_LINES = 2


def unified_diff(path: str, before: Prose, after: str) -> str:
    """On a terminal, the changed words are marked."""
    bom = "\ufeff" if before.bom and before.encoding == "utf-8" else ""
    old, new = _LINE.findall(bom + before.source), _LINE.findall(bom + after)
    lines = list(map(_shown, difflib.unified_diff(old, new, one_line(path), one_line(path))))
    return "".join(_coloured(lines) if has_colour() else lines)


def _shown(line: str) -> str:
    if line.endswith("\r\n"):
        return printable(line[:-2]) + "\r\n"
    return printable(line) + ("" if line.endswith("\n") else "\n\\ No newline at end of file\n")


def _coloured(lines: list[str]) -> Iterator[str]:
    yield from (_by_line(line, BOLD) for line in lines[:_HEADER_LINES])
    for is_change, group in itertools.groupby(lines[_HEADER_LINES:], lambda line: line[0] in "-+"):
        run = list(group)
        if not is_change:
            yield from (_by_line(line, CYAN) if line[0] == "@" else line for line in run)
            continue
        old, new = ([line for line in run if line[0] == sign] for sign in "-+")
        # A fix that joins two lines leaves no pairs, and the whole runs are compared.
        is_paired = len(old) == len(new)
        pairs = zip(old, new, strict=True) if is_paired else [("".join(old), "".join(new))]
        marked = [_marked(*pair) for pair in pairs]
        yield from (pair[side] for side in (0, 1) for pair in marked)


def _marked(old: str, new: str) -> tuple[str, str]:
    before, after = _WORD.findall(old[1:]), _WORD.findall(new[1:])
    removed, added = [styled(old[:1], RED)], [styled(new[:1], GREEN)]
    for tag, a, b, c, d in difflib.SequenceMatcher(None, before, after).get_opcodes():
        extra = "" if tag == "equal" else f";{REVERSED}"
        removed.append(_by_line("".join(before[a:b]), RED + extra))
        added.append(_by_line("".join(after[c:d]), GREEN + extra))
    return "".join(removed), "".join(added)


def _by_line(text: str, code: str) -> str:
    return re.sub(r"[^\r\n]+", lambda line: styled(line[0], code), text)
