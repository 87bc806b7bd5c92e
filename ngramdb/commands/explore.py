"""`ngramdb search`, `examples` and `collocates`."""

import dataclasses
import shutil
import sys
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from ngramdb.commands.options import (
    DatabaseOption,
    DomainOption,
    FormatOption,
    LanguageOption,
    open_for,
)
from ngramdb.terminal import bar, one_line, print_json, print_table, warn, width

if TYPE_CHECKING:
    from ngramdb.examples import Example

Limit = Annotated[int, typer.Option("--limit", "-n", min=1, metavar="N", help="How many to show.")]

_LEAST_CONTEXT = 20
_LONGEST_LABEL = 28


def search(
    pattern: Annotated[str, typer.Argument(metavar="PATTERN")],
    db: DatabaseOption = None,
    domain: DomainOption = None,
    limit: Limit = 20,
    lang: LanguageOption = None,
    output: FormatOption = "text",
) -> None:
    """Rank the phrases that match a pattern, such as 'depends * the'."""
    with open_for(pattern, db, lang) as database:
        total = database.count(pattern, domain).occurrences
        matches = database.search(pattern, None if total is None else limit, domain)
        if caveat := database._caveat(pattern, domain):
            warn(caveat)
        provenance = {"domain": domain, "fingerprint": database.fingerprint}
    total = total or sum(match.occurrences for match in matches)
    if not matches:
        warn("Nothing matches.")
    elif output == "json":
        for match in matches[:limit]:
            share = match.occurrences / total
            print_json({"phrase": match.phrase, **match._asdict(), "share": share, **provenance})
    else:
        most = matches[0].occurrences
        rows = [
            [match.phrase, count, f"{count / total:.1%}", bar(count / most)]
            for match in matches[:limit]
            for count in [match.occurrences]
        ]
        print_table(["phrase", "occurrences", "share", ""], rows, right=[2])


def examples(
    query: Annotated[str, typer.Argument(metavar="QUERY")],
    db: DatabaseOption = None,
    domain: DomainOption = None,
    limit: Limit = 20,
    output: FormatOption = "text",
) -> None:
    """Show sentences that match a query, as they were written."""
    with open_for(query, db, None) as database:
        found = database.examples(query, limit, domain)
        fingerprint = database.fingerprint
    if not found:
        warn("No sentence matches.")
    elif output == "json":
        for example in found:
            print_json({**dataclasses.asdict(example), "fingerprint": fingerprint})
    else:
        _print_aligned(found)


def _print_aligned(found: list["Example"]) -> None:
    """On a terminal, lines are cut to fit. Elsewhere only a very long sentence is cut."""
    terminal = sys.stdout.isatty()
    labels = [one_line(_label(example)) for example in found]
    if terminal:
        labels = [_cut(label, _LONGEST_LABEL) for label in labels]
    matches = [one_line(example.text[example.start : example.end]) for example in found]
    room = shutil.get_terminal_size().columns - max(map(width, labels)) - 3 if terminal else 260
    context = max(_LEAST_CONTEXT, (room - max(map(width, matches))) // 2)
    lefts = [_cut(one_line(e.text[: e.start])[::-1], context)[::-1] for e in found]
    rights = [_cut(one_line(e.text[e.end :]), context) for e in found]
    margin = max(map(width, lefts))
    longest = max(width(match + right) for match, right in zip(matches, rights, strict=True))
    for left, match, right, label in zip(lefts, matches, rights, labels, strict=True):
        padding = " " * (longest - width(match + right))
        line = f"{left}{typer.style(match, bold=True)}{right}{padding}"
        typer.echo(f"{' ' * (margin - width(left))}{line}  {typer.style(label, dim=True)}")


def _label(example: "Example") -> str:
    place = f"{example.domain}/{example.source}"
    return place if example.id == example.source else f"{place} #{example.id}"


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
        int, typer.Option(metavar="N", help="Leave out words that are met fewer times.")
    ] = 3,
    domain: DomainOption = None,
    limit: Limit = 20,
    output: FormatOption = "text",
) -> None:
    """Rank the words that keep company with a word."""
    with open_for(word, db, None) as database:
        found = database.collocates(
            word,
            measure=measure,
            window=window,
            side=side,
            min_count=min_count,
            limit=limit,
            domain=domain,
        )
        provenance = {"measure": measure, "domain": domain, "fingerprint": database.fingerprint}
    if not found:
        warn(f"No word is met {min_count} times or more. Lower --min-count, or widen --window.")
    elif output == "json":
        for collocate in found:
            print_json({**dataclasses.asdict(collocate), **provenance})
    else:
        print_table(["word", "together", "occurrences", measure], map(dataclasses.astuple, found))
