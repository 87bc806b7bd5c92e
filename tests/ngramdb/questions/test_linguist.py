"""Keywords, capitals, metadata, hints and the commands' output on a tiny corpus."""

import csv
import io
import json
import shutil

import pytest

import build_counts
import ngramdb
from tests.conftest import ROOT

NEWS = [
    {"text": "The minister said that the US will act. " + "Zorba spoke. " * 30, "year": 1999},
    {"text": "The minister said so to us, and us alone.", "year": 1999, "author": "=desk"},
    {"text": "A minister said the US and Us differ.", "year": 2004, "tags": ["a", "é"]},
    {"text": "The minister said that it depends on the weather in the north.", "year": None},
]
CHAT = ["I think that the tea is unbeatable.", "I think so, and the kindness is unable to end."]


@pytest.fixture(scope="module")
def db(tmp_path_factory):
    folder = tmp_path_factory.mktemp("linguist")
    for domain, records in ("news", NEWS), ("chat", [{"text": text} for text in CHAT * 9]):
        (folder / "corpus" / domain).mkdir(parents=True)
        (folder / "corpus" / domain / "a.json").write_text(json.dumps(records))
    build_counts.build(folder / "corpus", folder / "db")
    with ngramdb.open(folder / "db") as database:
        yield database


@pytest.fixture
def ask(run, db):
    return lambda *arguments: run(*arguments, "--db", db.path)


def test_one_documents_name_is_no_keyword(db):
    found = db.keywords("news", limit=None)
    assert [keyword.phrase for keyword in found[:3]] == ["us", "minister", "said"]
    zorba = next(keyword for keyword in found if keyword.phrase == "zorba")
    assert (zorba.occurrences, zorba.documents, zorba.dispersion) == (30, 1, 0)
    assert zorba.score <= 0 < found[0].score
    assert found[1].per_million == pytest.approx(4e6 / db.domains["news"].tokens)
    assert db.keywords("news", "chat", order=2)[0].phrase == "minister said"
    assert "." not in [keyword.phrase for keyword in found]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"against": "news"}, "two domains"),
        ({"against": "law"}, "no domain"),
        ({"order": 6}, "1 to 5"),
    ],
)
def test_keywords_refuse_what_cannot_be_compared(db, options, message):
    with pytest.raises(ngramdb.QueryError, match=message):
        db.keywords("news", **options)


@pytest.mark.parametrize(
    ("query", "matches"),
    [
        ("US", ["US", "US"]),
        ("us", ["us", "us"]),
        ("uS", []),
        ("[US Us]", ["US", "US", "Us"]),
        ("US and Us", ["US and Us"]),
        ("Us and US", []),
        ("A * said", ["A minister said"]),
    ],
)
def test_examples_can_keep_to_the_querys_capitals(db, query, matches):
    for limit in 1, 10:
        found = [e.text[e.start : e.end] for e in db.examples(query, limit, case_sensitive=True)]
        assert len(found) == min(limit, len(matches))
        assert found == matches or set(found) <= set(matches)


def test_other_columns_are_metadata(db, ask):
    assert [example.metadata for example in db.examples("minister")] == [
        {"year": "1999"},
        {"year": "1999", "author": "=desk"},
        {"year": "2004", "tags": '["a", "é"]'},
        {},
    ]
    by_year = "SELECT metadata.year, count(*) FROM matches('us') JOIN documents USING (document)"
    assert sorted(db.sql(f"{by_year} GROUP BY 1").fetchall()) == [("1999", 3), ("2004", 2)]
    assert ask("examples", "differ", "--show", "year").out.endswith("  2004\n")


@pytest.mark.parametrize(
    ("query", "hint"),
    [
        ("act. Zorba", "cannot cross"),
        ("colour|color", "[colour color]"),
        ("colou?r", "regular expression"),
        ("said_VVD", "no tag of this corpus"),
    ],
)
def test_a_misunderstood_query_gets_a_hint(ask, query, hint):
    for command in "count", "search", "examples":
        assert hint in ask(command, query).err


def test_an_honest_zero_gets_no_hint(db):
    assert [db.count(query).hint for query in ("red kite.", '"a|b"', "in the U.S. army")] == [
        None
    ] * 3


@pytest.mark.parametrize(
    ("command", "first"),
    [
        (["count", "un*able"], {"tokens": "un*able", "occurrences": "18"}),
        (["count", "us", "--by-domain"], {"domains.news.occurrences": "5"}),
        (["search", "*ness"], {"phrase": "kindness", "occurrences": "9"}),
        (["examples", "alone"], {"match": "alone", "right": ".", "metadata.author": "'=desk"}),
        (["collocates", "minister"], {"word": "said"}),
        (["spellings", "us"], {"spelling": "US", "occurrences": "2"}),
        (["keywords", "--domain", "news"], {"phrase": "us", "documents": "3"}),
        (
            ["next", "my minister said"],
            {"word": "that", "probability": "0.5", "context": "minister said"},
        ),
        (["info"], {"domain": "chat", "documents": "18"}),
    ],
    ids=lambda value: str(value)[:24],
)
def test_every_table_comes_as_csv(ask, command, first):
    row = next(csv.DictReader(io.StringIO(ask(*command, "--format", "csv").out)))
    assert row.items() >= first.items()
    assert ask(*command).out


