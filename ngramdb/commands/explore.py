"""`ngramdb search`, `examples`, `collocates` and `spellings`."""

import dataclasses
import shutil
import sys
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from ngramdb.commands.options import (
    ByOption,
    ClassOption,
    DatabaseOption,
    DomainOption,
    LanguageOption,
    LimitOption,
    TableFormatOption,
    WhereOption,
    heed,
    named,
    open_for,
)
from ngramdb.errors import DatabaseError
from ngramdb.runtime.csv_output import print_records
from ngramdb.runtime.terminal import bar, one_line, print_table, warn, width

if TYPE_CHECKING:
    from ngramdb.questions.examples import Example

_LEAST_CONTEXT = 20


def search(
    pattern: Annotated[str, typer.Argument(metavar="PATTERN")],
    by: Annotated[
        Literal["word", "lemma", "tag", "class"] | None,
        typer.Option(help="What tells matches apart. By default words, or a relation's lemmas."),
    ] = None,
    slot: Annotated[
        int | None, typer.Option(metavar="N", help="Group by the pattern's Nth item alone.")
    ] = None,
    db: DatabaseOption = None,
    domain: DomainOption = None,
    where: WhereOption = None,
    limit: LimitOption = 20,
    lang: LanguageOption = None,
    output: TableFormatOption = "text",
) -> None:
    """Rank the phrases that match a pattern, such as 'depends * the'."""
    with open_for(pattern, db, lang, where) as database:
        used_tags = heed(database, pattern) or by not in (None, "word")
        counted = database.count(pattern, domain)
        wanted = None if counted.occurrences is None else limit
        matches = database.search(pattern, wanted, domain, by=by, slot=slot)
        if caveat := database._querier.caveat(pattern, domain):
            warn(caveat)
        provenance = {"domain": named(domain), **database._provenance(used_tags, pattern)}
    total = counted.occurrences or sum(match.occurrences for match in matches)
    if not matches:
        warn(f"Nothing matches. {counted.hint or ''}".strip())
    if output != "text":
        records = (
            {"phrase": m.phrase, **m._asdict(), "share": m.occurrences / total, **provenance}
            for m in matches[:limit]
        )
        print_records(records, output, matches.columns)
    elif matches:
        most = matches[0].occurrences
        rows = [
            [match.phrase or "(nothing)", count, f"{count / total:.1%}", bar(count / most)]
            for match in matches[:limit]
            for count in [match.occurrences]
        ]
        print_table(["phrase", "occurrences", "share", ""], rows, right=[2])


def examples(
    query: Annotated[str, typer.Argument(metavar="QUERY")],
    db: DatabaseOption = None,
    domain: DomainOption = None,
    where: WhereOption = None,
    limit: LimitOption = 20,
    sort: Annotated[
        Literal["corpus", "left", "right"],
        typer.Option(help="Sort by the words before or after the match."),
    ] = "corpus",
    case_sensitive: Annotated[
        bool, typer.Option("--case-sensitive", help="Match the query's capitals: US, and not us.")
    ] = False,
    seed: Annotated[
        int | None, typer.Option(metavar="N", help="Draw a random sample, the same for one seed.")
    ] = None,
    context: Annotated[
        int, typer.Option(metavar="N", help="Show so many sentences before and after each.")
    ] = 0,
    show: Annotated[
        str | None,
        typer.Option(metavar="NAME,...", help="Label the lines with only these metadata fields."),
    ] = None,
    output: TableFormatOption = "text",
) -> None:
    """Show sentences that match a query, as they were written."""
    with open_for(query, db, None, where) as database:
        provenance = database._provenance(heed(database, query), query)
        found = database.examples(
            query,
            limit,
            domain,
            sort=sort,
            case_sensitive=case_sensitive,
            seed=seed,
            context=context,
        )
        if not found:
            warn(f"No sentence matches. {database.count(query, domain).hint or ''}".strip())
    if output == "csv":  # A spreadsheet sorts a concordance by these three columns.
        records = [_parts(e) | row for e, row in zip(found, found.to_dicts(), strict=True)]
        print_records((row | provenance for row in records), output, found.columns)
    elif output == "json":
        print_records((row | provenance for row in found.to_dicts()), output, found.columns)
    elif found and context:
        _print_passages(found, _labels(found, show))
    elif found:
        _print_aligned(found, _labels(found, show))


def _parts(example: "Example") -> dict[str, str]:
    text, start, end = example.text, example.start, example.end
    return {"left": text[:start], "match": text[start:end], "right": text[end:]}


