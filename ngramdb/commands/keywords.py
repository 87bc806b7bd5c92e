"""`ngramdb keywords`."""

from typing import Annotated

import typer

from ngramdb.commands.options import (
    ByOption,
    ClassOption,
    DatabaseOption,
    LanguageOption,
    LimitOption,
    TableFormatOption,
    WhereOption,
    named,
    open_slice,
)
from ngramdb.runtime.csv_output import print_records
from ngramdb.runtime.terminal import print_table, warn


def keywords(
    domain: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME", help="The domain to describe. Else all that --where keeps."),
    ] = None,
    against: Annotated[
        str | None, typer.Option(metavar="NAME", help="The one to compare with. Else all others.")
    ] = None,
    order: Annotated[int, typer.Option(metavar="N", help="The tokens in a phrase.")] = 1,
    min_count: Annotated[
        int, typer.Option(metavar="N", help="Leave out phrases that the domain has fewer times.")
    ] = 2,
    by: ByOption = "word",
    word_class: ClassOption = None,
    db: DatabaseOption = None,
    where: WhereOption = None,
    limit: LimitOption = 20,
    lang: LanguageOption = None,
    output: TableFormatOption = "text",
) -> None:
    """Rank the words or phrases that set a domain apart."""
    with open_slice(db, lang, where) as database:
        found = database.keywords(
            domain,
            against,
            order=order,
            min_count=min_count,
            limit=limit,
            by=by,
            word_class=word_class,
        )
        used_tags = by == "lemma" or word_class
        provenance = {
            "domain": named(domain),
            "against": against,
            **database._provenance(used_tags),
        }
    if not found:
        warn(f"Nothing that occurs {min_count} times is more frequent there. Lower --min-count.")
    elif found[0].documents is None:
        warn("These counts do not know their documents, so one document's names may rank high.")
    if output != "text":
        print_records((row | provenance for row in found.to_dicts()), output, found.columns)
    elif found:
        rates = ["per million", f"in {against or 'the rest'}"]
        header = ["phrase", "score", "occurrences", *rates, "documents", "dispersion"]
        print_table(header, found, right=(5, 6))
