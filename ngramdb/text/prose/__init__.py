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
from ngramdb.text.prose import docx, html, plain, rst
from ngramdb.text.prose.model import PLACEHOLDER, Prose
from ngramdb.text.prose.reader import MarkupError, Reader

__all__ = ["PLACEHOLDER", "SUFFIXES", "Kind", "Prose", "extract", "from_parts", "from_text"]

Kind = Literal["text", "markdown", "latex", "rst", "html", "docx"]

SUFFIXES: dict[str, Kind] = {
    ".txt": "text",
    ".text": "text",
    ".md": "markdown",
    ".markdown": "markdown",
    ".html": "html",
    ".htm": "html",
    ".xhtml": "html",
    ".tex": "latex",
    ".ltx": "latex",
    ".rst": "rst",
    ".rest": "rst",
    ".docx": "docx",
}

_HTML_START = re.compile(r"\s*<(?:!doctype\s+html|html[\s>])", re.IGNORECASE)
_LATEX_SIGN = re.compile(r"^\\(?:documentclass\b|begin\{\w|(?:sub)*section\*?\{)", re.MULTILINE)
_RST_SIGN = re.compile(r"^\.\. (?:[\w-]+::|_[\w -]+:)", re.MULTILINE)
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
    kind = kind or named_kind(name)
    if kind == "docx" or docx.is_docx(data):
        document = docx.read(data, name)
        _refuse_past(limit, document.source, name)
        return document
    if kind == "html":
        encoding = encoding or _declared_encoding(data)
    decoded = decoding.decode(data, name, encoding, language)
    _refuse_past(limit, decoded.text, name)
    kind = kind or apparent_kind(decoded.text)
    try:
        prose = from_text(decoded.text, kind, lines=lines)
    except MarkupError as error:
        raise InputError(f"{name}, {error}") from error
    except InputError as error:
        raise InputError(f"{name}: {error}") from error
    return replace(prose, encoding=decoded.encoding, bom=decoded.bom)


def from_text(source: str, kind: Kind = "text", *, lines: bool = False) -> Prose:
    """Read a decoded file of any kind but .docx. With `lines`, every newline ends a sentence."""
    reader = Reader(source, lines=lines)
    if kind == "markdown":
        from ngramdb.text.prose import markdown

        markdown.read(reader)
    elif kind == "latex":
        from ngramdb.text.prose import latex

        latex.read(reader)
    elif kind == "rst":
        rst.read(reader)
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


def named_kind(name: str) -> Kind | None:
    """The kind that a file's name tells. Sphinx publishes its sources as `.rst.txt`."""
    name = name.lower()
    return "rst" if name.endswith(".rst.txt") else SUFFIXES.get(PurePath(name).suffix)


def apparent_kind(source: str) -> Kind:
    if _HTML_START.match(source):
        return "html"
    if _MARKDOWN_SIGN.search(source):
        return "markdown"
    return "latex" if _LATEX_SIGN.search(source) else "rst" if _RST_SIGN.search(source) else "text"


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
