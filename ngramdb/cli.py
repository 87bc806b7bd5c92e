"""The `ngramdb` program. A command's package is imported only when that command is run."""

import functools
import gc
import os
import sys
from importlib.metadata import EntryPoint, entry_points
from typing import Annotated, Any

import typer
from typer.core import TyperGroup

import ngramdb
from ngramdb.errors import NgramdbError
from ngramdb.runtime.terminal import printable

FAILURE = 2


@functools.cache
def _registered() -> dict[str, EntryPoint]:
    return {entry.name: entry for entry in entry_points(group="ngramdb.commands")}


class _LazyCommands(TyperGroup):
    def list_commands(self, ctx: Any) -> list[str]:
        return list(_registered())

    def get_command(self, ctx: Any, cmd_name: str) -> Any:
        if cmd_name not in _registered():
            return None
        single = typer.Typer(add_completion=False, rich_markup_mode=None)
        single.command(cmd_name)(_registered()[cmd_name].load())
        return typer.main.get_command(single)


app = typer.Typer(
    cls=_LazyCommands,
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"ngramdb {ngramdb.__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version.")
    ] = False,
) -> None:
    """Exact phrase counts from your own corpus, and a checker that shows them as evidence."""


def run(arguments: list[str]) -> int:
    """Run a command and return its exit status. Set NGRAMDB_DEBUG to see tracebacks."""
    try:
        app(arguments, prog_name="ngramdb")
    except SystemExit as done:
        return int(done.code or 0)
    except Exception as error:
        if os.environ.get("NGRAMDB_DEBUG"):
            raise
        print(f"ngramdb: {printable(_explain(error))}", file=sys.stderr)
        return FAILURE
    return 0


def _explain(error: Exception) -> str:
    if isinstance(error, NgramdbError):
        return str(error)
    if isinstance(error, MemoryError):
        return "Out of memory. Close other programs, or give a smaller --memory."
    if isinstance(error, OSError):
        place = f"{error.filename}: " if error.filename else ""
        return f"{place}{error.strerror or error}. Check the path, its permissions and free space."
    return (
        f"Unexpected {type(error).__name__}: {error}. "
        "Please report it, with the traceback that NGRAMDB_DEBUG=1 shows."
    )


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        stream.reconfigure(errors="backslashreplace")  # type: ignore[union-attr]
    gc.set_threshold(50_000)  # Imports and parses make many objects, and few are garbage.
    status = run(sys.argv[1:])
    gc.freeze()  # spares the exit a last collection
    sys.exit(status)
