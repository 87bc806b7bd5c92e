"""`ngramdb overlap`."""

import itertools
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from ngramdb.commands.options import (
    DatabaseOption,
    EncodingOption,
    LanguageOption,
    TableFormatOption,
    WhereOption,
    open_slice,
)
from ngramdb.runtime.csv_output import print_records
from ngramdb.runtime.terminal import one_line, print_table, printable, warn

if TYPE_CHECKING:
    from ngramdb.questions.overlap import Overlap
    from ngramdb.text.prose import Prose

_MOST_CHARACTERS = 50_000_000
_LONG_STRETCH = 10
"""Tokens. From here on, a shared stretch is seldom a common phrase and often a quotation."""
_CHARACTERS_SHOWN = 70
_RECORDS = (".json", ".jsonl", ".ndjson", ".csv", ".tsv")


def overlap(
    files: Annotated[
        list[str], typer.Argument(metavar="FILE", help="Texts, or - for standard input.")
    ],
    db: DatabaseOption = None,
    where: WhereOption = None,
    min_tokens: Annotated[
        int | None,
        typer.Option(metavar="N", help="The shortest stretch: 5, or all that the counts hold."),
    ] = None,
    lines: Annotated[bool, typer.Option("--lines", help="End a sentence at each newline.")] = False,
    summary: Annotated[
        bool, typer.Option("--summary", help="Give only each length's share of attested n-grams.")
    ] = False,
    lang: LanguageOption = None,
    encoding: EncodingOption = None,
    output: TableFormatOption = "text",
) -> None:
    """Find the longest stretches of a text that the corpus has."""
    from ngramdb.questions.overlap import Attested, Stretch
    from ngramdb.text.language import looks_japanese

    first = _read(files[0], encoding, lang, lines)
    texts = itertools.chain([first], (_read(file, encoding, lang, lines) for file in files[1:]))
    with open_slice(db, lang or ("ja" if looks_japanese(first.text) else "en"), where) as corpus:
        provenance = corpus._provenance()

        def results() -> Iterator[tuple[str, "Prose", "Overlap"]]:
            for number, (path, prose) in enumerate(zip(files, texts, strict=True)):
                found = corpus.overlap(prose.text, min_tokens, lines=prose.lines)
                if found.caveat and not number:
                    warn(found.caveat)
                yield path, prose, found

        if output == "text":
            for path, prose, found in results():
                (_print_shares if summary else _print_stretches)(path, prose, found)
        else:
            records = (
                {"path": path, **record, **provenance}
                for path, prose, found in results()
                for record in (found.ngrams.to_dicts() if summary else _records(prose, found))
            )
            print_records(records, output, ["path", *(Attested if summary else Stretch)._fields])


def _read(file: str, encoding: str | None, language: str | None, lines: bool) -> "Prose":
    from ngramdb.text import decoding, prose

    if file.lower().endswith(_RECORDS):
        warn(
            f"{file} is read as plain text, with its names and signs. For records, write their "
            "text one a line and pass --lines, or call `overlap` on each in Python."
        )
    piped = file == "-"
    data = sys.stdin.buffer.read() if piped else Path(file).read_bytes()
    name = decoding.STANDARD_INPUT if piped else file
    return prose.extract(data, name, encoding, language, lines=lines, limit=_MOST_CHARACTERS)


def _records(prose: "Prose", found: "Overlap") -> Iterator[dict[str, Any]]:
    """With places in the file, as `check` gives them, and not in its prose."""
    for record in found.to_dicts():
        start, end = prose.locate(record["start"], record["end"])
        yield record | {"start": start, "end": end, "text": prose.source[start:end]}


def _print_shares(path: str, prose: "Prose", found: "Overlap") -> None:
    print(_headline(path, found))
    rows = [[*row[:-1], f"{row.share:.1%}"] for row in found.ngrams]
    print_table(["n", "n-grams", "attested", "share"], rows, right=[3])


def _print_stretches(path: str, prose: "Prose", found: "Overlap") -> None:
    if found:
        typer.echo(_painted(prose, found, coloured=sys.stdout.isatty()).strip() + "\n")
        rows = [
            [_shortened(each.text), each.tokens, each.occurrences, *(each.sources[:1] or [None])]
            for each in found
        ]
        print_table(["stretch", "tokens", "occurrences", "for example in"], rows)
        print()
    print(_headline(path, found))
    if shares := [
        f"{row.n}-grams {row.share:.0%}" for row in found.ngrams if row.n <= found.min_tokens
    ]:
        print(f"Attested: {', '.join(shares)}")


def _headline(path: str, found: "Overlap") -> str:
    share = f" ({found.covered / found.tokens:.1%})" if found.tokens else ""
    return (
        f"{printable(path)}: {found.covered:,} of {found.tokens:,} tokens{share} lie in stretches "
        f"of {found.min_tokens} tokens or more that the corpus has."
    )


def _painted(prose: "Prose", found: "Overlap", coloured: bool) -> str:
    """Stretches that overlap are painted as one. Without colours, brackets mark them."""
    runs: list[list[int]] = []
    for stretch in found:
        if runs and stretch.start < runs[-1][1]:
            runs[-1][1:] = stretch.end, max(runs[-1][2], stretch.tokens)
        else:
            runs.append([stretch.start, stretch.end, stretch.tokens])
    parts, done = [], 0
    for start, end, tokens in runs:
        text, long = printable(prose.shown(start, end)), tokens >= _LONG_STRETCH
        painted = typer.style(text, fg="magenta" if long else "green", bold=long, underline=True)
        parts += [printable(prose.shown(done, start)), painted if coloured else f"⟦{text}⟧"]
        done = end
    return "".join(parts) + printable(prose.shown(done, len(prose.text)))


def _shortened(text: str) -> str:
    text, half = one_line(text), _CHARACTERS_SHOWN // 2
    return text if len(text) <= _CHARACTERS_SHOWN else f"{text[:half]}…{text[1 - half :]}"
