"""Corpus text to train on, and counts from which that text has been taken out.

A sentence of the corpus vouches for itself: each of its phrases occurs at least once. A model
trained on such counts would learn that any unseen phrase is an error.
"""

import random
import re
from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from detectors.evaluation.shuffling import shuffled_documents
from detectors.rule import Passage
from detectors.scoring.altered import HeldOutCounts
from ngramdb.counts import Counts
from ngramdb.text import load_language

if TYPE_CHECKING:
    from ngramdb import Database

_CHARACTERS_IN_A_TOKEN = 5
_EXCERPT = re.compile(r"\S(?s:.){0,900}.*")
_LINE_BREAK = re.compile(r"(?<!\n)\n(?!\s*\n)")


class Sample(NamedTuple):
    """Consecutive sentences of one document."""

    passage: Passage
    """The whole document's text, with the chosen sentences only."""
    domain: str
    counts: HeldOutCounts
    """The corpus without any of that document."""


def domain_shares(database: Counts) -> dict[str, float]:
    """Shares by the square root of size, so that one large domain does not set the style."""
    roots = {name: size.tokens**0.5 for name, size in database.domains.items() if size.tokens}
    return {name: root / sum(roots.values()) for name, root in sorted(roots.items())}


def _quotas(
    database: Counts, tokens: int, shares: Mapping[str, float] | None
) -> list[tuple[str, float]]:
    """Each domain, and the tokens that it is to give."""
    shares = shares or domain_shares(database)
    return [(name, tokens * share / sum(shares.values())) for name, share in sorted(shares.items())]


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
    rng = random.Random(seed)
    for domain, quota in _quotas(database, tokens, shares):
        wanted = round(quota)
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

    They are for the tagger, which reads no counts, so they are neither tokenised nor held out.
    A domain that is too small for its share is read up to three times.
    """
    rng, chosen = random.Random(seed), []
    for domain, quota in _quotas(database, tokens, shares):
        wanted = _CHARACTERS_IN_A_TOKEN * quota
        size = database.domains[domain]
        expected = round((size.documents or 1) * min(3 * quota / size.tokens, 1))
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


def _choose_excerpt(lengths: Sequence[int], tokens: int, rng: random.Random) -> tuple[int, int]:
    ends = np.cumsum([0, *lengths])
    first = rng.randrange(max(1, int(np.searchsorted(ends, ends[-1] - tokens))))
    return first, min(len(lengths), int(np.searchsorted(ends, ends[first] + tokens)))
