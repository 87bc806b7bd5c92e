"""An open database: the Python API."""

import dataclasses
import functools
import os
import re
import threading
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, Self

import numpy as np
from numpy.typing import NDArray

from ngramdb.counts import Count, Match, Size
from ngramdb.errors import DatabaseError
from ngramdb.query.capitals import Capitals
from ngramdb.query.conditions import Attribute
from ngramdb.query.sites import without_sites
from ngramdb.questions.collocations import Collocate, Measure, Side, find_collocates
from ngramdb.questions.continuations import Distribution, find_continuations
from ngramdb.questions.examples import Concordance, Example, Order, check_options
from ngramdb.questions.keywords import Keyword, find_keywords
from ngramdb.questions.overlap import Overlap, find_overlap
from ngramdb.questions.rows import Rows
from ngramdb.store.batches import each_text
from ngramdb.store.index.scopes import Slice
from ngramdb.store.manifest import Manifest
from ngramdb.store.querying import Querier
from ngramdb.store.slices import Domains
from ngramdb.store.snapshot import Pin, open_snapshot
from ngramdb.text.language import MARKERS, load_language

if TYPE_CHECKING:
    import duckdb

    from ngramdb.questions.groups import Group
    from ngramdb.questions.sketches import Sketch
    from ngramdb.questions.spellings import CountedSpellings
    from ngramdb.store.words.spellings import Spellings

_MARKER = re.compile(f"({'|'.join(MARKERS)})", re.IGNORECASE)


