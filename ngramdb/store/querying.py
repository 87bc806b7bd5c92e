"""Takes queries as text to a database's engine, reading them with that database's own words."""

import functools
import re
import typing
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from ngramdb.counts import UNKNOWN, Count, Match
from ngramdb.errors import DatabaseError, QueryError
from ngramdb.query import parse, quote
from ngramdb.query.classes import with_classes
from ngramdb.query.conditions import Attribute
from ngramdb.query.corpus import Corpus
from ngramdb.query.hints import hint_for
from ngramdb.query.lexer import Piece, pieces
from ngramdb.query.parser import readings
from ngramdb.query.syntax import (
    And,
    Expression,
    Grouping,
    Phrase,
    Query,
    Related,
    Spans,
    as_pattern,
    every_part,
    uses_grammar,
)
from ngramdb.runtime.spreading import Spreader
from ngramdb.store.batches import PhraseCounter, each_text, items_of, refuse_first_bad
from ngramdb.store.engine import Engine
from ngramdb.store.index.index import Index, Kind
from ngramdb.store.index.suffixes import SORTED_DEPTH
from ngramdb.store.manifest import Manifest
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
        self._folder, self._domains, self._language = folder, manifest.domains, language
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
        self._has_tags = bool(manifest.tagger) and manifest.kind == "index"

    def close(self) -> None:
        self._engine = None

    def engine(self, domain: str | None = None) -> Engine:
        """Checks that the database is open, and that it has the domain."""
        if self._engine is None:
            raise DatabaseError(f"{self._folder} has been closed. Open it again.")
        if domain is not None and domain not in self._domains:
            known = ", ".join(list(self._domains)[:30]) or "none"
            raise QueryError(f"There is no domain {domain!r}. This database has: {known}.")
        return self._engine

    def index(self, wanted: str, domain: str | None) -> Index:
        if not isinstance(engine := self.engine(domain), Index):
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
        return with_classes(pieces(query), self._corpus(), [])

    def _corpus(self) -> Corpus:
        tags = (lambda: self._stored_tags) if self._has_tags else None
        return Corpus(
            self._manifest.language, self.tokenize, self._words_like, self._has_text, tags
        )

    @functools.cached_property
    def _stored_tags(self) -> frozenset[str]:
        return self.index("tags", None).tags()

    def _has_text(self, text: str) -> bool:
        return self._phrases.as_given(self.engine(), [self.tokenize(text)], None)[0] > 0

    def lack(self, expression: Expression | None, domain: str | None = None) -> str | None:
        """Why the grammar in an expression cannot be answered here. None asks of any grammar."""
        if self._has_tags or (expression and not uses_grammar(expression)):
            return None
        if self._manifest.kind == "index":
            return (
                f"{self._folder} has no tags or lemmas yet. Give it them with: "
                f"ngramdb refresh --db {self._folder}"
            )
        if self._manifest.tagger and expression and domain is None:
            from ngramdb.store.countonly.grammar import is_in_table

            grammatical = filter(uses_grammar, every_part(expression))
            if all(isinstance(part, Related) and is_in_table(part) for part in grammatical):
                return None
        known = ", and relations only of lemmas in all domains" if self._manifest.tagger else ""
        return f"These counts have no tags{known}. Give a --db made from text by `ngramdb build`."

    def answerable(self, query: str, domain: str | None) -> Expression:
        expression = self.parse(query).expression
        if lack := self.lack(expression, domain):
            raise DatabaseError(lack)
        return expression

    def kind(self, by: str, word_class: str | None) -> Kind:
        """Words or lemmas, of any class or of one."""
        if by not in ("word", "lemma"):
            raise QueryError(f"--by is {by!r}. Give word or lemma.")
        if (by, word_class) != ("word", None) and (lack := self.lack(None)):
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
        return RelationTable(tables, language) if self._manifest.tagger else None

    def search(
        self,
        pattern: str,
        by: Attribute | None,
        slot: int | None,
        limit: int | None,
        domain: str | None,
    ) -> list[Match]:
        engine, spans = self.engine(domain), self.spans(pattern, domain)
        usual: Attribute = "lemma" if isinstance(spans, Related) else "word"
        if by not in (None, *typing.get_args(Attribute)):
            raise QueryError(f"Group by one of: {', '.join(typing.get_args(Attribute))}.")
        if by not in (None, usual) and (lack := self.lack(None)):
            raise DatabaseError(lack)
        if slot is not None and not 1 <= slot <= (items := _items(spans)):
            raise QueryError(f"--slot is {slot}, and this pattern has items 1 to {items}.")
        return engine.search(spans, Grouping(by or usual, slot and slot - 1), limit, domain)

    def spans(self, pattern: str, domain: str | None = None) -> Spans:
        if not isinstance(expression := self.answerable(pattern, domain), Spans):
            raise QueryError(
                "This takes one phrase or pattern, without AND, OR or NEAR. "
                "Write alternatives as [a b] and a gap as **, or use `count` or `examples`."
            )
        return expression

    def caveat(self, pattern: str, domain: str | None) -> str | None:
        """What `search` may have missed, in a sentence."""
        return self.engine(domain).caveat(self.spans(pattern), domain)

    def next_caveat(self, context: str, domain: str | None) -> str | None:
        """What `next` may have missed after a context, in a sentence."""
        caveat = self.caveat(f"{self.quote(context.split())} *", domain)
        return caveat and f"{caveat} The probabilities then add up to less than 1."

    def count(self, query: str, domain: str | None) -> Count:
        expression, tokens, warnings = understood = self.parse(query)
        engine = self.engine(domain)
        is_grammar = uses_grammar(expression)
        if is_grammar and (lack := self.lack(expression, domain)):
            return Count(query, tokens, None, None, None, lack)
        if isinstance(expression, Spans):
            counts = engine.count(expression, ("occurrences", "sentences", "documents"), domain)
        else:
            counts = [None, *engine.count(expression, ("sentences", "documents"), domain)]
        occurrences, sentences, documents = counts
        hints = [*warnings, None if any(counts) else hint_for(query, understood)]
        hint, tagger = " ".join(filter(None, hints)), self._manifest.tags_origin
        return Count(
            query,
            tokens,
            occurrences,
            sentences,
            documents,
            hint or None,
            tagger if is_grammar else None,
        )

    def occurrences(
        self, phrases: Iterable[Sequence[str]], domain: str | None
    ) -> NDArray[np.int64]:
        items = phrases if type(phrases) is list else items_of(phrases, '[("depends", "on")]')
        engine = self.engine(domain)
        try:
            if len(items) == 1:  # the loop that most programs begin with
                return self._phrases.count(engine, items, domain)
            return self._spreader.run(
                lambda piece: self._phrases.count(engine, piece, domain), items, _PHRASES_A_PIECE
            )
        except TypeError:
            refuse_first_bad(items)
            raise

    def hits(self, queries: Iterable[str], domain: str | None) -> NDArray[np.int64]:
        example = '["tea AND milk"]'
        items = items_of(queries, example)
        try:
            return self._spreader.run(
                lambda piece: self.query_hits(piece, domain), items, _QUERIES_A_PIECE
            )
        except (QueryError, TypeError):
            each_text(items, example, self.parse)  # names a bad item by its place in the batch
            raise

    def query_hits(self, queries: Sequence[str], domain: str | None) -> NDArray[np.int64]:
        """Reading a query takes longer than counting it, so bare words are counted unread.

        If that finds a document, every word is a token of the corpus, and reading would agree.
        """
        engine, bare = self.engine(domain), [query if _is_bare(query) else "" for query in queries]
        index = engine if isinstance(engine, Index) else None
        is_spaced = index and self._language.SEPARATOR and any(bare)
        counts = index.hits(bare, domain) if index and is_spaced else np.zeros(len(bare), np.int64)
        batched = {}
        for at in [at for at, count in enumerate(counts.tolist()) if not count]:
            expression = self.parse(queries[at]).expression
            if index and (conjunction := _conjunction(expression)):
                batched[at] = conjunction
            elif self.lack(expression, domain):
                counts[at] = UNKNOWN
            else:
                counts[at] = _known(engine.count(expression, ["documents"], domain)[0])
        if index and batched:
            counts[list(batched)] = index.hits(list(batched.values()), domain)
        return counts

    def query_occurrences(self, queries: Sequence[str], domain: str | None) -> NDArray[np.int64]:
        """Phrases go in one batch, and patterns one by one."""
        engine = self.engine(domain)
        batched = {}
        counts = np.full(len(queries), UNKNOWN, np.int64)
        for i, query in enumerate(queries):
            expression = self.parse(query).expression
            if isinstance(expression, Phrase):
                batched[i] = expression.tokens
            elif isinstance(expression, Spans) and not self.lack(expression, domain):
                counts[i] = _known(engine.count(expression, ["occurrences"], domain)[0])
        counts[list(batched)] = self._phrases.as_given(engine, list(batched.values()), domain)
        return counts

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


def _known(count: int | None) -> int:
    return UNKNOWN if count is None else count
