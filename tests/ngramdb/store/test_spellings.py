import random
import shutil
from collections import Counter

import pytest

import build_counts
import ngramdb
from tests import brute_force
from tests.conftest import ROOT

WORDS = ["us", "US", "Us", "the", "The", "É", "é", "NATO", "Antidisestablishmentarian", ",", "7"]


@pytest.fixture(scope="module", params=[None, 60], ids=["one segment", "many"])
def corpus_and_db(request, make_database):
    corpus = brute_force.random_corpus(random.Random(5), words=WORDS)
    domains = {name: [] for name, _ in corpus}
    for name, sentences in corpus:
        domains[name].append(brute_force.text_of(sentences))
    return corpus, make_database(domains, segment_tokens=request.param)


def written(corpus, domain=None):
    return [w for name, text in corpus if domain in (None, name) for s in text for w in s]


def test_spellings_are_those_of_the_text(corpus_and_db):
    corpus, db = corpus_and_db
    counts = Counter(written(corpus))
    rows = sorted((word.lower(), word, n) for word, n in counts.items())
    assert sorted(db.sql("FROM spellings").fetchall()) == rows
    asked = [*WORDS, "absent", "", "the us", "the\nus", "<s>"]
    found = db.spellings(asked)
    assert found == [{w: n for w, n in counts.items() if w.lower() == a.lower()} for a in asked]
    assert list(found[0].values()) == sorted(found[0].values(), reverse=True)
    assert db.spellings([]) == []


@pytest.mark.parametrize("domain", [None, "law"])
@pytest.mark.parametrize("limit", [None, 0, 3])
def test_a_lone_wildcard_lists_the_words(corpus_and_db, domain, limit):
    corpus, db = corpus_and_db
    counts = Counter(word.lower() for word in written(corpus, domain))
    expected = sorted(counts.items(), key=lambda pair: (-pair[1], pair[0]))[:limit]
    assert [(m.phrase, m.occurrences) for m in db.search("*", limit, domain)] == expected


def test_japanese_text_keeps_the_capitals_of_its_latin_words(make_database):
    db = make_database(["ＮＨＫとnhkを見る。", "猫だ。", "TシャツとNHK。"], language="ja")
    assert db.spellings(["nhk", "t", "猫"]) == [{"NHK": 2, "nhk": 1}, {"T": 1}, {"猫": 1}]


def test_adding_to_a_database_without_spellings_counts_all_its_text(tmp_path):
    stored = shutil.copytree(ROOT / "tests/fixtures/index-format-1", tmp_path / "stored")
    with ngramdb.open(stored) as db:
        assert db.spellings(["a"]) is None
    for number in range(2):
        (tmp_path / "more.txt").write_text(f"A KITE, number {number}.")
        build_counts.add(tmp_path / "more.txt", stored)
    with ngramdb.open(stored) as db:
        assert db.spellings(["kite"]) == [{"KITE": 2, "kite": 1}]
        assert db.sql("SELECT sum(occurrences) FROM spellings").fetchall() == [(db.size.tokens,)]


def test_an_export_carries_the_spellings_of_the_words_that_it_keeps(make_database, run, tmp_path):
    db = make_database(["Tell us. The US told us."])
    run("export", tmp_path / "out", "--db", db.path, "--format", "parquet", "--min-count", "2,2")
    run("import", tmp_path / "out", "--db", tmp_path / "db", "--format", "parquet")
    with ngramdb.open(tmp_path / "db") as counts:
        assert counts.spellings(["us", "tell"]) == [{"us": 2, "US": 1}, {}]


def test_the_starter_spellings_add_up_to_its_counts():
    with ngramdb.open() as db:
        words = db.search("*", 2000)
        spellings = db.spellings([word.phrase for word in words])
    assert [sum(each.values()) for each in spellings] == [word.occurrences for word in words]
