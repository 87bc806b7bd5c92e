"""All the partners of a word in each of its roles, from the table of relations or from the text."""

from collections import Counter, defaultdict
from typing import NamedTuple

import numpy as np

from ngramdb.query.conditions import Condition
from ngramdb.store.index.index import Index
from ngramdb.store.index.links import ENDS, Linked, linked, sentences_with
from ngramdb.store.index.scopes import Scope
from ngramdb.store.index.segment import Segment
from ngramdb.store.index.suffixes import Integers
from ngramdb.store.tags.relations import ROLE_BITS, TOTAL, RelationTable
from ngramdb.store.words.vocabulary import Words, spell


class Company(NamedTuple):
    """The partners of one word in one role. `tags.relations` says what a role is."""

    total: int
    """The word's occurrences in the role, with any partner."""
    words: list[str]
    counts: Integers
    totals: Integers
    """Each partner's occurrences at its own end of the relation, with any word."""


Profile = dict[int, Company]


def stored_profile(table: RelationTable, lemma: str) -> Profile:
    _, roles, partners, counts = table.entries(int(table.terms([lemma], [0])[0]))
    totals = table.find(partners, roles ^ 1, TOTAL)
    words = table.names(partners.clip(0)).strings()
    firsts = np.flatnonzero(partners == TOTAL).tolist()
    return {
        int(roles[first]): Company(int(counts[first]), words[own], counts[own], totals[own])
        for first, stop in zip(firsts, [*firsts[1:], len(roles)], strict=False)
        for own in [slice(first + 1, stop)]
    }


def fresh_profile(
    index: Index, table: RelationTable, word: Condition, scope: Scope, least: int
) -> Profile:
    """From the sentences that hold the word. The partners' totals may take a scan of them all."""
    pairs: defaultdict[int, Counter[str]] = defaultdict(Counter)
    for segment in index.segments:
        test = segment.readings.meeting(word)
        keys = [
            _keys(segment, own, end, 1 - end)
            for found in linked(segment, sentences_with(segment, [test], scope))
            for end in ENDS
            for own in [found.where(test[found.readings_at(end)] & (found.labels(end) < 0))]
        ]
        for role, partner, count in _spelt(segment, np.concatenate(keys)):
            pairs[role][partner] += count
    kept = {role: [w for w, n in own.items() if n >= least] for role, own in pairs.items()}
    if scope is None and least >= table.cutoff:
        totals = {
            role: table.find(table.terms(words, [role ^ 1] * len(words)), role ^ 1, TOTAL)
            for role, words in kept.items()
        }
    else:
        counted = _totals(index, {word for words in kept.values() for word in words}, scope)
        totals = {r: np.array([counted[r ^ 1, w] for w in words]) for r, words in kept.items()}
    return {
        role: Company(
            pairs[role].total(), words, np.array([pairs[role][w] for w in words]), totals[role]
        )
        for role, words in kept.items()
    }


def _totals(index: Index, words: set[str], scope: Scope) -> Counter[tuple[int, str]]:
    totals: Counter[tuple[int, str]] = Counter()
    for segment in index.segments:
        labels = segment.grammar.LABELS
        lemmas = segment.readings.lemma_ids(word for word in words if " " not in word)
        wanted = np.union1d(np.arange(len(labels)), lemmas[lemmas >= 0] + len(labels))
        places = np.full(len(labels) + segment.readings.values("lemma")[0].size, len(wanted))
        places[wanted] = np.arange(len(wanted))
        counts = np.zeros(len(wanted) + 1 << ROLE_BITS, np.int64)
        for found in linked(segment, sentences_with(segment, [], scope)):
            for end in ENDS:
                terms, roles = np.divmod(_keys(segment, found, end, end), 1 << ROLE_BITS)
                np.add.at(counts, places[terms] << ROLE_BITS | roles, 1)
        met = np.flatnonzero(counts[: len(wanted) << ROLE_BITS])
        names = _names(segment, wanted[met >> ROLE_BITS])
        for role, name, count in zip(
            (met % (1 << ROLE_BITS)).tolist(), names, counts[met].tolist(), strict=True
        ):
            totals[role, name] += count
    return totals


def _keys(segment: Segment, found: Linked, role_of: int, term_of: int) -> Integers:
    """The term at one end of each link, above the role of an end."""
    terms = found.terms(term_of, segment.readings.table.lemmas, len(segment.grammar.LABELS))
    return terms << ROLE_BITS | 2 * found.relations + role_of


def _spelt(segment: Segment, keys: Integers) -> list[tuple[int, str, int]]:
    distinct, counts = np.unique(keys, return_counts=True)
    terms, roles = np.divmod(distinct, 1 << ROLE_BITS)
    return list(zip(roles.tolist(), _names(segment, terms), counts.tolist(), strict=True))


def _names(segment: Segment, terms: Integers) -> list[str]:
    names = Words.of(segment.grammar.LABELS).followed_by(segment.readings.values("lemma")[0])
    return spell(names, terms.astype(np.int32).reshape(-1, 1)).strings()
