"""A segment's readings: for each word, the lemmas and tags that its tokens have."""

import functools
import json
from collections.abc import Iterable
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ngramdb.query.conditions import Attribute, Condition, Has, Test, holds
from ngramdb.store.arrays.packed import MapArray, bits_for, map_array, write_array
from ngramdb.store.tags.planes import NO_TAGS, Tags
from ngramdb.store.words.shapes import passing
from ngramdb.store.words.vocabulary import ABSENT, Vocabulary, Words
from ngramdb.text.language import MARKERS

Mask = NDArray[np.bool_]

TAGSET_FILE = "tags.json"
_ARRAYS = {
    "reading-starts": np.uint32,
    "reading-codes": np.uint16,
    "reading-lemmas": np.uint32,
    "reading-roles": np.uint16,
    "reading-counts": np.uint32,
    "lemma-words": np.uint8,
    "lemma-offsets": np.int64,
    "tag-planes": np.int64,
}


class ReadingTable(NamedTuple):
    """What is stored. Readings are in the order of their words."""

    tagset: list[tuple[str, str, str]]
    """By code: the class, the tag and the native tag. Several codes may have the same."""
    tags: Tags
    lemmas: NDArray[np.uint32]
    """By reading, a word's id. The ids after the last word are those of `other_lemmas`."""
    roles: NDArray[np.uint16]
    counts: NDArray[np.uint32]
    other_lemmas: Words
    """Those that are no word of the segment, in order."""

    @classmethod
    def open(cls, folder: Path, mapped: MapArray = map_array) -> "ReadingTable":
        tagset = list(map(tuple, json.loads((folder / TAGSET_FILE).read_bytes())))
        starts, codes, lemmas, roles, counts, text, offsets, planes = (
            mapped(folder / name, kind) for name, kind in _ARRAYS.items()
        )
        tags = Tags(planes.reshape(-1, bits_for(len(tagset))), starts, codes)
        return cls(tagset, tags, lemmas, roles, counts, Words(text, offsets))

    def write(self, folder: Path) -> None:
        (folder / TAGSET_FILE).write_text(json.dumps(self.tagset))
        planes, starts, codes = self.tags
        arrays = starts, codes, self.lemmas, self.roles, self.counts, *self.other_lemmas, planes
        for (name, kind), array in zip(_ARRAYS.items(), arrays, strict=True):
            write_array(folder / name, np.asarray(array, kind))


class Readings:
    """Answers conditions by reading. Without a table, each word is one reading and no more."""

    def __init__(self, vocabulary: Vocabulary, table: ReadingTable | None) -> None:
        self._vocabulary, self._table = vocabulary, table
        self.tags = table.tags if table else NO_TAGS
        self.size = len(table.lemmas) if table else vocabulary.words.size

    @property
    def table(self) -> ReadingTable:
        assert self._table is not None, "questions of grammar are refused before they come here"
        return self._table

    def values(self, attribute: Attribute) -> tuple[Words, NDArray[Any]]:
        """The values that an attribute takes, and each reading's. A marker is its own value."""
        if attribute == "word":
            return self._vocabulary.words, self.words
        if attribute == "lemma":
            return self._lemma_words, self.table.lemmas
        names, by_code = np.unique([*self._by_code(attribute), *MARKERS], return_inverse=True)
        ids = by_code[self.tags.codes]
        ids[self._markers] = by_code[-len(MARKERS) :]
        return Words.of(names.tolist()), ids

    @functools.cached_property
    def words(self) -> NDArray[np.uint32]:
        """By reading."""
        ids = np.arange(self._vocabulary.words.size, dtype=np.uint32)
        return ids.repeat(np.diff(self.tags.starts)) if self._table else ids

    def lemma_ids(self, lemmas: Iterable[str]) -> NDArray[np.int64]:
        """ABSENT for one that the segment surely lacks."""
        ids = self._vocabulary.ids(lemmas := list(lemmas))
        if len(lacking := np.flatnonzero(ids == ABSENT)):
            others = self._other_lemmas.ids(lemmas[at] for at in lacking)
            ids[lacking] = np.where(others == ABSENT, ABSENT, others + self._vocabulary.words.size)
        return ids

    def meeting(self, condition: Condition) -> Mask:
        """By reading."""
        met = holds(condition, self._passing)
        met[self._markers] = False
        return met

    def codes_meeting(self, condition: Condition) -> Mask:
        """By code, for a condition on classes and tags alone."""
        met = holds(condition, self._codes_passing)
        met[0] = False
        return met

    def _passing(self, test: Test) -> Mask:
        if test.attribute in ("class", "tag"):
            return self._codes_passing(test).take(self.tags.codes)
        if not isinstance(test, Has):
            words, ids = self.values(test.attribute)
            return passing(test, words).take(ids)
        if test.attribute == "word":
            return np.isin(self.words, self._vocabulary.ids(test.values).astype(np.uint32))
        return np.isin(self.table.lemmas, self.lemma_ids(test.values).astype(np.uint32))

    def _codes_passing(self, test: Test) -> Mask:
        return passing(test, Words.of(self._by_code(test.attribute)))

    def _by_code(self, attribute: Attribute) -> list[str]:
        return [tag if attribute == "tag" else kind for kind, tag, _ in self.table.tagset]

    @functools.cached_property
    def _markers(self) -> NDArray[Any]:
        ids = self._vocabulary.ids(MARKERS)
        return self.tags.starts[ids] if self._table else ids

    @functools.cached_property
    def _other_lemmas(self) -> Vocabulary:
        return Vocabulary.of(self.table.other_lemmas)

    @functools.cached_property
    def _lemma_words(self) -> Words:
        return self._vocabulary.words.followed_by(self.table.other_lemmas)
