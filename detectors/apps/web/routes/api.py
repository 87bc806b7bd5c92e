"""The JSON API under /api, which the page uses too."""

import io
import time
from dataclasses import asdict
from typing import Annotated, Literal

from fastapi import APIRouter, Depends
from fastapi.responses import JSONResponse, Response
from pydantic import Field

import ngramdb
from detectors.apps.web import limits
from detectors.apps.web.answers.phrases import phrases
from detectors.apps.web.answers.spelled import Spelled
from detectors.apps.web.corpora import Corpora, Corpus
from detectors.apps.web.lanes import Lanes
from detectors.apps.web.routes.asking import (
    Body,
    Domains,
    Limit,
    Record,
    SlicedBody,
    chooser,
    stamp,
)
from detectors.catalogue import available_rules
from ngramdb.errors import QueryError
from ngramdb.query import Attribute, Phrase
from ngramdb.questions import Order
from ngramdb.runtime import write_csv


class CountBody(SlicedBody):
    queries: list[str] = Field(max_length=limits.QUERIES)
    domain: str | list[str] | None = None


class SqlBody(Body):
    sql: str = Field(max_length=limits.SQL_CHARACTERS)
    format: Literal["json", "csv"] = "json"
    limit: int = Field(default=limits.SQL_ROWS, ge=1, le=limits.SQL_ROWS)
    spare: bool = False
    """Whether to go past the limit while the result is small, as the page does for its download."""


def routes(corpora: Corpora, lanes: Lanes) -> APIRouter:
    router = APIRouter(prefix="/api")
    choose = chooser(corpora, lanes)

    @router.get("/info")
    def info() -> Record:
        served = [_described(corpus) for corpus in corpora.by_language.values()]
        return {"version": ngramdb.__version__, "corpora": served}

    @router.get("/count")
    async def count(
        corpus: Annotated[Corpus, Depends(choose)],
        query: str,
        domain: Domains = None,
    ) -> Record:
        return await lanes.counts.run(lambda: _count(corpus, query, domain))

    @router.post("/count")
    async def count_batch(body: CountBody) -> Response:
        corpus = await choose(body.language, body.where)
        return await lanes.batches.run(lambda: _counts(corpus, body))

    @router.get("/search")
    async def search(
        corpus: Annotated[Corpus, Depends(choose)],
        pattern: str,
        limit: Limit = 20,
        domain: Domains = None,
        by: Attribute | None = None,
        slot: int | None = None,
    ) -> Record:
        return await lanes.searches.run(
            lambda: (
                stamp(corpus, pattern, tagged=by not in (None, "word"))
                | phrases(corpus.database, pattern, limit, domain, by, slot)
            )
        )

    @router.get("/rates")
    async def rates(
        corpus: Annotated[Corpus, Depends(choose)], query: str, spelling: str | None = None
    ) -> Record:
        return await lanes.searches.run(lambda: _rates(corpus, query, spelling))

    @router.get("/examples")
    async def examples(
        corpus: Annotated[Corpus, Depends(choose)],
        query: str,
        limit: Limit = 10,
        domain: Domains = None,
        sort: Order = "corpus",
        case_sensitive: bool = False,
        seed: int | None = None,
        context: int = 0,
    ) -> Record:

        def answer() -> Record:
            found = corpus.database.examples(
                query,
                limit,
                domain,
                sort=sort,
                case_sensitive=case_sensitive,
                seed=seed,
                context=context,
            )
            return stamp(corpus, query) | {"examples": found.to_dicts()}

        return await lanes.searches.run(answer)

    @router.post("/sql")
    async def sql(body: SqlBody) -> Response:
        return await lanes.sql.run(lambda: _table(corpora.choose(body.language), body))

    return router


def _described(corpus: Corpus) -> Record:
    database = corpus.database
    has_text = database.longest_phrase is None
    return stamp(corpus, tagged=True) | {
        "name": corpus.name,
        **asdict(database.size),
        "domains": {name: asdict(size) for name, size in database.domains.items()},
        "has_text": has_text,
        "fields": database._querier.slices.documents.field_names if has_text else [],
        "has_tags": has_text and bool(database.tagger),
        "messages": corpus.checker.messages,
        "rules": [
            {"name": rule.name, "summary": rule.summary, "needs_domain": rule.needs_domain}
            for rule in available_rules(corpus.language)
        ],
    }


def _count(corpus: Corpus, query: str, domain: Domains) -> Record:
    """A phrase that was pruned has a `bound`, which its count is under."""
    database = corpus.database
    counted, bound = database.count(query, domain), None
    is_unknown = counted.occurrences is None and not domain
    if is_unknown and isinstance(database._querier.parse(query).expression, Phrase):
        bound = database.bound(counted.tokens)
    return stamp(corpus, query) | asdict(counted) | {"bound": bound}


def _counts(corpus: Corpus, body: CountBody) -> Response:
    counts = []
    deadline = time.monotonic() + limits.BATCH_SECONDS
    for position, query in enumerate(body.queries):
        if time.monotonic() >= deadline:
            raise QueryError(
                f"The batch was stopped after {limits.BATCH_SECONDS} seconds, at "
                f"queries.{position}. Send it in parts, or use `ngramdb count --file`."
            )
        try:
            counts.append(asdict(corpus.database.count(query, body.domain)))
        except QueryError as error:
            raise QueryError(f"queries.{position}: {error}") from error
    return JSONResponse(stamp(corpus) | {"counts": counts})


def _rates(corpus: Corpus, query: str, spelling: str | None) -> Record:
    spelled = Spelled(corpus.database, spelling, None) if spelling else None
    rates, by_spelling = [], spelled.by_domain() if spelled else None
    for domain, size in corpus.database.domains.items():
        counted = corpus.database.count(query, domain)
        spanless = counted.occurrences is None and counted.sentences is not None
        count = counted.sentences if spanless else counted.occurrences
        count = count if by_spelling is None else by_spelling[domain]
        rates.append(
            {
                "domain": domain,
                "unit": "sentences" if spanless else "occurrences",
                "count": count,
                "per_million": None if count is None else 1e6 * count / max(size.tokens, 1),
            }
        )
    return stamp(corpus, query) | {"rates": rates, "sample": spelled and spelled.sample}


def _table(corpus: Corpus, body: SqlBody) -> Response:
    table = corpus.console.run(body.sql, body.limit, body.spare)
    if body.format == "json":
        return JSONResponse(stamp(corpus) | table)
    if table["truncated"]:  # A CSV file has no place to say that it was cut short.
        raise QueryError(
            f"The result has over {body.limit:,} rows. "
            "Add a LIMIT, or use `ngramdb sql --format csv`."
        )
    text = io.StringIO()
    write_csv(text, [[column["name"] for column in table["columns"]], *table["rows"]])
    return Response(text.getvalue(), media_type="text/csv")