def _labels(found: list["Example"], show: str | None) -> list[str]:
    from ngramdb.store.documents import Origin

    if show is None:
        places = (str(Origin(e.domain, e.source, e.id)) for e in found)
        return [" · ".join([p, *e.metadata.values()]) for p, e in zip(places, found, strict=True)]
    names = [name.strip() for name in show.split(",")]
    fields = [{"domain": e.domain, "source": e.source, "id": e.id, **e.metadata} for e in found]
    known = dict.fromkeys(name for each in fields for name in each)
    if unknown := [name for name in names if name not in known]:
        warn(f"These documents have no {unknown[0]!r}. They have: {', '.join(known)}.")
    return [" · ".join(each.get(name, "-") for name in names) for each in fields]


def _print_passages(found: list["Example"], labels: list[str]) -> None:
    for example, label in zip(found, labels, strict=True):
        left, match, right = map(one_line, _parts(example).values())
        typer.echo(typer.style(one_line(label), dim=True))
        typer.echo(f"{left}{typer.style(match, bold=True)}{right}\n")


def _print_aligned(found: list["Example"], labels: list[str]) -> None:
    """On a terminal, lines are cut to fit. Elsewhere only a very long sentence is cut."""
    terminal = sys.stdout.isatty()
    columns = shutil.get_terminal_size().columns
    labels = [_cut(one_line(label), columns // 3 if terminal else 200) for label in labels]
    matches = [one_line(example.text[example.start : example.end]) for example in found]
    room = columns - max(map(width, labels)) - 3 if terminal else 260
    context = max(_LEAST_CONTEXT, (room - max(map(width, matches))) // 2)
    lefts = [_cut(one_line(e.text[: e.start])[::-1], context)[::-1] for e in found]
    rights = [_cut(one_line(e.text[e.end :]), context) for e in found]
    margin = max(map(width, lefts))
    longest = max(width(match + right) for match, right in zip(matches, rights, strict=True))
    for left, match, right, label in zip(lefts, matches, rights, labels, strict=True):
        padding = " " * (longest - width(match + right))
        line = f"{left}{typer.style(match, bold=True)}{right}{padding}"
        typer.echo(f"{' ' * (margin - width(left))}{line}  {typer.style(label, dim=True)}")


def _cut(text: str, cells: int) -> str:
    if width(text) <= cells:
        return text
    text = text[:cells]
    while width(text) >= cells:
        text = text[:-1]
    return text + "…"


def collocates(
    word: Annotated[str, typer.Argument(metavar="WORD", help="A word, or any pattern.")],
    db: DatabaseOption = None,
    measure: Annotated[
        Literal["logdice", "mi", "t-score", "log-likelihood"],
        typer.Option(case_sensitive=False, help="What to rank by."),
    ] = "logdice",
    window: Annotated[int, typer.Option(metavar="N", help="How many tokens away to look.")] = 4,
    side: Annotated[Literal["both", "left", "right"], typer.Option(help="Where to look.")] = "both",
    min_count: Annotated[
        int, typer.Option(metavar="N", help="Leave out words met fewer times.")
    ] = 3,
    by: ByOption = "word",
    word_class: ClassOption = None,
    domain: DomainOption = None,
    where: WhereOption = None,
    limit: LimitOption = 20,
    output: TableFormatOption = "text",
) -> None:
    """Rank the words that keep company with a word."""
    with open_for(word, db, None, where) as database:
        used_tags = heed(database, word) or by == "lemma" or word_class
        found = database.collocates(
            word,
            measure=measure,
            window=window,
            side=side,
            min_count=min_count,
            limit=limit,
            domain=domain,
            by=by,
            word_class=word_class,
        )
        provenance = {
            "measure": measure,
            "domain": named(domain),
            **database._provenance(used_tags, word),
        }
    if not found:
        warn(f"No word is met {min_count} times or more. Lower --min-count, or widen --window.")
    if output != "text":
        print_records((row | provenance for row in found.to_dicts()), output, found.columns)
    elif found:
        print_table(["word", "together", "occurrences", measure], map(dataclasses.astuple, found))


def spellings(
    words: Annotated[list[str], typer.Argument(metavar="WORD")],
    db: DatabaseOption = None,
    where: WhereOption = None,
    lang: LanguageOption = None,
    output: TableFormatOption = "text",
) -> None:
    """Count a word by its capitals, to tell US from us."""
    with open_for(" ".join(words), db, lang, where) as database:
        tokens = [token for word in words for token in database.tokenize(word)]
        if (found := database.spellings(tokens)) is None:
            raise DatabaseError(
                database._querier.lacks.tables()
                or f"{database.path} was made without the table of spellings. "
                "`ngramdb build` makes it, and so does the next `ngramdb add`."
            )
        provenance = database._provenance()
    rows = []
    for token, counts in zip(tokens, found, strict=True):
        if not counts:
            warn(f"The database has no spelling of {token!r}.")
        rows += [[token, spelling, count] for spelling, count in counts.items()]
    columns = ["word", "spelling", "occurrences"]
    if output != "text":
        records = (dict(zip(columns, row, strict=True)) | provenance for row in rows)
        print_records(records, output, columns)
    elif rows:
        print_table(columns, rows)
