import itertools
import random

import numpy as np
import pyarrow as pa
import pytest

from build_counts.steps.indexing import segments, suffix_sort, vocabularies
from ngramdb.store.arrays.packed import Packed, at, map_array, write_packed
from ngramdb.store.index.suffixes import SORTED_DEPTH
from ngramdb.store.words.vocabulary import Words


@pytest.mark.parametrize(("words", "bits", "longest"), [(3, 2, 90), (50, 21, 9), (3, 31, 60)])
def test_suffixes_sort_as_python_sorts_them(words, bits, longest):
    rng, end = random.Random(words), 1
    others = [word for word in range(words) if word != end]
    weights = [1 / (rank + 1) ** 4 for rank in range(len(others))]
    sentences = [[*rng.choices(others, weights, k=rng.randrange(longest)), end] for _ in range(150)]
    keys = [sentence[i:][:SORTED_DEPTH] for sentence in sentences for i in range(len(sentence))]
    tokens = np.array([*itertools.chain(*sentences), *[0] * suffix_sort.SPARE_TOKENS], np.uint32)
    suffixes, buckets = segments.fill_buckets(tokens[: len(keys)], words, 3, map)
    suffix_sort.sort_buckets(tokens, suffixes, buckets, bits, end)
    assert sorted(suffixes) == list(range(len(keys)))
    assert [keys[position] for position in suffixes] == sorted(keys)


@pytest.mark.parametrize("bits", [1, 7, 20, 27, 32])
def test_packing_keeps_every_value(tmp_path, bits):
    values = np.random.default_rng(bits).integers(0, 2**bits, 1001, np.uint32)
    write_packed(tmp_path / "packed", values, bits)
    packed = Packed(map_array(tmp_path / "packed", np.uint8), bits)
    assert [at(packed, i) for i in range(len(values))] == values.tolist()


def test_values_are_packed_only_once_they_are_final(tmp_path, monkeypatch):
    monkeypatch.setattr("ngramdb.store.arrays.packed._CHUNK", 64)
    values = np.zeros(300, np.uint32)

    def fill():
        for start, stop in itertools.pairwise([0, 10, 64, 65, 299, 300]):
            values[start:stop] = range(start, stop)
            yield stop - start

    write_packed(tmp_path / "packed", values, 9, fill())
    packed = Packed(map_array(tmp_path / "packed", np.uint8), 9)
    assert [at(packed, i) for i in range(300)] == list(range(300))


def test_vocabularies_merge_in_byte_order(tmp_path):
    rng = random.Random(0)
    lists = [
        sorted({"".join(rng.choices("abé語🍣", k=rng.randint(1, 9))) for _ in range(size)})
        for size in (300, 1, 40, 900, 5)
    ]
    parts = [Words.from_arrow(pa.array(words)) for words in lists]
    union = vocabularies.write_union(tmp_path, parts)
    expected = sorted(set().union(*lists))
    assert union.to_arrow().to_pylist() == expected
    for words, part in zip(lists, parts, strict=True):
        assert [expected[i] for i in vocabularies.locate(part, union)] == words
