"""`ngramdb sql`."""

import contextlib
import functools
import itertools
import sys
from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated, Any, Literal

import typer

from ngramdb.commands.options import DatabaseOption, LanguageOption, WhereOption, open_slice
from ngramdb.errors import QueryError
from ngramdb.runtime.csv_output import write_csv
from ngramdb.runtime.terminal import print_json, print_table, warn

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection

Output = Literal["table", "csv", "raw-csv", "json"]

_TABLE_ROWS = 10_000
_ONLY_A_STATUS = (["Count"], ["Success"])
_WELCOME = """\
Tables: ngrams, relations (each also _by_domain), cooccurrence, spellings, runs, documents, domains.
Functions: matches(query), hits(query), occurrences(query).
End a statement with ; and leave with Ctrl-D."""


def sql(
    statement: Annotated[
        str | None,
        typer.Argument(metavar="STATEMENT", help="Without one, read from a prompt or a pipe."),
    ] = None,
    db: DatabaseOption = None,
    where: WhereOption = None,
    lang: LanguageOption = None,
    output: Annotated[
        Output,
        typer.Option("--format", help="csv guards against spreadsheet formulas; raw-csv does not."),
    ] = "table",
) -> None:
    """Query the tables with DuckDB's SQL."""
    with open_slice(db, lang, where) as database, database.connect() as connection:
        if statement is None and sys.stdin.isatty():
            _prompt(connection, output)
        else:
            from ngramdb.text.decoding import read_text

            _run(connection, read_text("-") if statement is None else statement, output)


def _prompt(connection: "DuckDBPyConnection", output: Output) -> None:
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
                _run(connection, statement, output)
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


def _run(connection: "DuckDBPyConnection", text: str, output: Output) -> None:
    from ngramdb.sql.duck import explained

    with explained():
        for statement in connection.extract_statements(text):
            result = connection.execute(statement)
            columns = [column[0] for column in result.description or ()]
            if statement.type.name == "SELECT" or (columns and columns not in _ONLY_A_STATUS):
                batches = iter(functools.partial(result.fetchmany, 2048), [])
                _print(columns, itertools.chain.from_iterable(batches), output)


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
