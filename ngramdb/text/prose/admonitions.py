"""Markdown's boxes of prose, which CommonMark alone would take for code or for text."""

import re

from markdown_it import MarkdownIt
from markdown_it.rules_block import StateBlock

_INDENTED = re.compile(r"""(?:!!!|\?\?\?\+?) +[\w"]|===[+!]? +\"""")
"""MkDocs: `!!! note`, `??? note` and `=== "Tab"`, above an indented body."""
_COLONS = re.compile(r":::")
"""Pandoc, Docusaurus and VitePress: `:::note` above the body, and `:::` below it."""
_FENCED = re.compile(
    r"(`{3,}|~{3,}) *\{(?:admonition|attention|caution|danger|error|hint|important|note|seealso"
    r"|tip|warning)\}"
)
"""MyST: a fence whose language is `{note}`."""
_BODY_INDENT = 4


def enable(parser: MarkdownIt) -> None:
    interrupts = ["paragraph", "reference", "blockquote", "list"]
    parser.block.ruler.before("fence", "admonition", _admonition, {"alt": interrupts})


def _admonition(state: StateBlock, line: int, end_line: int, silent: bool) -> bool:
    text = _text(state, line)
    indented, fenced = _INDENTED.match(text), _FENCED.match(text)
    if state.is_code_block(line) or not (indented or fenced or _COLONS.match(text)):
        return False
    if silent:
        return True
    stop = line + 1
    if indented:
        indent = state.sCount[line] + _BODY_INDENT
        while stop < end_line and (state.isEmpty(stop) or state.sCount[stop] >= indent):
            stop += 1
        _read_body(state, line + 1, stop, indent)
    elif fenced:
        while stop < end_line and not _closes(_text(state, stop), fenced[1]):
            stop += 1
        first = line + 1
        while first < stop and _text(state, first).startswith(":"):  # its options
            first += 1
        _read_body(state, first, stop, state.blkIndent)
        stop = min(stop + 1, end_line)
    state.line = stop
    return True


def _text(state: StateBlock, line: int) -> str:
    return state.src[state.bMarks[line] + state.tShift[line] : state.eMarks[line]]


def _closes(text: str, fence: str) -> bool:
    return text.startswith(fence) and not text.strip(fence[0] + " \t")


def _read_body(state: StateBlock, first: int, stop: int, indent: int) -> None:
    outer = state.blkIndent, state.lineMax
    state.blkIndent, state.lineMax = indent, stop
    state.push("admonition_open", "div", 1)
    state.md.block.tokenize(state, first, stop)
    state.push("admonition_close", "div", -1)
    state.blkIndent, state.lineMax = outer
