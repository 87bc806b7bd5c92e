"""Gives each token of a chunk its reading: the tagger's, or the one that its source gave."""

import json
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ngramdb.grammar import CLASSES, Grammar, Reading, Tagged, overlapping
from ngramdb.runtime import kernel, signed
from ngramdb.store.arrays import Packed, at, bits_for, map_array, write_array, write_packed
from ngramdb.store.index import Segment
from ngramdb.store.tags import Tags, reading_at
from ngramdb.text import Language, Token

Ids = NDArray[np.uint32]


class ChunkTags(NamedTuple):
    """A pair is a word with one of its readings."""

    readings: Sequence[Reading]
    words: Ids
    """By pair, in the chunk's vocabulary."""
    numbers: Ids
    """By pair, its place in `readings`."""
    pairs: Packed
    """By entry."""

    @classmethod
    def open(cls, folder: Path, number: int) -> "ChunkTags":
        readings = json.loads((folder / f"{number}-readings.json").read_bytes())
        words, numbers = map_array(folder / f"{number}-pairs", np.uint32).reshape(2, -1)
        pairs = Packed(map_array(folder / f"{number}-pair-ids", np.uint8), bits_for(len(words)))
        return cls(list(map(Reading._make, readings)), words, numbers, pairs)

    @classmethod
    def of_segment(cls, segment: Segment) -> "ChunkTags":
        table, lemmas = segment.readings.table, segment.readings.values("lemma")[0].strings()
        stored = zip(table.lemmas.tolist(), table.tags.codes.tolist(), strict=True)
        readings = [Reading(lemmas[lemma], *table.tagset[code]) for lemma, code in stored]
        pairs = _all_readings(segment.array.tokens, table.tags, segment.record.entries)
        numbers = np.arange(len(readings), dtype=np.uint32)
        return cls(readings, segment.readings.words, numbers, Packed(pairs.view(np.uint8), 32))


def write_tags(folder: Path, number: int, ids: Ids, words: int, tagged: Tagged) -> None:
    """`ids` and `tagged` have the chunk's entries, and `words` is the size of its vocabulary."""
    pairs, table = _number_pairs(ids, tagged.numbers, words)
    (folder / f"{number}-readings.json").write_text(json.dumps(tagged.readings))
    write_array(folder / f"{number}-pairs", table)
    write_packed(folder / f"{number}-pair-ids", pairs, bits_for(table.shape[1]))


@kernel
def _number_pairs(ids: Ids, numbers: Ids, words: int) -> tuple[Ids, Ids]:
    """Each entry's pair, and the pairs' words over their numbers. A word's pairs form a chain."""
    pairs, table = np.empty(len(ids), np.uint32), np.empty((3, len(ids)), np.uint32)
    newest, size = np.zeros(words, np.uint32), 0  # These links count from 1.
    for entry in range(len(ids)):
        link = signed(newest[ids[entry]])
        while link and table[1, link - 1] != numbers[entry]:
            link = signed(table[2, link - 1])
        if not link:
            table[0, size], table[1, size] = ids[entry], numbers[entry]
            table[2, size] = newest[ids[entry]]
            newest[ids[entry]] = link = size = size + 1
        pairs[entry] = link - 1
    return pairs, table[:2, :size]


@kernel
def _all_readings(tokens: Packed, tags: Tags, entries: int) -> Ids:
    readings = np.zeros(entries + 2, np.uint32)
    for position in range(entries):
        readings[position] = reading_at(tags, at(tokens, position), position)
    return readings


class Overlay:
    """Puts sources' own readings in place of the tagger's."""

    def __init__(self, tagged: Tagged, grammar: Grammar, language: Language) -> None:
        self._grammar, self._language = grammar, language
        self._readings = list(tagged.readings)
        self._added: dict[Reading, int] = {}
        self.tagged = Tagged(self._readings, tagged.numbers.copy())

    def apply(
        self,
        tokens: Iterable[tuple[int, Token]],
        spans: Sequence[tuple[int, int]],
        given: Sequence[Sequence[str]],
    ) -> None:
        """Each token comes with its entry. The source's words have `spans`, in the same text."""
        for entry, token in tokens:
            own = overlapping(spans, token[:2])
            is_same = len(own) == 1 and spans[own[0]] == token[:2]
            if not own or not (is_same or len(own) > 1 or any(map(str.isalnum, token.form))):
                continue  # A mark that we cut off a word keeps the tagger's reading.
            lemma, word_class, tag = given[own[-1]]
            lemma = self._language.fold(lemma) if is_same else token.form * (len(own) > 1)
            ours = self._readings[self.tagged.numbers[entry]]
            reading = self._completed(ours, "_".join(lemma.split()), word_class, tag)
            if reading not in self._added:
                self._added[reading] = len(self._readings)
                self._readings.append(reading)
            self.tagged.numbers[entry] = self._added[reading]

    def _completed(self, ours: Reading, lemma: str, word_class: str, tag: str) -> Reading:
        """What the source leaves out comes from its tagset, if we know that, or from the tagger."""
        translate = self._grammar.translate
        word_class = word_class if word_class in CLASSES else ""
        usual_class, native = translate(ours.native_tag) or (ours.word_class, ours.native_tag)
        if known := translate(tag) or (
            word_class not in ("", usual_class) and translate(word_class)
        ):
            usual_class, native = known
        if native == ours.native_tag:
            return Reading(
                lemma or ours.lemma, word_class or ours.word_class, tag or native, native
            )
        return Reading(lemma, word_class or usual_class, tag or native, native)
