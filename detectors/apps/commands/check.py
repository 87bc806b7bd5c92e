"""`ngramdb check`."""

import sys
from pathlib import Path
from typing import Annotated, Literal

import typer

from detectors.apps.commands.options import (
    AcceptFileOption,
    AcceptOption,
    JobsOption,
    LanguageModelOption,
    MessagesOption,
    ModelOption,
    ParserOption,
    SensitivityOption,
)
from ngramdb.commands import DatabaseOption, EncodingOption
from ngramdb.errors import InputError
from ngramdb.text import PROSE_SUFFIXES, Kind


def check(
    files: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="FILE",
            help="Text, Markdown, LaTeX, reStructuredText, HTML or .docx files, tables of texts, "
            "folders of them, or - for standard input.",
        ),
    ] = None,
    db: DatabaseOption = None,
    lang: Annotated[
        Literal["en", "ja"] | None,
        typer.Option("--lang", help="The texts' language. Detected for each file by default."),
    ] = None,
    only: Annotated[
        list[str] | None, typer.Option(metavar="RULE,...", help="Run these rules alone.")
    ] = None,
    skip: Annotated[
        list[str] | None, typer.Option(metavar="RULE,...", help="Do not run these rules.")
    ] = None,
    method: Annotated[
        Literal["default", "paper"] | None,
        typer.Option(help="With paper, run the rules as their papers have them."),
    ] = None,
    sensitivity: SensitivityOption = None,
    domain: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="The text's own domain, for register."),
    ] = None,
    against: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="The domain whose style is out of place."),
    ] = None,
    leave_one_out: Annotated[
        bool,
        typer.Option("--leave-one-out", help="The text is in the corpus: take out its own counts."),
    ] = False,
    model: ModelOption = None,
    lm: LanguageModelOption = None,
    parser: ParserOption = None,
    accept: AcceptOption = None,
    accept_file: AcceptFileOption = None,
    messages: MessagesOption = None,
    encoding: EncodingOption = None,
    kind: Annotated[
        Kind | None,
        typer.Option("--as", help="Read the files as this, whatever their names."),
    ] = None,
    text_column: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="In a CSV, TSV or .xlsx table, the column of texts."),
    ] = None,
    name_column: Annotated[
        str | None, typer.Option(metavar="NAME", help="The column of their writers' names.")
    ] = None,
    lines: Annotated[bool, typer.Option("--lines", help="Every newline ends a sentence.")] = False,
    tokenized: Annotated[
        bool,
        typer.Option(
            "--tokenized",
            help="A sentence a line, spaces between tokens, a blank line between documents.",
        ),
    ] = False,
    fix: Annotated[
        bool, typer.Option("--fix", help="Put the confident suggestions into the files.")
    ] = False,
    track: Annotated[
        bool,
        typer.Option(
            "--track",
            help="Write NAME.checked.docx, with each finding as a tracked change and a comment.",
        ),
    ] = False,
    diff: Annotated[bool, typer.Option("--diff", help="Show what --fix changes.")] = False,
    output_format: Annotated[
        Literal["text", "json", "m2", "html"],
        typer.Option("--format", help="With json, one object a line. With html, one report."),
    ] = "text",
    output: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="With html, write a sheet for each text, and an index."),
    ] = None,
    jobs: JobsOption = None,
) -> None:
    """Find learners' errors, and show the counts behind each.

    Exits with 0 if there are no findings, 1 if there are, and 2 on any failure.
    """
    from detectors.apps.commands.running import Run
    from detectors.apps.files import tables
    from detectors.apps.files.checking import FileChecker
    from detectors.apps.files.settings import Configuration
    from detectors.apps.files.sources import find_sources, without_copies
    from detectors.catalogue import rule_names

    if not files and sys.stdin.isatty():
        raise InputError("Name the files or folders to check, or - to read standard input.")
    files = files or ["-"]
    if output_format != "text" and (diff or (fix and "-" in files)):
        printed = "--diff prints a diff" if diff else "--fix prints standard input as mended"
        raise InputError(f"{printed}, so leave out --format {output_format}.")
    if tokenized and kind not in (None, "text"):
        raise InputError(f"--tokenized reads plain text, so leave out --as {kind}.")
    if name_column and not text_column:
        raise InputError("--name-column needs --text-column too.")
    if text_column and (fix or diff or kind == "docx"):
        raise InputError("A table's cells are only checked. Leave out --fix, --diff and --as docx.")
    if track and (fix or diff or text_column or tokenized or "-" in files):
        raise InputError(
            "--track copies the Word files that you name. "
            "Leave out --fix, --diff, --text-column, --tokenized and standard input."
        )
    if output and output_format != "html":
        raise InputError("--output is a folder for sheets. Give --format html too.")
    configuration = Configuration(
        db=db,
        lang=lang,
        only=rule_names(only or ()),
        skip=rule_names(skip or ()),
        method=method,
        sensitivity=sensitivity,
        domain=domain,
        against=against,
        leave_one_out=leave_one_out,
        model=model,
        lm=lm,
        parser=parser,
        encoding=encoding,
        lines=lines,
        messages=messages,
        accept=tuple(accept or ()),
        accept_file=tuple(accept_file or ()),
    )
    columns = tables.Columns(text_column, name_column)
    run = Run(FileChecker(kind, tokenized), output_format, fix, diff, columns, output, jobs, track)
    suffixes = tables.SUFFIXES if text_column else [".docx"] if track else PROSE_SUFFIXES
    if track:  # The shell's *.docx names the last run's copies too.
        wanted = set(without_copies(list(map(Path, files))))
        files = [file for file in files if Path(file) in wanted]
    raise typer.Exit(run(find_sources(files, configuration, suffixes)))
