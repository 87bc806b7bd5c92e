"""Corpus text to train on, and counts from which that text has been taken out.

A sentence of the corpus vouches for itself: each of its phrases occurs at least once. A model
trained on such counts would learn that any unseen phrase is an error.
"""

import math
import random
import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from detectors.rule import Passage
from detectors.scoring.altered import Altered
from ngramdb.counts import UNKNOWN, Count, Counts, Match
from ngramdb.text import SENTENCE_END, SENTENCE_START, load_language

if TYPE_CHECKING:
    from ngramdb import Database

_LOTS = 1 << 30
_FEWEST_FETCHED = 200
_CHARACTERS_IN_A_TOKEN = 5
_EXCERPT = re.compile(r"\S(?s:.){0,900}.*")
_LINE_BREAK = re.compile(r"(?<!\n)\n(?!\s*\n)")


class Sample(NamedTuple):
    """Consecutive sentences of one document."""

    passage: Passage
    """The whole document's text, with the chosen sentences only."""
    domain: str
    counts: "HeldOutCounts"
    """The corpus without any of that document."""


def domain_shares(database: Counts) -> dict[str, float]:
    """Shares by the square root of size, so that one large domain does not set the style."""
    roots = {name: size.tokens**0.5 for name, size in database.domains.items() if size.tokens}
    return {name: root / sum(roots.values()) for name, root in sorted(roots.items())}


