import random
from collections import Counter

import pytest
from hypothesis import given
from hypothesis import strategies as st

from detectors.training.pseudo_errors import Confusions, corrupt

TABLE = Confusions({("x",): {(): 0.2, ("y", "y"): 0.1}, ("y",): {("z",): 0.3}})


@given(st.lists(st.sampled_from("xyz"), max_size=12), st.integers(0, 99), st.floats(0, 5))
def test_edits_undo_the_errors_and_never_touch(tokens, seed, rate):
    made = corrupt(tokens, TABLE.slots(tokens), random.Random(seed), rate)
    assert made.corrected == tuple(tokens)
    assert all(a.end < b.start for a, b in zip(made.edits, made.edits[1:], strict=False))


@pytest.mark.parametrize("rate", [0, 0.5, 2])
def test_the_frequencies_of_generated_errors_are_recovered(rate):
    table, rng = Confusions({("x",): {(): 0.2, ("y",): 0.1}}), random.Random(0)
    tokens = ["x", "z"] * 10
    made = [corrupt(tokens, table.slots(tokens), rng, rate) for _ in range(500)]
    found = Counter(each.tokens[edit.start : edit.end] for each in made for edit in each.edits)
    assert found[()] / 5000 == pytest.approx(0.2 * rate, abs=0.02)
    assert found["y",] / 5000 == pytest.approx(0.1 * rate, abs=0.02)
