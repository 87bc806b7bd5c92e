"""`build`, `add`, `refresh` and `remove` as functions."""

import contextlib
import dataclasses
import itertools
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import TypedDict, Unpack

import numpy as np
from numpy.typing import NDArray

import ngramdb
from build_counts.pipeline import Pipeline, Report
from build_counts.settings import Budget, Counting, Making, ReadingOptions, parse_memory
from build_counts.sources.discovery import Source, find_sources
from build_counts.sources.formats import Format
from build_counts.steps import cluster
from build_counts.steps.cleaning.dropping import listing_path
from build_counts.steps.removal import sources_left
from build_counts.steps.tasks import Runner
from build_counts.steps.transaction import Transaction, transaction
from ngramdb.errors import DatabaseError, InputError
from ngramdb.runtime import warn
from ngramdb.store import Manifest, Origin
from ngramdb.text import load_language

Sources = str | Path | Iterable[str | Path]


class Resources(TypedDict, total=False):
    """What every way of writing takes. Each is the command line's option of the same name."""

    memory: str | int
    segment_tokens: int | None
    scheduler: str | None
    progress: bool


class Options(Resources, total=False):
    """What `build` and `add` share."""

    domain: str | None
    format: Format | None
    text_column: str
    domain_column: str | None
    lines: bool | None
    encoding: str | None
    skip_bad: bool
    metadata: bool
    main_text: bool
    dropped: str | Path | None
    tags: bool
    tables: bool


def build(
    sources: Sources,
    db: str | Path,
    *,
    language: str = Counting.language,
    max_order: int = Counting.max_order,
    min_count: int = Counting.min_count,
    cooccurrence_words: int = Counting.cooccurrence_words,
    deduplicate: bool = False,
    clean: bool = False,
    overwrite: bool = False,
    tokenizer: str | None = None,
    **options: Unpack[Options],
) -> Report:
    """Index files and folders into a new database. After a failure, the same call resumes."""
    counting = Counting(language, max_order, min_count, cooccurrence_words, deduplicate, clean)
    load_language(language, tokenizer)
    found, budget = _prepare(sources, Path(db), options)
    with transaction(Path(db), "overwrite" if overwrite else "create") as commit:
        return _run(commit, found, counting, budget, options, again=False, tokenizer=tokenizer)


def add(
    sources: Sources,
    db: str | Path,
    *,
    deduplicate: bool = False,
    clean: bool = False,
    again: bool = False,
    **options: Unpack[Options],
) -> Report:
    """Append to a database. A source whose text it has is left out, unless `again` is true."""
    found, budget = _prepare(sources, Path(db), options)
    with transaction(Path(db), "append") as commit:
        previous = _with_text(commit, "no text can be added")
        if previous.tagger and not options.get("tags", True):
            warn(f"{db} will answer no question of grammar until `ngramdb refresh` is run.")
        options["tags"] = options.get("tags", True) and bool(previous.tagger)
        counting = Counting(**previous.settings)
        counting = dataclasses.replace(
            counting, deduplicate=deduplicate or counting.deduplicate, clean=clean or counting.clean
        )
        return _run(commit, found, counting, budget, options, again)


def refresh(db: str | Path, *, tags: bool = True, **resources: Unpack[Resources]) -> Report:
    """Give a database what it lacks, from the text that it stores: tags, relations and tables."""
    budget = _budget(resources, Resources.__optional_keys__)
    with transaction(Path(db), "append") as commit:
        previous = _with_text(commit, "there is no text to refresh it from")
        needs_tags = tags and not previous.tagger
        if previous.has_tables and not needs_tags:
            warn(f"{db} lacks nothing.")
            commit.tidy(previous)
            return Report(previous.fingerprint, previous.size)
        if needs_tags and not all(part.keeps_tags for part in previous.parts):
            warn(
                "A treebank's own tags were never stored in this database, so all its text gets "
                "the built-in tagger's. To keep a CoNLL-U or vertical file's own, build it again."
            )
        counting, making = Counting(**previous.settings), Making(tags or bool(previous.tagger))
        with _runner(commit, budget, resources) as (runner, limit):
            return Pipeline(commit, runner, counting, making).refresh(limit)


