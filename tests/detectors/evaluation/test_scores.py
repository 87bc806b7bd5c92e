"""The standard scores, against `errant_compare` itself."""

import random
import runpy
import sys
from importlib.util import find_spec
from pathlib import Path

import pytest

from detectors.edits import m2
from detectors.edits.m2 import Edit, Sentence
from detectors.evaluation import Score, System, read_reference, read_systems
from detectors.finding import Finding
from ngramdb.errors import InputError

MODES = {"correction": "-cs", "span": "-ds", "token": "-dt"}
TIERS = {"operation": "1", "category": "2", "full": "3"}


@pytest.fixture
def assert_as_errant(capsys, monkeypatch):
    if not (errant := find_spec("errant")):
        pytest.skip("needs errant")
    # Running the script alone spares the import of spaCy.
    main = runpy.run_path(str(Path(errant.origin).parent / "commands/compare_m2.py"))["main"]

    def check(hyp, ref, mode):
        [system] = read_systems(hyp, read_reference(ref))
        ours = system.compare(mode)
        for tier, level in TIERS.items():
            arguments = ["-hyp", str(hyp), "-ref", str(ref), MODES[mode], "-cat", level]
            monkeypatch.setattr(sys, "argv", ["errant_compare", *arguments])
            capsys.readouterr()
            main()
            rows = [line.split() for line in capsys.readouterr().out.splitlines()]
            *by_type, total = [row for row in rows if len(row) > 5 and row[1].isdigit()]
            assert printed(ours.total) == list(map(float, total))
            assert {name: printed(score) for name, score in ours.by_type(tier).items()} == {
                name: list(map(float, figures)) for name, *figures in by_type
            }

    return check


def printed(score):
    return [
        round(figure, 4) for figure in (*score.counts, score.precision, score.recall, score.f05)
    ]


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize(
    "peer", ["gector-xlnet", "harper", "languagetool", "lmgec-lite", "t5-large"]
)
def test_released_outputs_score_as_in_errant(assert_as_errant, shared, peer, mode):
    assert_as_errant(shared / f"eval/en/peers/{peer}.m2", shared / "eval/en/conll2014.m2", mode)


@pytest.mark.parametrize("mode", MODES)
def test_overlapping_and_repeated_edits_score_as_in_errant(assert_as_errant, tmp_path, mode):
    rng = random.Random(0)

    def edit():
        start = rng.randrange(4)
        kind = rng.choice(["R:VERB", "M:DET", "U:DET", "R:VERB:SVA", "UNK"])
        return Edit(start, start + rng.randrange(3), rng.choice(["", "x"]), kind)

    def write(name, annotators):
        edits = [
            {n: tuple(edit() for _ in range(rng.randrange(4))) for n in annotators()}
            for _ in range(400)
        ]
        (tmp_path / name).write_text(m2.dumps(Sentence(tuple("abcde"), each) for each in edits))
        return tmp_path / name

    reference = write("ref.m2", lambda: rng.sample(range(4), rng.randint(1, 3)))
    assert_as_errant(write("hyp.m2", lambda: [0]), reference, mode)


def test_f_weighs_precision_by_beta():
    score = Score(tp=1, fp=1, fn=3)
    assert (score.f1, score.f05) == pytest.approx((1 / 3, 5 / 12))


GOLD = [
    Sentence(
        ("He", "have", "went", "to", "there"),
        {0: (Edit(1, 3, "goes", "R:VERB:TENSE"), Edit(4, 5, "there", "UNK"))},
    )
]


@pytest.mark.parametrize(
    ("flag", "expected"),
    [
        (Edit(2, 3, "gone", "R:VERB:TENSE"), Score(1, 0, 0)),
        (Edit(1, 2, "has", "R:VERB:SVA"), Score(0, 1, 1)),
        (Edit(3, 4, "", "U:VERB:TENSE"), Score(0, 1, 1)),
        (Edit(4, 5, "here", "R:ADV"), Score(0, 0, 1)),
    ],
    ids=["own type", "another type", "elsewhere", "unclassified stretch"],
)
def test_a_typed_flag_is_right_only_on_an_error_of_its_type(flag, expected):
    assert System("x", GOLD, [[flag]]).compare("typed").total == expected


def test_a_finding_with_no_suggestion_counts_for_detection_alone():
    finding = Finding(3, 12, "have went", "tense", "", (), 0.5, (), "VERB:TENSE")
    system = System.from_findings(GOLD, [finding])
    found = {mode: system.compare(mode).total.tp for mode in (*MODES, "typed")}
    assert found == {"correction": 0, "span": 1, "token": 2, "typed": 1}


def test_chosen_categories_are_their_rows_of_the_table():
    system = System("x", GOLD, [[Edit(1, 3, "goes", "R:OTHER"), Edit(3, 4, "", "U:PREP")]])
    assert system.compare(categories=["VERB:TENSE"]).total == Score(1, 0, 0)


def test_the_curve_takes_in_findings_as_the_threshold_falls():
    right = Finding(3, 12, "have went", "tense", "", ("goes",), 0.9, (), "VERB:TENSE")
    wrong = Finding(0, 2, "He", "word-choice", "", ("She",), 0.2, (), "PRON")
    curve = System.from_findings(GOLD, [wrong, right]).curve()
    assert list(curve.items()) == [(0.9, Score(1, 0, 0)), (0.2, Score(1, 1, 0))]


def test_an_unknown_mode_is_refused():
    with pytest.raises(InputError, match="Unknown mode 'spans'"):
        System("x", GOLD, [[]]).compare("spans")
