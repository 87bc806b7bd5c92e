"""The longest stretches of a text that a corpus has."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ngramdb.errors import QueryError
from ngramdb.query.syntax import Phrase
from ngramdb.questions.rows import Rows
from ngramdb.store.documents import DocumentTable, Origin
from ngramdb.store.engine import Engine
from ngramdb.store.index import stretches
from ngramdb.store.index.index import Index
from ngramdb.store.index.scopes import Scope
from ngramdb.store.index.suffixes import SORTED_DEPTH, Integers
from ngramdb.store.words.vocabulary import ABSENT, lay_out
from ngramdb.text.language import Token

MIN_TOKENS = 5
_ORDERS = 13
"""Shares are given up to this length, which is the longest in common use for contamination."""
_PAGES_A_TOKEN = 20
"""About what the search from one token reads."""
_SOURCES = 3
_COUNTS_ONLY = (
    "These counts come without their text and stop at {} tokens. A stretch may be longer than is "
    "shown, and a phrase under their cut-off counts as not attested."
)


class Stretch(NamedTuple):
    """`text[start:end]` of the text that was asked about."""

    start: int
    end: int
    text: str
    phrase: str
    """Its tokens, with spaces between."""
    tokens: int
    occurrences: int
    sources: tuple[Origin, ...]
    """Up to three documents that hold it."""


class Attested(NamedTuple):
    """How many of a text's n-grams of one length the corpus has. None crosses a sentence."""

    n: int
    ngrams: int
    attested: int
    share: float


class Overlap(Rows[Stretch]):
    """The stretches in order. They may overlap each other, and none lies inside another."""

    tokens: int
    covered: int
    """The text's tokens that lie in any of the stretches."""
    min_tokens: int
    ngrams: Rows[Attested]
    caveat: str | None


def find_overlap(
    engine: Engine,
    table: DocumentTable,
    text: str,
    sentences: Sequence[Sequence[Token]],
    min_tokens: int | None,
    longest: int | None,
    scope: Scope,
) -> Overlap:
    """`longest` is the most tokens that the engine can count."""
    min_tokens = _checked(min_tokens, longest)
    tokens = [token for sentence in sentences for token in sentence]
    forms = [token.form for token in tokens]
    sizes = np.array(list(map(len, sentences)), np.int64)
    stops, places = np.repeat(np.cumsum(sizes), sizes), np.arange(len(tokens))
    matcher: _InIndex | _InCounts = _InCounts(engine, longest or 0, forms, scope)
    if isinstance(engine, Index):
        matcher = (
            _InIndex(engine, table, forms)
            if scope is None
            else _InScope(engine, table, forms, scope)
        )
    lengths = matcher.lengths(stops)
    reach = np.maximum.accumulate(places + lengths)
    firsts = np.flatnonzero((np.diff(reach, prepend=0) > 0) & (lengths >= min_tokens))
    ends = reach[firsts]
    overlap = Overlap(Stretch)
    counts, origins = matcher.attest(firsts, ends)
    for first, stop, count, sources in zip(
        firsts.tolist(), ends.tolist(), counts, origins, strict=True
    ):
        start, end = tokens[first].start, tokens[stop - 1].end
        words = text[start:end], " ".join(forms[first:stop])
        overlap.append(Stretch(start, end, *words, stop - first, count, sources))
    overlap.tokens, overlap.min_tokens = len(tokens), min_tokens
    overlap.covered = int((ends - np.maximum(firsts, np.append(0, ends)[:-1])).sum())
    orders = sorted({*range(1, min(_ORDERS, longest or _ORDERS) + 1), min_tokens})
    overlap.ngrams = _shares(orders, stops - places, lengths)
    overlap.caveat = _COUNTS_ONLY.format(longest) if longest else None
    return overlap


def _checked(min_tokens: int | None, longest: int | None) -> int:
    if min_tokens is None:
        return min(MIN_TOKENS, longest or MIN_TOKENS)
    if min_tokens < 1:
        raise QueryError(f"--min-tokens is {min_tokens}. Give 1 or more.")
    if longest and min_tokens > longest:
        raise QueryError(
            f"These counts stop at {longest} tokens. Give --min-tokens {longest} or fewer, "
            "or a --db made by `ngramdb build`."
        )
    return min_tokens


def _shares(orders: Sequence[int], remaining: Integers, matched: Integers) -> Rows[Attested]:
    """From each token on, so many tokens remain in its sentence, and so many were matched."""
    counts = [(n, int((remaining >= n).sum()), int((matched >= n).sum())) for n in orders]
    return Rows(
        Attested, (Attested(n, total, had, had / total) for n, total, had in counts if total)
    )


