"""Every way of writing text: read, tokenise and tag, index, count, commit."""

import dataclasses
import functools
import hashlib
import json
import statistics
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from build_counts.settings import MOST_DOMAINS, Counting, Making, ReadingOptions, warn_of_language
from build_counts.sources.discovery import Source
from build_counts.steps.cleaning.stages import Cleaning, Loss
from build_counts.steps.documents import (
    FAULTS_SHOWN,
    Part,
    group_sources,
    parses_pages,
    read_sources,
)
from build_counts.steps.indexing.planning import plan_segments, segments_to_join
from build_counts.steps.indexing.segments import Input, index_segment
from build_counts.steps.removal import KEPT_PART, drop_rows
from build_counts.steps.tasks import Result, Runner, Task
from build_counts.steps.tokenising.shards import summed, tokenise
from build_counts.steps.transaction import Transaction
from build_counts.tables.writing import write_domains, write_tables
from ngramdb.counts import Size
from ngramdb.errors import InputError
from ngramdb.grammar import TAGGERS
from ngramdb.runtime import warn
from ngramdb.store import Manifest, Origin, PartRecord, SegmentRecord, SourceRecord
from ngramdb.store.words import SPELLINGS_FILE
from ngramdb.text import load_language


@dataclass
class Report:
    """What a `build`, or any other write, did."""

    fingerprint: str = ""
    size: Size = field(default_factory=lambda: Size(0, 0, 0))
    """Of the whole database."""
    added_documents: int = 0
    bad_records: int = 0
    duplicate_documents: int = 0
    known_sources: list[str] = field(default_factory=list)
    """Those left out because the database already had their text."""
    removed: list[Origin] = field(default_factory=list)
    """The domain, the source and the id of each document that `remove` took out."""
    resumed_tasks: int = 0
    left_out_records: dict[str, int] = field(default_factory=dict)
    """How many records of web archives were no pages, by their kind."""
    losses: dict[str, Loss] = field(default_factory=dict)
    """What cleaning took, by its step: `language`, `lines`, `emptied` or `copy`."""


def _empty_manifest(counting: Counting, tokenizer: str | None) -> Manifest:
    return Manifest(
        kind="index",
        language=counting.language,
        tokenizer=load_language(counting.language, tokenizer).TOKENIZER,
        fingerprint="",
        max_order=counting.max_order,
        cutoffs=[1] + [counting.min_count] * (counting.max_order - 1),
        size=Size(0, 0, 0),
        domains={},
        settings=dataclasses.asdict(counting),
        text_digest="0",
    )


