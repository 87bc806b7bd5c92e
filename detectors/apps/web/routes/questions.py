"""The JSON routes for a linguist's questions: sketches, collocates, keywords and more."""

import heapq
from typing import Annotated, Literal

from fastapi import APIRouter, Depends, Query
from pydantic import Field

from detectors.apps.web.answers.spelled import Spelled, spellings_in
from detectors.apps.web.corpora import Corpora, Corpus
from detectors.apps.web.lanes import Lanes
from detectors.apps.web.routes.asking import (
    Domains,
    Limit,
    Record,
    SlicedBody,
    chooser,
    stamp,
)
from ngramdb.errors import QueryError
from ngramdb.questions import WIDEST_WINDOW, Measure, Side

Count = Annotated[int, Query(ge=1, le=2**53)]
Unit = Literal["word", "lemma"]

_GROUPS = 200


class OverlapBody(SlicedBody):
    text: str
    min_tokens: int | None = Field(default=None, ge=1, le=2**31)
    lines: bool = False


def routes(corpora: Corpora, lanes: Lanes) -> APIRouter:
    router = APIRouter(prefix="/api")
    choose = chooser(corpora, lanes)

    @router.get("/sketch")
    async def sketch(
        corpus: Annotated[Corpus, Depends(choose)],
        word: str,
        other: str | None = None,
        limit: Limit = 10,
        min_count: Annotated[int | None, Query(ge=1, le=2**53)] = None,
        domain: Domains = None,
    ) -> Record:
        found = await lanes.searches.run(
            lambda: corpus.database.sketch(
                word, other, limit=limit, min_count=min_count, domain=domain
            )
        )
        return stamp(corpus, tagged=True) | {"lemmas": found.lemmas, "partners": found.to_dicts()}

    @router.get("/groups")
    async def groups(
        corpus: Annotated[Corpus, Depends(choose)], query: str, field: str, domain: Domains = None
    ) -> Record:
        return await lanes.batches.run(lambda: _groups(corpus, query, field, domain))

    @router.get("/collocates")
    async def collocates(
        corpus: Annotated[Corpus, Depends(choose)],
        query: str,
        measure: Measure = "logdice",
        window: Annotated[int, Query(ge=1, le=WIDEST_WINDOW)] = 4,
        side: Side = "both",
        min_count: Count = 3,
        limit: Limit = 20,
        domain: Domains = None,
        by: Unit = "word",
        word_class: str | None = None,
        spelling: str | None = None,
    ) -> Record:
        tagged = by != "word" or bool(word_class)
        if spelling and tagged:
            raise QueryError("With a spelling, leave out by and word_class.")

        def answer() -> Record:
            spelled = Spelled(corpus.database, spelling, domain) if spelling else None
            if spelled:
                found = spelled.collocates(measure, window, side, min_count, limit)
            else:
                found = corpus.database.collocates(
                    query,
                    measure=measure,
                    window=window,
                    side=side,
                    min_count=min_count,
                    limit=limit,
                    domain=domain,
                    by=by,
                    word_class=word_class,
                ).to_dicts()
            rows = [row | {"query": _query(corpus, row["word"], by, word_class)} for row in found]
            sample = spelled and spelled.sample
            return stamp(corpus, query, tagged=tagged) | {"collocates": rows, "sample": sample}

        return await lanes.searches.run(answer)

    @router.get("/keywords")
    async def keywords(
        corpus: Annotated[Corpus, Depends(choose)],
        domain: str,
        against: str | None = None,
        order: int = 1,
        min_count: Count = 2,
        limit: Limit = 20,
        by: Unit = "word",
        word_class: str | None = None,
    ) -> Record:
        found = await lanes.batches.run(
            lambda: corpus.database.keywords(
                domain,
                against,
                order=order,
                min_count=min_count,
                limit=limit,
                by=by,
                word_class=word_class,
            )
        )
        rows = [
            row | {"query": _query(corpus, row["phrase"], by, word_class)}
            for row in found.to_dicts()
        ]
        return stamp(corpus, tagged=by != "word" or bool(word_class)) | {"keywords": rows}

    @router.get("/next")
    async def next_words(
        corpus: Annotated[Corpus, Depends(choose)],
        phrase: str,
        limit: Limit = 20,
        domain: Domains = None,
        spelling: str | None = None,
    ) -> Record:
        return await lanes.searches.run(lambda: _next(corpus, phrase, limit, domain, spelling))

    @router.get("/spellings")
    async def spellings(
        corpus: Annotated[Corpus, Depends(choose)],
        word: str,
        domain: Domains = None,
    ) -> Record:
        return await lanes.searches.run(lambda: _spellings(corpus, word, domain))

    @router.post("/overlap")
    async def overlap(body: OverlapBody) -> Record:
        corpus = corpora.suited_to(body.text, body.language)
        corpus = await choose(corpus.language, body.where)
        return await lanes.searches.run(lambda: _overlap(corpus, body))

    return router


def _query(corpus: Corpus, phrase: str, by: Unit = "word", word_class: str | None = None) -> str:
    query = corpus.database._querier.quote(phrase.split(" "))
    return "~" * (by == "lemma") + query + (f"_{word_class.strip('_')}" if word_class else "")


def _groups(corpus: Corpus, query: str, field: str, domain: Domains) -> Record:
    """It takes a field's name alone, since an expression would run outside the sandbox."""
    database = corpus.database
    known = (
        ["domain"] if database.longest_phrase else database._querier.slices.documents.field_names
    )
    if field.lower() not in known:
        raise QueryError(f"There is no field {field!r}. The fields are: {', '.join(known[:40])}.")
    found = database.count_by(query, field, domain).to_dicts()
    largest = heapq.nlargest(_GROUPS, range(len(found)), key=lambda at: found[at]["size"])
    rows = [found[at] for at in sorted(largest)]
    return stamp(corpus, query) | {"groups": rows, "values": len(found)}


def _spellings(corpus: Corpus, word: str, domain: Domains) -> Record:
    found, sample = spellings_in(corpus.database, word, domain)
    if found is None:
        return stamp(corpus) | {"spellings": None}
    rows = [{"spelling": key, "occurrences": n} for key, n in found.items()]
    return stamp(corpus) | {"spellings": rows, "sample": sample}


def _next(corpus: Corpus, phrase: str, limit: int, domain: Domains, spelling: str | None) -> Record:
    if spelling:
        spelled = Spelled(corpus.database, spelling, domain)
        words = spelled.following(limit)
        return stamp(corpus) | {"context": phrase, "words": words, "sample": spelled.sample}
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
