"""The JSON routes for a linguist's questions: sketches, collocates, keywords and more."""

from typing import Annotated, Literal

from fastapi import APIRouter, Query
from pydantic import Field

from detectors.apps.web.answers.spelled import Spelled, spellings_in
from detectors.apps.web.corpora import Corpora, Corpus
from detectors.apps.web.lanes import Lanes
from detectors.apps.web.routes.api import Body, Limit, Record, stamp
from ngramdb.errors import QueryError
from ngramdb.questions import WIDEST_WINDOW, Measure, Side

Count = Annotated[int, Query(ge=1, le=2**53)]
Unit = Literal["word", "lemma"]


class OverlapBody(Body):
    text: str
    min_tokens: int | None = Field(default=None, ge=1, le=2**31)
    lines: bool = False


def routes(corpora: Corpora, lanes: Lanes) -> APIRouter:
    router = APIRouter(prefix="/api")

    @router.get("/sketch")
    async def sketch(
        word: str,
        other: str | None = None,
        limit: Limit = 10,
        min_count: Annotated[int | None, Query(ge=1, le=2**53)] = None,
        domain: str | None = None,
        language: str | None = None,
    ) -> Record:
        corpus = corpora.choose(language)
        found = await lanes.searches.run(
            lambda: corpus.database.sketch(
                word, other, limit=limit, min_count=min_count, domain=domain
            )
        )
        return stamp(corpus, tagged=True) | {"lemmas": found.lemmas, "partners": found.to_dicts()}

    @router.get("/collocates")
    async def collocates(
        query: str,
        measure: Measure = "logdice",
        window: Annotated[int, Query(ge=1, le=WIDEST_WINDOW)] = 4,
        side: Side = "both",
        min_count: Count = 3,
        limit: Limit = 20,
        domain: str | None = None,
        language: str | None = None,
        by: Unit = "word",
        word_class: str | None = None,
        spelling: str | None = None,
    ) -> Record:
        corpus, tagged = corpora.choose(language), by != "word" or bool(word_class)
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
        domain: str,
        against: str | None = None,
        order: int = 1,
        min_count: Count = 2,
        limit: Limit = 20,
        language: str | None = None,
        by: Unit = "word",
        word_class: str | None = None,
    ) -> Record:
        corpus = corpora.choose(language)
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
        phrase: str,
        limit: Limit = 20,
        domain: str | None = None,
        language: str | None = None,
        spelling: str | None = None,
    ) -> Record:
        corpus = corpora.choose(language)
        return await lanes.searches.run(lambda: _next(corpus, phrase, limit, domain, spelling))

    @router.get("/spellings")
    async def spellings(
        word: str, domain: str | None = None, language: str | None = None
    ) -> Record:
        corpus = corpora.choose(language)
        return await lanes.searches.run(lambda: _spellings(corpus, word, domain))

    @router.post("/overlap")
    async def overlap(body: OverlapBody) -> Record:
        corpus = corpora.choose(body.language) if body.language else corpora.suited_to(body.text)
        return await lanes.searches.run(lambda: _overlap(corpus, body))

    return router


def _query(corpus: Corpus, phrase: str, by: Unit = "word", word_class: str | None = None) -> str:
    query = corpus.database._querier.quote(phrase.split(" "))
    return "~" * (by == "lemma") + query + (f"_{word_class.strip('_')}" if word_class else "")


def _spellings(corpus: Corpus, word: str, domain: str | None) -> Record:
    if (listed := corpus.database.spellings([word])) is None:
        return stamp(corpus) | {"spellings": None}
    found, sample = listed[0], None
    if domain:
        found, sample = spellings_in(corpus.database, word, domain)
    rows = [{"spelling": key, "occurrences": n} for key, n in found.items()]
    return stamp(corpus) | {"spellings": rows, "sample": sample}


def _next(
    corpus: Corpus, phrase: str, limit: int, domain: str | None, spelling: str | None
) -> Record:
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
