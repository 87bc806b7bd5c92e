"""The formats in which corpora are kept. A new one is a module here and a line in `FORMATS`.

Commands list the formats in their options, so this loads none of their readers.
"""

import functools
import pkgutil
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from ngramdb.text import PROSE_FORMATS


class SourceFormat(NamedTuple):
    holds: Literal["records", "texts", "document"]
    """Records have the text in the field that the user names, and texts in the field `TEXT`."""
    read: str
    """`module:name` of what turns a `File` into `Row`s or, if it is one document, a `Whole`."""
    suffixes: tuple[str, ...] = ()
    fits: str | None = None
    """`module:name` of what tells the format from a file's start, and its lines that have text."""
    title: str = ""
    """What the user is told that such a file is read as."""


FORMATS = {
    "text": SourceFormat("document", "plain:text", PROSE_FORMATS["text"].suffixes),
    "lines": SourceFormat("texts", "plain:line_rows"),
    "jsonl": SourceFormat(
        "records",
        "records:json_rows",
        (".jsonl", ".ndjson", ".json"),
        "records:is_json",
        "JSON records",
    ),
    "csv": SourceFormat("records", "records:csv_rows", (".csv",)),
    "tsv": SourceFormat("records", "records:tsv_rows", (".tsv",)),
    "parquet": SourceFormat("records", "records:parquet_rows", (".parquet", ".pq")),
    "warc": SourceFormat("texts", "warc:warc_rows", (".warc", ".wet")),
    "wet": SourceFormat("texts", "warc:warc_rows"),
    **{
        kind: SourceFormat("document", "plain:marked_up", each.suffixes)
        for kind, each in PROSE_FORMATS.items()
        if kind != "text"
    },
    "conllu": SourceFormat(
        "texts", "corpora:conllu_rows", (".conllu",), "corpora:is_conllu", "CoNLL-U"
    ),
    "vertical": SourceFormat(
        "texts", "corpora:vertical_rows", (), "corpora:is_vertical", "vertical text, a token a line"
    ),
    "wikiextractor": SourceFormat(
        "texts", "corpora:wiki_rows", (), "corpora:is_wiki", "WikiExtractor's output"
    ),
    "leipzig": SourceFormat(
        "texts",
        "corpora:leipzig_rows",
        (),
        "corpora:is_leipzig",
        "numbered sentences, as in the Leipzig corpora",
    ),
    "gutenberg": SourceFormat(
        "document", "books:gutenberg", (), "books:is_gutenberg", "a Project Gutenberg book"
    ),
    "aozora": SourceFormat("document", "books:aozora", (), "books:is_aozora", "Aozora Bunko text"),
}
"""Where a file fits several, the first is taken."""

SUFFIXES = {suffix: name for name, each in FORMATS.items() for suffix in each.suffixes}

if TYPE_CHECKING:
    Format = str
else:  # Typer takes the choices from this.
    Format = Literal[*FORMATS]


@functools.cache
def load(function: str) -> Callable[..., Any]:
    return pkgutil.resolve_name(f"{__name__}.{function}")
