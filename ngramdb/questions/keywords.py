"""The words and phrases that set one domain apart from another.

The score is Kilgarriff's "simple maths": a ratio of rates, with a constant added to both so that
rare words do not win. The domain's rate is first multiplied by the phrase's dispersion, which
compares the documents that hold it with those that would if its occurrences fell at random.
"""

from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

from ngramdb.errors import QueryError
from ngramdb.questions.rows import Rows
from ngramdb.store.index.index import Index, Kind
from ngramdb.store.index.patterns import grouping
from ngramdb.store.index.scopes import Scope
from ngramdb.store.querying import Querier
from ngramdb.store.slices import Domains
from ngramdb.store.words.ranking import summed
from ngramdb.store.words.vocabulary import lay_out

if TYPE_CHECKING:
    import duckdb
    import pyarrow as pa

ADDED_PER_MILLION = 10
"""Not fitted. A smaller constant favours rare words, and a larger one frequent words."""

_FROM_TABLE = """
    SELECT ngram, list_sum([d.occurrences FOR d IN here])::BIGINT AS occurrences,
        ifnull(list_sum([d.documents FOR d IN here]), listed.documents)::BIGINT AS holders,
        if(len($against::VARCHAR[]) = 0, everywhere - list_sum([d.occurrences FOR d IN here]),
            ifnull(list_sum([d.occurrences FOR d IN there]), 0)) AS others
    FROM (
        SELECT ngram, occurrences AS everywhere,
            [d FOR d IN by_domain IF list_contains($domains, d.domain)] AS here,
            [d FOR d IN by_domain IF list_contains($against::VARCHAR[], d.domain)] AS there
        FROM stored_ngrams WHERE n = $order AND occurrences >= $least
    )
    LEFT JOIN (
        SELECT word, sum(documents) AS documents FROM stored_word_documents
        WHERE list_contains($domains, domain) GROUP BY word
    ) AS listed ON listed.word = ngram
"""
_FROM_INDEX = """
    SELECT ngram, sum(occurrences)::BIGINT AS occurrences, sum(holders)::BIGINT AS holders,
        sum(others) AS others
    FROM counted_in_index GROUP BY ngram
"""
_KEYWORDS = r"""
    WITH counted AS ({}), rated AS (
        SELECT ngram, occurrences, holders, 1e6 * occurrences / $tokens AS rate,
            1e6 * others / $other_tokens AS other_rate,
            $documents * (1 - pow(1 - 1 / $documents, occurrences)) AS by_chance,
            CASE WHEN $documents < 2 OR holders IS NULL THEN NULL
                WHEN holders = 1 THEN 0
                ELSE least(1, (holders - 1) / (by_chance - 1)) END AS dispersion
        FROM counted WHERE occurrences >= $least
    )
    SELECT ngram, log2((rate * ifnull(dispersion, 1) + $added) / (other_rate + $added)) AS score,
        occurrences, rate, other_rate, holders, dispersion
    FROM rated
    WHERE rate > other_rate AND NOT regexp_matches(ngram, '(^| )([^\pL ]+|</?s>)( |$)')
    ORDER BY score DESC, occurrences DESC, ngram LIMIT $limit
"""


class Keyword(NamedTuple):
    phrase: str
    score: float
    occurrences: int
    per_million: float
    against_per_million: float
    documents: int | None
    dispersion: float | None
    """From 0, all in one document, to 1, as widely spread as chance would spread it."""


class _Contrast(NamedTuple):
    here: Scope
    there: Scope
    includes_here: bool
    """Whether `there` does, so that what is here must be taken from it."""


def find_keywords(
    querier: Querier,
    connect: Callable[[], "duckdb.DuckDBPyConnection"],
    domain: Domains,
    against: str | None,
    kind: Kind,
    *,
    order: int,
    min_count: int,
    limit: int | None,
) -> Rows[Keyword]:
    """Without `against`, the domain is compared with all the others together.

    Without a domain, a slice is compared with the rest of the corpus.
    """
    slices, manifest = querier.slices, querier.slices.manifest
    if not 1 <= order <= manifest.max_order:
        raise QueryError(
            f"--order is {order}. This database's tables hold 1 to {manifest.max_order}."
        )
    if order > 1 and kind != Kind():
        raise QueryError("--by lemma and --class take single words. Leave out --order.")
    if not domain and (against or not slices.slice):
        raise QueryError("Name the text to describe with --domain, or with --where alone.")
    names = [domain] if isinstance(domain, str) else list(domain or ())
    contrast = _Contrast(
        slices.scope(domain), slices.scope(against) if domain else None, not against
    )
    size = slices.size(contrast.here)
    other_tokens = slices.size(contrast.there).tokens - size.tokens * contrast.includes_here
    if not (size.tokens and other_tokens) or against in names:
        raise QueryError(
            f"Keywords compare two domains that have text, and this database has: "
            f"{', '.join(list(slices.domains)[:30])}. Name another with --against, or `add` one."
        )
    parameters: dict[str, object] = {
        "least": min_count,
        "limit": limit if limit is None else max(limit, 0),
        "tokens": size.tokens,
        "other_tokens": other_tokens,
        "documents": size.documents,
        # In a small corpus the constant must be worth one occurrence at least.
        "added": max(ADDED_PER_MILLION, 1e6 / min(size.tokens, other_tokens)),
    }
    # A connection left to a server's thread would be closed during exit, and abort it.
    with connect() as sql:
        if in_table := kind == Kind() and not slices.slice and manifest.has_tables:
            parameters |= {"domains": names, "against": [against] * bool(against), "order": order}
        elif order == 1:
            sql.register("counted_in_index", _words(querier.index("lemmas"), kind, contrast))
        else:
            sql.register(
                "counted_in_index", _phrases(querier.index("slices"), order, min_count, contrast)
            )
        rows = sql.execute(_KEYWORDS.format(_FROM_TABLE if in_table else _FROM_INDEX), parameters)
        return Rows(Keyword, map(Keyword._make, rows.fetchall()))


def _words(index: Index, kind: Kind, contrast: _Contrast) -> "pa.Table":
    """With a row for each segment that has the word, or the lemma."""
    import pyarrow as pa

    tables = []
    for segment in index.segments:
        words, here = grouping.word_list(segment, *kind, contrast.here)
        others = (
            grouping.word_list(segment, *kind, contrast.there)[1] - here * contrast.includes_here
        )
        holders = grouping.dispersed(segment, *kind, contrast.here)
        counts = {"occurrences": here, "holders": holders, "others": others}
        tables.append(pa.table({"ngram": words.to_arrow(), **counts}).filter(here + others > 0))
    return pa.concat_tables(tables)


def _phrases(index: Index, order: int, least: int, contrast: _Contrast) -> "pa.Table":
    import pyarrow as pa

    words, counts, _ = summed(
        [grouping.ngrams(s, order, contrast.here) for s in index.segments], None
    )
    phrases, here = words.to_arrow().filter(counts >= least), counts[counts >= least]
    listed = phrases.to_pylist()
    there = index.look_up(lay_out("\n".join(listed)), contrast.there)[0][: len(listed)]
    holders = index.hits(listed, contrast.here)
    others = there - here * contrast.includes_here
    return pa.table({"ngram": phrases, "occurrences": here, "holders": holders, "others": others})
