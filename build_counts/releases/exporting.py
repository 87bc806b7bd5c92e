"""`export`: a database's counts in another format, or a language model estimated from them."""

import contextlib
import re
import shutil
import tempfile
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import IO

import duckdb
import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from build_counts.releases import kneser_ney
from build_counts.releases.countonly.relations import RELATIONS_FILE, export_relations
from build_counts.releases.countonly.word_documents import write_word_documents
from build_counts.releases.facts import Facts
from build_counts.releases.formats import parquet, writers
from build_counts.releases.formats.arpa import arpa_chunks
from build_counts.releases.formats.lines import compressed_by_suffix
from build_counts.releases.kneser_ney import Counted
from build_counts.releases.scanning import Batch, CountOnlyScanner, IndexScanner, Scanner
from build_counts.releases.selection import for_every_order
from build_counts.releases.workspace import scratch_space
from build_counts.settings import HIGHEST_ORDER, Budget
from build_counts.tables.spellings import sum_spellings
from ngramdb.errors import DatabaseError, InputError
from ngramdb.runtime import replacing, stage, warn
from ngramdb.store import Manifest, open_snapshot
from ngramdb.store.countonly import WORD_DOCUMENTS_FILE, CountOnly, Coverage, unless_whole
from ngramdb.store.words import SPELLINGS_FILE
from ngramdb.text import MARKERS

MODEL_ORDER = 3
HIGHEST_MODEL_ORDER = 6
"""The most that KenLM loads, as it is usually compiled."""

_OUR_FILES = re.compile(r"\dgms|ngrams|(runs|relations|domains|spellings|word-documents)\.parquet")


@dataclass(frozen=True, kw_only=True)
class ExportOptions:
    format: str
    max_order: int | None
    min_counts: list[int] | None
    domain_cutoff: int
    run_cutoff: int
    documents: bool
    word_documents: int | None = None
    relations: int | None = None
    decimals: int
    overwrite: bool
    budget: Budget
    progress: bool


def export(folder: Path, target: Path, options: ExportOptions) -> list[int]:
    """Write the target wholly or not at all, and return the n-grams written of each order."""
    manifest, pin = open_snapshot(folder)
    if options.format == "parquet" and not manifest.has_tables:
        raise DatabaseError(f"{folder} has no tables yet. Run: ngramdb refresh --db {folder}")
    cutoffs = _cutoffs(manifest, options)
    _check_target(target, options.overwrite)
    target.parent.mkdir(parents=True, exist_ok=True)
    with (
        contextlib.closing(pin),
        scratch_space(target.parent, options.budget) as (scratch, connection),
        replacing(target, scratch) as draft,
    ):
        scanner: Scanner
        if manifest.kind == "index":
            scanner = IndexScanner(folder, manifest, scratch, options.budget)
        else:
            scanner = CountOnlyScanner(CountOnly(folder, manifest), connection)
        if options.format == "arpa":
            sizes = _write_model(draft, scanner, cutoffs, options)
        else:
            sizes = _write_counts(draft, scanner, _facts(manifest, cutoffs, options), options)
        if options.format == "parquet":
            _copy_tables(connection, folder / manifest.tables, draft, options.run_cutoff)
            if (spellings := folder / manifest.tables / SPELLINGS_FILE).exists():
                sum_spellings(draft, [spellings], options.budget, cutoffs[0], compression=19)
            _keep_word_documents(connection, folder / manifest.tables, draft, options)
            if options.relations:
                export_relations(folder, manifest, draft / RELATIONS_FILE, options.relations)
        if target.exists() and (target.is_dir() or draft.is_dir()):  # Only files swap in one step.
            target.rename(scratch / "replaced")
    return sizes


def _cutoffs(manifest: Manifest, options: ExportOptions) -> list[int]:
    """The least count of each order that is to be written."""
    model = options.format == "arpa"
    available = HIGHEST_ORDER if manifest.kind == "index" else manifest.max_order
    lowest, highest = (2, min(available, HIGHEST_MODEL_ORDER)) if model else (1, available)
    orders = options.max_order or (min(MODEL_ORDER, highest) if model else manifest.max_order)
    if model and manifest.kind == "counts" and (highest < 2 or max(manifest.cutoffs[:orders]) > 1):
        raise DatabaseError(
            "Kneser-Ney smoothing needs every n-gram of 2 tokens or more, and these counts are "
            "cut off. Export from a database that `ngramdb build` made from text."
        )
    if not lowest <= orders <= highest:
        raise InputError(
            f"--max-order is {orders}. For this database and format, give {lowest} to {highest}."
        )
    wanted = (options.min_counts or for_every_order([1] if model else manifest.cutoffs))[:orders]
    if manifest.kind == "index":
        return wanted
    cutoffs = list(map(max, wanted, manifest.cutoffs))
    if cutoffs != wanted:
        warn(f"These counts are cut off already, so --min-count is {','.join(map(str, cutoffs))}.")
    return cutoffs


def _check_target(target: Path, overwrite: bool) -> None:
    if str(target) == "-" or (target.exists() and not (target.is_file() or target.is_dir())):
        raise InputError(f"An export cannot go to {target}. Name a new file or folder.")
    names = [path.name for path in target.iterdir()] if target.is_dir() else []
    if not all(map(_OUR_FILES.fullmatch, names)) or target.resolve() == Path.cwd():
        raise InputError(f"{target} is a folder in use for other things. Name a new one.")
    if not overwrite and (names or (target.is_file() and target.stat().st_size)):
        raise InputError(f"{target} already exists. Replace it with --overwrite, or name another.")


