"""What the routes for questions share: which part of which corpus is meant, and what is cited."""

from collections.abc import Awaitable, Callable
from typing import Annotated, Any

from fastapi import Query
from pydantic import BaseModel, ConfigDict, Field

from detectors.apps.web import limits
from detectors.apps.web.corpora import Corpora, Corpus
from detectors.apps.web.lanes import Lanes
from ngramdb.query import uses_grammar

Record = dict[str, Any]
Limit = Annotated[int, Query(ge=1, le=limits.MATCHES)]
Domains = Annotated[list[str] | None, Query()]
"""Several add up."""


class Body(BaseModel):
    model_config = ConfigDict(extra="forbid", str_max_length=limits.TEXT_CHARACTERS)

    language: str | None = None


class SlicedBody(Body):
    where: str | None = Field(default=None, max_length=limits.SQL_CHARACTERS)


def chooser(corpora: Corpora, lanes: Lanes) -> Callable[..., Awaitable[Corpus]]:
    """A dependency that gives the corpus of a `language`, narrowed by `where`."""

    async def choose(
        language: str | None = None,
        where: Annotated[str | None, Query(max_length=limits.SQL_CHARACTERS)] = None,
    ) -> Corpus:
        corpus = corpora.choose(language)
        return await lanes.sql.run(lambda: corpus.where(where)) if where else corpus

    return choose


def stamp(corpus: Corpus, query: str = "", *, tagged: bool = False) -> Record:
    """What an answer rests on. It names the tagger if `tagged`, or if the query uses tags."""
    database = corpus.database
    tagged = tagged or (bool(query) and uses_grammar(database._querier.parse(query).expression))
    return {"language": corpus.language, **database._provenance(tagged, query)}