def sample_documents(
    database: "Database",
    tokens: int,
    seed: int = 0,
    *,
    excerpt: int = 600,
    shares: Mapping[str, float] | None = None,
    part: tuple[float, float] = (0, 1),
) -> Iterator[Sample]:
    """About `tokens` tokens of the corpus, domain by domain, at most `excerpt` from a document.

    A domain of few documents gives more from each. `part` is as in `shuffled_documents`.
    """
    shares = shares or domain_shares(database)
    rng = random.Random(seed)
    for domain, share in sorted(shares.items()):
        wanted = round(tokens * share / sum(shares.values()))
        documents = (database.domains[domain].documents or 1) * (part[1] - part[0])
        length = max(excerpt, round(4 * wanted / documents))
        if not wanted:
            continue
        for text, lines in shuffled_documents(database, domain, seed, 2 * wanted // length, part):
            sentences = load_language(database.language).sentences(text, lines=lines)
            forms = [[token.form for token in sentence] for sentence in sentences]
            first, last = _choose_excerpt([len(each) for each in forms], min(length, wanted), rng)
            if last > first:
                counts = HeldOutCounts(database, forms, domain)
                yield Sample(Passage(text, sentences[first:last]), domain, counts)
            wanted -= sum(len(each) for each in forms[first:last])
            if wanted <= 0:
                break


def excerpts(
    database: "Database",
    tokens: int,
    seed: int,
    shares: Mapping[str, float] | None,
    part: tuple[float, float],
) -> list[str]:
    """About `tokens` tokens in stretches of a few paragraphs, one a line.

    A domain that is too small for its share is read up to three times.
    """
    shares, rng, chosen = shares or domain_shares(database), random.Random(seed), []
    for domain, share in sorted(shares.items()):
        wanted = _CHARACTERS_IN_A_TOKEN * tokens * share / sum(shares.values())
        size = database.domains[domain]
        expected = round((size.documents or 1) * min(3 * tokens * share / size.tokens, 1))
        pool: list[str] = []
        room = 3 * wanted
        for text, lines in shuffled_documents(database, domain, seed, expected, part):
            pool += _EXCERPT.findall(text if lines else _LINE_BREAK.sub(" ", text))
            if (room := room - len(text)) < 0:
                break
        rng.shuffle(pool)
        for excerpt in pool * 3:
            if wanted > 0:
                chosen.append(excerpt)
                wanted -= len(excerpt)
    return chosen


def shuffled_documents(
    database: "Database", domain: str, seed: int, expected: int, part: tuple[float, float]
) -> Iterator[tuple[str, bool]]:
    """Each document's text and `lines`, fetched in scans of about `expected` documents.

    A hash of its text gives a document a place from 0 to 1, whatever the seed. So callers who ask
    for different parts of that range never share a document, even where the corpus has it twice.
    """
    first, last = (round(bound * _LOTS) for bound in part)
    documents = (database.domains[domain].documents or 1) * (part[1] - part[0])
    step = math.ceil(_LOTS * max(expected, _FEWEST_FETCHED) / documents)
    with database.connect() as connection:
        for start in range(0, _LOTS, step):
            yield from connection.execute(
                f"""
                SELECT text, lines FROM (
                    SELECT text, lines, md5_number_lower(? || text) % {_LOTS} AS turn
                    FROM documents
                    WHERE domain = ? AND md5_number_lower(text) % {_LOTS} BETWEEN ? AND ?
                ) WHERE turn BETWEEN ? AND ? ORDER BY turn, text
                """,
                [str(seed), domain, first, last - 1, start, start + step - 1],
            ).fetchall()


def _choose_excerpt(lengths: Sequence[int], tokens: int, rng: random.Random) -> tuple[int, int]:
    ends = np.cumsum([0, *lengths])
    first = rng.randrange(max(1, int(np.searchsorted(ends, ends[-1] - tokens))))
    return first, min(len(lengths), int(np.searchsorted(ends, ends[first] + tokens)))


class HeldOutCounts(Altered):
    """`Counts` as they would be without some sentences, which must be in the corpus.

    Like a count-only database, it knows occurrences, and not sentences or documents. Spellings
    and runs stay the whole corpus's.
    """

    def __init__(
        self, corpus: Counts, sentences: Sequence[Sequence[str]], domain: str | None = None
    ) -> None:
        super().__init__(corpus)
        self._sentences = [(SENTENCE_START, *forms, SENTENCE_END) for forms in sentences]
        self._domain = domain
        self._own: Counter[tuple[str, ...]] = Counter()
        self._counted_orders: set[int] = set()

    def occurrences(
        self, phrases: Sequence[Sequence[str]], domain: str | None = None
    ) -> NDArray[np.int64]:
        counts = self._corpus.occurrences(phrases, domain)
        remaining = np.maximum(counts - self._own_occurrences(phrases, domain), 0)
        return np.where(counts == UNKNOWN, UNKNOWN, remaining)

    def hits(self, queries: Sequence[str], domain: str | None = None) -> NDArray[np.int64]:
        return np.full(len(queries), UNKNOWN, dtype=np.int64)

    def count(self, query: str, domain: str | None = None) -> Count:
        whole = self._corpus.count(query, domain)
        occurrences = None
        if whole.occurrences is not None:
            occurrences = sum(match.occurrences for match in self.search(query, None, domain))
        return Count(query, whole.tokens, occurrences, None, None)

    def search(
        self, pattern: str, limit: int | None = 20, domain: str | None = None
    ) -> list[Match]:
        matches = self._corpus.search(pattern, None, domain)
        own = self._own_occurrences([match.tokens for match in matches], domain).tolist()
        remaining = [
            Match(match.tokens, match.occurrences - count)
            for match, count in zip(matches, own, strict=True)
            if match.occurrences > count
        ]
        return sorted(remaining, key=lambda match: -match.occurrences)[:limit]

    def _own_occurrences(
        self, phrases: Sequence[Sequence[str]], domain: str | None
    ) -> NDArray[np.int64]:
        if domain not in (None, self._domain):
            return np.zeros(len(phrases), dtype=np.int64)
        for order in set(map(len, phrases)) - self._counted_orders:
            self._counted_orders.add(order)
            for sentence in self._sentences:
                self._own.update(zip(*(sentence[skip:] for skip in range(order)), strict=False))
        own = self._own.get
        return np.array([own(tuple(phrase), 0) for phrase in phrases], dtype=np.int64)
