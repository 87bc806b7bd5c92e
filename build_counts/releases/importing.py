"""`import`: files of counts into a count-only database, within a memory budget."""

import contextlib
import dataclasses
import hashlib
import shutil
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import duckdb

from build_counts.releases.countonly.openings import OpeningsSeen
from build_counts.releases.countonly.relations import RELATIONS_FILE, import_relations
from build_counts.releases.countonly.staging import stage_rows
from build_counts.releases.countonly.store import Store, columns
from build_counts.releases.facts import Facts, Survey
from build_counts.releases.formats import parquet
from build_counts.releases.formats.readers import Rows, count_files, read_rows
from build_counts.releases.scanning import CountOnlyScanner
from build_counts.releases.workspace import scratch_space
from build_counts.settings import Budget, warn_of_language
from build_counts.steps.transaction import transaction
from build_counts.tables.writing import write_domains
from ngramdb.errors import InputError
from ngramdb.runtime import Meter, decompressed, stage, warn
from ngramdb.sql import glob_escape
from ngramdb.store import FileRecord, Manifest
from ngramdb.store.countonly import SPLIT_RELEASES, TRIE_FILE, CountOnly, Habits, unless_whole
from ngramdb.text import STANDARD_INPUT, load_language, open_text

_TOO_LARGE = 1 << 62
"""Sums stop here, where they still fit 64 bits and the trie's writer refuses them."""

_BOOKS_CUTOFF = 40
_NOTHING = "There are no n-grams to import. Check the files, and any --years or --min-count."


@dataclass(frozen=True, kw_only=True)
class ImportOptions:
    format: str
    language: str | None
    max_order: int
    min_counts: list[int]
    years: range | None
    encoding: str | None
    compact: bool
    overwrite: bool
    budget: Budget
    progress: bool


def import_counts(sources: Sequence[Path], folder: Path, options: ImportOptions) -> Manifest:
    paths = count_files(sources, warn)
    with transaction(folder, "overwrite" if options.overwrite else "create") as commit:
        output = Path(tempfile.mkdtemp(dir=commit.work))
        try:
            with scratch_space(commit.work, options.budget) as (scratch, connection):
                manifest = _Importer(connection, scratch, output, options).run(paths)
            for path in sorted(path for path in output.rglob("*") if path.is_file()):
                commit.adopt(path, f"{commit.tables}/{path.relative_to(output).as_posix()}")
            write_domains(commit, manifest.domains)
            return commit.commit(manifest)
        finally:
            shutil.rmtree(output, ignore_errors=True)


