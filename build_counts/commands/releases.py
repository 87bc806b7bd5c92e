"""`ngramdb import` and `ngramdb export`."""

from collections.abc import Sequence
from pathlib import Path
from typing import Annotated, Literal

import typer

from build_counts.commands.build import Quiet
from build_counts.releases.selection import for_every_order, parse_min_counts, parse_years
from build_counts.settings import HIGHEST_ORDER, Budget, parse_memory
from ngramdb.commands import DatabaseOption, EncodingOption, LanguageOption, TargetOption
from ngramdb.errors import InputError
from ngramdb.runtime import printable

Memory = Annotated[str, typer.Option(metavar="SIZE", help="The most memory to use for sorting.")]
_MIN_COUNT = "The least count of order 2 or more; or one for each order from 1, as in 1,2,3."


def import_counts(
    files: Annotated[
        list[Path],
        typer.Argument(metavar="FILE", help="Files, folders, or - for standard input."),
    ],
    db: TargetOption,
    release: Annotated[
        Literal["web1t", "google-books", "srilm", "parquet"],
        typer.Option("--format", help="The files' format."),
    ],
    lang: Annotated[
        Literal["en", "ja"] | None,
        typer.Option(help="The language. By default English, or what a Parquet export says."),
    ] = None,
    years: Annotated[
        str | None,
        typer.Option(metavar="FIRST-LAST", help="The years of Google Books to add up."),
    ] = None,
    max_order: Annotated[
        int,
        typer.Option(min=1, max=HIGHEST_ORDER, metavar="N", help="The longest n-grams to keep."),
    ] = HIGHEST_ORDER,
    min_count: Annotated[str | None, typer.Option(metavar="N", help=_MIN_COUNT)] = None,
    compact: Annotated[
        bool, typer.Option("--compact", help="Write no Parquet copy: smaller, with slower SQL.")
    ] = False,
    encoding: EncodingOption = None,
    overwrite: Annotated[bool, typer.Option("--overwrite", help="Replace a database.")] = False,
    memory: Memory = "4GB",
    quiet: Quiet = False,
) -> None:
    """Make a count-only database from a release of n-gram counts."""
    from build_counts.releases import importing

    _only_for("google-books", release, {"--years": years is not None})
    options = importing.ImportOptions(
        format=release,
        language=lang,
        max_order=max_order,
        min_counts=parse_min_counts(min_count) or for_every_order([1]),
        years=parse_years(years),
        encoding=encoding,
        compact=compact,
        overwrite=overwrite,
        budget=Budget(parse_memory(memory)),
        progress=not quiet,
    )
    manifest = importing.import_counts(files, db, options)
    print(f"{_summary(db, manifest.settings['ngrams'])} Fingerprint {manifest.fingerprint}")


def export(
    out: Annotated[
        Path,
        typer.Argument(
            metavar="OUT",
            help="A folder for web1t and parquet. Else a file, compressed as its suffix says.",
        ),
    ],
    release: Annotated[
        Literal["srilm", "web1t", "parquet", "arpa"],
        typer.Option("--format", help="A format of counts, or arpa for a Kneser-Ney model."),
    ],
    db: DatabaseOption = None,
    lang: LanguageOption = None,
    max_order: Annotated[
        int | None,
        typer.Option(min=1, metavar="N", help="By default that of the tables, or 3 for arpa."),
    ] = None,
    min_count: Annotated[
        str | None,
        typer.Option(metavar="N", help=f"{_MIN_COUNT} By default as in the tables, or 1 for arpa."),
    ] = None,
    min_domain_count: Annotated[
        int,
        typer.Option(min=1, metavar="N", help="Parquet: count by domain only what occurs N times."),
    ] = 1,
    min_run_count: Annotated[
        int,
        typer.Option(min=1, metavar="N", help="Parquet: the least count of a function-word run."),
    ] = 1,
    no_documents: Annotated[
        bool, typer.Option("--no-documents", help="Parquet: leave out the counts of documents.")
    ] = False,
    word_documents: Annotated[
        int | None,
        typer.Option(
            min=1, metavar="N", help="Parquet: keep documents by domain for words seen N times."
        ),
    ] = None,
    relations: Annotated[
        int | None,
        typer.Option(min=1, metavar="N", help="Parquet: keep the relations that occur N times."),
    ] = None,
    decimals: Annotated[
        int, typer.Option(min=1, max=7, metavar="N", help="ARPA: the logarithms' decimal places.")
    ] = 6,
    overwrite: Annotated[bool, typer.Option("--overwrite", help="Replace OUT.")] = False,
    memory: Memory = "4GB",
    quiet: Quiet = False,
) -> None:
    """Write a database's counts in another format, or estimate a language model."""
    import ngramdb
    from build_counts.releases import exporting

    given = {"--min-domain-count": min_domain_count > 1, "--min-run-count": min_run_count > 1}
    given |= {"--no-documents": no_documents, "--word-documents": word_documents is not None}
    _only_for("parquet", release, given | {"--relations": relations is not None})
    options = exporting.ExportOptions(
        format=release,
        max_order=max_order,
        min_counts=parse_min_counts(min_count),
        domain_cutoff=min_domain_count,
        run_cutoff=min_run_count,
        documents=not no_documents,
        word_documents=word_documents,
        relations=relations,
        decimals=decimals,
        overwrite=overwrite,
        budget=Budget(parse_memory(memory)),
        progress=not quiet,
    )
    with ngramdb.open(db, language=lang or "en") as database:
        print(_summary(out, exporting.export(database.path, out, options)))


def _only_for(needed: str, release: str, given: dict[str, bool]) -> None:
    for option, present in given.items():
        if present and release != needed:
            raise InputError(f"{option} applies only to --format {needed}. Leave it out.")


def _summary(path: Path, sizes: Sequence[int]) -> str:
    orders = ", ".join(f"{size:,} {n}-grams" for n, size in enumerate(sizes, 1))
    return f"{printable(str(path))}: {orders}."