def remove(
    db: str | Path,
    *,
    domain: str | Sequence[str] | None = None,
    where: str | None = None,
    dry_run: bool = False,
    **resources: Unpack[Resources],
) -> Report:
    """Take out for good the documents that are in a domain, or meet a condition, or both."""
    budget = _budget(resources, Resources.__optional_keys__)
    if not domain and not (where or "").strip():
        raise InputError("Say which documents to remove, with --domain or --where.")
    if dry_run:
        return _select(Path(db), domain, where)[0]
    with transaction(Path(db), "append") as commit:
        previous = _with_text(commit, "it has no documents")
        report, removed, origins = _select(commit.folder, domain, where)
        if not report.removed:
            commit.discard()
            return report
        sources = sources_left(previous.sources, origins, removed.tolist())
        making = Making(bool(previous.tagger), previous.has_tables)
        with _runner(commit, budget, resources) as (runner, limit):
            pipeline = Pipeline(commit, runner, Counting(**previous.settings), making)
            done = pipeline.remove(removed, sources, limit)
    if (commit.folder / previous.tables).exists():
        warn(
            f"Someone has {db} open, so the removed text is still on disk. It goes at the first "
            "write after they close it, such as `ngramdb refresh`."
        )
    return dataclasses.replace(done, removed=report.removed)


def _select(
    db: Path, domain: str | Sequence[str] | None, where: str | None
) -> tuple[Report, NDArray[np.bool_], list[Origin]]:
    """What `remove` would do; and for each document, whether it goes, and where it is from."""
    with ngramdb.open(db) as whole, whole.where(where or "true") as sliced:
        slices = sliced._querier.slices
        scope = slices.scope(domain)
        if slices.size(scope).tokens == whole.size.tokens:
            raise InputError(
                f"That would remove all the text of {db}. Narrow it, or delete the folder."
            )
        removed = slices.members(scope)
        origins = list(slices.documents.origins(range(len(removed))).values())
        listed = list(itertools.compress(origins, removed))
        return Report(whole.fingerprint, whole.size, removed=listed), removed, origins


def _with_text(commit: Transaction, otherwise: str) -> Manifest:
    if commit.previous is None or commit.previous.kind != "index":
        raise DatabaseError(f"{commit.folder} holds only counts, so {otherwise}. Use `build`.")
    return commit.previous


def _budget(resources: Resources, known: frozenset[str]) -> Budget:
    if unknown := resources.keys() - known:
        raise TypeError(f"unknown options: {', '.join(sorted(unknown))}")
    return Budget(parse_memory(resources.get("memory", "4GB")))


@contextlib.contextmanager
def _runner(
    commit: Transaction, budget: Budget, resources: Resources
) -> Iterator[tuple[Runner, int]]:
    """Also gives the most entries that a segment may have."""
    limit = min(resources.get("segment_tokens") or budget.segment_entries, budget.segment_entries)
    with cluster.connect(resources.get("scheduler"), commit.work) as executor:
        shown = resources.get("progress", False)
        yield Runner(commit.work, budget, show_progress=shown, cluster=executor), limit


def _prepare(sources: Sources, db: Path, options: Options) -> tuple[list[Source], Budget]:
    budget = _budget(options, Options.__optional_keys__)
    domain = options.get("domain")
    if domain is not None and not domain.strip():
        raise InputError("--domain is empty. Give a name, or leave it out.")
    if domain and options.get("domain_column"):
        raise InputError("--domain and --domain-column both name the domain. Give only one.")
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
    listing = listing_path(options.get("dropped"), counting, [each.path for each in sources])
    reading = ReadingOptions(
        counting.language,
        options.get("format"),
        options.get("text_column", "text"),
        options.get("domain_column"),
        options.get("lines"),
        options.get("encoding"),
        options.get("skip_bad", False),
        options.get("metadata", True),
        budget.largest_document,
        options.get("main_text", False),
    )
    budget = budget.beside_language_model() if counting.clean else budget
    with _runner(commit, budget, options) as (runner, limit):
        making = Making(options.get("tags", True), options.get("tables", True))
        pipeline = Pipeline(commit, runner, counting, making, tokenizer)
        return pipeline.run(sources, reading, limit, again, listing)
