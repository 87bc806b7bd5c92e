"""`ngramdb next`."""

from typing import Annotated

import typer

from ngramdb.commands.options import (
    DatabaseOption,
    DomainOption,
    LanguageOption,
    TableFormatOption,
    WhereOption,
    named,
    open_for,
)
from ngramdb.runtime.csv_output import print_records
from ngramdb.runtime.terminal import bar, print_table, warn

_SHOWN = 20


def next_words(
    phrase: Annotated[
        str, typer.Argument(metavar="PHRASE", help="Plain text. <s> starts a sentence.")
    ],
    db: DatabaseOption = None,
    domain: DomainOption = None,
    where: WhereOption = None,
    limit: Annotated[
        int | None,
        typer.Option(
            "--limit", "-n", min=1, metavar="N", help="How many to show: 20 in text, else all."
        ),
    ] = None,
    lang: LanguageOption = None,
    output: TableFormatOption = "text",
) -> None:
    """Show what follows the longest end of a phrase that the corpus has."""
    with open_for(phrase, db, lang, where) as database:
        found = database.next(phrase, limit or (_SHOWN if output == "text" else None), domain)
        provenance = {"domain": named(domain), **database._provenance()}
        if not found:
            warn("These counts know of no word that could follow.")
        elif caveat := database._querier.next_caveat(found.context, domain):
            warn(caveat)
    if output != "text":
        print_records((row | provenance for row in found.to_dicts()), output, found.columns)
    elif found:
        most, context = found[0].occurrences, found.context
        rows = [
            [c.word, c.occurrences, f"{c.probability:.2%}", bar(c.occurrences / most)]
            for c in found
        ]
        heading = f"after “{context}”" if context else "after anything"
        print_table([heading, "occurrences", "probability", ""], rows, right=[2])
