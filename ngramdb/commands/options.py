"""Options that mean the same in every command."""

import re
from pathlib import Path
from typing import Annotated, Literal

import typer

import ngramdb

DatabaseOption = Annotated[
    Path | None,
    typer.Option(
        "--db",
        envvar="NGRAMDB",
        metavar="DIR",
        help="The database. Without one, the starter counts.",
    ),
]
TargetOption = Annotated[
    Path, typer.Option("--db", envvar="NGRAMDB", metavar="DIR", help="The database to write.")
]
LanguageOption = Annotated[
    Literal["en", "ja"] | None,
    typer.Option("--lang", help="Which starter counts to use, when there is no --db."),
]
DomainOption = Annotated[
    str | None, typer.Option("--domain", metavar="NAME", help="Count in this domain only.")
]
EncodingOption = Annotated[
    str | None,
    typer.Option("--encoding", metavar="NAME", help="The files' encoding. Detected by default."),
]
FormatOption = Annotated[
    Literal["text", "json"], typer.Option("--format", help="With json, one object a line.")
]

_JAPANESE = re.compile(r"[\u3040-\u30ff\u4e00-\u9fff\uff66-\uff9f]")


def open_for(query: str, db: Path | None, language: str | None) -> "ngramdb.Database":
    """Without a database, a query in Japanese goes to the Japanese starter counts."""
    return ngramdb.open(db, language=language or ("ja" if _JAPANESE.search(query) else "en"))
