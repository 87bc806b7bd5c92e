import json
import math
import random
import shutil
from pathlib import Path

import duckdb
import pytest
from nltk.metrics import BigramAssocMeasures

import build_counts
import ngramdb
from ngramdb.errors import QueryError
from ngramdb.questions import examples
from ngramdb.store.index.patterns import plans
from tests.databases import contents


@pytest.mark.parametrize(
    ("documents", "query", "occurrences"),
    [
        (["The baker's oven is hot."], "the baker’s oven is hot", 1),
        (["It is a well-known tune."], "well-known", 1),
        (["Red fox runs.", "Old dog naps."], "red dog runs", 0),
        (["Red fox runs. Old dog naps."], "runs . old", 0),
        (["Red fox runs. Old dog naps."], ". </s> <s> old", 0),
        (["Red fox runs."], "red zorba fox", 0),
        (["a a a"], "a a", 2),
        (["In the U.S. it rains."], "the u.s.", 1),
        (["x " * 70_000 + "ripe plum"], "ripe plum", 1),
        (["x " * 70 + "y", "x " * 70 + "z"], "x " * 50 + "z", 1),
        (["x " * 70 + "y", "x " * 70 + "z"], "x " * 50, 42),
    ],
    ids=lambda value: str(value)[:24],
)
def test_counts_on_which_tools_have_failed(make_database, documents, query, occurrences):
    db = make_database(documents)
    found = db.count(query)
    assert found.occurrences == occurrences
    assert db.occurrences([found.tokens]) == [occurrences]
    assert db.hits([query]) == [found.documents]


@pytest.fixture(scope="module")
def db(make_database):
    return make_database(
        {
            "chat": ["Green tea and black tea. I like STRONG tea!", ""],
            "news": ["Strong winds blew.\nThe café sells “strong tea”, and strong coffee."],
        }
    )


def test_batches_fold_case_and_never_drop_a_token(db):
    phrases = [("Strong", "TEA"), ("strong", "zorba", "tea"), (), ("“", "strong"), ("a\nb",)]
    assert db.occurrences(phrases).tolist() == [2, 0, 0, 1, 0]
    assert db.occurrences([]).tolist() == []
    with pytest.raises(ngramdb.QueryError, match="as its tokens"):
        db.occurrences(["strong tea"])


def test_an_unknown_domain_names_the_known_ones(db):
    with pytest.raises(ngramdb.QueryError, match="chat, news"):
        db.count("tea", "law")


def test_a_pattern_past_the_limit_is_refused(db, monkeypatch):
    monkeypatch.setattr(plans, "MAX_SPANS", 10)
    for pattern in "* *", "** strong **":
        with pytest.raises(ngramdb.QueryError, match=r"too wide.*limit is 10"):
            db.count(pattern)


@pytest.mark.parametrize("piece", [5, 20_000])
def test_examples_keep_their_spelling_and_source(db, monkeypatch, piece):
    monkeypatch.setattr(examples, "_PIECE", piece)
    found = [(e.text, e.text[e.start : e.end], e.domain, e.id) for e in db.examples("strong tea")]
    assert found == [
        ("I like STRONG tea!", "STRONG tea", "chat", "0"),
        ("The café sells “strong tea”, and strong coffee.", "strong tea", "news", "2"),
    ]
    assert [e.text for e in db.examples("strong AND NOT tea")] == ["Strong winds blew."]


@pytest.mark.parametrize(
    ("measure", "reference"),
    [
        ("mi", BigramAssocMeasures.pmi),
        ("t-score", BigramAssocMeasures.student_t),
        ("log-likelihood", BigramAssocMeasures.likelihood_ratio),
        ("logdice", lambda *counts: 14 + math.log2(BigramAssocMeasures.dice(*counts))),
    ],
)
def test_adjacent_collocates_score_as_in_nltk(db, measure, reference):
    (tea,) = db.collocates("strong", measure=measure, window=1, side="right", min_count=2)
    assert (tea.word, tea.cooccurrences, tea.occurrences) == ("tea", 2, 4)
    assert tea.score == pytest.approx(reference(2, (4, 4), db.size.tokens))


def test_collocates_stay_in_the_sentence_and_count_a_token_once(db):
    near = db.collocates("tea", window=3, min_count=1, domain="chat")
    counts = {collocate.word: collocate.cooccurrences for collocate in near}
    assert counts == {"green": 1, "and": 1, "black": 1, "tea": 2, "i": 1, "like": 1, "strong": 1}


def test_a_batch_of_hits_agrees_with_queries_that_are_read_in_full(make_database):
    db = make_database(["Tea and milk. I cannot see a DNA test.", "Tea * milk or tea.", "a " * 40])
    pieces = ["tea", "milk", "a", "cannot", "DNA", "and", "AND", "AND", "OR", "*", "", "a " * 31]
    rng = random.Random(0)
    for _ in range(500):
        query = " ".join(rng.choices(pieces, k=rng.randint(1, 4)))
        try:
            expected = [2, db.count(query).documents]
        except QueryError:
            with pytest.raises(QueryError, match="Item 1"):
                db.hits(["tea", query])
        else:
            assert db.hits(["tea", query]).tolist() == expected, query


