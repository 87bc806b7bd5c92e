import numpy as np
import pytest

from detectors.edits.annotation import Annotated, Edit
from detectors.english.analysis.document import analyse
from detectors.english.paper.error_types import ERROR_TYPES
from detectors.english.paper.taggers import Mark, Observed, Tagger, observe
from detectors.training.annotated import as_passage
from detectors.training.english import maxent
from detectors.training.english.paper import TaggerTraining, marked, type_of
from detectors.training.examples import Examples


def sentence(text):
    return analyse(as_passage([Annotated(tuple(text.split()))])).sentences[0]


def test_the_papers_numbers_of_features_and_types():
    seen = observe(sentence("I have two dogs ."))
    assert [len(set(features)) for features in seen.gaps] == [23] * 6
    assert [len(set(features)) for features in seen.words] == [32] * 5
    assert len(ERROR_TYPES) == 13


@pytest.mark.parametrize(
    ("edit", "expected"),
    [
        (Edit(2, 3, ("on",), "PREP"), "prp_lxc2"),
        (Edit(5, 6, ("on",), "Prep"), "prp_lxc1"),
        (Edit(6, 6, ("the",), "DET"), "at"),
        (Edit(3, 4, ("their",), "DET"), "pn_lxc"),
        (Edit(4, 5, ("dogs",), "NOUN:NUM"), "n_num"),
        (Edit(3, 5, ("him",), "OTHER"), "o_lxc"),
        (Edit(7, 8, ("!",), "PUNCT"), None),
    ],
)
def test_m2_types_become_the_papers(edit, expected):
    assert type_of(edit, sentence("I rely in my dog at weekend .")) == expected


def test_edits_without_a_type_are_cut_up_and_given_one():
    edits = [Edit(1, 3, ("relies", "on")), Edit(4, 5, ("dogs",)), Edit(6, 6, ("the",))]
    assert marked(sentence("He rely in two dog at weekend ."), edits).marks == [
        Mark(1, 2, "v_agr"),
        Mark(2, 3, "prp_lxc2"),
        Mark(4, 5, "n_num"),
        Mark(6, 6, "at"),
    ]


def test_expected_feature_counts_match_the_observed_ones():
    """The defining constraint of a maximum-entropy model, equation 1 of the paper."""
    rng, examples = np.random.default_rng(0), Examples()
    for _ in range(300):
        examples.add({f"f{n}": 1.0 for n in rng.integers(0, 6, 3)})
    rows, _ = examples.matrix()
    labels = rng.integers(0, 3, 300).tolist()
    scores = np.column_stack([np.zeros(300), rows @ maxent.fit_labels(rows, labels, 1e9)])
    expected = rows.T @ np.exp(maxent.log_softmax(scores))
    np.testing.assert_allclose(expected, rows.T @ np.eye(3)[labels], atol=0.2)


@pytest.mark.parametrize(("scheme", "classifiers"), [("joint", 1), ("separate", 2)])
def test_both_schemes_learn_gaps_and_spans(scheme, classifiers):
    marks = [Mark(1, 1, "at"), Mark(1, 1, "prp_lxc2"), Mark(1, 3, "o_lxc"), Mark(3, 4, "n_num")]
    seen = Observed([[f"g{n}"] for n in range(5)], [[f"w{n}"] for n in range(4)], marks)
    training = TaggerTraining()
    for _ in range(20):
        training.add(seen)
    taggers = training.fit(scheme)
    assert set(taggers.find(seen)) == set(marks)
    assert [len(tagger.classifiers) for tagger in taggers] == [classifiers] * 2


def test_an_error_cannot_continue_before_it_begins():
    tagger = Tagger(["b", "i"], [["B-at", "I-at"]], np.array([[5.0, 0], [-5, 5]]))
    [decided] = tagger.label([["i"], ["b"], ["i"]])
    assert [label for label, _ in decided] == ["O", "B-at", "I-at"]
