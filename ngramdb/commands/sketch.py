"""`ngramdb sketch`."""

import itertools
import shlex
import shutil
from collections.abc import Sequence
from typing import TYPE_CHECKING, Annotated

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
from ngramdb.runtime.terminal import bar, one_line, table_lines, warn, width

if TYPE_CHECKING:
    from ngramdb.questions.sketches import Partner, Sketch

Block = list[str]
"""A title, a query, and lines of partners."""

_GUTTER = 5
_BAR = 8
_LEAST_LABEL_SHARE = 0.005
_MOST_SHOWN = 12
_LOW_SCORE, _HIGH_SCORE = 3, 11
"""What an empty bar and a full one stand for. logDice is at most 14."""


def sketch(
    word: Annotated[str, typer.Argument(metavar="WORD", help="A lemma, or one such as book_VERB.")],
    other: Annotated[
        str | None, typer.Argument(metavar="[OTHER]", help="A second word to set beside it.")
    ] = None,
    db: DatabaseOption = None,
    domain: DomainOption = None,
    where: WhereOption = None,
    limit: Annotated[
        int, typer.Option("--limit", "-n", min=1, metavar="N", help="Partners in each relation.")
    ] = 10,
    min_count: Annotated[
        int | None,
        typer.Option(min=1, metavar="N", help="By default 1 to 3, by the corpus's size."),
    ] = None,
    lang: LanguageOption = None,
    output: TableFormatOption = "text",
) -> None:
    """Show a word's typical partners in each grammatical relation."""
    with open_for(word, db, lang, where) as database:
        found = database.sketch(word, other, limit=limit, min_count=min_count, domain=domain)
        provenance = {"domain": named(domain), **database._provenance(used_tags=True)}
        has_text = database.longest_phrase is None
    if not found:
        warn("No relation has this word often enough. Check its spelling, or lower --min-count.")
    if output != "text":
        print_records((row | provenance for row in found.to_dicts()), output, found.columns)
    elif found:
        _print(found, is_pair=other is not None)
        corpus = "" if has_text else " --db YOUR_CORPUS"
        _print_dim(f"A pair's sentences: ngramdb examples {shlex.quote(found[0].query)}{corpus}")


def _print(found: "Sketch", is_pair: bool) -> None:
    groups = [[*rows] for _, rows in itertools.groupby(found, lambda row: (row.relation, row.end))]
    of_words, of_labels = ([g for g in groups if g[0].is_label == kind] for kind in (False, True))
    for some in filter(None, (of_words[:_MOST_SHOWN], of_labels)):
        _print_abreast([_compared(g, found.lemmas) if is_pair else _listed(g) for g in some])
    if others := of_words[_MOST_SHOWN:]:
        _print_dim(f"With --format csv, also: {', '.join(rows[0].title for rows in others)}")


def _print_dim(line: str) -> None:
    typer.echo(typer.style(one_line(line), dim=True))


def _heading(rows: Sequence["Partner"], word: str) -> Block:
    ends = ["*", word] if rows[0].end == "head" else [word, "*"]
    return [one_line(rows[0].title), one_line(f" ={rows[0].relation}=> ".join(ends))]


def _listed(rows: Sequence["Partner"]) -> Block:
    heading = _heading(rows, rows[0].lemma)
    if not rows[0].is_label:
        cells = [(row.word, row.occurrences, f"{row.score:.1f}") for row in rows]
        return heading + table_lines(["", "count", "logDice"], cells, right=[2])
    common = sorted((r for r in rows if r.share >= _LEAST_LABEL_SHARE), key=lambda r: -r.share)
    shares = [(r.word, r.occurrences, f"{r.share:.0%}", bar(r.share, _BAR)) for r in common]
    return heading + table_lines(["", "count", "share", ""], shares, right=[2])


def _compared(rows: Sequence["Partner"], lemmas: Sequence[str]) -> Block:
    """A bar is the score, or for a label its share."""
    lines = []
    for word, own in itertools.groupby(rows, lambda row: row.word):
        by_lemma, cells = {row.lemma: row for row in own}, list[object]([word])
        for row in map(by_lemma.get, lemmas):
            size = row and (
                row.share if row.is_label else (row.score - _LOW_SCORE) / (_HIGH_SCORE - _LOW_SCORE)
            )
            cells += [row and row.occurrences, bar(min(max(size or 0, 0), 1), _BAR)]
        lines.append(cells)
    header = ["", lemmas[0], "", lemmas[1], ""]
    return _heading(rows, f"[{' '.join(lemmas)}]") + table_lines(header, lines, right=[1, 3])


def _print_abreast(blocks: Sequence[Block]) -> None:
    """As many side by side as the terminal has room for."""
    column = max(width(line) for block in blocks for line in block) + _GUTTER
    abreast = max(1, (shutil.get_terminal_size((120, 24)).columns + _GUTTER) // column)
    for first in range(0, len(blocks), abreast):
        row = itertools.zip_longest(*blocks[first : first + abreast], fillvalue="")
        for number, lines in enumerate(row):
            text = "".join(line + " " * (column - width(line)) for line in lines).rstrip()
            typer.echo(typer.style(text, bold=number == 0 or None, dim=number in (1, 2) or None))
        typer.echo()
