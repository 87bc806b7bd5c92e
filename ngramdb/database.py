"""An open database: the Python API."""

import dataclasses
import functools
import os
import re
import threading
import typing
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, Self

import numpy as np
from numpy.typing import NDArray

from ngramdb.counts import Count, Match, Size
from ngramdb.errors import QueryError
from ngramdb.query.capitals import Capitals
from ngramdb.query.conditions import Attribute
from ngramdb.query.syntax import And, Or, Phrase
from ngramdb.questions.collocations import Collocate, Measure, Side, find_collocates
from ngramdb.questions.continuations import Distribution, find_continuations
from ngramdb.questions.examples import MOST_CONTEXT, Concordance, Example, Order
from ngramdb.questions.keywords import Keyword, count_in_index, find_keywords
from ngramdb.questions.overlap import Overlap, find_overlap
from ngramdb.questions.rows import Rows
from ngramdb.store.batches import each_text
from ngramdb.store.documents import DocumentTable
from ngramdb.store.index.index import Kind
from ngramdb.store.manifest import Manifest
from ngramdb.store.querying import Querier
from ngramdb.store.snapshot import open_snapshot
from ngramdb.text.language import MARKERS, load_language

if TYPE_CHECKING:
    import duckdb

    from ngramdb.questions.sketches import Sketch
    from ngramdb.store.words.spellings import Spellings

_MARKER = re.compile(f"({'|'.join(MARKERS)})", re.IGNORECASE)