def test_sql_functions(db):
    rows = db.sql(
        "SELECT hits(q), occurrences(q), occurrences(q, 'news') "
        "FROM unnest(['strong tea', 'tea AND winds', 'strong *', NULL]) AS t(q)"
    )
    assert rows.fetchall() == [(2, 2, 1), (1, None, None), (2, 4, 3), (None, None, None)]
    differing = "FROM ngrams WHERE occurrences(literal(ngram)) IS DISTINCT FROM occurrences"
    assert db.sql(differing).fetchall() == []


def test_sql_downloads_nothing(db):
    settings = "SELECT value FROM duckdb_settings() WHERE name LIKE 'auto%_known_extensions'"
    assert db.sql(settings).fetchall() == [("false",), ("false",)]


def test_a_moved_database_works_and_plain_duckdb_reads_it(db, tmp_path):
    moved = shutil.copytree(db.path, tmp_path / "it's [moved]" / "n=1")
    assert contents(moved) == contents(db.path)
    plain = shutil.move(moved, tmp_path / "plain")
    files = f"{plain}/tables-1/ngrams/*.parquet"
    query = f"SELECT occurrences, by_domain FROM '{files}' WHERE ngram = 'tea'"
    ((occurrences, by_domain),) = duckdb.sql(query).fetchall()
    assert (occurrences, by_domain[0]) == (4, {"domain": "chat", "occurrences": 3, "documents": 1})


def test_a_closed_database_says_so(db):
    with ngramdb.open(db.path) as other:
        pass
    with pytest.raises(ngramdb.DatabaseError, match="closed"):
        other.count("tea")


def test_every_truncated_file_is_refused_and_named(db, tmp_path, run):
    copy = shutil.copytree(db.path, tmp_path / "db")
    for path in (path for path in copy.rglob("*") if path.is_file() and path.stat().st_size):
        whole = path.read_bytes()
        path.write_bytes(whole[: len(whole) // 2])
        counted, verified = run("count", "tea", "--db", copy), run("verify", "--db", copy)
        assert (counted.status, counted.out, verified.status) == (2, "", 1)
        assert str(path) in counted.err
        assert str(path) in verified.out
        path.write_bytes(whole)
    assert run("verify", "--db", copy).status == 0


def test_verify_names_changed_and_missing_files(db, tmp_path, run):
    copy = shutil.copytree(db.path, tmp_path / "db")
    tokens = next(copy.rglob("tokens"))
    tokens.write_bytes(tokens.read_bytes()[::-1])
    (copy / "tables-1/runs.parquet").unlink()
    outcome = run("verify", "--db", copy, "--format", "json")
    assert {Path(record["file"]).name for record in outcome.records} == {"tokens", "runs.parquet"}


@pytest.mark.parametrize(
    ("change", "message"), [({"format": 99}, "Upgrade"), ({"max_order": 3}, "damaged")]
)
def test_a_newer_or_edited_manifest_is_refused(db, tmp_path, change, message):
    path = shutil.copytree(db.path, tmp_path / "db") / "manifest.json"
    path.write_text(json.dumps(json.loads(path.read_text()) | change))
    with pytest.raises(ngramdb.DatabaseError, match=message):
        ngramdb.open(path.parent)


def test_a_stored_database_of_format_1_opens_whole_and_grows(tmp_path):
    fixtures = Path(__file__).parent.parent / "fixtures"
    stored = shutil.copytree(fixtures / "index-format-1", tmp_path / "stored")
    build_counts.build(fixtures / "index-format-1.txt", tmp_path / "new", tokenizer="treebank-1")
    assert contents(stored) == contents(tmp_path / "new")
    (tmp_path / "more.txt").write_text("The red kite.")
    build_counts.add(tmp_path / "more.txt", stored)
    with ngramdb.open(stored) as db:
        assert [e.text for e in db.examples("kite")] == ["A café’s kite flew.", "The red kite."]
        assert db.count("x AND cat").documents == 1


def test_a_database_keeps_the_tokeniser_that_made_it(tmp_path, make_database):
    text = "It was _very_ good. We don`t use .NET here."
    stored = Path(__file__).parent.parent / "fixtures/index-format-1"
    stored = shutil.copytree(stored, tmp_path / "stored")
    (tmp_path / "more.txt").write_text(text)
    build_counts.add(tmp_path / "more.txt", stored)
    queries = ["very good", "_very_ good", "don't", "don`t", "{.net}", "{net}"]
    with ngramdb.open(stored) as old:
        assert old.info()["tokenizer"] == "treebank-1"
        assert [old.count(query).occurrences for query in queries] == [0, 1, 0, 1, 0, 1]
        assert [example.text for example in old.examples("net")] == ["NET here."]
    new = make_database([text])
    assert [new.count(query).occurrences for query in queries] == [1, 1, 1, 1, 1, 0]
    assert new.size.sentences == 2
