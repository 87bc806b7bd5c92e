"""Options that mean the same in every command."""

from pathlib import Path
from typing import Annotated, Literal

import typer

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