class Pipeline:
    """A build is an `add` to an empty database."""

    def __init__(
        self,
        commit: Transaction,
        runner: Runner,
        counting: Counting,
        making: Making,
        tokenizer: str | None = None,
    ) -> None:
        """Only a new database takes a `tokenizer`. One that is added to keeps its own."""
        self.commit, self.runner, self.counting = commit, runner, counting
        self.old = commit.previous or _empty_manifest(counting, tokenizer)
        self.making = making
        self.report = Report(self.old.fingerprint, self.old.size)

    def run(
        self,
        sources: Sequence[Source],
        reading: ReadingOptions,
        segment_entries: int,
        again: bool,
        listing: Path | None,
    ) -> Report:
        parts, records = self._read(sources, reading, again)
        if (self.counting.deduplicate or self.counting.clean) and parts:
            parts = self._clean(parts, listing)
        if not parts and self.commit.previous:
            self.commit.discard()
            return self.report
        stored = [*self.old.parts, *map(self._adopt, range(len(parts)), parts)]
        manifest = self._count(parts, segment_entries)
        records = [*self.old.sources, *records]
        self.commit.commit(dataclasses.replace(manifest, sources=records, parts=stored))
        self.report.fingerprint, self.report.size = manifest.fingerprint, manifest.size
        self.report.added_documents = sum(part.documents for part in parts)
        return self.report

    def refresh(self, segment_entries: int) -> Report:
        """Tags need the text to be indexed again. Tables need only the index."""
        if self.making.tags and not self.old.tagger:
            return self._recount(self._stored_parts(), self.old, segment_entries)
        self.commit.commit(self._count([], segment_entries))
        return self.report

    def remove(
        self, removed: NDArray[np.bool_], sources: list[SourceRecord], segment_entries: int
    ) -> Report:
        """`removed` is by row of the documents table, and `sources` are those that are left."""
        parts = self._stored_parts()
        by_part = np.split(removed, np.cumsum([part.documents for part in parts])[:-1])
        records = dict(enumerate(self.old.parts))
        tasks = {
            number: Task(drop_rows, (parts[number].path, np.packbits(own).tobytes()))
            for number, own in enumerate(by_part)
            if own.any()
        }
        results = self.runner.run("Removing", "parts", list(tasks.values()))
        for number, result in zip(tasks, results, strict=True):
            parts[number], old = Part.of(result, KEPT_PART, *result.value), records.pop(number)
            if parts[number].documents:
                records[number] = self._adopt(number, parts[number])._replace(
                    keeps_tags=old.keeps_tags
                )
        left = dataclasses.replace(
            self.old, sources=sources, parts=[records[n] for n in sorted(records)]
        )
        return self._recount([parts[number] for number in sorted(records)], left, segment_entries)

    def _stored_parts(self) -> list[Part]:
        records = (
            (file, documents, self.old.files[file]) for file, documents, *_ in self.old.parts
        )
        return [Part(self.commit.folder / file, n, own.size, own) for file, n, own in records]

    def _recount(self, parts: Sequence[Part], kept: Manifest, segment_entries: int) -> Report:
        """Count all the text again, as if it were added to an empty database."""
        self.old = dataclasses.replace(
            kept, segments=[], parts=[], domains={}, text_digest="0", tags_digest=""
        )
        manifest = self.commit.commit(
            dataclasses.replace(self._count(parts, segment_entries), parts=kept.parts)
        )
        self.report.fingerprint, self.report.size = manifest.fingerprint, manifest.size
        self.report.resumed_tasks = self.runner.resumed
        return self.report

    def _count(self, parts: Sequence[Part], segment_entries: int) -> Manifest:
        """Index some parts after the old segments, and make the tables of them all."""
        shards = self._tokenise(parts, self.making) if parts else []
        domains = self._domain_sizes(shards)
        segments = self._index(parts, shards, segment_entries)
        if self.making.tables:
            tallied = [*(shard.folder for shard in shards), *self._old_tallies()]
            indexed, with_tags = list(segments.values()), self.making.tags
            write_tables(
                self.runner,
                self.commit,
                indexed,
                tallied,
                self.counting,
                segment_entries,
                with_tags,
            )
        write_domains(self.commit, domains)
        digest = summed([self.old.text_digest, *(shard.value["digest"] for shard in shards)])
        of_tags = summed([self.old.tags_digest, *(shard.value["tags_digest"] for shard in shards)])
        return dataclasses.replace(
            self.old,
            fingerprint=self._fingerprint(digest),
            text_digest=digest,
            tagger=TAGGERS[self.counting.language] if self.making.tags else "",
            tags_digest=of_tags if self.making.tags and int(of_tags, 16) else "",
            size=Size.of_all(list(domains.values())),
            domains=domains,
            has_tables=self.making.tables,
            segments=[record._replace(folder=name) for name, record in segments.items()],
        )

    def _read(
        self, sources: Sequence[Source], reading: ReadingOptions, again: bool
    ) -> tuple[list[Part], list[SourceRecord]]:
        def task(group: list[Source]) -> Task:
            size = sum(source.size for source in group)
            return Task(read_sources, (group, reading), size, here=group[0].is_stream)

        groups = group_sources(sources)
        # The cores that have no file of their own help with the others.
        reading = dataclasses.replace(reading, processes=self.runner.budget.threads // len(groups))
        apart = reading.processes <= 1 and parses_pages(sources, reading)
        read = functools.partial(self.runner.run, "Reading", "bytes", holds_gil=apart)
        results = read([task(group) for group in groups])
        self.report.resumed_tasks = self.runner.resumed
        fresh = groups if again else list(map(self._unknown_sources, groups, results))
        if fresh != groups:
            results = read([task(group) for group in fresh if group])
        _report_notes(note for result in results for note in result.value["notes"])
        faults = [fault for result in results for fault in result.value["faults"]]
        for fault in faults[:FAULTS_SHOWN]:
            warn(f"Skipped: {fault}")
        self.report.bad_records = sum(result.value["skipped"] for result in results)
        self.report.left_out_records = _report_left_out(results)
        parts = [Part.of(result, *row) for result in results for row in result.value["parts"]]
        return parts, [SourceRecord(*row) for result in results for row in result.value["sources"]]

    def _unknown_sources(self, group: list[Source], result: Result) -> list[Source]:
        unknown = []
        for source, row in zip(group, result.value["sources"], strict=True):
            record = SourceRecord(*row)
            if twin := self._known.get(record.digest):
                self.report.known_sources.append(source.path)
                warn(
                    f"{source.path} is already in the database (as {twin.name}, in the domain "
                    f"{twin.domain}), and is left out. To count it twice, pass --again."
                )
            else:
                unknown.append(source)
        return unknown

    @functools.cached_property
    def _known(self) -> dict[str, SourceRecord]:
        return {source.digest: source for source in self.old.sources if source.documents}

    def _clean(self, parts: list[Part], listing: Path | None) -> list[Part]:
        cleaning = Cleaning(self.runner, self.counting, self._stored_parts(), parts)
        kept, self.report.losses = cleaning.run(listing)
        self.report.duplicate_documents = self.report.losses["copy"].documents
        return kept

    def _tokenise(self, parts: Sequence[Part], making: Making) -> list[Result]:
        language = self.counting.language
        tasks = [
            Task(tokenise, (part.path, language, self.old.tokenizer, making), part.size)
            for part in parts
        ]
        shards = self.runner.run("Tokenising", "bytes", tasks, holds_gil=language == "ja")
        if not (self.old.segments or any(shard.value["entries"] for shard in shards)):
            self.commit.discard()
            raise InputError("The sources hold no text. Check the files, and --text-column.")
        warn_of_language(statistics.fmean(shard.value["japanese"] for shard in shards), language)
        return shards

    def _old_tallies(self) -> list[Path]:
        """The folders that hold the runs and the spellings of the text that is already there."""
        if not self.old.parts:
            return []
        if f"{self.old.tables}/{SPELLINGS_FILE}" in self.old.files:
            return [self.commit.folder / self.old.tables]
        return [shard.folder for shard in self._tokenise(self._stored_parts(), Making(tags=False))]

    def _domain_sizes(self, shards: Sequence[Result]) -> dict[str, Size]:
        sizes = {name: [size] for name, size in self.old.domains.items()}
        for shard in shards:
            for name, size in shard.value["sizes"].items():
                sizes.setdefault(name, []).append(Size(*size))
        if len(sizes) > MOST_DOMAINS:
            raise InputError(
                f"There are {len(sizes):,} domains, and the limit is {MOST_DOMAINS:,}. "
                "Name one with --domain, or choose another --domain-column."
            )
        return {name: Size.of_all(sizes[name]) for name in sorted(sizes)}

    def _index(
        self, parts: Sequence[Part], shards: Sequence[Result], limit: int
    ) -> dict[str, SegmentRecord]:
        """Each segment's folder after the commit, and its record, which says where it lies now."""
        inputs = [
            Input(folder, v["entries"], part.documents, list(v["sizes"]), v["words"], v["chunks"])
            for part, (folder, v, _) in zip(parts, shards, strict=True)
        ]
        old = self.old.segments
        added = sum(each.entries for each in inputs)
        kept = len(old) - (segments_to_join(old, added, limit) if inputs else 0)
        joined = [Input(self.commit.folder / record.folder, *record[1:]) for record in old[kept:]]
        groups = plan_segments([*joined, *inputs], limit)
        tagged = self.counting.language if self.making.tags else None
        tasks = [
            Task(
                index_segment,
                (group, self.runner.budget, tagged),
                sum(each.entries for each in group),
            )
            for group in groups
        ]
        segments = {record.folder: record for record in old[:kept]}
        results = self.runner.run("Indexing", "tokens", tasks, at_once=1)
        for number, (group, task, result) in enumerate(zip(groups, tasks, results, strict=True)):
            name = f"segments/{self.commit.generation}-{number:06}"
            documents = sum(each.documents for each in group)
            segments[name] = SegmentRecord(str(result.folder), task.weight, documents, result.value)
            for file, record in result.files.items():
                self.commit.adopt(result.folder / file, f"{name}/{file}", record)
        return segments

    def _adopt(self, number: int, part: Part) -> PartRecord:
        name = f"documents/{self.commit.generation}-{number:06}.parquet"
        self.commit.adopt(part.path, name, part.record)
        return PartRecord(name, part.documents, has_metadata=True, keeps_tags=True)

    def _fingerprint(self, text_digest: str) -> str:
        counting = self.counting
        settings = counting.max_order, counting.min_count, counting.cooccurrence_words
        identity = json.dumps([self.old.tokenizer, *settings, text_digest])
        return hashlib.sha256(identity.encode()).hexdigest()[:32]


def _report_notes(notes: Iterable[tuple[str, str]]) -> None:
    """Each remark once, however many files it is true of."""
    files = defaultdict(list)
    for name, remark in notes:
        files[remark].append(name)
    for remark, (name, *others) in files.items():
        warn(f"{name}{f', like {len(others):,} more,' if others else ''} {remark}")


def _report_left_out(results: Iterable[Result]) -> dict[str, int]:
    kinds = sum((Counter(result.value["left_out"]) for result in results), Counter[str]())
    if kinds:
        listed = "; ".join(f"{kind}: {count:,}" for kind, count in kinds.most_common())
        warn(f"Records left out of web archives: {kinds.total():,} ({listed}).")
    return dict(kinds)
