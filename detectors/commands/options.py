"""The options that `check`, `serve` and `lsp` share."""

from pathlib import Path
from typing import Annotated, Literal

import typer

MessagesOption = Annotated[
    Literal["en", "ja"] | None,
    typer.Option("--messages", help="The language in which findings are explained."),
]
AcceptOption = Annotated[
    list[str] | None,
    typer.Option("--accept", metavar="WORDS", help="A word or phrase to leave as it is."),
]
AcceptFileOption = Annotated[
    list[Path] | None,
    typer.Option("--accept-file", metavar="PATH", help="A file of such words, one on each line."),
]
