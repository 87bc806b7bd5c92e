"""Takes queries as text to a database's engine, reading them with that database's own words."""

import copy
import dataclasses
import functools
import re
import typing
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from ngramdb.counts import UNKNOWN, Count, Match, Unit
from ngramdb.errors import DatabaseError, QueryError
from ngramdb.query import parse, quote
from ngramdb.query.classes import with_classes
from ngramdb.query.conditions import Attribute
from ngramdb.query.corpus import Corpus
from ngramdb.query.hints import hint_for
from ngramdb.query.lexer import Piece, pieces
from ngramdb.query.parser import readings
from ngramdb.query.sites import without_sites
from ngramdb.query.syntax import (
    And,
    Expression,
    Grouping,
    Phrase,
    Query,
    Related,
    Spans,
    as_pattern,
    uses_grammar,
)
from ngramdb.runtime.spreading import Spreader
from ngramdb.store.batches import PhraseCounter, each_text, items_of, refuse_first_bad
from ngramdb.store.documents import DocumentTable
from ngramdb.store.engine import Engine
from ngramdb.store.index.index import Index, Kind
from ngramdb.store.index.scopes import Scope, Slice
from ngramdb.store.index.suffixes import SORTED_DEPTH
from ngramdb.store.lacks import Lacks
from ngramdb.store.manifest import Manifest
from ngramdb.store.slices import Domains, Slices
from ngramdb.store.words.shapes import words_like
from ngramdb.text.language import Language

if TYPE_CHECKING:
    from ngramdb.store.tags.relations import RelationTable

_SHAPES_REMEMBERED = 32
_PHRASES_A_PIECE = 2048
_QUERIES_A_PIECE = 512
_is_bare = re.compile(rf"[a-z0-9 AND]{{1,{2 * SORTED_DEPTH}}}").fullmatch


