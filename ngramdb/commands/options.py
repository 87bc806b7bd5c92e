"""Options that mean the same in every command."""

from pathlib import Path
from typing import Annotated, Literal

import typer

import ngramdb
from ngramdb.runtime.terminal import warn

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
    typer.Option("--lang", help="Which starter counts to use without --db."),
]
DomainOption = Annotated[
    list[str] | None,
    typer.Option("--domain", metavar="NAME", help="Count in this domain only. Several add up."),
]
WhereOption = Annotated[
    str | None,
    typer.Option(
        "--where",
        metavar="CONDITION",
        help="Only the documents that meet an SQL condition, such as 'year >= 2000'.",
    ),
]
EncodingOption = Annotated[
    str | None,
    typer.Option("--encoding", metavar="NAME", help="The files' encoding. Detected by default."),
]
FormatOption = Annotated[
    Literal["text", "json"], typer.Option("--format", help="With json, one object a line.")
]
TableFormat = Literal["text", "json", "csv"]
TableFormatOption = Annotated[
    TableFormat, typer.Option("--format", help="With json, one object a line.")
]
ByOption = Annotated[
    Literal["word", "lemma"], typer.Option("--by", help="Count each form apart, or by lemma.")
]
ClassOption = Annotated[
    str | None,
    typer.Option("--class", metavar="NAME", help="Keep to one class, such as ADJ, or to one tag."),
]
LimitOption = Annotated[
    int, typer.Option("--limit", "-n", min=1, metavar="N", help="How many to show.")
]


def open_for(
    query: str, db: Path | None, language: str | None, where: str | None
) -> "ngramdb.Database":
    """Without a database, a query in Japanese goes to the Japanese starter counts."""
    from ngramdb.text.language import JAPANESE_SCRIPT

    if "“" in query:
        warn('“Curly quotes” are counted as tokens. To mark a phrase, use "straight" ones.')
    return open_slice(db, language or ("ja" if JAPANESE_SCRIPT.search(query) else "en"), where)


def open_slice(db: Path | None, language: str | None, where: str | None) -> "ngramdb.Database":
    database = ngramdb.open(db, language=language or "en")
    if where is None:
        return database
    with database:
        sliced = database.where(where)
    if not sliced.size.documents:
        warn(f"No document meets the condition {where}")
    return sliced


def named(domains: list[str] | None) -> str | list[str] | None:
    """As a record shows them."""
    return domains[0] if domains and len(domains) == 1 else domains or None


def heed(database: "ngramdb.Database", query: str) -> bool:
    """Print the warnings about a query, and say whether it uses tags."""
    from ngramdb.query.syntax import uses_grammar

    expression, _, warnings, _ = database._querier.parse(query)
    for warning in warnings:
        warn(warning)
    return uses_grammar(expression)
