"""The prose in a file, without its code and markup, and where each character came from."""

import codecs
import contextlib
import re
from collections.abc import Iterable
from dataclasses import replace
from pathlib import PurePath
from typing import TYPE_CHECKING

from ngramdb.errors import InputError
from ngramdb.offering import offer
from ngramdb.text import decoding, encodings
from ngramdb.text.formats import PROSE_FORMATS, PROSE_SUFFIXES, Kind
from ngramdb.text.prose import docx
from ngramdb.text.prose.docx import MAX_UNPACKED_BYTES
from ngramdb.text.prose.model import PLACEHOLDER, Prose
from ngramdb.text.prose.plain import PARAGRAPH
from ngramdb.text.prose.reader import NEWLINE, MarkupError, Reader, line_number
from ngramdb.text.prose.rewriting import rewrite

if TYPE_CHECKING:  # Only writing a Word file needs lxml.
    from ngramdb.text.prose.docx.writing import Change, Wording, revised
else:
    __getattr__ = offer(__name__)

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
    kind = "docx" if docx.is_docx(data) else kind or named_kind(name)
    if kind and PROSE_FORMATS[kind].is_binary:
        document = PROSE_FORMATS[kind].read(data, name)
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
    """Read a decoded file that is not binary. With `lines`, every newline ends a sentence."""
    reader = Reader(source, lines=lines)
    PROSE_FORMATS[kind].read(reader)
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
    return "rst" if name.endswith(".rst.txt") else PROSE_SUFFIXES.get(PurePath(name).suffix)


def apparent_kind(source: str) -> Kind:
    signs = {kind: each.sign for kind, each in PROSE_FORMATS.items() if each.sign}
    return next((kind for kind, sign in signs.items() if re.search(sign, source)), "text")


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