class Querier:
    def __init__(
        self, folder: Path, manifest: Manifest, language: Language, threads: int | None
    ) -> None:
        self._folder, self._language = folder, language
        self._phrases = PhraseCounter(language)
        self._spreader = Spreader(threads)
        self._engine: Engine | None
        if manifest.kind == "index":
            self._engine = Index(folder, manifest)
        else:
            from ngramdb.store.countonly.engine import CountOnly

            self._engine = CountOnly(folder, manifest)
        self._shapes: dict[str, frozenset[str]] = {}
        self._manifest = manifest
        self.lacks = Lacks(folder, manifest)
        index = self._engine if isinstance(self._engine, Index) else None
        self.slices = Slices(manifest, DocumentTable(folder, manifest), index)

    def within(self, own: Slice | None) -> "Querier":
        """One that shares the open files, and answers for a slice."""
        sliced = copy.copy(self)
        sliced.slices = dataclasses.replace(self.slices, slice=own)
        return sliced

    def close(self) -> None:
        self._engine = None
        self.slices = dataclasses.replace(self.slices, index=None)

    def engine(self) -> Engine:
        if self._engine is None:
            raise DatabaseError(f"{self._folder} has been closed. Open it again.")
        return self._engine

    def index(self, wanted: str) -> Index:
        if not isinstance(engine := self.engine(), Index):
            raise DatabaseError(
                f"{self._folder} holds only counts, and {wanted} need the text. "
                "Use `search`, or give a --db made by `ngramdb build`."
            )
        return engine

    def tokenize(self, text: str) -> list[str]:
        """Of the ways in which the corpus may have cut a text, the most frequent."""
        cuts = readings(self._language, text)
        if len(cuts) == 1:
            return cuts[0]
        return cuts[int(self._phrases.as_given(self.engine(), cuts, None).clip(0).argmax())]

    def quote(self, tokens: Sequence[str]) -> str:
        return quote(tokens, self._language)

    def parse(self, query: str) -> Query:
        return parse(query, self._language, self._corpus())

    def pieces(self, query: str) -> list[Piece]:
        return with_classes(pieces(without_sites(query)[0]), self._corpus(), [])

    def _corpus(self) -> Corpus:
        tags = (lambda: self._stored_tags) if self.lacks.has_tags else None
        return Corpus(
            self._manifest.language, self.tokenize, self._words_like, self._has_text, tags
        )

    @functools.cached_property
    def _stored_tags(self) -> frozenset[str]:
        return self.index("tags").tags()

    def _has_text(self, text: str) -> bool:
        tokens = self.tokenize(text)
        if "".join(tokens).count("_") < text.count("_"):  # `_NOUN_` is not "noun" in italics.
            return False
        return self._phrases.as_given(self.engine(), [tokens], None)[0] > 0

    def read(self, query: str, domain: Domains) -> tuple[Query, Scope]:
        self.engine()
        understood = self.parse(query)
        return understood, self.slices.scope(domain, understood.sites)

    def lack_of_tables(self) -> str | None:
        self.engine()
        if self.slices.slice:
            return "The tables hold the whole corpus, and no slice of it. Leave out --where."
        return self.lacks.tables()

    def answerable(self, query: str, domain: Domains) -> tuple[Expression, Scope]:
        understood, scope = self.read(query, domain)
        if lack := self.lacks.grammar(understood.expression, scope):
            raise DatabaseError(lack)
        return understood.expression, scope

    def kind(self, by: str, word_class: str | None) -> Kind:
        """Words or lemmas, of any class or of one."""
        if by not in ("word", "lemma"):
            raise QueryError(f"--by is {by!r}. Give word or lemma.")
        if (by, word_class) != ("word", None) and (lack := self.lacks.tags()):
            raise DatabaseError(lack)
        condition = self._corpus().word_class(word_class.strip("_")) if word_class else None
        if word_class is not None and not condition:
            raise QueryError(
                f"There is no class {word_class!r}. Give one such as NOUN, VERB, ADJ or ADV, "
                "or a tag of the corpus."
            )
        return Kind("word" if by == "word" else "lemma", condition)

    @functools.cached_property
    def relations(self) -> "RelationTable | None":
        from ngramdb.store.tags.relations import RelationTable

        tables, language = self._folder / self._manifest.tables, self._manifest.language
        return RelationTable(tables, language) if not self.lacks.relations() else None

    def search(
        self,
        pattern: str,
        by: Attribute | None,
        slot: int | None,
        limit: int | None,
        domain: Domains,
    ) -> list[Match]:
        spans, scope = self.spans(pattern, domain)
        usual: Attribute = "lemma" if isinstance(spans, Related) else "word"
        if by not in (None, *typing.get_args(Attribute)):
            raise QueryError(f"Group by one of: {', '.join(typing.get_args(Attribute))}.")
        if by not in (None, usual) and (lack := self.lacks.tags()):
            raise DatabaseError(lack)
        if slot is not None and not 1 <= slot <= (items := _items(spans)):
            raise QueryError(f"--slot is {slot}, and this pattern has items 1 to {items}.")
        return self.engine().search(spans, Grouping(by or usual, slot and slot - 1), limit, scope)

    def spans(self, pattern: str, domain: Domains) -> tuple[Spans, Scope]:
        expression, scope = self.answerable(pattern, domain)
        if not isinstance(expression, Spans):
            raise QueryError(
                "This takes one phrase or pattern, without AND, OR or NEAR. "
                "Write alternatives as [a b] and a gap as **, or use `count` or `examples`."
            )
        return expression, scope

    def caveat(self, pattern: str, domain: Domains) -> str | None:
        """What `search` may have missed, in a sentence."""
        return self.engine().caveat(*self.spans(pattern, domain))

    def next_caveat(self, context: str, domain: Domains) -> str | None:
        """What `next` may have missed after a context, in a sentence."""
        caveat = self.caveat(f"{self.quote(context.split())} *", domain)
        return caveat and f"{caveat} The probabilities then add up to less than 1."

    def count(self, query: str, domain: Domains) -> Count:
        understood, scope = self.read(query, domain)
        expression, tokens, warnings, _ = understood
        if lack := self.lacks.grammar(expression, scope):
            return Count(query, tokens, None, None, None, lack)
        if isinstance(expression, Spans):
            counts = self.engine().count(
                expression, ("occurrences", "sentences", "documents"), scope
            )
        else:
            counts = [None, *self.engine().count(expression, ("sentences", "documents"), scope)]
        occurrences, sentences, documents = counts
        hint = " ".join(
            filter(None, [*warnings, None if any(counts) else hint_for(query, understood)])
        )
        tagger = self._manifest.tags_origin if uses_grammar(expression) else None
        return Count(query, tokens, occurrences, sentences, documents, hint or None, tagger)

    def occurrences(self, phrases: Iterable[Sequence[str]], domain: Domains) -> NDArray[np.int64]:
        items = phrases if type(phrases) is list else items_of(phrases, '[("depends", "on")]')
        engine = self.engine()
        scope = self.slices.slice if domain is None else self.slices.scope(domain)
        try:
            if len(items) == 1:  # the loop that most programs begin with
                return self._phrases.count(engine, items, scope)
            return self._spreader.run(
                lambda piece: self._phrases.count(engine, piece, scope), items, _PHRASES_A_PIECE
            )
        except TypeError:
            refuse_first_bad(items)
            raise

    def hits(self, queries: Iterable[str], domain: Domains) -> NDArray[np.int64]:
        example = '["tea AND milk"]'
        items = items_of(queries, example)
        try:
            return self._spreader.run(
                lambda piece: self.query_hits(piece, domain), items, _QUERIES_A_PIECE
            )
        except (QueryError, TypeError):
            each_text(items, example, self.parse)  # names a bad item by its place in the batch
            raise

    def query_hits(self, queries: Sequence[str], domain: Domains) -> NDArray[np.int64]:
        """Reading a query takes longer than counting it, so bare words are counted unread.

        If that finds a document, every word is a token of the corpus, and reading would agree.
        """
        engine, bare = self.engine(), [query if _is_bare(query) else "" for query in queries]
        index, usual = engine if isinstance(engine, Index) else None, self.slices.scope(domain)
        is_spaced = index and self._language.SEPARATOR and any(bare)
        counts = index.hits(bare, usual) if index and is_spaced else np.zeros(len(bare), np.int64)
        batched = {}
        for at in [at for at, count in enumerate(counts.tolist()) if not count]:
            expression, _, _, sites = self.parse(queries[at])
            if index and not sites and (conjunction := _conjunction(expression)):
                batched[at] = conjunction
            else:
                counts[at] = self._one_count(
                    expression, "documents", self.slices.scope(domain, sites)
                )
        if index and batched:
            counts[list(batched)] = index.hits(list(batched.values()), usual)
        return counts

    def query_occurrences(self, queries: Sequence[str], domain: Domains) -> NDArray[np.int64]:
        """Phrases go in one batch, and patterns one by one."""
        batched = {}
        counts = np.full(len(queries), UNKNOWN, np.int64)
        for i, query in enumerate(queries):
            expression, _, _, sites = self.parse(query)
            if isinstance(expression, Phrase) and not sites:
                batched[i] = expression.tokens
            elif isinstance(expression, Spans):
                counts[i] = self._one_count(
                    expression, "occurrences", self.slices.scope(domain, sites)
                )
        phrases, scope = list(batched.values()), self.slices.scope(domain)
        counts[list(batched)] = self._phrases.as_given(self.engine(), phrases, scope)
        return counts

    def _one_count(self, expression: Expression, unit: Unit, scope: Scope) -> int:
        if self.lacks.grammar(expression, scope):
            return UNKNOWN
        (count,) = self.engine().count(expression, [unit], scope)
        return UNKNOWN if count is None else count

    def _words_like(self, shape: str) -> frozenset[str]:
        if (words := self._shapes.get(shape)) is None:
            if len(self._shapes) >= _SHAPES_REMEMBERED:
                self._shapes = {}
            words = self._shapes[shape] = words_like(shape, self.engine().vocabularies())
        return words


def _items(spans: Spans) -> int:
    if isinstance(spans, Related):
        return 2
    return 1 + max(slot.item for variant in as_pattern(spans).variants for slot in variant)


def _conjunction(expression: Expression) -> str | None:
    """As `Index.hits` takes it, if it only joins short phrases with AND."""
    plain = isinstance(expression, And) and not expression.excluded
    parts = expression.required if isinstance(expression, And) and plain else [expression]
    phrases = [
        " ".join(part.tokens)
        for part in parts
        if isinstance(part, Phrase) and len(part.tokens) <= SORTED_DEPTH
    ]
    return " AND ".join(phrases) if len(phrases) == len(parts) else None
