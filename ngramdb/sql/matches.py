"""The SQL table `matches(query)`, and the sizes of documents, both read from the index.

DuckDB takes no table functions from Python. So a scalar function gives a query's matches as one
list, and others spell out their words, which costs nothing where those columns are not selected.
"""

import functools
from typing import Any

import duckdb
import numpy as np
import pyarrow as pa

from ngramdb.errors import QueryError
from ngramdb.query.syntax import Expression
from ngramdb.store.index.index import Index
from ngramdb.store.index.patterns import matching
from ngramdb.store.index.scopes import Scope
from ngramdb.store.querying import Querier
from ngramdb.store.words.vocabulary import spell

MOST_MATCHES = 30_000_000
WIDEST_CONTEXT = 100

_FIELDS = ("document", "sentence", "position", "segment", "span")
_NO_PLACE = "This is no match's place. Select from matches(query)."
_MATCHES = """
    CREATE MACRO matches(query, domain := NULL, context := 10) AS TABLE
    SELECT document, sentence, position, _words(segment, span, -1, context) AS before,
        _words(segment, span, 0, context) AS phrase, _words(segment, span, 1, context) AS after
    FROM (SELECT unnest(_matches(query, domain), recursive := true))
"""


def create_matches(connection: duckdb.DuckDBPyConnection, querier: Querier) -> None:
    index = functools.partial(querier.index, "matches")
    options: Any = {"type": "arrow", "null_handling": "special"}
    struct = f"STRUCT({', '.join(f'{name} BIGINT' for name in _FIELDS)})[]"

    def matches(queries: pa.ChunkedArray, domains: pa.ChunkedArray) -> pa.Array:
        found = [
            _matches(index(), None if query is None else querier.answerable(query, domain))
            for query, domain in zip(queries.to_pylist(), domains.to_pylist(), strict=True)
        ]
        bounds = np.cumsum([0, *(rows.shape[1] for rows in found)])
        _check_size(int(bounds[-1]))
        rows = pa.StructArray.from_arrays(list(np.hstack(found)), _FIELDS)
        return pa.LargeListArray.from_arrays(bounds, rows)

    def words(
        segments: pa.ChunkedArray,
        spans: pa.ChunkedArray,
        side: pa.ChunkedArray,
        width: pa.ChunkedArray,
    ) -> pa.Array:
        return _words(
            index(),
            segments.to_numpy(),
            spans.to_numpy(),
            side[0].as_py(),
            width[0].as_py(),
        )

    def tokens(documents: pa.ChunkedArray) -> pa.Array:
        return pa.array(index().document_sizes[0][documents.to_numpy()])

    connection.create_function("_matches", matches, ["VARCHAR"] * 2, struct, **options)
    connection.create_function("_words", words, ["BIGINT"] * 4, "VARCHAR", **options)
    connection.create_function("_tokens", tokens, ["BIGINT"], "BIGINT", **options)
    connection.execute(_MATCHES)


def _matches(index: Index, asked: tuple[Expression, Scope] | None) -> matching.Integers:
    """A row for each of _FIELDS."""
    found = [np.zeros((len(_FIELDS), 0), np.int64)]
    for number, segment in enumerate(index.segments if asked else ()):
        assert asked is not None
        spans = segment.matches(*asked)
        _check_size(len(spans) + sum(rows.shape[1] for rows in found))
        documents, sentences, tokens, _ = index.places(number, spans)
        segments = np.full(len(spans), number)
        found.append(np.array([documents, sentences, tokens.clip(0), segments, spans]))
    return np.hstack(found)


def _check_size(matches: int) -> None:
    if matches > MOST_MATCHES:
        raise QueryError(
            f"matches() gives {MOST_MATCHES:,} rows at most. Narrow the query, or give a domain."
        )


def _words(
    index: Index,
    segments: matching.Integers,
    spans: matching.Integers,
    side: int,
    width: int | None,
) -> pa.Array:
    """Each span's own tokens for side 0, or those before it (-1) or after it (1)."""
    if width is None or not 0 <= width <= WIDEST_CONTEXT:
        raise QueryError(f"The context is {width}. Give from 0 to {WIDEST_CONTEXT} tokens.")
    if not 0 <= segments.min() <= segments.max() < len(index.segments):
        raise QueryError(_NO_PLACE)
    order, texts = np.argsort(segments, kind="stable"), []
    for number in np.unique(segments).tolist():
        segment, own = index.segments[number], spans[segments == number]
        # The kernels check no bounds, and SQL can call this function with any numbers.
        ends = (own >> matching.LENGTH_BITS) + (own & matching.LENGTH_MASK)
        if (
            own.min() < 0
            or ends.max() > segment.record.entries
            or (own & matching.LENGTH_MASK).min() < 1
        ):
            raise QueryError(_NO_PLACE)
        if side:
            own = matching.beside(segment.array, own, side, width)
        rows = matching.span_tokens(
            segment.array.tokens, own, int((own & matching.LENGTH_MASK).max())
        )
        texts.append(spell(segment.vocabulary.words, rows).to_arrow())
    return pa.concat_arrays(texts).take(np.argsort(order))
