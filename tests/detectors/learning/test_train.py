import json
import random
from pathlib import Path

import numpy as np
import pytest

from detectors.learning import model, training

STORED = Path(__file__).with_name("version-1.npz")
SENTENCES = [
    "She has a dog and two cats.",
    "We went to the station with three friends.",
    "It depends on the size of the room.",
    "Many people live in a small house.",
]
# A teacher who knows what these learners mean corrects what the counts would let pass.
ANNOTATED = '<B>We went to <at crr="">the</at> school with two friends.</B>\n' * 150


@pytest.fixture(scope="module")
def database(make_database):
    rng = random.Random(0)
    return make_database([" ".join(rng.choices(SENTENCES, k=8)) for _ in range(60)])


@pytest.fixture
def few_errors_suffice(monkeypatch):
    monkeypatch.setattr(training, "LEAST_ERRORS", 20)


def suggestions(run, tmp_path, text, *options):
    (tmp_path / "essay.txt").write_text(text)
    outcome = run("check", tmp_path / "essay.txt", "--format", "json", *options)
    assert outcome.status < 2, outcome.err
    return [record["suggestions"][0] for record in outcome.records]


def test_training_is_seeded_and_its_model_finds_errors(run, database, tmp_path, few_errors_suffice):
    for name, seed in ("a", 1), ("b", 1), ("c", 2):
        outcome = run(
            "train", tmp_path / name, "--db", database.path, "--tokens", 1500, "--seed", seed
        )
        assert "Kept the network" in outcome.out
        assert "Making errors and counting: 100%" in outcome.err
    a, b, c = (model.load(tmp_path / name).judge for name in "abc")
    assert a == b != c
    options = "--db", database.path, "--model", tmp_path / "a", "--only", "noun-number"
    assert suggestions(run, tmp_path, "She has a dog and two cat.", *options) == ["cats"]


def test_a_new_network_knows_only_its_corpus(run, database, tmp_path, monkeypatch):
    monkeypatch.setattr(training, "LEAST_ERRORS", 0)
    run("train", tmp_path / "m", "--db", database.path, "--tokens", 200, "--network-tokens", 2000)
    network = model.load(tmp_path / "m").network
    assert network.knows("station")
    assert not network.knows("government")


@pytest.mark.parametrize("generate", ["none", "paper", "observed"])
def test_annotated_text_teaches_both_methods(run, tmp_path, generate):
    (tmp_path / "talk.txt").write_text(ANNOTATED)
    options = "--annotated", tmp_path / "talk.txt", "--generate", generate
    assert "150 edits" in run("train", tmp_path / "m", *options).out
    text = "We went to the school with two friends."
    assert suggestions(run, tmp_path, text, "--only", "article") == []
    for method in "default", "paper":
        options = "--model", tmp_path / "m", "--only", "article", "--method", method
        assert suggestions(run, tmp_path, text, *options) == ["school"]


def test_counts_without_text_train_on_the_users_text(run, tmp_path, few_errors_suffice):
    assert "no text to train on" in run("train", tmp_path / "m").err
    (tmp_path / "correct.txt").write_text(" ".join(SENTENCES * 40))
    assert run("train", tmp_path / "m", "--text", tmp_path / "correct.txt").status == 0
    assert model.load(tmp_path / "m").about["tokens"] == 40 * 34


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--tokens", 50], "errors to learn from"),
        (["--error-rate", "nan"], "Give 0 to 10"),
        (["--setting", "AUG"], "only for training in Japanese"),
        (["--generate", "observed"], "needs annotated text"),
    ],
)
def test_refusals_leave_no_model(run, database, tmp_path, options, message):
    outcome = run("train", tmp_path / "m", "--db", database.path, *options)
    assert (outcome.status, list(tmp_path.iterdir())) == (2, [])
    assert message in outcome.err


def test_the_model_never_replaces_an_input(run, tmp_path):
    (tmp_path / "talk").write_text(ANNOTATED)
    assert "also an input" in run("train", tmp_path / "talk", "--annotated", tmp_path / "talk").err


def test_a_stored_model_of_version_1_loads():
    stored = model.load(STORED)
    [chances] = np.exp(stored.network.read([["we", "rely", "one", "dog", "."]]).fill([(0, 2, 2)]))
    assert stored.network.fillers[chances.argmax()] == "on"
    assert stored.judge.weights == {"plural": {"5: odds": 1.0}}
    assert model.load_taggers(STORED).missing.classifiers == [["at"]]


def packed(value):
    return np.frombuffer(json.dumps(value).encode(), np.uint8)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"about": packed({"format": model.FORMAT, "version": 2})}, "format version 2"),
        ({"about": np.array([print], dtype=object)}, "not an English model"),
        ({"sides": np.zeros((2, 3, 4))}, "damaged"),
        ({"judge": packed({"plural": {"5: odds": "much"}})}, "damaged"),
        (None, "damaged"),
    ],
)
def test_a_foreign_or_damaged_model_is_refused(run, tmp_path, changes, message):
    path = tmp_path / "model.npz"
    if changes is None:
        path.write_bytes(STORED.read_bytes()[:-100])
    else:
        with np.load(STORED) as arrays:
            np.savez(path, **(dict(arrays) | changes))
    (tmp_path / "essay.txt").write_text("He has car.")
    outcome = run("check", tmp_path / "essay.txt", "--model", path)
    assert outcome.status == 2
    assert message in outcome.err
