"""The table of relations in its mapped form, which lists a word's partners in microseconds.

A term is a label's number or, after those, a lemma's. A role is twice a relation's number, plus 1
for its dependent. The table is one level (see `arrays.levels`), whose parents are a term and a
role, and whose ranks are a partner's term plus 1. So each pair is there twice, once from each end.
Rank 0 holds the total of that term in that role, rare partners included.
"""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ngramdb.counts import UNKNOWN
from ngramdb.grammar.language import load_grammar
from ngramdb.store.arrays import levels
from ngramdb.store.arrays.levels import Integers
from ngramdb.store.arrays.packed import map_array
from ngramdb.store.words.lexicon import open_lexicon
from ngramdb.store.words.vocabulary import ABSENT, Words, lay_out, spell

if TYPE_CHECKING:
    import pyarrow as pa

RELATION_INDEX = "relation-index"
"""A folder among the tables. Its `layout` is the level's row, and then the cut-off."""
ROLE_BITS = 7
TOTAL = -1
"""As a partner, it stands for all of them together."""

_ROWS = 1 << 19

Triple = tuple[str, str | None, str | None]
"""A relation, its head and its dependent. One of those two may be None, which is anything."""


class Entries(NamedTuple):
    terms: Integers
    roles: Integers
    partners: Integers
    counts: Integers


class RelationTable:
    def __init__(self, tables: Path, language: str) -> None:
        folder, grammar = tables / RELATION_INDEX, load_grammar(language)
        self._relations, self._labels = grammar.RELATIONS, grammar.LABELS
        self._numbers = {relation.name: at for at, relation in enumerate(self._relations)}
        self._label_terms = {label: at for at, label in enumerate(self._labels)}
        self._lemmas = open_lexicon(folder, map_array)
        self._data = map_array(folder / "level", np.uint8)
        *layout, self.cutoff = map_array(folder / "layout", np.int64).tolist()
        self._layout, self._shift = np.array([layout]), layout[levels.SHIFT]
        self._names: Words | None = None

    def role(self, relation: str, is_dependent: bool) -> int:
        return 2 * self._numbers[relation] + is_dependent

    def terms(self, words: Sequence[str], roles: Sequence[int]) -> Integers:
        """Each word as it would stand in a role, or ABSENT."""
        ids, bounds = self._lemmas.encode(lay_out("\n".join(words)))
        ids = np.append(ids, ABSENT)[bounds[: len(words)]]
        is_lemma = (np.diff(bounds)[: len(words)] == 1) & (ids != ABSENT)
        terms = np.where(is_lemma, ids + len(self._labels), ABSENT)
        for at, role in enumerate(roles):
            if self._relations[role >> 1].ends[role & 1].labels:
                terms[at] = self._label_terms.get(words[at], ABSENT)
        return terms

    def names(self, terms: Integers) -> Words:
        self._names = self._names or Words.of(self._labels).followed_by(self._lemmas.words)
        return spell(self._names, terms.astype(np.int32).reshape(-1, 1))

    def counts(self, triples: Sequence[Triple]) -> Integers:
        """UNKNOWN for what may have been pruned."""
        roles = np.array([self.role(name, head is None) for name, head, _ in triples], np.int64)
        terms = self.terms(
            [head or dependent or "" for _, head, dependent in triples], roles.tolist()
        )
        partners = self.terms([dependent or "" for *_, dependent in triples], (roles | 1).tolist())
        is_total = np.array([None in triple for triple in triples], np.bool_)
        is_listed = (terms != ABSENT) & (is_total | (partners != ABSENT))
        counts = self.find(terms, roles, np.where(is_total, TOTAL, partners))
        return np.where(is_listed & (counts > 0), counts, UNKNOWN if self.cutoff > 1 else 0)

    def partners(self, relation: str, word: str, *, is_dependent: bool) -> dict[str, int]:
        """What stands at the other end from a word, commonest first. Pruned pairs are absent."""
        role = self.role(relation, is_dependent)
        _, _, partners, counts = self.entries(
            int(self.terms([word], [role])[0]), range(role, role + 1)
        )
        order = np.argsort(-counts[1:], kind="stable") + 1
        return dict(zip(self.names(partners[order]).strings(), counts[order].tolist(), strict=True))

    def size_of(self, lemma: str) -> int:
        """How often it stands in any relation."""
        term, roles = self.terms([lemma], [0]), np.arange(2 * len(self._relations))
        return int(self.find(term, roles, TOTAL).sum()) if term[0] != ABSENT else 0

    def find(self, terms: Integers, roles: Integers | int, partners: Integers | int) -> Integers:
        keys = (terms << ROLE_BITS | roles) << self._shift | partners + 1
        return self._seek(keys)[1].clip(0)

    def entries(self, term: int, roles: range = range(1 << ROLE_BITS)) -> Entries:
        """In order, so each role's total comes before its pairs."""
        parents = (term << ROLE_BITS) + np.array([roles.start, roles.stop])
        return self._read(*self._seek(parents << self._shift)[0]) if term >= 0 else self._read(0, 0)

    def all_entries(self) -> Iterator[Entries]:
        size = self._layout[0, levels.ENTRIES]
        return (self._read(start, min(start + _ROWS, size)) for start in range(0, size, _ROWS))

    def batches(self) -> Iterator["pa.RecordBatch"]:
        """Each pair once, and each total with a null at its other end."""
        import pyarrow as pa
        import pyarrow.compute as pc

        relations = pa.array([relation.name for relation in self._relations])
        for terms, roles, partners, counts in self.all_entries():
            kept = (roles & 1 == 0) | (partners == TOTAL)
            own, others = (self.names(each[kept]).to_arrow() for each in (terms, partners))
            others, is_head = (
                pc.if_else(partners[kept] == TOTAL, None, others),
                roles[kept] & 1 == 0,
            )
            ends = pc.if_else(is_head, own, others), pc.if_else(is_head, others, own)
            columns = [relations.take(roles[kept] >> 1), *ends, counts[kept]]
            yield pa.record_batch(columns, self.schema())

    @staticmethod
    def schema() -> "pa.Schema":
        import pyarrow as pa

        ends = dict.fromkeys(("head", "dependent"), pa.large_string())
        return pa.schema({"relation": pa.string(), **ends, "occurrences": pa.int64()})

    def _seek(self, keys: Integers) -> tuple[Integers, Integers]:
        return levels.seek(self._data, self._layout, 0, keys)

    def _read(self, start: int, stop: int) -> Entries:
        keys, counts = levels.read(self._data, self._layout, 0, np.arange(start, stop))
        parents, ranks = np.divmod(keys, 1 << self._shift)
        return Entries(*np.divmod(parents, 1 << ROLE_BITS), ranks - 1, counts)