class Database:
    """The counts as they were when it was opened. Read-only, so threads and processes share it."""

    def __init__(self, path: Path, threads: int | None = None) -> None:
        self._open(path, None, threads)

    def _open(
        self, path: Path, manifest: Manifest | None, threads: int | None, own: Slice | None = None
    ) -> None:
        self._most_threads = threads
        self._manifest, pin = open_snapshot(path, manifest)
        self.path = path.resolve()
        self._tokenizer = load_language(self.language, self._manifest.tokenizer)
        self._start(pin, Querier(self.path, self._manifest, self._tokenizer, threads).within(own))

    def _start(self, pin: Pin, querier: Querier) -> None:
        """All that a slice does not share with its database."""
        self._pin, self._querier = pin, querier
        self._threads = threading.local()
        self._runs: dict[str, dict[str, int]] = {}
        vars(self).pop("_spellings", None)

    def __getstate__(self) -> tuple[Path, Manifest, int | None, Slice | None]:
        self._querier.engine()
        return self.path, self._manifest, self._most_threads, self._querier.slices.slice

    def __setstate__(self, state: tuple[Path, Manifest, int | None, Slice | None]) -> None:
        self._open(*state)

    def where(self, condition: str) -> "Database":
        """The documents that meet an SQL condition on their fields, as a database of their own."""
        from ngramdb.sql.fields import meeting

        self._querier.index("slices")
        return self._sliced(condition, *meeting(self._querier.slices.documents, condition))

    def _sliced(self, condition: str, members: NDArray[np.bool_], fields: list[str]) -> "Database":
        """For a condition that has been evaluated, perhaps in another process."""
        own = self._querier.slices.narrowed(condition.strip(), members, fields)
        sliced = object.__new__(type(self))
        vars(sliced).update(vars(self))
        sliced._start(Pin(self.tables_folder), self._querier.within(own))
        return sliced

    @property
    def slice(self) -> str | None:
        """The condition that made this slice, or None for a whole database."""
        return own.name if (own := self._querier.slices.slice) else None

    @property
    def slice_digest(self) -> str | None:
        """Of the metadata that the slice rests on. Cite both beside the fingerprint."""
        return self._provenance().get("slice_digest")

    def __repr__(self) -> str:
        return f"<ngramdb {self.path}: {self.size.tokens:,} tokens, fingerprint {self.fingerprint}>"

    def close(self) -> None:
        self._querier.close()
        self._threads = threading.local()
        self._pin.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    @property
    def language(self) -> str:
        return self._manifest.language

    @property
    def fingerprint(self) -> str:
        """The same for the same text and counting settings. Cite it beside any count."""
        return self._manifest.fingerprint

    @property
    def tagger(self) -> str | None:
        """Where the tags and relations came from. Cite it beside any count that used them."""
        return self._manifest.tags_origin

    def _provenance(self, used_tags: bool | str | None = False, query: str = "") -> dict[str, Any]:
        """What a published record carries. The query may name sites."""
        slices = self._querier.slices
        record = {"fingerprint": self.fingerprint} | ({"tagger": self.tagger} if used_tags else {})
        if isinstance(own := slices.scope(None, without_sites(query)[1]), Slice):
            record |= {"slice": own.name, "slice_digest": slices.digest(own.fields)}
        return record

    @property
    def size(self) -> Size:
        return self._querier.slices.size(self._querier.slices.slice)

    @property
    def domains(self) -> Mapping[str, Size]:
        return self._querier.slices.domains

    @property
    def longest_phrase(self) -> int | None:
        """The most tokens that a phrase may have and still be counted. None is any number."""
        return None if self._manifest.kind == "index" else self._manifest.max_order

    @property
    def tables_folder(self) -> Path:
        return self.path / self._manifest.tables

    def cutoff(self, order: int) -> int:
        """The least count that is known for phrases of this length: 1 where nothing is pruned."""
        cutoffs = [1] if self._manifest.kind == "index" else self._manifest.cutoffs
        return cutoffs[min(order, len(cutoffs)) - 1]

    def bound(self, tokens: Sequence[str]) -> int | None:
        """A number that an unknown phrase's count is under. None where even that is unknown."""
        return self._querier.engine().bound([self._tokenizer.fold(token) for token in tokens])

    def info(self) -> dict[str, Any]:
        manifest = self._manifest
        return {
            "path": str(self.path),
            "fingerprint": manifest.fingerprint,
            "kind": manifest.kind,
            "language": manifest.language,
            "tokenizer": manifest.tokenizer,
            "tagger": self.tagger,
            **({"slice": self.slice, "slice_digest": self.slice_digest} if self.slice else {}),
            **dataclasses.asdict(self.size),
            "domains": {name: dataclasses.asdict(size) for name, size in self.domains.items()},
            "max_order": manifest.max_order,
            "cutoffs": manifest.cutoffs,
            "cooccurrence_words": manifest.settings.get("cooccurrence_words"),
            "sources": len(manifest.sources),
            "segments": len(manifest.segments),
            "bytes": sum(record.size for record in manifest.files.values()),
            "tables": str(self.tables_folder) if manifest.has_tables else None,
        }

    def tokenize(self, text: str) -> list[str]:
        """A text's tokens as this database counts them. No character is an operator."""
        return self._querier.tokenize(text)

    def count(self, query: str, domain: Domains = None) -> Count:
        """Count a query as occurrences, sentences and documents."""
        return self._querier.count(query, domain)

    def count_by(self, query: str, field: str, domain: Domains = None) -> "Rows[Group]":
        """The same for each value of a field, or of an SQL expression over the fields."""
        from ngramdb.questions.groups import find_groups
        from ngramdb.sql.fields import evaluate

        values = functools.partial(evaluate, self._querier.slices.documents, field, "--by")
        return find_groups(self._querier, query, field, domain, lambda: values().values)

    def occurrences(
        self, phrases: Iterable[Sequence[str]], domain: Domains = None
    ) -> NDArray[np.int64]:
        """Count a batch of token sequences. -1 stands for a count that cannot be known."""
        return self._querier.occurrences(phrases, domain)

    def frequencies(self, texts: Iterable[str], domain: Domains = None) -> NDArray[np.int64]:
        """The same for a batch of plain strings, in which no character is an operator."""
        return self.occurrences(each_text(texts, '["depends on"]', self.tokenize), domain)

    def hits(self, queries: Iterable[str], domain: Domains = None) -> NDArray[np.int64]:
        """Count the documents that match each query. -1 stands for a count that cannot be known."""
        return self._querier.hits(queries, domain)

    def search(
        self,
        pattern: str,
        limit: int | None = 20,
        domain: Domains = None,
        *,
        by: Attribute | None = None,
        slot: int | None = None,
    ) -> Rows[Match]:
        """The phrases that fit a pattern, most frequent first. Pruned phrases are absent.

        They are told apart by their words, or a relation's by its lemmas, unless `by` says
        otherwise. `slot` keeps only one item of the pattern, from 1.
        """
        return Rows(Match, self._querier.search(pattern, by, slot, limit, domain))

    def sketch(
        self,
        word: str,
        other: str | None = None,
        *,
        limit: int | None = 10,
        min_count: int | None = None,
        domain: Domains = None,
    ) -> "Sketch":
        """A word's typical partners in each relation, by logDice, or those of two words."""
        from ngramdb.questions.sketches import Sketcher

        sketcher = Sketcher(self._querier, self._tokenizer, self._querier.slices.scope(domain))
        return sketcher.sketch([word] if other is None else [word, other], limit, min_count)

    def next(self, phrase: str, limit: int | None = None, domain: Domains = None) -> Distribution:
        """The words that follow the longest end of a phrase that the corpus has, likeliest first.

        The phrase is plain text, except that `<s>` starts a sentence.
        """
        tokens: list[str] = []
        for part in filter(None, map(str.strip, _MARKER.split(phrase))):
            tokens += [part.lower()] if part.lower() in MARKERS else self.tokenize(part)
        return find_continuations(
            self._querier.engine(), tokens, limit, self._querier.slices.scope(domain)
        )

    def overlap(self, text: str, min_tokens: int | None = None, *, lines: bool = False) -> Overlap:
        """The longest stretches of a text that the corpus has, of five tokens or more by default.

        With `lines`, every newline ends a sentence.
        """
        sentences = self._tokenizer.sentences(text, lines=lines)
        return find_overlap(
            self._querier.engine(),
            self._querier.slices.documents,
            text,
            sentences,
            min_tokens,
            self.longest_phrase,
            self._querier.slices.slice,
        )

    def keywords(
        self,
        domain: Domains = None,
        against: str | None = None,
        *,
        order: int = 1,
        min_count: int = 2,
        limit: int | None = 20,
        by: Literal["word", "lemma"] = "word",
        word_class: str | None = None,
    ) -> Rows[Keyword]:
        """The phrases of `order` tokens most typical of a domain, against another or all others."""
        querier, kind = self._querier, self._querier.kind(by, word_class)
        return find_keywords(
            querier,
            self.connect,
            domain,
            against,
            kind,
            order=order,
            min_count=min_count,
            limit=limit,
        )

    def examples(
        self,
        query: str,
        limit: int = 10,
        domain: Domains = None,
        *,
        sort: Order = "corpus",
        case_sensitive: bool = False,
        seed: int | None = None,
        context: int = 0,
    ) -> Rows[Example]:
        """Sentences that match a query, as they were written. `sort` orders the chosen ones.

        `seed` draws a random sample, and `context` adds so many sentences on each side.
        """
        check_options(sort, context)
        index, documents = self._querier.index("examples"), self._querier.slices.documents
        expression, scope = self._querier.answerable(query, domain)
        capitals = None
        if case_sensitive:
            capitals = Capitals(expression, self._querier.pieces(query), self._tokenizer)
            if not self.slice and not capitals.are_known(self.spellings(list(capitals.typed))):
                return Rows(Example)
        concordance = Concordance(index, documents, self._tokenizer, expression, scope)
        return Rows(Example, concordance.examples(max(limit, 0), sort, capitals, seed, context))

    def collocates(
        self,
        node: str,
        *,
        measure: Measure = "logdice",
        window: int = 4,
        side: Side = "both",
        min_count: int = 3,
        limit: int | None = 20,
        domain: Domains = None,
        by: Literal["word", "lemma"] = "word",
        word_class: str | None = None,
    ) -> Rows[Collocate]:
        """The words most associated with a word or a pattern. Punctuation is left out."""
        index = self._querier.index("collocates")
        spans, scope = self._querier.spans(node, domain)
        return find_collocates(
            index,
            spans,
            self._querier.kind(by, word_class),
            self._querier.slices.size(scope).tokens,
            measure=measure,
            window=window,
            side=side,
            min_count=min_count,
            limit=limit,
            scope=scope,
        )

    def spellings(self, words: Iterable[str]) -> list[Mapping[str, int]] | None:
        """How often each word is written with each choice of capitals, commonest first.

        A word that is absent or pruned has no spellings. None means that they were not counted.
        """
        self._querier.engine()
        lines = each_text(words, '["us"]', lambda word: word.replace("\n", " "))
        if self._spellings is None:
            return None
        forms = self._tokenizer.fold("\n".join(lines)).split("\n")
        return self._spellings.of(forms)[: len(lines)]

    @functools.cached_property
    def _spellings(self) -> "Spellings | CountedSpellings | None":
        from ngramdb.questions.spellings import CountedSpellings
        from ngramdb.store.words.spellings import SPELLINGS_FILE, Spellings

        if own := self._querier.slices.slice:
            rows = np.flatnonzero(own.members).tolist()
            return CountedSpellings(self._querier.slices.documents, rows, self._tokenizer)
        name = f"{self._manifest.tables}/{SPELLINGS_FILE}"
        return Spellings(self.path / name) if name in self._manifest.files else None

    def runs(self, domain: str) -> Mapping[str, int]:
        """The occurrences in a domain of each maximal run of function words, spaced by token."""
        self._querier.slices.scope(domain)
        if lack := self._querier.lack_of_tables():
            raise DatabaseError(lack)
        if domain not in self._runs:
            import pyarrow.parquet as pq

            path, columns = self.tables_folder / "runs.parquet", {"run": [], "occurrences": []}  # type: ignore[var-annotated]
            if path.exists():
                with path.open("rb") as file:
                    columns = pq.read_table(file, filters=[("domain", "=", domain)]).to_pydict()
            self._runs[domain] = dict(zip(columns["run"], columns["occurrences"], strict=True))
        return self._runs[domain]

    def sql(self, statement: str, parameters: Any = None) -> "duckdb.DuckDBPyRelation":
        """Run SQL on this thread's connection. `parameters` fill in its `?` or `$name`."""
        if getattr(self._threads, "process", None) != os.getpid():  # A fork needs its own, too.
            self._threads.connection, self._threads.process = self.connect(), os.getpid()
        return self._threads.connection.sql(statement, params=parameters)

    def connect(self) -> "duckdb.DuckDBPyConnection":
        """A new DuckDB connection, with the views and the counting functions."""
        from ngramdb.sql.connection import connect

        return connect(self.path, self._manifest, self._querier)
