"""`build` and `add` as functions."""

import dataclasses
from collections.abc import Iterable
from pathlib import Path
from typing import TypedDict, Unpack

from build_counts.pipeline import Pipeline, Report
from build_counts.settings import Budget, Counting, Reading, parse_memory
from build_counts.sources.discovery import Source, find_sources
from build_counts.sources.formats import Format
from build_counts.steps import cluster
from build_counts.steps.tasks import Runner
from build_counts.steps.transaction import Transaction, transaction
from ngramdb.errors import DatabaseError, InputError
from ngramdb.text import load_language

Sources = str | Path | Iterable[str | Path]


class Options(TypedDict, total=False):
    """What `build` and `add` share. Each is the command line's option of the same name."""

    domain: str | None
    format: Format | None
    text_column: str
    domain_column: str | None
    lines: bool | None
    encoding: str | None
    skip_bad: bool
    metadata: bool
    memory: str | int
    segment_tokens: int | None
    scheduler: str | None
    progress: bool


def build(
    sources: Sources,
    db: str | Path,
    *,
    language: str = Counting.language,
    max_order: int = Counting.max_order,
    min_count: int = Counting.min_count,
    cooccurrence_words: int = Counting.cooccurrence_words,
    deduplicate: bool = False,
    overwrite: bool = False,
    tokenizer: str | None = None,
    **options: Unpack[Options],
) -> Report:
    """Index files and folders into a new database. After a failure, the same call resumes."""
    counting = Counting(language, max_order, min_count, cooccurrence_words, deduplicate)
    load_language(language, tokenizer)
    found, budget = _prepare(sources, Path(db), options)
    with transaction(Path(db), "overwrite" if overwrite else "create") as commit:
        return _run(commit, found, counting, budget, options, again=False, tokenizer=tokenizer)


def add(
    sources: Sources,
    db: str | Path,
    *,
    deduplicate: bool = False,
    again: bool = False,
    **options: Unpack[Options],
) -> Report:
    """Append to a database. A source whose text it has is left out, unless `again` is true."""
    found, budget = _prepare(sources, Path(db), options)
    with transaction(Path(db), "append") as commit:
        if commit.previous is None or commit.previous.kind != "index":
            raise DatabaseError(f"{db} holds only counts, so no text can be added. Use `build`.")
        counting = Counting(**commit.previous.settings)
        counting = dataclasses.replace(counting, deduplicate=deduplicate or counting.deduplicate)
        return _run(commit, found, counting, budget, options, again)


def _prepare(sources: Sources, db: Path, options: Options) -> tuple[list[Source], Budget]:
    if unknown := options.keys() - Options.__optional_keys__:
        raise TypeError(f"unknown options: {', '.join(sorted(unknown))}")
    domain = options.get("domain")
    if domain is not None and not domain.strip():
        raise InputError("--domain is empty. Give a name, or leave it out.")
    if domain and options.get("domain_column"):
        raise InputError("--domain and --domain-column both name the domain. Give only one.")
    budget = Budget(parse_memory(options.get("memory", "4GB")))
    paths = [sources] if isinstance(sources, str | Path) else sources
    return find_sources(paths, domain, db), budget


def _run(
    commit: Transaction,
    sources: list[Source],
    counting: Counting,
    budget: Budget,
    options: Options,
    again: bool,
    tokenizer: str | None = None,
) -> Report:
    reading = Reading(
        counting.language,
        options.get("format"),
        options.get("text_column", "text"),
        options.get("domain_column"),
        options.get("lines"),
        options.get("encoding"),
        options.get("skip_bad", False),
        options.get("metadata", True),
        budget.largest_document,
    )
    limit = min(options.get("segment_tokens") or budget.segment_entries, budget.segment_entries)
    with cluster.connect(options.get("scheduler"), commit.work) as executor:
        runner = Runner(
            commit.work, budget, show_progress=options.get("progress", False), cluster=executor
        )
        return Pipeline(commit, runner, counting, tokenizer).run(sources, reading, limit, again)
