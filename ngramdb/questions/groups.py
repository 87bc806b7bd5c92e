"""A query's counts for each value of a field, such as each year."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from ngramdb.query.syntax import ANY_TOKEN, Expression, Spans
from ngramdb.questions.rows import Rows
from ngramdb.store.index.index import Index
from ngramdb.store.index.layout import holders
from ngramdb.store.index.postings import contains
from ngramdb.store.index.segment import Segment, starts_of
from ngramdb.store.index.suffixes import Integers
from ngramdb.store.querying import Querier
from ngramdb.store.slices import Domains

if TYPE_CHECKING:
    import pyarrow as pa
    from numpy.typing import NDArray


class Group(NamedTuple):
    value: Any
    """None for the documents that lack the field."""
    occurrences: int | None
    sentences: int | None
    documents: int | None
    per_million: float | None
    """Of occurrences or, for a query that has none, of sentences."""
    size: int
    """The tokens of all the documents that have this value."""

    @classmethod
    def of(cls, value: Any, counts: Sequence[int | None], tokens: int) -> "Group":
        occurrences, sentences, documents = counts
        rated = sentences if occurrences is None else occurrences
        rate = rated * 1e6 / tokens if rated is not None and tokens else None
        return cls(value, occurrences, sentences, documents, rate, tokens)


def domain_group(querier: Querier, query: str, domain: str) -> Group:
    found = querier.count(query, domain)
    counts = found.occurrences, found.sentences, found.documents
    return Group.of(domain, counts, querier.slices.domains[domain].tokens)


def find_groups(
    querier: Querier, query: str, field: str, domain: Domains, values: Callable[[], "pa.Array"]
) -> Rows[Group]:
    """`values` gives the field's, by row of the documents table."""
    understood, scope = querier.read(query, domain)
    slices, expression = querier.slices, understood.expression
    if field == "domain" and not slices.index:
        names = [domain] if isinstance(domain, str) else sorted({*(domain or slices.domains)})
        return Rows(Group, (domain_group(querier, query, name) for name in names))
    index = querier.index("fields")
    known = None if querier.lacks.grammar(expression, scope) else expression
    return _count_groups(index, known, values(), slices.members(scope))


def _count_groups(
    index: Index, expression: Expression | None, values: "pa.Array", members: "NDArray[np.bool_]"
) -> Rows[Group]:
    """In the order of the values. Without an expression, the counts are unknown."""
    import pyarrow.compute as pc

    counts = np.zeros((4, len(members)), np.int64)
    counts[3] = index.document_sizes[0]
    if expression:
        counts[:3] = index.by_row(lambda segment: _by_document(segment, expression))
    distinct = pc.unique(values := values.filter(members)).sort()
    places = pc.index_in(values, distinct).to_numpy()
    sums = np.array([np.bincount(places, row[members], len(distinct)) for row in counts], np.int64)
    known = [isinstance(expression, Spans), bool(expression), bool(expression)]
    return Rows(
        Group,
        (
            Group.of(
                value,
                tuple(n if is_known else None for n, is_known in zip(own, known, strict=True)),
                tokens,
            )
            for value, (*own, tokens) in zip(distinct.to_pylist(), sums.T.tolist(), strict=True)
        ),
    )


def _by_document(segment: Segment, expression: Expression) -> Integers:
    """The occurrences, the sentences and the documents that match, in each document."""
    layout, size = segment.layout, len(segment.document_rows)
    occurrences = np.zeros(size, np.int64)
    if expression == ANY_TOKEN:
        return np.array([*layout.sizes(), np.ones(size, np.int64)])
    if isinstance(expression, Spans):
        occurrences = np.bincount(
            holders(layout, True, starts_of(segment.spans(expression))), None, size
        )
    firsts = layout.first_sentences()
    by_sentence = contains(
        segment.members(expression, "sentences"), np.arange(firsts[-1], dtype=np.uint32)
    )
    sentences = np.diff(np.append(0, np.cumsum(by_sentence))[firsts])
    documents = contains(segment.members(expression, "documents"), np.arange(size, dtype=np.uint32))
    return np.array([occurrences, sentences, documents])
