"""A slice, and a database after `remove`, answer as a fresh build of just those documents does."""

import json
import pickle
import random
import re
import shutil

import pytest

import build_counts
import ngramdb
from detectors import Checker
from ngramdb import DatabaseError, InputError, QueryError
from tests import brute_force
from tests.databases import contents

HOSTS = ["example.org", "blog.example.org", "notexample.org", "example.com"]
CONDITIONS = {
    "year >= 2000": lambda r: r.get("year", 0) >= 2000,
    "year IS NULL OR domain = 'law'": lambda r: "year" not in r or r["domain"] == "law",
    "site LIKE '%.org' AND day < '2020-10-01'": lambda r: (
        ".org" in r["url"] and r["day"] < "2020-10"
    ),
}


def records_of(seed):
    rng = random.Random(seed)
    words = [*brute_force.WORDS, "The", "saw", "we", "books"]
    return [
        {"id": number, "domain": domain, "text": brute_force.text_of(sentences)}
        | {
            "url": f"https://{rng.choice(HOSTS)}/{number}",
            "day": f"2020-{rng.randint(1, 12):02}-05",
        }
        | ({"year": rng.choice([999, 1990, 2000, 2019])} if rng.random() < 0.8 else {})
        for number, (domain, sentences) in enumerate(brute_force.random_corpus(rng, 60, words))
    ]