class _InIndex:
    def __init__(self, index: Index, table: DocumentTable, forms: Sequence[str]) -> None:
        self._index, self._table = index, table
        laid_out = lay_out(" ".join(forms))
        for segment in index.segments:
            segment.paging.expect_look_ups()
            segment.paging.expect(_PAGES_A_TOKEN * len(forms))
        self._ids = [segment.vocabulary.encode(laid_out)[0] for segment in index.segments]

    def lengths(self, stops: Integers) -> Integers:
        longest = np.zeros(len(stops), np.int64)
        for segment, ids in zip(self._index.segments, self._ids, strict=True):
            lengths = stretches.match_lengths(segment.array, ids, stops)
            if SORTED_DEPTH in lengths:
                stretches.extend(segment.array, ids, stops, lengths)
            longest = np.maximum(longest, lengths)
        return longest

    def attest(
        self, firsts: Integers, ends: Integers
    ) -> tuple[list[int], list[tuple[Origin, ...]]]:
        bounds = np.append(0, np.cumsum(ends - firsts))
        places = np.arange(bounds[-1]) + np.repeat(firsts - bounds[:-1], ends - firsts)
        totals, columns = np.zeros(len(firsts), np.int64), []
        for number, (segment, ids) in enumerate(zip(self._index.segments, self._ids, strict=True)):
            counts, documents = stretches.attest(
                segment.array, segment.layout, ids[places], bounds, _SOURCES
            )
            totals += counts
            held = documents != ABSENT
            documents[held] = self._index.document_numbers(number, documents[held])
            columns.append(documents)
        rows = [sorted(set(row) - {ABSENT})[:_SOURCES] for row in np.hstack(columns).tolist()]
        origins = self._table.origins([number for row in rows for number in row])
        return totals.tolist(), [tuple(map(origins.__getitem__, row)) for row in rows]


class _InCounts:
    """Counts alone show matches only as long as their highest order, and no sources."""

    def __init__(self, engine: Engine, orders: int, forms: Sequence[str], scope: Scope) -> None:
        self._engine, self._orders, self._forms, self._scope = engine, orders, forms, scope

    def lengths(self, stops: Integers) -> Integers:
        """Every order is tried, since a release may have been imported without its lower ones."""
        places, lengths = np.arange(len(stops)), np.zeros(len(stops), np.int64)
        for length in range(1, self._orders + 1):
            firsts = np.flatnonzero(places + length <= stops)
            lengths[firsts[self._count(firsts, firsts + length) > 0]] = length
        return lengths

    def attest(
        self, firsts: Integers, ends: Integers
    ) -> tuple[list[int], list[tuple[Origin, ...]]]:
        return self._count(firsts, ends).tolist(), [()] * len(firsts)

    def _count(self, firsts: Integers, ends: Integers) -> Integers:
        spans = map(slice, firsts.tolist(), ends.tolist())
        lines = "\n".join(" ".join(self._forms[span]) for span in spans)
        return self._engine.look_up(lay_out(lines), self._scope)[0][: len(firsts)]


class _InScope(_InCounts):
    """Suffixes are sorted without regard to scopes, so each length is found by halving."""

    def __init__(
        self, index: Index, table: DocumentTable, forms: Sequence[str], scope: Scope
    ) -> None:
        super().__init__(index, 0, forms, scope)
        self._index, self._table = index, table

    def lengths(self, stops: Integers) -> Integers:
        most = _InIndex(self._index, self._table, self._forms).lengths(stops)
        least = np.zeros_like(most)
        while len(unsettled := np.flatnonzero(least < most)):
            tried = (least[unsettled] + most[unsettled] + 1) // 2
            is_there = self._count(unsettled, unsettled + tried) > 0
            least[unsettled[is_there]], most[unsettled[~is_there]] = (
                tried[is_there],
                tried[~is_there] - 1,
            )
        return least

    def attest(
        self, firsts: Integers, ends: Integers
    ) -> tuple[list[int], list[tuple[Origin, ...]]]:
        spans = map(slice, firsts.tolist(), ends.tolist())
        rows = [self._holders(Phrase(tuple(self._forms[span]))) for span in spans]
        origins = self._table.origins([number for row in rows for number in row])
        return self._count(firsts, ends).tolist(), [tuple(origins[n] for n in row) for row in rows]

    def _holders(self, phrase: Phrase) -> list[int]:
        rows = [
            self._index.places(number, segment.spans(phrase, self._scope)).documents
            for number, segment in enumerate(self._index.segments)
        ]
        return np.unique(np.concatenate(rows))[:_SOURCES].tolist()
