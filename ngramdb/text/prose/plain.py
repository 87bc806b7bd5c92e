"""Plain text, where the hard part is to tell a wrapped line from one that the writer ended."""

import re

from ngramdb.runtime.terminal import width
from ngramdb.text.prose.reader import Reader

_SHORT_LINE = 0.6
"""A line that fills less of its paragraph's width, even with the next word, was not wrapped."""
_WIDEST_WRAP = 200

_COMMENT = r"<!--[^<>]*?-->"
_STRUCK = r"(?P<struck>~~[^~\s][^~]*(?<!\s)~~)"
# A backtick inside a word is a learner's apostrophe.
_INLINE = re.compile(rf"(?P<comment>{_COMMENT})|(?<![A-Za-z`])`[^`\s][^`]*`(?![A-Za-z`])|{_STRUCK}")
PARAGRAPH = re.compile(r"\S[^\r\n]*(?:(?:\r\n?|\n)[^\S\r\n]*\S[^\r\n]*)*")
_LINE = re.compile(
    r"(?=\S)(?:>[> ]*)?(?P<bullet>(?:[-*•]|\d{1,3}[.)])[ \t]+|・)?(?P<words>[^\r\n]*)"
)
_FIRST_WORD = re.compile(r"[!-~]*")


def read(reader: Reader) -> None:
    for paragraph in PARAGRAPH.finditer(reader.source):
        lines = list(_LINE.finditer(reader.source, *paragraph.span()))
        full = max(width(line[0]) for line in lines)
        previous = None
        for line in lines:
            start = line.start("words")
            if previous is None or line["bullet"] or not previous["words"]:
                reader.block(start)
                reader.in_label = bool(line["bullet"])
            elif _was_wrapped(previous[0], line["words"], full):
                reader.space(start)
            else:
                reader.line_break(start)
            read_line(reader, start + len(line["words"].rstrip()))
            previous = line


def read_line(reader: Reader, end: int) -> None:
    for found in _INLINE.finditer(reader.source, reader.position, end):
        reader.keep(found.start())
        read = (
            reader.comment if found["comment"] else reader.skip if found["struck"] else reader.code
        )
        read(found.end())
    reader.keep(end)


def _was_wrapped(line: str, following: str, full: int) -> bool:
    next_word = next(_FIRST_WORD.finditer(following))[0]
    return full <= _WIDEST_WRAP and width(line) + 1 + len(next_word) >= _SHORT_LINE * full
