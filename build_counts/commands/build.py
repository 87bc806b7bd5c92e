"""`ngramdb build`, `add`, `refresh` and `remove`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

import typer

import build_counts
from build_counts.settings import Counting
from build_counts.sources.formats import Format
from ngramdb.commands import EncodingOption, TargetOption
from ngramdb.runtime import one_line, printable, warn

if TYPE_CHECKING:
    from build_counts.pipeline import Report

Sources = Annotated[
    list[str], typer.Argument(metavar="SOURCE", help="Files, folders, or - for standard input.")
]
Domain = Annotated[
    str | None,
    typer.Option(metavar="NAME", help="The domain of all the text. Else subfolders name domains."),
]
SourceFormat = Annotated[
    Format | None, typer.Option("--format", help="The sources' format. Else it is recognised.")
]
TextColumn = Annotated[str, typer.Option(metavar="NAME", help="The field that holds the text.")]
DomainColumn = Annotated[
    str | None, typer.Option(metavar="NAME", help="The field that names each record's domain.")
]
Lines = Annotated[
    bool | None,
    typer.Option(
        "--lines/--no-lines",
        help="Whether a newline ends a sentence. By default it does in records, and not in prose.",
    ),
]
SkipBad = Annotated[bool, typer.Option("--skip-bad", help="Count bad records, and go on.")]
Metadata = Annotated[
    bool, typer.Option("--metadata/--no-metadata", help="Keep each record's other fields.")
]
MainText = Annotated[
    bool, typer.Option("--main-text", help="Leave out the menus and footers of HTML files.")
]
Tags = Annotated[
    bool, typer.Option("--tags/--no-tags", help="Give each token a lemma, a class and a tag.")
]
Tables = Annotated[
    bool,
    typer.Option("--tables/--no-tables", help="Make the tables now, or leave them to refresh."),
]
Deduplicate = Annotated[
    bool, typer.Option("--deduplicate", help="Leave out documents whose text has come before.")
]
Clean = Annotated[
    bool,
    typer.Option("--clean", help="Leave out other languages, near copies and sites' menus."),
]
Dropped = Annotated[
    Path | None, typer.Option(metavar="FILE", help="List what cleaning left out, as JSON Lines.")
]
Memory = Annotated[
    str, typer.Option(metavar="SIZE", help="The most memory to use, here or on each worker.")
]
SegmentTokens = Annotated[
    int | None, typer.Option(min=1, metavar="N", help="Make segments smaller than --memory allows.")
]
Scheduler = Annotated[
    str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask scheduler's workers.")
]
Quiet = Annotated[bool, typer.Option("--quiet", help="Show no progress.")]


def build(
    sources: Sources,
    db: TargetOption,
    lang: Annotated[Literal["en", "ja"], typer.Option(help="The text's language.")] = "en",
    domain: Domain = None,
    max_order: Annotated[
        int, typer.Option(metavar="N", help="The longest n-grams in the tables.")
    ] = Counting.max_order,
    min_count: Annotated[
        int, typer.Option(metavar="N", help="The least count of a table row of order 2 or more.")
    ] = Counting.min_count,
    cooccurrence_words: Annotated[
        int, typer.Option(metavar="N", help="How many of the most frequent words to pair.")
    ] = Counting.cooccurrence_words,
    tokenizer: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="An earlier tokeniser, to make a cited database again."),
    ] = None,
    source_format: SourceFormat = None,
    text_column: TextColumn = "text",
    domain_column: DomainColumn = None,
    lines: Lines = None,
    encoding: EncodingOption = None,
    skip_bad: SkipBad = False,
    metadata: Metadata = True,
    main_text: MainText = False,
    tags: Tags = True,
    tables: Tables = True,
    deduplicate: Deduplicate = False,
    clean: Clean = False,
    dropped: Dropped = None,
    overwrite: Annotated[bool, typer.Option("--overwrite", help="Replace a database.")] = False,
    memory: Memory = "4GB",
    segment_tokens: SegmentTokens = None,
    scheduler: Scheduler = None,
    quiet: Quiet = False,
) -> None:
    """Index a corpus into a new database.

    If the build is stopped, the same command resumes it.
    """
    report = build_counts.build(
        sources,
        db,
        language=lang,
        max_order=max_order,
        min_count=min_count,
        cooccurrence_words=cooccurrence_words,
        deduplicate=deduplicate,
        clean=clean,
        overwrite=overwrite,
        tokenizer=tokenizer,
        **_shared_options(locals()),
    )
    _summarise(report, db)


def add(
    sources: Sources,
    db: TargetOption,
    domain: Domain = None,
    source_format: SourceFormat = None,
    text_column: TextColumn = "text",
    domain_column: DomainColumn = None,
    lines: Lines = None,
    encoding: EncodingOption = None,
    skip_bad: SkipBad = False,
    metadata: Metadata = True,
    main_text: MainText = False,
    tags: Tags = True,
    tables: Tables = True,
    deduplicate: Deduplicate = False,
    clean: Clean = False,
    dropped: Dropped = None,
    again: Annotated[
        bool, typer.Option("--again", help="Count a source even if the database has its text.")
    ] = False,
    memory: Memory = "4GB",
    segment_tokens: SegmentTokens = None,
    scheduler: Scheduler = None,
    quiet: Quiet = False,
) -> None:
    """Append text to a database, which stays readable meanwhile."""
    options = _shared_options(locals())
    options |= {"deduplicate": deduplicate, "clean": clean, "again": again}
    _summarise(build_counts.add(sources, db, **options), db)


def refresh(
    db: TargetOption,
    tags: Tags = True,
    memory: Memory = "4GB",
    segment_tokens: SegmentTokens = None,
    scheduler: Scheduler = None,
    quiet: Quiet = False,
) -> None:
    """Give a database the tags and tables that it lacks. It stays readable meanwhile."""
    report = build_counts.refresh(
        db,
        tags=tags,
        memory=memory,
        segment_tokens=segment_tokens,
        scheduler=scheduler,
        progress=not quiet,
    )
    _summarise(report, db)


def remove(
    db: TargetOption,
    domain: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME", help="Remove from this domain. Several add up."),
    ] = None,
    where: Annotated[
        str | None, typer.Option(metavar="CONDITION", help="Remove what meets this SQL condition.")
    ] = None,
    dry_run: Annotated[bool, typer.Option("--dry-run", help="List them, and remove none.")] = False,
    memory: Memory = "4GB",
    segment_tokens: SegmentTokens = None,
    scheduler: Scheduler = None,
    quiet: Quiet = False,
) -> None:
    """Take documents out of a database for good, text and all."""
    report = build_counts.remove(
        db,
        domain=domain,
        where=where,
        dry_run=dry_run,
        memory=memory,
        segment_tokens=segment_tokens,
        scheduler=scheduler,
        progress=not quiet,
    )
    count = f"{len(report.removed):,} document{'s' * (len(report.removed) != 1)}"
    if dry_run:
        print("".join(f"{one_line(str(origin))}\n" for origin in report.removed), end="")
        warn(f"Would remove {count}.")
    else:
        print(f"Removed {count}.")
        _summarise(report, db)


def _shared_options(arguments: dict[str, Any]) -> Any:
    from build_counts.api import Options

    named = {name: value for name, value in arguments.items() if name in Options.__optional_keys__}
    return {**named, "format": arguments["source_format"], "progress": not arguments["quiet"]}


def _summarise(report: "Report", db: Path) -> None:
    if report.resumed_tasks:
        warn("Resumed from the work that an earlier run had finished.")
    if report.bad_records:
        warn(f"Skipped {report.bad_records:,} bad record{'s' * (report.bad_records > 1)}.")
    size = report.size
    print(
        f"{printable(str(db))}: {size.tokens:,} tokens, {size.sentences:,} sentences, "
        f"{size.documents:,} documents ({report.added_documents:,} new). "
        f"Fingerprint {report.fingerprint}"
    )
