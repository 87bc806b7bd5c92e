"""The JSON routes for a linguist's questions: collocates, keywords, next words and overlap."""

from typing import Annotated

from fastapi import APIRouter, Query
from pydantic import Field

from detectors.apps.web.corpora import Corpora, Corpus
from detectors.apps.web.lanes import Lanes
from detectors.apps.web.routes.api import Body, Limit, Record, stamp
from ngramdb.questions import Measure, Side

Count = Annotated[int, Query(ge=1, le=2**53)]


class OverlapBody(Body):
    text: str
    min_tokens: int | None = Field(default=None, ge=1, le=2**31)
    lines: bool = False


def routes(corpora: Corpora, lanes: Lanes) -> APIRouter:
    router = APIRouter(prefix="/api")

    @router.get("/collocates")
    async def collocates(
        query: str,
        measure: Measure = "logdice",
        window: int = 4,
        side: Side = "both",
        min_count: Count = 3,
        limit: Limit = 20,
        domain: str | None = None,
        language: str | None = None,
    ) -> Record:
        corpus = corpora.choose(language)
        found = await lanes.searches.run(
            lambda: corpus.database.collocates(
                query,
                measure=measure,
                window=window,
                side=side,
                min_count=min_count,
                limit=limit,
                domain=domain,
            )
        )
        rows = [row | {"query": _query(corpus, row["word"])} for row in found.to_dicts()]
        return stamp(corpus) | {"collocates": rows}

    @router.get("/keywords")
    async def keywords(
        domain: str,
        against: str | None = None,
        order: int = 1,
        min_count: Count = 2,
        limit: Limit = 20,
        language: str | None = None,
    ) -> Record:
        corpus = corpora.choose(language)
        found = await lanes.batches.run(
            lambda: corpus.database.keywords(
                domain, against, order=order, min_count=min_count, limit=limit
            )
        )
        rows = [row | {"query": _query(corpus, row["phrase"])} for row in found.to_dicts()]
        return stamp(corpus) | {"keywords": rows}

    @router.get("/next")
    async def next_words(
        phrase: str, limit: Limit = 20, domain: str | None = None, language: str | None = None
    ) -> Record:
        corpus = corpora.choose(language)
        return await lanes.searches.run(lambda: _next(corpus, phrase, limit, domain))

    @router.get("/spellings")
    async def spellings(word: str, language: str | None = None) -> Record:
        corpus = corpora.choose(language)
        found = await lanes.counts.run(lambda: corpus.database.spellings([word]))
        if found is None:
            return stamp(corpus) | {"spellings": None}
        rows = [{"spelling": key, "occurrences": n} for key, n in found[0].items()]
        return stamp(corpus) | {"spellings": rows}

    @router.post("/overlap")
    async def overlap(body: OverlapBody) -> Record:
        corpus = corpora.choose(body.language) if body.language else corpora.suited_to(body.text)
        return await lanes.searches.run(lambda: _overlap(corpus, body))

    return router


def _query(corpus: Corpus, phrase: str) -> str:
    return corpus.database._querier.quote(phrase.split(" "))


def _next(corpus: Corpus, phrase: str, limit: int, domain: str | None) -> Record:
    found = corpus.database.next(phrase, limit, domain)
    caveat = corpus.database._querier.next_caveat(found.context, domain)
    return stamp(corpus) | {"context": found.context, "words": found.to_dicts(), "caveat": caveat}


def _overlap(corpus: Corpus, body: OverlapBody) -> Record:
    found = corpus.database.overlap(body.text, body.min_tokens, lines=body.lines)
    return stamp(corpus) | {
        "stretches": [row | {"query": _query(corpus, row["phrase"])} for row in found.to_dicts()],
        "ngrams": found.ngrams.to_dicts(),
        **{name: getattr(found, name) for name in ("tokens", "covered", "min_tokens", "caveat")},
    }
