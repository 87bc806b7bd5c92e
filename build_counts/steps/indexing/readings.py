"""Joins the readings of a segment's chunks into the segment's own, and writes its tags."""

from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from build_counts.steps.indexing.vocabularies import locate
from build_counts.steps.tokenising.shards import Chunk
from build_counts.steps.tokenising.tagging import ChunkTags
from ngramdb.errors import InputError
from ngramdb.grammar import Grammar, Reading
from ngramdb.runtime import kernel, signed
from ngramdb.store.arrays import Integers, Packed, at, bits_for
from ngramdb.store.tags import ReadingTable, Tags, write_code
from ngramdb.store.words import ABSENT, Vocabulary, Words, spell

MOST_CODES = 1 << 16

_AT_ONCE = 1 << 16
_LOW = (1 << 32) - 1

Chunks = Callable[[], Iterable[tuple[Chunk, ChunkTags]]]
"""Opens them one at a time."""


def write_readings(
    folder: Path, chunks: Chunks, vocabulary: Vocabulary, entries: int, grammar: Grammar
) -> None:
    numbers: dict[Reading, int] = {}

    def keys_of(chunk: Chunk, tags: ChunkTags) -> Integers:
        """By pair, its word in the segment, above its reading's number."""
        own = np.array([numbers.setdefault(reading, len(numbers)) for reading in tags.readings])
        return (
            locate(chunk.words, vocabulary.words).astype(np.int64)[tags.words] << 32
            | own[tags.numbers]
        )

    keys = np.sort(np.concatenate([keys_of(*each) for each in chunks()]))
    keys = keys[np.diff(keys, prepend=-1) != 0]
    lemmas, roles, other_lemmas = _lemmas_and_roles(keys, list(numbers), vocabulary, grammar)
    tagset = sorted({reading[1:] for reading in numbers})
    place = {tag: at for at, tag in enumerate(tagset)}
    words, tags = keys >> 32, np.array([place[reading[1:]] for reading in numbers])[keys & _LOW]
    # Keys that differed only in whether their lemma was known yet are now one reading.
    order = np.lexsort((lemmas, tags, words))
    is_new_tag = np.diff(words[order] << 32 | tags[order], prepend=-1) != 0
    is_new = is_new_tag | (np.diff(lemmas[order], prepend=-1) != 0)
    kept, readings = order[is_new], np.empty(len(keys), np.int64)
    readings[order] = np.cumsum(is_new) - 1
    coded, codes = _codes(tags[kept], is_new_tag[is_new])

    planes = np.zeros(((entries >> 6) + 2, bits_for(len(coded))), np.int64)
    counts, start = np.zeros(len(kept), np.uint32), 0
    for chunk, own in chunks():
        by_pair = readings[keys.searchsorted(keys_of(chunk, own))]
        np.add.at(
            counts, by_pair, _write_codes(planes, start, chunk.entries, own.pairs, codes[by_pair])
        )
        start += chunk.entries
    starts = words[kept].searchsorted(np.arange(vocabulary.words.size + 1))
    stored = Tags(planes, starts.astype(np.uint32), codes.astype(np.uint16))
    by_code = [tagset[tag] for tag in coded.tolist()]
    ReadingTable(by_code, stored, lemmas[kept], roles[kept], counts, other_lemmas).write(folder)


def _lemmas_and_roles(
    keys: Integers, readings: Sequence[Reading], vocabulary: Vocabulary, grammar: Grammar
) -> tuple[Integers, NDArray[np.uint16], Words]:
    """By key, and then the lemmas that are no word. See `ReadingTable`."""
    lemmas, roles = keys >> 32, np.zeros(len(keys), np.uint16)
    others: dict[int, str] = {}
    for start in range(0, len(keys), _AT_ONCE):
        some = keys[start : start + _AT_ONCE]
        forms = spell(vocabulary.words, (some >> 32).astype(np.int32).reshape(-1, 1)).strings()
        changed, own_roles = {}, []
        for row, (form, number) in enumerate(
            zip(forms, (some & _LOW).tolist(), strict=True), start
        ):
            lemma, word_class, _, tag = readings[number]
            lemma = lemma or grammar.lemma_of(form, tag)
            own_roles.append(grammar.role_of(form, lemma, word_class, tag) if word_class else 0)
            if lemma != form:
                changed[row] = lemma
        roles[start : start + _AT_ONCE] = own_roles
        lemmas[list(changed)] = ids = vocabulary.ids(changed.values())
        others |= {
            row: changed[row] for row, id_ in zip(changed, ids, strict=True) if id_ == ABSENT
        }
    ids_after = {lemma: at for at, lemma in enumerate(sorted(set(others.values())))}
    lemmas[list(others)] = [vocabulary.words.size + ids_after[lemma] for lemma in others.values()]
    return lemmas, roles, Words.of(list(ids_after))


def _codes(tags: Integers, is_first: NDArray[np.bool_]) -> tuple[Integers, Integers]:
    """Each code's tag, and each reading's code. A word's second lemma in a tag takes another."""
    places = np.arange(len(tags))
    variants = places - np.maximum.accumulate(places * is_first)
    coded, codes = np.unique(tags << 32 | variants, return_inverse=True)
    if len(coded) > MOST_CODES:
        raise InputError(
            f"The sources have over {MOST_CODES:,} different tags, which is the limit. In a "
            "vertical file, put the tag and the lemma straight after the word, or pass --no-tags."
        )
    return coded >> 32, codes


@kernel
def _write_codes(
    planes: Integers, start: int, entries: int, pairs: Packed, codes: Integers
) -> NDArray[np.uint32]:
    """Also gives each pair's tokens."""
    counts = np.zeros(len(codes), np.uint32)
    for entry in range(entries):
        pair = signed(at(pairs, entry))
        counts[pair] += 1
        write_code(planes, start + entry, codes[pair])
    return counts
