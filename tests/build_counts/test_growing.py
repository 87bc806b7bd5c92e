"""`add`, and all that protects a database from its writers."""

import errno
import itertools
import json
import random
import shutil
from pathlib import Path

import pytest

import build_counts
import ngramdb
from build_counts.steps import documents, tasks, transaction
from build_counts.steps.indexing import planning, segments
from tests.brute_force import random_corpus
from tests.databases import contents, write_corpus


@pytest.fixture(scope="module")
def corpus(tmp_path_factory):
    """Its folder, its files, and what a one-shot build holds."""
    folder = tmp_path_factory.mktemp("growing")
    paths = write_corpus(folder / "corpus", random_corpus(random.Random(5), documents=90))
    build_counts.build(folder / "corpus", folder / "db")
    return folder / "corpus", paths, contents(folder / "db")


@pytest.fixture
def blue(tmp_path):
    (tmp_path / "kite.txt").write_text("blue kite")
    (tmp_path / "boat.txt").write_text("blue boat")
    build_counts.build(tmp_path / "kite.txt", tmp_path / "db")
    return tmp_path / "db"


def blues(db):
    (row,) = db.sql("SELECT occurrences FROM ngrams WHERE ngram = 'blue'").fetchall()
    return db.count("blue").occurrences, *row


@pytest.mark.parametrize("seed", [0, 1])
def test_adding_in_any_order_equals_one_build(corpus, tmp_path, seed):
    _, paths, expected = corpus
    first, *rest = random.Random(seed).sample(paths, len(paths))
    build_counts.build(first, tmp_path / "db", domain=first.parent.name)
    for path in rest:
        build_counts.add(path, tmp_path / "db", domain=path.parent.name)
    assert contents(tmp_path / "db") == expected
    with ngramdb.open(tmp_path / "db") as db:
        assert db.info()["segments"] <= planning.MOST_SMALL_SEGMENTS < len(paths)
        texts = dict(db.sql("SELECT id, text FROM documents").fetchall())
        assert all(e.text in texts[e.id].split("\n") for e in db.examples("red", 50))
    assert len(list((tmp_path / "db").glob("tables-*"))) == 1


def test_add_leaves_old_segments_as_they_are(blue, tmp_path):
    before = {path: path.stat().st_mtime_ns for path in blue.glob("segments/*/*")}
    build_counts.add(tmp_path / "boat.txt", blue)
    assert blues(ngramdb.open(blue)) == (2, 2)
    assert {path: path.stat().st_mtime_ns for path in before} == before


def test_a_known_source_is_noticed_under_any_name(blue, tmp_path, run):
    (tmp_path / "copy.txt").write_text("blue kite", "utf-16")
    outcome = run("add", tmp_path / "copy.txt", tmp_path / "boat.txt", "--db", blue)
    assert "copy.txt is already in the database (as kite.txt" in outcome.err
    assert run("add", tmp_path / "boat.txt", "--db", blue).status == 0
    assert blues(ngramdb.open(blue)) == (2, 2)
    run("add", tmp_path / "boat.txt", "--db", blue, "--again")
    assert blues(ngramdb.open(blue)) == (3, 3)


def test_duplicates_are_removed_across_adds(tmp_path):
    for name, texts in {"a": ["blue", "blue", "red"], "b": ["red", "blue sky"]}.items():
        (tmp_path / name).write_text("".join(json.dumps({"text": t}) + "\n" for t in texts))
    built = build_counts.build(tmp_path / "a", tmp_path / "db", deduplicate=True)
    added = build_counts.add(tmp_path / "b", tmp_path / "db")
    assert (built.duplicate_documents, added.duplicate_documents) == (1, 1)
    assert (added.size.documents, blues(ngramdb.open(tmp_path / "db"))) == (3, (2, 2))


def test_the_fingerprint_follows_text_domain_and_settings(make_database):
    same = [make_database(texts).fingerprint for texts in (["a", "b"], ["b", "a"])]
    others = [
        make_database(["a", "b", "b"]),
        make_database({"x": ["a", "b"]}),
        make_database(["a", "b"], min_count=1),
    ]
    assert same[0] == same[1]
    assert len({same[0], *(db.fingerprint for db in others)}) == 4


