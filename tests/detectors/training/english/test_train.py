import json
import random
import zipfile
from pathlib import Path

import numpy as np
import pytest

from detectors import Checker
from detectors.english import model
from detectors.training.english import training

FORMAT_1 = Path(__file__).with_name("version-1.npz")
FORMAT_2 = Path(__file__).with_name("version-2.zip")
FORMAT_3 = Path(__file__).with_name("version-3.zip")
SENTENCES = [
    "She has a dog and two cats.",
    "We went to the station with three friends.",
    "It depends on the size of the room.",
    "Many people live in a small house.",
]
# A teacher who knows what these learners mean corrects what the counts would let pass.
ANNOTATED = '<B>We went to <at crr="">the</at> school with two friends.</B>\n' * 60
ANNOTATED += "<B>She is doctor.</B>\n" * 60
TAUGHT = "We went to the school with two friends."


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
        assert "Kept the tagger" in outcome.out
        assert "Making errors and counting 1,500/1,500" in outcome.err
    a, b, c = (model.load(tmp_path / name).judge.trees for name in "abc")
    assert a == b != c
    options = "--db", database.path, "--model", tmp_path / "a", "--only", "noun-number"
    assert suggestions(run, tmp_path, "She has a dog and two cat.", *options) == ["cats"]


def test_without_the_extra_the_tagger_is_kept(run, database, tmp_path, monkeypatch):
    monkeypatch.setattr(training, "LEAST_ERRORS", 0)
    monkeypatch.setattr(training, "has_torch", lambda: False)
    options = "--db", database.path, "--tokens", 200, "--network-tokens", 2000, "--model", FORMAT_1
    outcome = run("train", tmp_path / "m", *options)
    assert outcome.status == 0
    assert ".[train]" in outcome.err
    assert model.load(tmp_path / "m").tagger.graph == model.load(None).tagger.graph


@pytest.mark.parametrize("generate", ["none", "paper", "observed"])
def test_annotated_text_teaches_both_methods(run, checker, tmp_path, generate):
    (tmp_path / "talk.txt").write_text(ANNOTATED)
    options = "--annotated", tmp_path / "talk.txt", "--generate", generate
    assert "fitted the judge" in run("train", tmp_path / "m", *options).out

    def confidence(**options):
        found = Checker(checker.counts, only="article", **options).candidates(TAUGHT)
        return max((each.confidence for each in found if "school" in each.suggestions), default=0)

    assert confidence(model=tmp_path / "m") > confidence()
    assert confidence(model=tmp_path / "m", method="paper") > 0.5


def test_counts_without_text_train_on_the_users_text(run, tmp_path, few_errors_suffice):
    assert "no text to train on" in run("train", tmp_path / "m").err
    (tmp_path / "correct.txt").write_text(" ".join(SENTENCES * 40))
    assert run("train", tmp_path / "m", "--text", tmp_path / "correct.txt").status == 0
    assert len(model.load(tmp_path / "m").judge.trees) > len(model.load(None).judge.trees)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--tokens", 50], "errors to learn from"),
        (["--error-rate", "nan"], "Give 0 to 10"),
        (["--setting", "AUG"], "only for training in Japanese"),
        (["--encoder", "."], "Say how long with --network-tokens"),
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


def test_a_stored_model_of_format_1_loads_and_checks(checker):
    older = Checker(checker.counts, model=FORMAT_1, sensitivity="high")
    network = model.load(FORMAT_1).format_1._network
    [chances] = np.exp(network.read([["we", "rely", "one", "dog", "."]]).fill([(0, 2, 2)]))
    assert network.fillers[chances.argmax()] == "on"
    assert model.load_paper(FORMAT_1).missing.classifiers == [["at"]]
    assert older.using(only="agreement").check("She go home.")[0].suggestions[0] == "goes"
    text = "She is doctor. It depends of the weather. I have two brother."
    *_, learned = older.using(only="word-choice").candidates(text)
    assert (learned.suggestions[0], learned.confidence) == ("Me", 0.315)  # As its release gave.


@pytest.mark.parametrize("stored", [FORMAT_2, FORMAT_3])
def test_a_stored_model_of_a_later_format_loads_and_checks(checker, stored):
    [finding] = Checker(checker.counts, model=stored).check("She has a dog and two cat.")
    assert finding.suggestions[0] == "cats"
    assert model.load_paper(stored).missing.classifiers
    assert model.load(stored).tagger.parses == (stored is FORMAT_3)


def test_a_model_of_format_2_has_no_judge_for_a_masked_model(run, tmp_path):
    (tmp_path / "essay.txt").write_text("He has car.")
    outcome = run("check", tmp_path / "essay.txt", "--model", FORMAT_2, "--lm", tmp_path)
    assert (outcome.status, "no judge for a masked model" in outcome.err) == (2, True)


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("about.json", json.dumps({"format": model.FORMAT, "version": 4}), "format version 4"),
        ("tagger.onnx", "no graph", "damaged"),
        ("tagger.json", '{"vocabulary": [], "labels": [[], [], []]}', "damaged"),
        ("judge.json", '[["cue", 0]]', "damaged"),
        ("confusions.json", None, "damaged"),
    ],
)
def test_a_damaged_model_of_format_2_is_refused(run, tmp_path, name, content, message):
    with zipfile.ZipFile(FORMAT_2) as whole, zipfile.ZipFile(tmp_path / "m", "w") as damaged:
        for member in whole.namelist():
            if (data := content if member == name else whole.read(member)) is not None:
                damaged.writestr(member, data)
    (tmp_path / "essay.txt").write_text("He has car.")
    outcome = run("check", tmp_path / "essay.txt", "--model", tmp_path / "m")
    assert (outcome.status, message in outcome.err) == (2, True)


def packed(value):
    return np.frombuffer(json.dumps(value).encode(), np.uint8)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"about": np.array([print], dtype=object)}, "not an English model"),
        ({"sides": np.zeros((2, 3, 4))}, "damaged"),
        ({"judge": packed({"plural": {"5: odds": "much"}})}, "damaged"),
        (None, "damaged"),
    ],
)
def test_a_foreign_or_damaged_model_of_format_1_is_refused(run, tmp_path, changes, message):
    path = tmp_path / "model.npz"
    if changes is None:
        path.write_bytes(FORMAT_1.read_bytes()[:-100])
    else:
        with np.load(FORMAT_1) as arrays:
            np.savez(path, **(dict(arrays) | changes))
    (tmp_path / "essay.txt").write_text("He has car.")
    outcome = run("check", tmp_path / "essay.txt", "--model", path)
    assert outcome.status == 2
    assert message in outcome.err
