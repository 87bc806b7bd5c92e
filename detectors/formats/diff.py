"""Fixes as a unified diff, which `patch -p0` applies to a file in UTF-8."""

import difflib
import re

from ngramdb.terminal import one_line, printable
from ngramdb.text.prose import Prose

_LINE = re.compile(r"[^\n]*\n|[^\n]+")


def unified_diff(path: str, before: Prose, after: str) -> str:
    bom = "\ufeff" if before.bom and before.encoding == "utf-8" else ""
    old, new = _LINE.findall(bom + before.source), _LINE.findall(bom + after)
    return "".join(map(_shown, difflib.unified_diff(old, new, one_line(path), one_line(path))))


def _shown(line: str) -> str:
    if line.endswith("\r\n"):
        return printable(line[:-2]) + "\r\n"
    return printable(line) + ("" if line.endswith("\n") else "\n\\ No newline at end of file\n")