class Database:
    """The counts as they were when it was opened. Read-only, so threads and processes share it."""

    def __init__(self, path: Path, threads: int | None = None) -> None:
        self._open(path, None, threads)

    def _open(self, path: Path, manifest: Manifest | None, threads: int | None) -> None:
        self._most_threads = threads
        self._manifest, self._pin = open_snapshot(path, manifest)
        self.path = path.resolve()
        self._tokenizer = load_language(self.language, self._manifest.tokenizer)
        self._querier = Querier(self.path, self._manifest, self._tokenizer, threads)
        self._documents = DocumentTable(self.path, self._manifest)
        self._threads = threading.local()
        self._runs: dict[str, dict[str, int]] = {}

    def __getstate__(self) -> tuple[Path, Manifest, int | None]:
        self._querier.engine()
        return self.path, self._manifest, self._most_threads

    def __setstate__(self, state: tuple[Path, Manifest, int | None]) -> None:
        self._open(*state)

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

    def _provenance(self, used_tags: bool | str | None = False) -> dict[str, Any]:
        """What a published record carries."""
        return {"fingerprint": self.fingerprint} | ({"tagger": self.tagger} if used_tags else {})

    @property
    def size(self) -> Size:
        return self._manifest.size

    @property
    def domains(self) -> Mapping[str, Size]:
        return self._manifest.domains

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
            **dataclasses.asdict(manifest.size),
            "domains": {name: dataclasses.asdict(size) for name, size in self.domains.items()},
            "max_order": manifest.max_order,
            "cutoffs": manifest.cutoffs,
            "cooccurrence_words": manifest.settings.get("cooccurrence_words"),
            "sources": len(manifest.sources),
            "segments": len(manifest.segments),
            "bytes": sum(record.size for record in manifest.files.values()),
            "tables": str(self.tables_folder),
        }

    def tokenize(self, text: str) -> list[str]:
        """A text's tokens as this database counts them. No character is an operator."""
        return self._querier.tokenize(text)

    def count(self, query: str, domain: str | None = None) -> Count:
        """Count a query as occurrences, sentences and documents."""
        return self._querier.count(query, domain)

    def occurrences(
        self, phrases: Iterable[Sequence[str]], domain: str | None = None
    ) -> NDArray[np.int64]:
        """Count a batch of token sequences. -1 stands for a count that cannot be known."""
        return self._querier.occurrences(phrases, domain)

    def frequencies(self, texts: Iterable[str], domain: str | None = None) -> NDArray[np.int64]:
        """The same for a batch of plain strings, in which no character is an operator."""
        return self.occurrences(each_text(texts, '["depends on"]', self.tokenize), domain)

    def hits(self, queries: Iterable[str], domain: str | None = None) -> NDArray[np.int64]:
        """Count the documents that match each query. -1 stands for a count that cannot be known."""
        return self._querier.hits(queries, domain)

    def search(
        self,
        pattern: str,
        limit: int | None = 20,
        domain: str | None = None,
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
        domain: str | None = None,
    ) -> "Sketch":
        """A word's typical partners in each relation, by logDice, or those of two words."""
        from ngramdb.questions.sketches import Sketcher

        sketcher = Sketcher(self._querier, self.language, self._tokenizer, self.size.tokens, domain)
        return sketcher.sketch([word] if other is None else [word, other], limit, min_count)

    def next(
        self, phrase: str, limit: int | None = None, domain: str | None = None
    ) -> Distribution:
        """The words that follow the longest end of a phrase that the corpus has, likeliest first.

        The phrase is plain text, except that `<s>` starts a sentence.
        """
        tokens: list[str] = []
        for part in filter(None, map(str.strip, _MARKER.split(phrase))):
            tokens += [part.lower()] if part.lower() in MARKERS else self.tokenize(part)
        return find_continuations(self._querier.engine(domain), tokens, limit, domain)

    def overlap(self, text: str, min_tokens: int | None = None, *, lines: bool = False) -> Overlap:
        """The longest stretches of a text that the corpus has, of five tokens or more by default.

        With `lines`, every newline ends a sentence.
        """
        sentences = self._tokenizer.sentences(text, lines=lines)
        return find_overlap(
            self._querier.engine(),
            self._documents,
            text,
            sentences,
            min_tokens,
            self.longest_phrase,
        )

    def keywords(
        self,
        domain: str,
        against: str | None = None,
        *,
        order: int = 1,
        min_count: int = 2,
        limit: int | None = 20,
        by: Literal["word", "lemma"] = "word",
        word_class: str | None = None,
    ) -> Rows[Keyword]:
        """The phrases of `order` tokens most typical of a domain, against another or all others."""
        self._querier.engine(domain)
        self._querier.engine(against)
        if not 1 <= order <= (highest := self._manifest.max_order):
            raise QueryError(f"--order is {order}. This database's tables hold 1 to {highest}.")
        counted = None
        if (kind := self._querier.kind(by, word_class)) != Kind():
            if order > 1:
                raise QueryError("--by lemma and --class take single words. Leave out --order.")
            counted = count_in_index(self._querier.index("lemmas", None), kind, domain, against)
        # A connection left to a server's thread would be closed during exit, and abort it.
        with self.connect() as sql:
            return find_keywords(
                sql,
                self.domains,
                domain,
                against,
                order=order,
                min_count=min_count,
                limit=limit,
                counted=counted,
            )

    def examples(
        self,
        query: str,
        limit: int = 10,
        domain: str | None = None,
        *,
        sort: Order = "corpus",
        case_sensitive: bool = False,
        seed: int | None = None,
        context: int = 0,
    ) -> Rows[Example]:
        """Sentences that match a query, as they were written. `sort` orders the chosen ones.

        `seed` draws a random sample, and `context` adds so many sentences on each side.
        """
        if not 0 <= context <= MOST_CONTEXT:
            raise QueryError(f"The context is {context}. Give from 0 to {MOST_CONTEXT} sentences.")
        if sort not in typing.get_args(Order):
            raise QueryError(f"Sort by one of: {', '.join(typing.get_args(Order))}.")
        index = self._querier.index("examples", domain)
        expression = self._querier.answerable(query, domain)
        capitals = None
        if case_sensitive:
            if isinstance(expression, And | Or):
                raise QueryError("Capitals cannot be matched with AND or OR. Use [a b] or NEAR.")
            pieces = self._querier.pieces(query)
            if any(piece.kind == "cql" for piece in pieces):
                raise QueryError(
                    "Capitals cannot be matched in CQL. Write the words, as in US_PROPN."
                )
            capitals = Capitals(pieces, self._tokenizer, required=isinstance(expression, Phrase))
            if not capitals.are_known(self.spellings(list(capitals.typed))):
                return Rows(Example)
        concordance = Concordance(index, self._documents, self._tokenizer, expression, domain)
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
        domain: str | None = None,
        by: Literal["word", "lemma"] = "word",
        word_class: str | None = None,
    ) -> Rows[Collocate]:
        """The words most associated with a word or a pattern. Punctuation is left out."""
        return find_collocates(
            self._querier.index("collocates", domain),
            self._querier.spans(node, domain),
            self._querier.kind(by, word_class),
            (self.size if domain is None else self.domains[domain]).tokens,
            measure=measure,
            window=window,
            side=side,
            min_count=min_count,
            limit=limit,
            domain=domain,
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
    def _spellings(self) -> "Spellings | None":
        from ngramdb.store.words.spellings import SPELLINGS_FILE, Spellings

        name = f"{self._manifest.tables}/{SPELLINGS_FILE}"
        return Spellings(self.path / name) if name in self._manifest.files else None

    def runs(self, domain: str) -> Mapping[str, int]:
        """The occurrences in a domain of each maximal run of function words, spaced by token."""
        self._querier.engine(domain)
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
