"""`ngramdb sql`."""

import contextlib
import itertools
import sys
from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated, Any, Literal

import typer

import ngramdb
from ngramdb.commands.options import DatabaseOption, LanguageOption
from ngramdb.csv_output import write_csv
from ngramdb.errors import QueryError
from ngramdb.terminal import print_json, print_table, warn

if TYPE_CHECKING:
    from ngramdb.database import Database

Output = Literal["table", "csv", "raw-csv", "json"]

_TABLE_ROWS = 10_000
_WELCOME = """\
Tables: ngrams, ngrams_by_domain, cooccurrence, runs, documents, domains.
Functions: hits(query), occurrences(query). End a statement with ; and leave with Ctrl-D."""


def sql(
    statement: Annotated[
        str | None,
        typer.Argument(metavar="STATEMENT", help="Without one, read from a prompt or a pipe."),
    ] = None,
    db: DatabaseOption = None,
    lang: LanguageOption = None,
    output: Annotated[
        Output,
        typer.Option("--format", help="csv guards against spreadsheet formulas; raw-csv does not."),
    ] = "table",
) -> None:
    """Query the tables with DuckDB's SQL."""
    with ngramdb.open(db, language=lang or "en") as database:
        if statement is None and sys.stdin.isatty():
            _prompt(database, output)
        else:
            from ngramdb.text.decoding import read_text

            _run(database, read_text("-") if statement is None else statement, output)


def _prompt(database: "Database", output: Output) -> None:
    with contextlib.suppress(ImportError):
        import readline  # noqa: F401 (gives `input` its history and editing)
    warn(_WELCOME)
    text = ""
    while True:
        try:
            text += input("     ...> " if text else "ngramdb> ") + "\n"
            if text.strip(" \n;").lower() in ("quit", "exit", ".quit", ".exit"):
                return
            if not text.strip() or _is_complete(text):
                statement, text = text, ""
                _run(database, statement, output)
        except QueryError as error:
            warn(str(error))
        except KeyboardInterrupt:
            text = ""
            print()
        except EOFError:
            print()
            return


def _is_complete(text: str) -> bool:
    import sqlite3  # knows that a semicolon in quotes or a comment ends nothing

    return sqlite3.complete_statement(text)


def _run(database: "Database", text: str, output: Output) -> None:
    import duckdb

    from ngramdb.sql import explained

    with explained():
        for statement in duckdb.extract_statements(text):
            if (relation := database.sql(statement.query)) is not None:
                batches = iter(lambda: relation.fetchmany(2048), [])
                _print(relation.columns, itertools.chain.from_iterable(batches), output)


def _print(columns: list[str], rows: Iterator[tuple[Any, ...]], output: Output) -> None:
    if output == "json":
        names = [f"{name}_{i}" if name in columns[:i] else name for i, name in enumerate(columns)]
        for row in rows:
            print_json(dict(zip(names, row, strict=True)))
    elif output == "table":
        print_table(columns, itertools.islice(rows, _TABLE_ROWS))
        if next(rows, None) is not None:
            warn(f"These are the first {_TABLE_ROWS:,} rows. For all, use --format csv or json.")
    else:
        write_csv(sys.stdout, itertools.chain([columns], rows), guard=output == "csv")
