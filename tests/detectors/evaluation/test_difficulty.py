"""Weighted scores, against the figures and files that Gotou et al. published."""

import pytest

from detectors.edits.m2 import Edit, Sentence
from detectors.evaluation import Difficulty, System, read_reference, read_systems
from detectors.evaluation.chunks import Answer, answers, chunks_of
from ngramdb.errors import InputError

TOKENS = ("She", "go", "to", "shop")
GOES, THE = Edit(1, 2, "goes", "R:VERB:SVA"), Edit(3, 3, "the", "M:DET")
GOLD = [Sentence(TOKENS, {0: (GOES, THE)})]
SYSTEMS = [System("both", GOLD, [[GOES, THE]]), System("verb", GOLD, [[GOES]])]


def test_the_demo_gives_the_published_figures_and_weights(shared, tmp_path):
    folder = shared / "eval/difficulty"
    systems = read_systems(folder / "demo-hyp.m2", read_reference(folder / "demo-ref.m2"))
    difficulty = Difficulty.measure(systems)
    figures = [
        [round(x, 4) for x in (s.tp, s.fp, s.fn, s.tn, s.precision, s.recall, s.f05, s.accuracy)]
        for s in map(difficulty.score, systems)
    ]
    assert figures == [
        [1.3333, 0, 1.6667, 1, 1, 0.4444, 0.8, 0.5833],
        [0.6667, 2, 2.3333, 0.3333, 0.25, 0.2222, 0.2439, 0.25],
        [0, 2.6667, 3, 0.6667, 0, 0, 0, 0.1667],
    ]
    difficulty.write(tmp_path / "weights.txt")
    assert (tmp_path / "weights.txt").read_bytes() == (folder / "demo-weights.txt").read_bytes()


def test_chunks_fit_the_published_weights_of_eight_systems(shared):
    folder = shared / "eval/difficulty"
    reference = read_reference(folder / "conll2014-official.m2")
    lines = (folder / "conll2014-8-systems-weights.txt").read_text().splitlines()[1:]
    sizes = [len(chunks_of(sentence.tokens, sentence.edits.get(0, ()))) for sentence in reference]
    assert len(sizes) == 1312
    assert sizes == [len(line.split()) for line in lines]


def test_difficulty_by_type_agrees_with_the_papers_table(shared):
    reference = read_reference(shared / "eval/en/conll2014.m2")
    weights = shared / "eval/difficulty/conll2014-8-systems-weights.txt"
    spreads = Difficulty.read(weights, reference).by_type()
    # These two types have as many errors as in the paper, whose ERRANT was older.
    assert spreads["VERB"] == pytest.approx((0.891, 0.254, 160), abs=6e-4)
    assert spreads["ORTH"] == pytest.approx((0.940, 0.164, 42), abs=6e-4)


def test_dummies_stand_at_every_boundary_that_has_no_insertion():
    chunks = chunks_of(TOKENS, [GOES, THE, Edit(0, 2, "She go", "Um")])
    assert [chunk.text for chunk in chunks] == ["", "She", "", "goes", "", "to", "the", "shop", ""]


@pytest.mark.parametrize(
    ("edit", "span", "right", "modified"),
    [
        (GOES, (1, 2), True, True),
        (Edit(1, 2, "went", "R"), (1, 2), False, True),
        (Edit(1, 1, "will", "M"), (1, 1), False, True),
        (Edit(1, 1, "will", "M"), (1, 2), False, True),
        (Edit(2, 2, "on", "M"), (1, 2), False, False),
        (Edit(2, 2, "on", "M"), (2, 3), True, False),
        (Edit(1, 3, "visits", "R"), (2, 2), True, False),
        (Edit(2, 4, "shopping", "R"), (3, 3), False, False),
        (Edit(3, 3, "a", "M"), (3, 3), False, True),
    ],
)
def test_what_an_edit_does_to_a_gold_chunk(edit, span, right, modified):
    gold = [chunk for chunk in chunks_of(TOKENS, [GOES, THE]) if chunk[:2] == span]
    assert answers(gold, chunks_of(TOKENS, [edit])) == [Answer(right, modified)]


def test_a_b_and_c_shape_the_weight():
    score = Difficulty.measure(SYSTEMS, abc=(2, 1, 2)).score(SYSTEMS[1])
    assert (score.tp, score.fn) == (2 - 3 / 4, 2 - 2 / 4)


@pytest.mark.parametrize("abc", [(1, 1, 0), (1, 0, -2), (float("nan"), 0, 0)])
def test_negative_and_undefined_weights_are_refused(abc):
    with pytest.raises(InputError, match="negative or undefined"):
        Difficulty.measure(SYSTEMS, abc=abc)


def test_weights_survive_a_file(tmp_path):
    difficulty = Difficulty.measure(SYSTEMS)
    difficulty.write(tmp_path / "weights.txt")
    assert Difficulty.read(tmp_path / "weights.txt", GOLD) == difficulty


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "number of systems"),
        ("2\n", "ends before sentence 1"),
        ("2\n2 2\n", "line 2: sentence 1 has 9 chunks, but 2 weights"),
        ("2\n" + "3 " * 9, "line 2: 3 systems cannot be right out of 2"),
        ("2\n0.5\n", "line 2: '0.5' is not"),
        ("2\n" + "2 " * 9 + "\n2\n", "line 3: there is no sentence 2"),
    ],
)
def test_weights_that_do_not_fit_are_refused(tmp_path, text, message):
    (tmp_path / "weights.txt").write_text(text)
    with pytest.raises(InputError, match=message):
        Difficulty.read(tmp_path / "weights.txt", GOLD)
