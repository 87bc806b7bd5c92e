import os
import subprocess
import sys

import pytest

from ngramdb.grammar import english
from tests.conftest import ROOT

ESSAY = ROOT / "examples/essay.txt"


@pytest.mark.parametrize(
    ("form", "tag", "lemma"),
    [
        *[("went", "VBD", "go"), ("stopped", "VBN", "stop"), ("making", "VBG", "make")],
        *[("saw", "VBD", "see"), ("saw", "NN", "saw"), ("leaves", "NNS", "leaf")],
        *[("leaves", "VBZ", "leave"), ("better", "JJR", "good"), ("happiest", "JJS", "happy")],
        *[("is", "VBZ", "be"), ("n't", "RB", "not"), ("wo", "MD", "will"), ("me", "PRP", "i")],
        *[("mice", "NNS", "mouse"), ("blorfed", "VBD", "blorf"), ("zorbies", "NNS", "zorby")],
    ],
)
def test_lemmas(form, tag, lemma):
    assert english.lemma_of(form, tag) == lemma


def test_the_treebanks_are_tagged_as_the_manual_says(shared):
    from benchmarks.tagging import ours, scores
    from scripts.tagger.treebanks import read_treebank

    ewt, learners = (
        scores(treebank, list(ours(treebank)))
        for name in ("ewt-dev", "eslspok")
        for treebank in [read_treebank(shared / f"treebanks/{name}.conllu.zst")]
    )
    assert min(ewt["Penn tags"], ewt["Lemmas"], learners["Penn tags"]) >= 0.95
    assert ewt["Objects: precision"] >= 0.85
    assert ewt["Objects: recall"] >= 0.75


def test_tags_are_the_same_without_compilation(run):
    command = [sys.executable, "-c", "from ngramdb.cli import main; main()", "tag", ESSAY]
    plain = subprocess.run(
        [*command, "--format", "conllu"],
        env=os.environ | {"NUMBA_DISABLE_JIT": "1"},
        capture_output=True,
        encoding="utf-8",
    )
    assert (plain.stdout, plain.stderr) == (run("tag", ESSAY, "--format", "conllu").out, "")


def test_a_build_has_the_tags_that_tag_shows_whatever_its_segments(run, make_database):
    text = ESSAY.read_text()
    shown = [(r["lemma"], r["tag"]) for r in run("tag", ESSAY, "--format", "json").records]
    for settings in {}, {"segment_tokens": 50, "memory": "500MB"}:
        db = make_database(
            ["Other words come first.", text, "More follow."], lines=False, **settings
        )
        rows = db.sql("SELECT phrase FROM matches('_PUNCT_') WHERE document = 1").fetchall()
        assert len(rows) == sum(tag in (".", ",", ":", "``", "''") for _, tag in shown)
        for lemma, tag in set(shown):
            query = f'[lemma=="{lemma}" & tag=="{tag}"]'
            found = db.sql("SELECT count(*) FROM matches(?) WHERE document = 1", [query]).fetchall()
            assert found == [(shown.count((lemma, tag)),)]


def test_conllu_can_be_built_from_and_keeps_the_text(run, tmp_path):
    (tmp_path / "text.txt").write_text("She didn't book a well-known hotel.\n")
    conllu = run("tag", tmp_path / "text.txt", "--format", "conllu").out
    assert "# text = She didn't book a well-known hotel.\n" in conllu
    assert "2\tdid\tdo\tAUX\tVBD\t_\t_\t_\t_\tSpaceAfter=No\n" in conllu
    (tmp_path / "text.conllu").write_text(conllu)
    run("build", tmp_path / "text.conllu", "--db", tmp_path / "db")
    [found] = run(
        "count", "~do_AUX * book_VERB", "--db", tmp_path / "db", "--format", "json"
    ).records
    assert found["occurrences"] == 1


@pytest.mark.parametrize(
    ("text", "words", "lemmas"),
    [
        (
            "He saw well - known men .\r\n\r\n",
            "He saw well - known men .",
            "he see well - know man .",
        ),
        ("駅 に 行っ た 。\n", "駅 に 行っ た 。", "駅 に 行く た 。"),
        ("", "", ""),
    ],
)
def test_tokenized_text_keeps_its_own_tokens(run, tmp_path, text, words, lemmas):
    (tmp_path / "text.txt").write_bytes(text.encode("utf-16"))
    records = run("tag", tmp_path / "text.txt", "--tokenized", "--format", "json").records
    assert [" ".join(r[key] for r in records) for key in ("word", "lemma")] == [words, lemmas]
