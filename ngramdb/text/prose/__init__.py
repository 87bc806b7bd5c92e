"""The prose in a file, without its code and markup, and where each character came from."""

import codecs
import contextlib
import re
from collections.abc import Iterable
from dataclasses import replace
from pathlib import PurePath
from typing import Literal

from ngramdb.errors import InputError
from ngramdb.text import decoding, encodings
from ngramdb.text.prose import docx, html, plain
from ngramdb.text.prose.model import PLACEHOLDER, Prose
from ngramdb.text.prose.reader import Reader

__all__ = ["PLACEHOLDER", "SUFFIXES", "Kind", "Prose", "extract", "from_parts", "from_text"]

Kind = Literal["text", "markdown", "html", "docx"]

SUFFIXES: dict[str, Kind] = {
    ".txt": "text",
    ".text": "text",
    ".md": "markdown",
    ".markdown": "markdown",
    ".html": "html",
    ".htm": "html",
    ".xhtml": "html",
    ".docx": "docx",
}

_HTML_START = re.compile(r"\s*<(?:!doctype\s+html|html[\s>])", re.IGNORECASE)
_MARKDOWN_SIGN = re.compile(r"^(?:```|#{1,6} \S)|\w\]\(", re.MULTILINE)
_DECLARED = re.compile(rb"""<(?:meta|\?xml)[^<>]*(?:charset|encoding)=["']?([\w-]+)""", re.I)


def extract(
    data: bytes,
    name: str,
    encoding: str | None = None,
    language: str | None = None,
    *,
    kind: Kind | None = None,
    lines: bool = False,
    limit: int | None = None,
) -> Prose:
    """Read a file's bytes. Its kind is told by its name's suffix, or else by its look.

    A source of more than `limit` characters is refused.
    """
    kind = kind or SUFFIXES.get(PurePath(name).suffix.lower())
    if kind == "docx" or docx.is_docx(data):
        document = docx.read(data, name)
        _refuse_past(limit, document.source, name)
        return document
    if kind == "html":
        encoding = encoding or _declared_encoding(data)
    decoded = decoding.decode(data, name, encoding, language)
    _refuse_past(limit, decoded.text, name)
    kind = kind or _apparent_kind(decoded.text)
    try:
        prose = from_text(decoded.text, kind, lines=lines)
    except InputError as error:
        raise InputError(f"{name}: {error}") from error
    return replace(prose, encoding=decoded.encoding, bom=decoded.bom)


def from_text(source: str, kind: Kind = "text", *, lines: bool = False) -> Prose:
    """Read decoded text, Markdown or HTML. With `lines`, every newline ends a sentence."""
    reader = Reader(source, lines=lines)
    if kind == "markdown":
        from ngramdb.text.prose import markdown

        markdown.read(reader)
    elif kind == "html":
        html.read(reader, len(source))
    else:
        plain.read(reader)
    return reader.finish(kind)


def from_parts(parts: Iterable[tuple[str, str | None]]) -> Prose:
    """Join (source, reading) pairs: text has the reading None, and markup what it stands for."""
    listed = list(parts)
    reader = Reader("".join(source for source, _ in listed))
    for source, reading in listed:
        end = reader.position + len(source)
        if reading is None:
            reader.keep(end)
        else:
            reader.replace(end, reading)
    return reader.finish("text")


def _apparent_kind(source: str) -> Kind:
    if _HTML_START.match(source):
        return "html"
    return "markdown" if _MARKDOWN_SIGN.search(source) else "text"


def _refuse_past(limit: int | None, source: str, name: str) -> None:
    if limit is not None and len(source) > limit:
        raise InputError(f"{name} has over {limit:,} characters. Split it into smaller files.")


def _declared_encoding(data: bytes) -> str | None:
    """What a page says of itself, unless the bytes belie it: editors seldom update the claim."""
    declared = _DECLARED.search(data, 0, 4096)
    if declared and encodings.attempt(data, "utf-8") is None:
        with contextlib.suppress(LookupError, UnicodeError):
            name = codecs.lookup(declared[1].decode()).name
            name = {"iso8859-1": "cp1252", "shift_jis": "cp932"}.get(name, name)
            if declared[0].decode() in data.decode(name):
                return name
    return None
