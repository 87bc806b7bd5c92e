"""`ngramdb lsp`."""

from typing import Annotated

import typer

from detectors.apps.commands.options import (
    AcceptFileOption,
    AcceptOption,
    LanguageModelOption,
    MessagesOption,
    SensitivityOption,
)
from ngramdb.commands import DatabaseOption
from ngramdb.errors import require


def lsp(
    db: DatabaseOption = None,
    sensitivity: SensitivityOption = None,
    lm: LanguageModelOption = None,
    accept: AcceptOption = None,
    accept_file: AcceptFileOption = None,
    messages: MessagesOption = None,
    stdio: Annotated[bool, typer.Option("--stdio", hidden=True)] = True,  # Some editors add it.
) -> None:
    """Run a language server for an editor, on standard input and output.

    Each file takes its other settings from its project, as it does for `ngramdb check`.
    """
    require("pygls", "lsp")
    from detectors.apps.lsp.server import serve

    serve(
        {
            "db": db,
            "sensitivity": sensitivity,
            "lm": lm,
            "accept": tuple(accept or ()),
            "accept_file": tuple(accept_file or ()),
            "messages": messages,
        }
    )
