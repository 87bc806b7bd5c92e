"""From a record's fields to a document: its text, its domain, its name and its metadata."""

import itertools
import json
from typing import Any, NamedTuple

from build_counts.settings import ReadingOptions
from build_counts.sources.discovery import Source
from build_counts.sources.formats.file import Row
from ngramdb.errors import InputError

LONGEST_METADATA = 2_000
"""Characters in one value. A longer one is a second text or an embedding, and no label."""


class Document(NamedTuple):
    id: str
    domain: str
    source: str
    text: bytes
    """UTF-8, with every newline as LF."""
    lines: bool
    """Whether each newline ends a sentence."""
    metadata: list[tuple[str, str]]
    tags: bytes | None = None
    cut_lines: bytes | None = None
    """The hashes of the lines that cleaning took from it."""


def document_of(
    row: Row, text_column: str, source: Source, reading: ReadingOptions, too_large: set[str]
) -> Document:
    """Adds to `too_large` the name of each field that is not kept."""
    if row.fault:
        raise InputError(f"{row.fault}. {row.remedy}.")
    text = _field(row, text_column, "--text-column")
    domain = source.domain
    if reading.domain_column:
        named = _field(row, reading.domain_column, "--domain-column")
        domain = stored(named).decode().strip() or domain
    given = row.fields.get("id")
    name = _encodable(str(row.number if given in (None, "") else given))
    metadata = []
    for key, value in row.fields.items() if reading.metadata else ():
        if key and key not in (text_column, "id") and value not in (None, ""):
            if (label := _label(value)) is None:
                too_large.add(key)
            else:
                metadata.append((_encodable(key), label))
    lines = reading.lines is not False
    return Document(name, domain, source.name, stored(text), lines, metadata, row.tags)


def _label(value: Any) -> str | None:
    """Every value is kept as text, so that a year is the same from CSV, JSON and Parquet."""
    if isinstance(value, bytes) or (isinstance(value, list) and len(value) > LONGEST_METADATA // 3):
        return None
    if isinstance(value, float) and value.is_integer():  # as pandas saves years with gaps
        value = int(value)
    if isinstance(value, bool | list | dict):
        try:
            value = json.dumps(value, ensure_ascii=False, default=str)
        except RecursionError:
            return None
    return _encodable(text) if len(text := str(value)) <= LONGEST_METADATA else None


def _encodable(text: str) -> str:
    return text if text.isascii() else text.encode(errors="replace").decode()


def _field(row: Row, column: str, option: str) -> str:
    if column not in row.fields:
        found = ", ".join(itertools.islice(row.fields, 12)) or "none"
        raise InputError(f"no field {column!r} (found: {found}). Name the field with {option}.")
    value = row.fields[column]
    if option == "--domain-column" and isinstance(value, int):  # a year, say
        return str(value)
    if not isinstance(value, str):
        kind = "null" if value is None else type(value).__name__
        raise InputError(f"the field {column!r} is {kind}, not text. Mend it.")
    return value


def stored(text: str) -> bytes:
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    try:
        return text.encode()
    except UnicodeEncodeError as error:
        place = f"character {error.start + 1} of the text"
        raise InputError(f"{place} is a stray byte or half a surrogate pair. Remove it.") from None
