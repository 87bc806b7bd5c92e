"""The options that `check`, `serve` and `lsp` share."""

from pathlib import Path
from typing import Annotated, Literal

import typer

SensitivityOption = Annotated[
    Literal["low", "default", "high"] | None,
    typer.Option(help="Higher finds more errors, and raises more false alarms."),
]
ModelOption = Annotated[
    Path | None, typer.Option(metavar="PATH", help="A model that `ngramdb train` wrote.")
]
LanguageModelOption = Annotated[
    Path | None,
    typer.Option(metavar="MODEL", help="A KenLM file, or a masked model: a folder, or hf:NAME."),
]
ParserOption = Annotated[
    str | None, typer.Option(metavar="NAME", help="A spaCy pipeline's name or folder.")
]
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
JobsOption = Annotated[
    int | None,
    typer.Option(metavar="N", min=1, help="Processes that check texts. One a core by default."),
]