def test_an_empty_table_keeps_its_header(ask):
    assert ask("search", "absent", "--format", "csv").out == "phrase,occurrences,tokens\n"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_overlap_points_into_the_file(ask, tmp_path, encoding):
    source = "# 🍣\r\n\r\nSo it depends **on the**\r\nweather in Kyoto.\r\n"
    (tmp_path / "a.md").write_bytes(source.encode(encoding))
    (found,) = ask("overlap", tmp_path / "a.md", "--format", "json").records
    assert found["text"] == source[found["start"] : found["end"]]
    assert (found["text"], found["occurrences"]) == ("it depends **on the**\r\nweather in", 1)
    assert found["sources"] == [{"domain": "news", "source": "a.json", "id": "4"}]
    assert "So ⟦it depends on the weather in⟧ Kyoto." in ask("overlap", tmp_path / "a.md").out
    shares = ask("overlap", tmp_path / "a.md", "--summary", "--format", "json").records
    assert [(row["ngrams"], row["attested"]) for row in shares if row["n"] == 5] == [(5, 2)]


def test_overlap_says_that_records_are_read_as_plain_text(ask, tmp_path):
    (tmp_path / "a.jsonl").write_text('{"text": "It depends on the weather"}')
    assert "read as plain text" in ask("overlap", tmp_path / "a.jsonl").err


def test_the_starter_counts_know_how_their_words_are_spread():
    with ngramdb.open() as counts:
        for keyword in counts.keywords("government", limit=3):
            assert keyword.documents == counts.count(keyword.phrase, "government").documents > 1
            assert 0 < keyword.dispersion <= 1


def test_japanese_needs_no_spaces(make_database):
    db = make_database(["赤い花が咲いた。ＮＨＫで赤い花を見た。"], language="ja")
    assert [(c.word, c.context) for c in db.next("あの赤い花")] == [
        ("が", "赤い 花"),
        ("を", "赤い 花"),
    ]
    assert [stretch.text for stretch in db.overlap("庭で赤い花が咲く。", 3)] == [
        "で赤い花",
        "赤い花が",
    ]
    assert [len(db.examples(query, case_sensitive=True)) for query in ("NHK", "nhk")] == [1, 0]
    assert db.count("赤い*が").occurrences == 1


def test_counts_alone_answer_what_they_can():
    with ngramdb.open(ROOT / "tests/fixtures/counts-1") as counts:
        # Of the three times that "tea is" occurs, the one before "good" was pruned.
        assert counts.next("my tea is") == [("hot", 2, 2 / 3, "tea is")]
        found = counts.overlap("Red tea is hot")
        assert [(stretch.text, stretch.occurrences) for stretch in found] == [("tea is hot", 2)]
        assert "stop at 3 tokens" in found.caveat
        assert [counts.count(query).occurrences for query in ("g*", "g* tea")] == [3, None]
        assert counts.keywords("a")[0].phrase == "green"
        with pytest.raises(ngramdb.QueryError, match="--min-tokens 3"):
            counts.overlap("Tea", 5)
        with pytest.raises(Exception, match="need the text"):
            counts.sql("FROM matches('tea')").fetchall()


@pytest.mark.parametrize("version", [1, 2])
def test_a_stored_database_answers_the_newer_questions(run, tmp_path, version):
    stored = shutil.copytree(ROOT / f"tests/fixtures/index-format-{version}", tmp_path / "db")
    assert run("verify", "--db", stored).status == 0
    spellings = run("spellings", "cat", "--db", stored)
    assert "without the table" in spellings.err if version == 1 else "cat" in spellings.out
    (tmp_path / "more.csv").write_text("text,year\nThe cat ran.,2001\nThe cat ran.,2002\n")
    build_counts.add(tmp_path / "more.csv", stored, deduplicate=True)
    with ngramdb.open(stored) as db:
        assert [c.word for c in db.next("the cat")] == [".", "ran", "saw"]
        assert [stretch.text for stretch in db.overlap("Then the cat saw the cat go")] == [
            "the cat saw the cat"
        ]
        years = (
            "SELECT metadata.year FROM matches('cat') JOIN documents USING (document) ORDER BY 1"
        )
        old = None if version == 1 else "1990"
        assert sorted(db.sql(years).fetchall(), key=str) == sorted(
            [(old,), (old,), ("2001",)], key=str
        )
