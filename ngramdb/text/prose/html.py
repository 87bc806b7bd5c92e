"""HTML, as forgiving as a browser."""

import html
import re
from html.parser import HTMLParser
from itertools import pairwise
from typing import Literal, NamedTuple

from ngramdb.text.prose.reader import URL, Reader

CODE_TAGS = frozenset({"code", "kbd", "math", "samp", "tt", "var"})
SILENT_TAGS = frozenset({"del", "rp", "rt", "s", "strike", "sup"})
"""Inline elements that a sentence reads on without: struck words, ruby, footnote marks."""
_UNREAD_BLOCKS = frozenset(
    {"noscript", "pre", "script", "select", "style", "svg", "template", "textarea", "xml"}
)
_BLOCKS = re.compile(
    r"address|article|aside|blockquote|body|button|caption|center|d[dlt]|details|dialog|div"
    r"|fieldset|figcaption|figure|footer|form|h[1-6r]|head|header|legend|li|main|menu|nav|[ou]l"
    r"|p|section|summary|table|t[dhr]|title"
)
_LABELS = re.compile(r"button|caption|d[dt]|figcaption|h[1-6]|legend|li|summary|t[dh]|title")
_UNREAD = CODE_TAGS | SILENT_TAGS | _UNREAD_BLOCKS
_IN_TEXT = re.compile(rf"{URL}|(?P<entity>&#?\w{{1,32}};?)|(?P<space>[ \t\r\n\f]{{2,}}|[\t\r\n\f])")
_RAISED = re.compile(r"<sup\b[^<>]*>(?:<[^<>]*>)*+([^<>]*)(?:<[^<>]*>)+", re.IGNORECASE)

_EventKind = Literal["open", "close", "text", "comment", "other"]


class _Event(NamedTuple):
    start: int
    kind: _EventKind
    tag: str = ""


def read(reader: Reader, end: int | None = None) -> None:
    """Read from the reader's position to `end`, or to the end of its source."""
    end = len(reader.source) if end is None else end
    events = [*_Scanner(reader.source, reader.position, end).events, _Event(end, "other")]
    closers = _closers(events)
    resume = 0
    for index, (event, following) in enumerate(pairwise(events)):
        if index < resume:
            continue
        if index in closers:
            resume = closers[index]
            _read_element(reader, event.tag, events[resume].start)
        else:
            _read_event(reader, event, following.start)


def _closers(events: list[_Event]) -> dict[int, int]:
    """For each element whose content is not prose, the event that comes after it."""
    closers = {}
    opened: dict[str, list[int]] = {tag: [] for tag in _UNREAD}
    for index, event in enumerate(events):
        if event.kind == "open" and event.tag in opened:
            opened[event.tag].append(index)
        elif event.kind == "close" and opened.get(event.tag):
            closers[opened[event.tag].pop()] = index + 1
    return closers


def _read_element(reader: Reader, tag: str, end: int) -> None:
    if tag in CODE_TAGS:
        reader.code(end)
    elif tag == "pre":
        reader.block(end)
    else:
        read_silent(reader, end)


def read_silent(reader: Reader, end: int) -> None:
    """Read a whole element that a sentence goes on without."""
    if raised := _RAISED.fullmatch(reader.source, reader.position, end):
        reader.raised(*raised.span(1))
    reader.skip(end)


def _read_event(reader: Reader, event: _Event, end: int) -> None:
    if event.kind == "text":
        _read_text(reader, end)
    elif event.kind == "comment":
        reader.comment(end)
    elif event.tag == "br":
        reader.line_break(end)
    elif event.tag == "img" and event.kind == "open":
        reader.picture(end)
    elif _BLOCKS.fullmatch(event.tag):
        reader.block(end)
        # A paragraph may be the body of an item or a cell, so it changes nothing.
        if event.tag != "p":
            reader.in_label = event.kind == "open" and bool(_LABELS.fullmatch(event.tag))
    else:
        reader.skip(end)


def _read_text(reader: Reader, end: int) -> None:
    for found in _IN_TEXT.finditer(reader.source, reader.position, end):
        if found["space"]:
            reader.keep(found.start())
            reader.space(found.end())
        elif found["entity"] and html.unescape(found[0]) != found[0]:
            reader.keep(found.start())
            read_entity(reader, found.end())
    reader.keep(end)


def read_entity(reader: Reader, end: int) -> None:
    reading = html.unescape(reader.source[reader.position : end])
    reader.replace(end, reading.replace("\xa0", " ").replace("\xad", ""))


class _Scanner(HTMLParser):
    """Lists where each tag, comment and run of text starts. Each ends where the next starts."""

    def __init__(self, source: str, start: int, end: int) -> None:
        super().__init__()
        self.events: list[_Event] = []
        # The parser searches the rest of the page at each "<" that nothing closes.
        closed = max(source.rfind(">", start, end) + 1, start)
        page = source[start:closed]
        self._line_starts = [start, *(start + found.end() for found in re.finditer("\n", page))]
        self.feed(page.replace("<![", "<!("))  # Word's conditions, which the parser chokes on.
        self.close()
        self.events.append(_Event(closed, "text"))

    def _note(self, kind: _EventKind, tag: str = "") -> None:
        line, column = self.getpos()
        self.events.append(_Event(self._line_starts[line - 1] + column, kind, tag))

    def handle_starttag(self, tag: str, attrs: object) -> None:
        self._note("open", tag)

    def handle_endtag(self, tag: str) -> None:
        self._note("close", tag)

    def handle_data(self, data: str) -> None:
        self._note("text")

    def handle_comment(self, data: str) -> None:
        self._note("comment")

    def handle_decl(self, decl: str) -> None:
        self._note("other")

    def handle_pi(self, data: str) -> None:
        self._note("other")