class _Importer:
    def __init__(
        self,
        connection: duckdb.DuckDBPyConnection,
        scratch: Path,
        output: Path,
        options: ImportOptions,
    ) -> None:
        self._connection, self._scratch, self._output = connection, scratch, output
        self._options = options
        self._left_out: Counter[str] = Counter()
        self._sizes: list[int] = []
        self._tags_origin = "", ""

    def run(self, paths: Sequence[Path]) -> Manifest:
        """Fill the output folder, and describe it."""
        export = parquet.read_export(paths) if self._options.format == "parquet" else None
        if export and export.facts:
            facts, domains = self._load_export(export, export.facts), list(export.facts.domains)
        else:
            if export and export.others:
                warn("This is not an ngramdb export, so only `ngram` and `occurrences` are read.")
            facts, domains = self._load_release(export.others if export else paths), None
        self._prune(len(facts.cutoffs))
        cutoffs = list(map(max, facts.cutoffs, self._options.min_counts))
        facts = dataclasses.replace(facts, cutoffs=cutoffs)
        store = Store(self._connection, self._output, len(self._sizes))
        with stage("Indexing", sum(self._sizes), "n-grams", shown=self._options.progress) as meter:
            store.number_words(compact=self._options.compact)
            store.write_trie(domains, meter.advance)
        manifest = self._manifest(facts, store)
        if not self._options.compact:
            scanner = CountOnlyScanner(CountOnly(self._output, manifest), self._connection)
            with stage("Tabling", scanner.work, "n-grams", shown=self._options.progress) as meter:
                batches = scanner.batches([1] * len(self._sizes), meter.advance)
                parquet.write_ngrams(self._output, batches, facts)
        return manifest

    def _load_export(self, export: parquet.Export, facts: Facts) -> Facts:
        if self._options.language not in (None, facts.language):
            raise InputError(
                f"These counts are of the language {facts.language}. Leave out --lang."
            )
        files = {n: path for n, path in export.orders.items() if n <= self._options.max_order}
        self._load(files, "occurrences, documents, by_domain")
        for name, path in export.tables.items():
            if name == RELATIONS_FILE:
                compact = self._options.compact
                self._tags_origin = import_relations(path, self._output, facts.language, compact)
            else:
                shutil.copyfile(path, self._output / name)
        # An order whose file was not given is unknown throughout.
        cutoffs = [
            max(facts.cutoffs[n - 1], 1 + (n not in files)) for n in range(1, max(files) + 1)
        ]
        stated = facts.openings or [None] * len(cutoffs)
        openings = [stated[n - 1] if n in files else [] for n in range(1, max(files) + 1)]
        return dataclasses.replace(facts, cutoffs=cutoffs, openings=unless_whole(openings))

    def _load_release(self, paths: Sequence[Path]) -> Facts:
        options, code = self._options, self._options.language or "en"
        language = load_language(code)
        seen = OpeningsSeen()
        size = sum(path.stat().st_size for path in paths if str(path) != "-")
        with stage("Reading", size, "bytes", shown=options.progress) as meter:
            rows: Iterator[Rows] = (batch for path in paths for batch in self._read(path, meter))
            rows = seen.noting(rows) if options.format in SPLIT_RELEASES else rows
            files = stage_rows(rows, self._scratch, language, options.max_order, self._left_out)
        for reason, lines in (+self._left_out).items():
            warn(f"Left out {lines:,} {'rows' if lines > 1 else 'row'} {reason}.")
        summed = f"least(sum(occurrences), {_TOO_LARGE})::BIGINT AS occurrences"
        self._load(files, summed, "GROUP BY ALL")
        survey = Survey(self._connection, max(files))
        warn_of_language(survey.japanese_share(), code)
        # Google cut its n-grams off by their count in all years, whichever years are imported.
        books = options.format == "google-books"
        cutoffs = [_BOOKS_CUTOFF] * max(files) if books else survey.cutoffs()
        by_google = options.format in SPLIT_RELEASES and cutoffs[0] > 1
        habits = survey.habits(by_google=by_google) if code == "en" else Habits()
        if any(habits):
            # Its rows cannot show every phrase of ours: `baker's` hides a `baker`.
            cutoffs = [max(2, cutoff) for cutoff in cutoffs]
        return Facts(
            language=code,
            tokenizer=language.TOKENIZER,
            cutoffs=cutoffs,
            size=survey.size(),
            habits=habits._asdict(),
            openings=seen.by_order(max(files), paths)
            if by_google
            else unless_whole([None if n in files else [] for n in range(1, max(files) + 1)]),
        )

    def _read(self, path: Path, meter: Meter) -> Iterator[Rows]:
        options = self._options
        if options.format == "parquet":
            yield from parquet.read_plain_rows(path)
            meter.advance(path.stat().st_size)
            return
        piped = str(path) == "-"
        name = STANDARD_INPUT if piped else str(path)
        with contextlib.nullcontext(sys.stdin.buffer) if piped else path.open("rb") as file:
            content = decompressed(file, name, meter.advance)
            if not content.peek(1):
                warn(f"{name} is empty. If it should not be, copy it again.")
            text = open_text(content, name, options.encoding, options.language)
            yield from read_rows(text, name, options.format, options.years, self._left_out)

    def _load(self, files: dict[int, Path], counts: str, grouping: str = "") -> None:
        """Make a table `given_N` for every order up to the highest that has a file."""
        if not files:
            raise InputError(_NOTHING)
        for n in range(1, max(files) + 1):
            words = columns("w", n)
            self._connection.execute(
                f"CREATE TABLE given_{n} AS SELECT {words}, {counts} "
                f"FROM read_parquet(?, hive_partitioning = false) WHERE {n in files} {grouping}",
                [glob_escape(files.get(n, files[max(files)]))],
            )

    def _prune(self, orders: int) -> None:
        for n, least in enumerate(self._options.min_counts[:orders], 1):
            self._connection.execute(f"DELETE FROM given_{n} WHERE occurrences < {least}")
            self._sizes += self._connection.sql(f"SELECT count(*) FROM given_{n}").fetchall()[0]
        if not any(self._sizes):
            raise InputError(_NOTHING)

    def _manifest(self, facts: Facts, store: Store) -> Manifest:
        years = self._options.years
        return Manifest(
            kind="counts",
            language=facts.language,
            tokenizer=facts.tokenizer,
            fingerprint=self._fingerprint(facts, store),
            tagger=self._tags_origin[0],
            tags_digest=self._tags_origin[1],
            max_order=len(self._sizes),
            cutoffs=facts.cutoffs,
            size=facts.size,
            domains=facts.domains,
            settings={
                "release": self._options.format,
                "years": years and [years[0], years[-1]],
                "origin": facts.origin,
                "ngrams": self._sizes,
                "domain_cutoff": facts.domain_cutoff,
                "run_cutoff": facts.run_cutoff,
                "habits": facts.habits,
                "openings": facts.openings or [None] * len(self._sizes),
                "layout": store.layout.tolist(),
            },
        )

    def _fingerprint(self, facts: Facts, store: Store) -> str:
        """Of the counts alone: not of their files' names, order or compression."""
        digest = hashlib.sha256(dataclasses.replace(facts, openings=None).dumps().encode())
        digest.update(store.words_digest)
        digest.update(FileRecord.of(self._output / TRIE_FILE).sha256.encode())
        return digest.hexdigest()[:32]