def build(folder, records, **options):
    folder.mkdir()
    for part in range(3):
        own = records[part * len(records) // 3 : (part + 1) * len(records) // 3]
        (folder / f"{part}.jsonl").write_text("".join(json.dumps(r) + "\n" for r in own))
    sources = sorted(folder.iterdir())
    options = {"domain_column": "domain", "segment_tokens": 200} | options
    build_counts.build(sources[0], folder / "db", min_count=1, max_order=2, **options)
    build_counts.add(sources[1:], folder / "db", **options)
    return folder / "db"


RECORDS = records_of(1)


@pytest.fixture(scope="module")
def db(tmp_path_factory):
    with ngramdb.open(build(tmp_path_factory.mktemp("slices") / "all", RECORDS)) as database:
        yield database


def answers(db):
    rng = random.Random(2)
    queries = [brute_force.random_query(rng).text for _ in range(40)]
    queries += ["*", "the", "_NOUN_", "_DET_ _NOUN_", "see =object=> *"]
    domain = min(db.domains)
    overlap = db.overlap("the cat went of the red cats go the the the 7 , é", 2)
    return [
        (db.size, dict(db.domains)),
        [db.count(query, own) for query in queries for own in (None, domain)],
        db.hits(queries).tolist(),
        db.occurrences([("the",), ("the", "cat"), ("absent",)]).tolist(),
        [db.search("the *", None), db.search("*", None, by="lemma"), list(db.next("the cat"))],
        [(example.text, example.id) for example in db.examples("cat", 5, seed=1)],
        db.collocates("cat", measure="mi", min_count=1),
        [db.keywords(domain, order=order, limit=None) for order in (1, 2)],
        db.sketch("cat", min_count=1),
        db.spellings(["the", "absent"]),
        ([stretch[:6] for stretch in overlap], overlap.ngrams),
        db.count_by("the", "year"),
        db.sql("SELECT id, tokens, hits('cat') FROM documents ORDER BY ALL").fetchall(),
        db.sql("SELECT count(*) FROM matches('cat')").fetchall(),
        db.sql("FROM domains ORDER BY ALL").fetchall(),
    ]


@pytest.mark.parametrize("condition", CONDITIONS)
def test_a_slice_and_what_remove_leaves_equal_a_fresh_build(db, tmp_path, condition):
    fresh = build(tmp_path / "fresh", list(filter(CONDITIONS[condition], RECORDS)))
    with ngramdb.open(fresh) as expected, db.where(condition) as sliced:
        for ours, theirs in zip(answers(sliced), answers(expected), strict=True):
            assert ours == theirs
    smaller = shutil.copytree(db.path, tmp_path / "smaller")
    report = build_counts.remove(smaller, where=f"({condition}) IS NOT TRUE")
    assert len(report.removed) == sum(not CONDITIONS[condition](r) for r in RECORDS)
    (ours, tables, *found), (theirs, fresh_tables, *fresh_found) = (
        contents(smaller),
        contents(fresh),
    )
    for each in tables, fresh_tables:  # The records were dealt into the files differently.
        each["documents"] = sorted(row[:2] + row[3:5] for row in each["documents"])
    assert (ours, tables, found) == (theirs, fresh_tables, fresh_found)


def test_counts_by_a_field_are_those_of_its_slices(db):
    for query in "the cat", "cat AND NOT red", "*":
        groups = db.count_by(query, "year")
        assert [group.value for group in groups] == [999, 1990, 2000, 2019, None]
        for value, *counts, rate, size in groups:
            sliced = db.where(f"year IS NOT DISTINCT FROM {value or 'NULL'}")
            found = sliced.count(query)
            assert counts == [found.occurrences, found.sentences, found.documents]
            assert (size, rate) == (sliced.size.tokens, (counts[0] or counts[1]) * 1e6 / size)
    assert [group.value for group in db.count_by("the", "year // 1000")] == [0, 1, 2, None]


@pytest.mark.parametrize(
    ("query", "hosts"),
    [
        ('"the cat" site:example.org', HOSTS[:2]),
        ("site:Blog.Example.org AND the cat", HOSTS[1:2]),
        ("the cat site:org", HOSTS[:3]),
        ("the cat site:.com OR site:https://notexample.org/", HOSTS[2:]),
        ('[word="the"] "cat" site:example.net', []),
    ],
)
def test_site_takes_a_host_and_those_under_it(db, query, hosts):
    texts = [r["text"].lower() for r in RECORDS if r["url"].split("/")[2] in hosts]
    found = [len(re.findall(r"\bthe cat\b", text)) for text in texts]
    counted = db.count(query)
    assert (counted.occurrences, counted.documents) == (sum(found), sum(map(bool, found)))
    assert db.hits([query, "the"])[0] == counted.documents
    assert len(db.examples(query, 1000)) == counted.occurrences


@pytest.mark.parametrize(
    "query", ["(tea site:a.org)", "tea AND NOT site:a.org", "tea OR site:a.org", "tea site:a.org/b"]
)
def test_site_is_refused_where_it_cannot_slice(db, query):
    with pytest.raises(QueryError, match="site: "):
        db.count(query)


def test_site_needs_addresses(make_database):
    for plain in make_database(["tea site:example.org"]), ngramdb.open():
        with pytest.raises(QueryError, match="needs addresses"):
            plain.count("tea site:example.org")
        assert plain.count('"site:example.org"').occurrences in (1, None)


def test_several_domains_add_up(db, run):
    starter = ngramdb.open()
    for database, names in (db, ["news", "law"]), (starter, ["news", "academic"]):
        options = ["--db", database.path, "--format", "json", *(f"--domain={n}" for n in names)]
        [both] = run("count", "of the", *options).records
        assert (
            both["occurrences"] == sum(database.count("of the", n).occurrences for n in names) > 0
        )
        assert both["domain"] == names
        for keyword in database.keywords(names, limit=3):
            assert keyword.occurrences == database.count(keyword.phrase, names).occurrences


@pytest.mark.parametrize(
    ("condition", "problem"),
    [
        ("yaer > 2000", "no field .yaer.. The fields are: domain, site, day, url, year"),
        ("year", "takes a condition"),
        ("year >", "syntax error"),
        ("true) FROM raw; SELECT (1", "syntax error"),
        ("year IN (SELECT 1 FROM read_text('x'))", "no query"),
        ("max(year) > 1", "--where"),
    ],
)
def test_a_bad_condition_is_explained(db, condition, problem):
    with pytest.raises(QueryError, match=problem):
        db.where(condition)


@pytest.mark.parametrize("condition", ["Year > 2000", "year = 2001", "year IN (1, 2)"])
def test_a_mixed_field_is_not_compared_with_a_number(tmp_path, condition):
    records = [{"text": f"In {year}", "domain": "a", "YEAR": year} for year in (2001, "n.d.", 1999)]
    with ngramdb.open(build(tmp_path / "mixed", records, tags=False, tables=False)) as mixed:
        with pytest.raises(QueryError, match=r"one value is 'n\.d\.'"):
            mixed.where(condition)
        assert mixed.where("try_cast(year AS INT) > 2000").size.documents == 1


def test_the_digest_follows_the_metadata_that_a_slice_rests_on(db, tmp_path, run):
    def digest(name, records):
        with ngramdb.open(build(tmp_path / name, records, tags=False, tables=False)) as other:
            assert other.fingerprint == db.fingerprint
            return other.where("year >= 2000").slice_digest

    [record] = run(
        "count", "the", "--db", db.path, "--where", "year >= 2000", "--format", "json"
    ).records
    assert record["slice"] == "year >= 2000"
    assert record["slice_digest"] == digest("reordered", [r | {"day": "x"} for r in RECORDS[::-1]])
    years = [r.get("year") for r in RECORDS]
    moved = [r | {"year": year} for r, year in zip(RECORDS, years[::-1], strict=True)]
    assert record["slice_digest"] != digest("moved", moved)


def test_every_command_takes_a_condition(db, run, tmp_path):
    (tmp_path / "text.txt").write_text("the cat went")
    for command in (
        *(["count", "the", "--by", "year"], ["search", "the *"], ["examples", "the"], ["info"]),
        *(["collocates", "the"], ["keywords"], ["next", "the"], ["sketch", "cat"]),
        *(["spellings", "the"], ["overlap", tmp_path / "text.txt", "--min-tokens", 1]),
    ):
        options = *command, "--db", db.path, "--where", "year = 2019"
        assert run(*options, "--format", "json").records[0]["slice"] == "year = 2019", command
        assert run(*options).out
    assert re.search(r"\n2019 .* █", run("count", "the", "--by", "year", "--db", db.path).out)
    refused = run("sql", "FROM ngrams", "--db", db.path, "--where", "year = 2019")
    assert (refused.status, "no slice" in refused.err) == (2, True)


def test_a_slice_is_a_database_of_its_own(db):
    sliced = db.where("year >= 2000").where("year < 2019")
    assert sliced.slice == "(year >= 2000) AND (year < 2019)"
    assert pickle.loads(pickle.dumps(sliced)).count("the") == db.where("year = 2000").count("the")
    assert Checker(sliced).check("Flowers is very beautiful.")
    sliced.close()
    assert db.count("the").occurrences
    with pytest.raises(DatabaseError, match="only counts"):
        ngramdb.open().where("domain = 'news'")


def test_remove_leaves_no_trace_and_lets_the_source_return(tmp_path, run):
    for name, text in ("kept", "We like tea."), ("private", "Zorblatt owes money."):
        (tmp_path / f"{name}.txt").write_text(text)
    path = tmp_path / "db"
    build_counts.build([tmp_path / "kept.txt", tmp_path / "private.txt"], path)
    before, options = contents(path), ["--db", path, "--where", "source = 'private.txt'"]
    assert run("remove", *options, "--dry-run").out == "default/private.txt\n"
    assert contents(path) == before
    assert run("remove", *options).out.startswith("Removed 1 document.\n")
    stored = b"".join(file.read_bytes() for file in path.rglob("*") if file.is_file())
    assert not re.search(rb"(?i)zorblatt|private", stored)
    assert run("remove", *options).out.startswith("Removed 0 documents.\n")
    build_counts.add(tmp_path / "private.txt", path)
    assert contents(path) == before
    with ngramdb.open(path) as reader:
        assert "still on disk" in run("remove", *options).err
        assert reader.examples("zorblatt")
    run("refresh", "--db", path)
    assert b"zorblatt" not in b"".join(file.read_bytes() for file in path.glob("segments/*/words"))


@pytest.mark.parametrize(
    ("options", "problem"), [({}, "Say which"), ({"where": "true"}, "all the")]
)
def test_remove_refuses_no_condition_and_everything(db, options, problem):
    with pytest.raises(InputError, match=problem):
        build_counts.remove(db.path, **options)


def test_tables_can_wait_for_refresh(db, tmp_path, run):
    path = build(tmp_path / "later", RECORDS, tables=False)
    with ngramdb.open(path) as later:
        assert later.count("_DET_ cat") == db.count("_DET_ cat")
        assert later.keywords("news", order=2) == db.keywords("news", order=2)
    for command in (
        *(["sql", f"FROM {name}"] for name in ("ngrams", "relations", "runs", "cooccurrence")),
        *(
            ["sketch", "cat"],
            ["spellings", "the"],
            ["export", tmp_path / "out", "--format", "parquet"],
        ),
    ):
        outcome = run(*command, "--db", path)
        assert (outcome.status, "ngramdb refresh" in outcome.err) == (2, True), command
    build_counts.refresh(path)
    assert contents(path) == contents(db.path)
    (tmp_path / "more.txt").write_text("One more cat.")
    build_counts.add(tmp_path / "more.txt", path, tables=False)
    assert run("sql", "SELECT count(*) FROM ngrams", "--db", path).status == 2
