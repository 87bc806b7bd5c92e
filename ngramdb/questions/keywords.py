"""The words and phrases that set one domain apart from another.

The score is Kilgarriff's "simple maths": a ratio of rates, with a constant added to both so that
rare words do not win. The domain's rate is first multiplied by the phrase's dispersion, which
compares the documents that hold it with those that would if its occurrences fell at random.
"""

from collections.abc import Mapping
from typing import TYPE_CHECKING, NamedTuple

from ngramdb.counts import Size
from ngramdb.errors import QueryError
from ngramdb.questions.rows import Rows
from ngramdb.store.index.index import Index, Kind
from ngramdb.store.index.patterns import grouping

if TYPE_CHECKING:
    import duckdb
    import pyarrow as pa

ADDED_PER_MILLION = 10
"""Not fitted. A smaller constant favours rare words, and a larger one frequent words."""

_FROM_TABLE = """
    SELECT ngram, here.occurrences AS occurrences,
        ifnull(here.documents, listed.documents) AS holders,
        if($against IS NULL, everywhere - here.occurrences, ifnull(there.occurrences, 0)) AS others
    FROM (
        SELECT ngram, occurrences AS everywhere,
            list_filter(by_domain, lambda d: d.domain = $domain)[1] AS here,
            list_filter(by_domain, lambda d: d.domain = $against)[1] AS there
        FROM stored_ngrams WHERE n = $order AND occurrences >= $least
    )
    LEFT JOIN stored_word_documents AS listed ON listed.word = ngram AND listed.domain = $domain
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


def find_keywords(
    connection: "duckdb.DuckDBPyConnection",
    domains: Mapping[str, Size],
    domain: str,
    against: str | None,
    *,
    order: int,
    min_count: int,
    limit: int | None,
    counted: "pa.Table | None" = None,
) -> Rows[Keyword]:
    """Without `against`, the domain is compared with all the others together.

    `counted` is what `count_in_index` gives, and takes the place of the table of n-grams.
    """
    others = [size for name, size in domains.items() if name != domain and against in (None, name)]
    tokens, other_tokens = domains[domain].tokens, sum(size.tokens for size in others)
    if not (tokens and other_tokens):
        raise QueryError(
            f"Keywords compare two domains that have text, and this database has: "
            f"{', '.join(list(domains)[:30])}. Name another with --against, or `add` one."
        )
    parameters: dict[str, object] = {
        "least": min_count,
        "limit": limit if limit is None else max(limit, 0),
        "tokens": tokens,
        "other_tokens": other_tokens,
        "documents": domains[domain].documents,
        # In a small corpus the constant must be worth one occurrence at least.
        "added": max(ADDED_PER_MILLION, 1e6 / min(tokens, other_tokens)),
    }
    if counted is None:
        parameters |= {"domain": domain, "against": against, "order": order}
    else:
        connection.register("counted_in_index", counted)
    statement = _KEYWORDS.format(_FROM_TABLE if counted is None else _FROM_INDEX)
    return Rows(Keyword, map(Keyword._make, connection.execute(statement, parameters).fetchall()))


def count_in_index(index: Index, kind: Kind, domain: str, against: str | None) -> "pa.Table":
    """For each segment, the lemmas, or the words of a class, which no table holds."""
    import pyarrow as pa

    tables = []
    for segment in index.segments:
        words, here = grouping.word_list(segment, *kind, domain)
        others = grouping.word_list(segment, *kind, against)[1] - here * (against is None)
        holders = grouping.dispersed(segment, *kind, domain)
        counts = {"occurrences": here, "holders": holders, "others": others}
        tables.append(pa.table({"ngram": words.to_arrow(), **counts}).filter(here + others > 0))
    return pa.concat_tables(tables)