def test_nothing_is_overwritten_unasked(blue, tmp_path, run):
    boat = tmp_path / "boat.txt"
    assert "--overwrite" in run("build", boat, "--db", blue).err
    assert "holds other files" in run("build", boat, "--db", tmp_path, "--overwrite").err
    assert run("build", boat, "--db", blue, "--overwrite").status == 0
    assert ngramdb.open(blue).count("kite").occurrences == 0


def test_a_users_folders_are_never_taken_for_ours(blue, tmp_path, run):
    for folder in tmp_path / "project", blue:
        (folder / "documents/2024-01").mkdir(parents=True)
        (folder / "documents/2024-01/essay.txt").write_text("blue sky")
    (tmp_path / "project/tables-2").mkdir()
    assert "other files" in run("build", tmp_path / "boat.txt", "--db", tmp_path / "project").err
    assert run("add", blue / "documents/2024-01", "--db", blue).status == 0
    assert (blue / "documents/2024-01/essay.txt").exists()


def test_a_reader_keeps_its_snapshot_and_a_second_writer_is_refused(blue, tmp_path):
    with ngramdb.open(blue) as reader:
        with (
            transaction.transaction(blue, "append"),
            pytest.raises(ngramdb.DatabaseError, match="Another ngramdb is writing"),
        ):
            build_counts.add(tmp_path / "boat.txt", blue)
        build_counts.build(tmp_path / "boat.txt", blue, overwrite=True)
        assert blues(reader) == (1, 1)
        assert [example.text for example in reader.examples("blue")] == ["blue kite"]
    build_counts.add(tmp_path / "kite.txt", blue)
    assert len(list(blue.glob("tables-*"))) == 1


def test_a_full_disk_at_any_write_loses_nothing(blue, tmp_path, monkeypatch):
    before = contents(blue)
    build_counts.add(tmp_path / "boat.txt", shutil.copytree(blue, tmp_path / "whole"))
    after = contents(tmp_path / "whole")
    for failing in range(0, 45, 4):
        db, writes = shutil.copytree(blue, tmp_path / f"db{failing}"), itertools.count()

        def fill_up(write, writes=writes, failing=failing):
            def counted(*arguments):
                if next(writes) >= failing:
                    raise OSError(errno.ENOSPC, "No space left on device")
                return write(*arguments)

            return counted

        with monkeypatch.context() as patch:
            for owner, name in (Path, "write_bytes"), (Path, "write_text"), (transaction, "_place"):
                patch.setattr(owner, name, fill_up(getattr(owner, name)))
            with pytest.raises(ngramdb.DatabaseError, match="Out of disk space"):
                build_counts.add(tmp_path / "boat.txt", db)
        assert contents(db) == before
        build_counts.add(tmp_path / "boat.txt", db)
        assert contents(db) == after


def test_an_interrupted_build_resumes_from_finished_segments(corpus, tmp_path, monkeypatch):
    folder, _, expected = corpus
    monkeypatch.setattr(documents, "PART_BYTES", 1000)
    indexed, perform = [], tasks.perform

    def interrupt_the_third_segment(task, work):
        if task.function is segments.index_segment:
            if len(indexed) == 2 and interrupting:
                raise KeyboardInterrupt
            indexed.append(task.key)
        return perform(task, work)

    monkeypatch.setattr(tasks, "perform", interrupt_the_third_segment)
    interrupting = True
    with pytest.raises(KeyboardInterrupt):
        build_counts.build(folder, tmp_path / "db", segment_tokens=400)
    with pytest.raises(ngramdb.DatabaseError, match="has not finished"):
        ngramdb.open(tmp_path / "db")
    next((tmp_path / "db").rglob("0-ids")).write_bytes(b"torn by a power cut")
    interrupting = False
    build_counts.build(folder, tmp_path / "db", segment_tokens=400)
    assert len(indexed) == len(set(indexed)) > 2
    assert contents(tmp_path / "db") == expected
