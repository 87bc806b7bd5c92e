"""The coded levels, against the plain sorted arrays that they stand for."""

import numpy as np
import pytest

from build_counts.tables import levels as writing
from ngramdb.store.arrays import levels
from ngramdb.store.arrays.packed import map_array


@pytest.mark.parametrize("size", [0, 1, levels.BLOCK, levels.BLOCK + 1, 60_000])
def test_level_answers_as_a_sorted_array(tmp_path, monkeypatch, size):
    monkeypatch.setattr(writing, "_CHUNK", levels.BLOCK * 500)
    rng = np.random.default_rng(size)

    def skewed(bits):  # Enough kinds of entry that the rarest are escaped.
        return rng.integers(1 << bits, size=3 * size) >> rng.integers(bits, size=3 * size)

    keys = np.unique(skewed(30) << 26 | skewed(26))[:size]
    counts = skewed(levels.WIDEST)[:size]
    with (tmp_path / "level").open("wb") as file:
        batches = zip(np.array_split(keys, 3), np.array_split(counts, 3), strict=True)
        layout = np.array([writing.write_level(file, batches, 26, tmp_path)])
    data = map_array(tmp_path / "level", np.uint8)

    for positions in np.arange(size), rng.permutation(size).repeat(2):
        found = levels.read(data, layout, 0, positions)
        np.testing.assert_array_equal(found, [keys[positions], counts[positions]])

    wanted = rng.permutation(np.concatenate([keys, keys + 1, keys - 1, [-5, 0, 1 << 57]]))
    positions, found = levels.seek(data, layout, 0, wanted)
    stored = dict(zip(keys.tolist(), counts.tolist(), strict=True))
    np.testing.assert_array_equal(positions, np.searchsorted(keys, wanted))
    assert found.tolist() == [stored.get(key, levels.ABSENT) for key in wanted.tolist()]
