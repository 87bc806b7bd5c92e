"""An open database: the Python API."""

import dataclasses
import functools
import threading
import typing
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

import numpy as np
from numpy.typing import NDArray

from ngramdb.collocations import WIDEST_WINDOW, Collocate, Measure, Side, association
from ngramdb.counts import UNKNOWN, Count, Match, Size
from ngramdb.engine import Engine
from ngramdb.errors import DatabaseError, QueryError
from ngramdb.examples import Example, find_examples
from ngramdb.index.index import Index
from ngramdb.index.suffixes import SORTED_DEPTH
from ngramdb.index.vocabulary import lay_out
from ngramdb.query import parse, quote
from ngramdb.query.parser import plain_phrases, readings
from ngramdb.query.syntax import And, Pattern, Phrase, Query
from ngramdb.snapshot import open_snapshot
from ngramdb.text.language import load_language

if TYPE_CHECKING:
    import duckdb

    from ngramdb.spellings import Spellings


class Database:
    """The counts as they were when it was opened. Read-only, and safe to share between threads."""

    def __init__(self, path: Path) -> None:
        self._manifest, self._pin = open_snapshot(path)
        self.path = path.resolve()
        self._tokenizer = load_language(self.language, self._manifest.tokenizer)
        self._threads = threading.local()
        self._runs: dict[str, dict[str, int]] = {}
        self._open_engine: Engine | None
        if self._manifest.kind == "index":
            self._open_engine = Index(self.path, self._manifest)
        else:
            from ngramdb.countonly import CountOnly

            self._open_engine = CountOnly(self.path, self._manifest)

    def close(self) -> None:
        self._open_engine, self._threads = None, threading.local()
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

    def info(self) -> dict[str, Any]:
        manifest = self._manifest
        return {
            "path": str(self.path),
            "fingerprint": manifest.fingerprint,
            "kind": manifest.kind,
            "language": manifest.language,
            "tokenizer": manifest.tokenizer,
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

    def count(self, query: str, domain: str | None = None) -> Count:
        """Count a query as occurrences, sentences and documents."""
        expression, tokens = self._parse(query)
        engine = self._engine(domain)
        if isinstance(expression, Phrase | Pattern):
            counts = engine.count(expression, ("occurrences", "sentences", "documents"), domain)
            return Count(query, tokens, *counts)
        counts = engine.count(expression, ("sentences", "documents"), domain)
        return Count(query, tokens, None, *counts)

    def occurrences(
        self, phrases: Sequence[Sequence[str]], domain: str | None = None
    ) -> NDArray[np.int64]:
        """Count a batch of token sequences. -1 stands for a count that cannot be known."""
        engine = self._engine(domain)
        if str in set(map(type, phrases)):
            raise QueryError('Give each phrase as its tokens: [("depends", "on")], not strings.')
        if not len(phrases):
            return np.zeros(0, np.int64)
        lines = "\n".join(map(" ".join, phrases))
        if lines.count("\n") >= len(phrases):
            lines = "\n".join(" ".join(phrase).replace("\n", " ") for phrase in phrases)
        return engine.occurrences(lay_out(self._tokenizer.fold(lines)), domain)

    def hits(self, queries: Sequence[str], domain: str | None = None) -> NDArray[np.int64]:
        """Count the documents that match each query. -1 stands for a count that cannot be known."""
        if isinstance(queries, str):
            raise QueryError('Give a list of queries, as in ["tea AND milk"], or use `count`.')
        engine = self._engine(domain)
        batched: dict[int, list[str]] = {}
        counts = np.empty(len(queries), np.int64)
        for i, query in enumerate(queries):
            if isinstance(engine, Index) and (phrases := self._conjunction(query)):
                batched[i] = phrases
            else:
                expression = self._parse(query).expression
                counts[i] = _known(engine.count(expression, ["documents"], domain)[0])
        if isinstance(engine, Index) and batched:
            counts[list(batched)] = engine.hits(list(batched.values()), domain)
        return counts

    def search(
        self, pattern: str, limit: int | None = 20, domain: str | None = None
    ) -> list[Match]:
        """The phrases that fit a pattern, most frequent first. Pruned phrases are absent."""
        return self._engine(domain).search(self._spans(pattern), limit, domain)

    def examples(self, query: str, limit: int = 10, domain: str | None = None) -> list[Example]:
        """Sentences that match a query, as they were written."""
        index, expression = self._index("examples", domain), self._parse(query).expression
        return find_examples(
            self.path, self._manifest, index, self._tokenizer, expression, max(limit, 0), domain
        )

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
    ) -> list[Collocate]:
        """The words most associated with a word or a pattern. Punctuation is left out."""
        if measure not in typing.get_args(Measure) or side not in typing.get_args(Side):
            choices = ", ".join(typing.get_args(Measure)), ", ".join(typing.get_args(Side))
            raise QueryError("Choose a measure ({}) and a side ({}).".format(*choices))
        if not 1 <= window <= WIDEST_WINDOW:
            raise QueryError(f"The window is {window}. Give from 1 to {WIDEST_WINDOW} tokens.")
        index, spans = self._index("collocates", domain), self._spans(node)
        near = index.neighbours(
            spans, window * (side != "right"), window * (side != "left"), domain
        )
        words = sorted(w for w, n in near.items() if n >= min_count and any(map(str.isalnum, w)))
        together = np.array([near[word] for word in words], np.float64)
        apart = self.occurrences([(word,) for word in words], domain)
        (nodes,) = index.count(spans, ["occurrences"], domain)
        total = (self.size if domain is None else self.domains[domain]).tokens
        scores = association(
            measure, together, apart.astype(np.float64), nodes, near.total(), total
        )
        return [
            Collocate(words[i], int(together[i]), int(apart[i]), float(scores[i]))
            for i in np.argsort(-scores, kind="stable")[:limit]
        ]

    def spellings(self, words: Sequence[str]) -> list[Mapping[str, int]] | None:
        """How often each word is written with each choice of capitals, commonest first.

        A word that is absent or pruned has no spellings. None means that they were not counted.
        """
        self._engine()
        if isinstance(words, str):
            raise QueryError('Give a list of words, as in ["us"].')
        if self._spellings is None:
            return None
        lines = "\n".join(word.replace("\n", " ") for word in words)
        return self._spellings.of(self._tokenizer.fold(lines).split("\n")) if len(words) else []

    @functools.cached_property
    def _spellings(self) -> "Spellings | None":
        from ngramdb.spellings import SPELLINGS_FILE, Spellings

        name = f"{self._manifest.tables}/{SPELLINGS_FILE}"
        return Spellings(self.path / name) if name in self._manifest.files else None

    def runs(self, domain: str) -> Mapping[str, int]:
        """The occurrences in a domain of each maximal run of function words, spaced by token."""
        self._engine(domain)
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
        if not hasattr(self._threads, "connection"):
            self._threads.connection = self.connect()
        return self._threads.connection.sql(statement, params=parameters)

    def connect(self) -> "duckdb.DuckDBPyConnection":
        """A new DuckDB connection, with the views and the counting functions."""
        from ngramdb import sql

        connection = sql.offline_connection()
        sql.create_views(connection, self.path, self._manifest, self._engine())
        counters = {"hits": self.hits, "occurrences": self._query_occurrences}
        sql.create_functions(connection, counters, self._quote)
        return connection

    def _engine(self, domain: str | None = None) -> Engine:
        if self._open_engine is None:
            raise DatabaseError(f"{self.path} has been closed. Open it again.")
        if domain is not None and domain not in self._manifest.domains:
            known = ", ".join(list(self.domains)[:30]) or "none"
            raise QueryError(f"There is no domain {domain!r}. This database has: {known}.")
        return self._open_engine

    def _index(self, wanted: str, domain: str | None) -> Index:
        if not isinstance(engine := self._engine(domain), Index):
            raise DatabaseError(
                f"{self.path} holds only counts, and {wanted} need the text. "
                "Use `search`, or give a --db made by `ngramdb build`."
            )
        return engine

    def _quote(self, tokens: Sequence[str]) -> str:
        return quote(tokens, self._tokenizer)

    def _parse(self, query: str) -> Query:
        return parse(query, self._tokenizer, self._likeliest_tokens)

    def _conjunction(self, query: str) -> list[str] | None:
        """The phrases of a query that only joins short phrases with AND, each spaced by token."""
        if phrases := plain_phrases(query, self._tokenizer):
            return phrases
        expression = self._parse(query).expression
        parts = (
            expression.required
            if isinstance(expression, And) and not expression.excluded
            else [expression]
        )
        phrases = [
            " ".join(part.tokens)
            for part in parts
            if isinstance(part, Phrase) and len(part.tokens) <= SORTED_DEPTH
        ]
        return phrases if len(phrases) == len(parts) else None

    def _likeliest_tokens(self, text: str) -> list[str]:
        cuts = readings(self._tokenizer, text)
        return cuts[int(self.occurrences(cuts).clip(0).argmax())] if len(cuts) > 1 else cuts[0]

    def _spans(self, pattern: str) -> Phrase | Pattern:
        if not isinstance(expression := self._parse(pattern).expression, Phrase | Pattern):
            raise QueryError(
                "This takes one phrase or pattern, without AND, OR or NEAR. "
                "Write alternatives as [a b] and a gap as **, or use `count` or `examples`."
            )
        return expression

    def _caveat(self, pattern: str, domain: str | None) -> str | None:
        """What `search` may have missed, in a sentence."""
        return self._engine(domain).caveat(self._spans(pattern), domain)

    def _query_occurrences(self, queries: Sequence[str], domain: str | None) -> NDArray[np.int64]:
        """Phrases go in one batch, and patterns one by one."""
        batched = {}
        counts = np.full(len(queries), UNKNOWN, np.int64)
        for i, query in enumerate(queries):
            expression = self._parse(query).expression
            if isinstance(expression, Phrase):
                batched[i] = expression.tokens
            elif isinstance(expression, Pattern):
                counts[i] = _known(
                    self._engine(domain).count(expression, ["occurrences"], domain)[0]
                )
        counts[list(batched)] = self.occurrences(list(batched.values()), domain)
        return counts


def _known(count: int | None) -> int:
    return UNKNOWN if count is None else count
