"""Databases without tags: those of earlier formats, and those built with --no-tags."""

import shutil
import subprocess
import sys

import pytest

import build_counts
import ngramdb
from tests.conftest import ROOT
from tests.databases import contents

FIXTURES = ROOT / "tests/fixtures"

# Dies without any cleaning up, at the given call of a function of the commit or of a task.
KILLED = """
import os, sys, build_counts
from build_counts.steps import tasks, transaction
module, name, calls = {"tasks": tasks, "transaction": transaction}[sys.argv[2]], sys.argv[3], []
function = getattr(module, name)
def dying(*arguments):
    calls.append(1)
    return os._exit(9) if len(calls) == int(sys.argv[4]) else function(*arguments)
setattr(module, name, dying)
build_counts.refresh(sys.argv[1])
"""


def grammar_of(path):
    with ngramdb.open(path) as db:
        tokens = db.search("* *", None, by="tag"), db.search("* *", None, by="lemma")
        return db.tagger, tokens, db.sql("FROM relations_by_domain ORDER BY ALL").fetchall()


@pytest.fixture
def more(tmp_path):
    (tmp_path / "more.txt").write_text("She made a decision. They made decisions.")
    return tmp_path / "more.txt"


@pytest.mark.parametrize("version", [1, 2])
def test_an_older_database_grows_untagged_and_is_then_refreshed(run, tmp_path, more, version):
    stored = shutil.copytree(FIXTURES / f"index-format-{version}", tmp_path / "db")
    build_counts.add(more, stored)
    with ngramdb.open(stored) as db:
        assert (db.tagger, db.count("made_VERB").occurrences) == (None, None)
        before = contents(stored)
        assert "own tags were never stored" in run("refresh", "--db", stored).err
        assert db.count("made").occurrences == 2  # A reader keeps what it opened.
    assert contents(stored) == before
    with ngramdb.open(stored) as db:
        assert db.count("make =object=> decision").occurrences == 2
    assert run("verify", "--db", stored).status == 0
    assert "lacks nothing" in run("refresh", "--db", stored).err


def test_refresh_gives_what_a_tagged_build_would(run, tmp_path, more):
    (treebank := tmp_path / "own.conllu").write_text("1\tMade\tfab\tX\tZZ\t_\t0\troot\t_\t_\n")
    sources = [ROOT / "examples/corpus", treebank]
    build_counts.build([*sources, more], tmp_path / "tagged")
    build_counts.build(sources, tmp_path / "db")
    assert "refresh" in run("add", more, "--db", tmp_path / "db", "--no-tags").err
    with ngramdb.open(tmp_path / "db") as db:
        assert db.count("_NOUN_").occurrences is None
    assert "never stored" not in run("refresh", "--db", tmp_path / "db").err
    assert grammar_of(tmp_path / "db") == grammar_of(tmp_path / "tagged")
    assert "+source-" in grammar_of(tmp_path / "db")[0]


@pytest.mark.parametrize(
    ("version", "place"),
    [
        (1, ("tasks", "perform", 3)),
        (2, ("transaction", "_place", 5)),
        (2, ("transaction", "_remove_unused", 1)),
    ],
)
def test_a_killed_refresh_loses_nothing_and_goes_on(tmp_path, version, place):
    stored, whole = (
        shutil.copytree(FIXTURES / f"index-format-{version}", tmp_path / name) for name in "ab"
    )
    before = contents(stored)
    killed = subprocess.run([sys.executable, "-c", KILLED, stored, *map(str, place)])
    assert (killed.returncode, contents(stored)) == (9, before)
    for path in stored, whole:
        build_counts.refresh(path)
    assert (contents(stored), grammar_of(stored)) == (before, grammar_of(whole))


def test_counts_alone_cannot_be_refreshed(tmp_path):
    stored = shutil.copytree(FIXTURES / "counts-1", tmp_path / "db")
    with pytest.raises(ngramdb.DatabaseError, match="holds only counts"):
        build_counts.refresh(stored)


def test_relations_survive_an_export_and_an_import(run, tmp_path):
    build_counts.build(ROOT / "examples/corpus", tmp_path / "db", min_count=1)
    run(
        "export", tmp_path / "out", "--db", tmp_path / "db", "--format", "parquet", "--relations", 2
    )
    run("import", tmp_path / "out", "--db", tmp_path / "counts", "--format", "parquet", "--compact")
    with ngramdb.open(tmp_path / "db") as db, ngramdb.open(tmp_path / "counts") as counts:
        rows = counts.sql("FROM relations ORDER BY ALL").fetchall()
        assert rows == db.sql("FROM relations WHERE occurrences >= 2 ORDER BY ALL").fetchall()
        assert counts.sketch("go", min_count=2) == db.sketch("go", min_count=2) != []
        assert counts.count("go =form=> *").occurrences == db.count("go =form=> *").occurrences
        assert counts.tagger == db.tagger


@pytest.mark.parametrize("option", ["--tags", "--no-tags"])
def test_a_class_is_not_taken_for_its_name_in_italics(run, tmp_path, option):
    (text := tmp_path / "text.txt").write_text("A noun names a thing.")
    run("build", text, "--db", tmp_path / "db", option)
    counted = run("count", "_NOUN_", "--db", tmp_path / "db", "--format", "json")
    assert counted.records[0]["occurrences"] == (2 if option == "--tags" else None)
    assert "as a word" not in counted.err


def test_a_stored_tagged_database_answers_and_grows(run, tmp_path, more):
    stored = shutil.copytree(FIXTURES / "index-format-3", tmp_path / "db")
    assert run("verify", "--db", stored).status == 0
    with ngramdb.open(stored) as db:
        assert db.count("the _NOUN_").occurrences == 2
    build_counts.add(more, stored)
    with ngramdb.open(stored) as db:
        assert db.hits(["see =object=> cat", "make =object=> decision"]).tolist() == [1, 1]