def _facts(manifest: Manifest, cutoffs: list[int], options: ExportOptions) -> Facts:
    openings = Coverage.of(manifest).openings[: len(cutoffs)] if manifest.kind == "counts" else []
    return Facts(
        language=manifest.language,
        tokenizer=manifest.tokenizer,
        cutoffs=cutoffs,
        size=manifest.size,
        domains=manifest.domains,
        domain_cutoff=max(options.domain_cutoff, manifest.settings.get("domain_cutoff", 1)),
        run_cutoff=max(options.run_cutoff, manifest.settings.get("run_cutoff", 1)),
        habits=manifest.settings.get("habits", {}),
        origin=manifest.fingerprint,
        openings=unless_whole(openings),
    )


def _write_counts(path: Path, scanner: Scanner, facts: Facts, options: ExportOptions) -> list[int]:
    sizes = [0] * len(facts.cutoffs)

    def tallied(batches: Iterable[Batch]) -> Iterator[Batch]:
        for batch in batches:
            sizes[len(batch.words) - 1] += len(batch.occurrences)
            yield batch

    with stage("Exporting", scanner.work, "entries", shown=options.progress) as meter:
        batches = tallied(scanner.batches(facts.cutoffs, meter.advance))
        if options.format == "srilm":
            writers.write_srilm(path, batches)
            return sizes
        path.mkdir()
        if options.format == "web1t":
            writers.write_web1t(path, batches)
        else:
            parquet.write_ngrams(path, (_thinned(batch, options) for batch in batches), facts)
    return sizes


def _thinned(batch: Batch, options: ExportOptions) -> Batch:
    """Make null the documents, and the counts by domain, that were not asked for."""
    lists, rows = batch.by_domain, batch.by_domain.values
    documents = batch.documents
    if not options.documents:
        documents = pa.nulls(len(documents), pa.int64())
        fields = [*rows.flatten()[:-1], pa.nulls(len(rows), pa.int64())]
        rows = pa.StructArray.from_arrays(fields, fields=list(rows.type))
    dropped = pc.or_(lists.is_null(), pc.less(batch.occurrences, options.domain_cutoff))
    places = pa.array(np.arange(len(lists)), mask=dropped.to_numpy(zero_copy_only=False))
    by_domain = pa.ListArray.from_arrays(lists.offsets.to_numpy(), rows).take(places)
    return batch._replace(documents=documents, by_domain=by_domain)


def _copy_tables(
    connection: duckdb.DuckDBPyConnection, tables: Path, folder: Path, run_cutoff: int
) -> None:
    if (tables / parquet.DOMAINS).exists():
        shutil.copyfile(tables / parquet.DOMAINS, folder / parquet.DOMAINS)
    if (tables / parquet.RUNS).exists():
        parquet.copy_runs(connection, tables / parquet.RUNS, folder / parquet.RUNS, run_cutoff)


def _keep_word_documents(
    connection: duckdb.DuckDBPyConnection, tables: Path, folder: Path, options: ExportOptions
) -> None:
    if (tables / WORD_DOCUMENTS_FILE).exists():
        shutil.copyfile(tables / WORD_DOCUMENTS_FILE, folder / WORD_DOCUMENTS_FILE)
    elif options.word_documents and not (tables / "ngrams").is_dir():
        raise DatabaseError(
            "--word-documents reads the table of n-grams, which compact counts lack. "
            "Export from a database that `ngramdb build` made from text."
        )
    elif options.word_documents:
        target = folder / WORD_DOCUMENTS_FILE
        write_word_documents(connection, tables, target, options.word_documents)


def _write_model(
    path: Path, scanner: Scanner, cutoffs: list[int], options: ExportOptions
) -> list[int]:
    start, end = (pc.index(scanner.words, marker).as_py() for marker in MARKERS)
    with contextlib.ExitStack() as files:
        # A scan mixes the orders, and the estimator takes one after another.
        spools = [files.enter_context(tempfile.TemporaryFile(dir=path.parent)) for _ in cutoffs]
        total = 0
        with stage("Counting", scanner.work, "entries", shown=options.progress) as meter:
            for ids, counts in scanner.counted(len(cutoffs), meter.advance):
                np.save(spools[ids.shape[1] - 1], ids)
                np.save(spools[ids.shape[1] - 1], counts)
                total += len(counts)
        with stage("Smoothing", total, "n-grams", shown=options.progress) as meter:
            batches = [_replay(spool, meter.advance) for spool in spools]
            model = kneser_ney.estimate(batches, cutoffs, start, end)
    sizes = [int(np.count_nonzero(order.kept)) for order in model.orders]
    with (
        stage("Writing", sum(sizes), "n-grams", shown=options.progress) as meter,
        compressed_by_suffix(path) as file,
    ):
        for chunk, ngrams in arpa_chunks(model, scanner.words.cast(pa.string()), options.decimals):
            file.write(chunk)
            meter.advance(ngrams)
    return sizes


def _replay(spool: IO[bytes], advance: Callable[[int], None]) -> Iterator[Counted]:
    size = spool.tell()
    spool.seek(0)
    while spool.tell() < size:
        ids, counts = np.load(spool), np.load(spool)
        yield ids, counts
        advance(len(counts))
