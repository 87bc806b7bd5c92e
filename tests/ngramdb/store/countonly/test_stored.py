"""Count-only databases that were written earlier: the format's fixture, and the starter counts."""

import pytest

import ngramdb
from ngramdb.counts import UNKNOWN, Match
from tests.conftest import ROOT

# Domain a: "Green tea is hot. Green tea is good." Domain b: "Black tea is hot." Orders 1 to 3,
# exported with --min-count 2. Never write it again: users' databases are like it.
FIXTURE = ROOT / "tests/fixtures/counts-1"


def test_format_1_stays_readable(run):
    assert run("verify", "--db", FIXTURE).status == 0
    with ngramdb.open(FIXTURE) as counts:
        phrases = [("black",), ("red",), ("black", "tea"), ("tea", "is", "hot"), ("green", "tea")]
        assert counts.occurrences(phrases).tolist() == [1, 0, UNKNOWN, 2, 2]
        assert counts.occurrences(phrases, "b").tolist() == [1, 0, UNKNOWN, 1, 0]
        assert counts.count("tea is").documents == 2
        assert counts.search("* tea is") == [Match(("green", "tea", "is"), 2)]
        assert counts.runs("a") == {"is": 2, ".": 2}
        rows = counts.sql("SELECT domain, occurrences FROM ngrams_by_domain WHERE ngram = 'tea'")
        assert sorted(rows.fetchall()) == [("a", 2), ("b", 1)]


@pytest.fixture(scope="module")
def starter():
    with ngramdb.open() as counts:
        yield counts


def test_starter_counts_are_small_whole_and_of_our_tokens(starter, run):
    assert run("verify").status == 0
    assert sum(path.stat().st_size for path in starter.path.rglob("*")) < 29_000_000
    assert (starter.info()["tokenizer"], starter.longest_phrase) == ("treebank-1", 3)


def test_starter_counts_answer_without_a_database(starter, run):
    right, wrong = run("count", "depends on", "depends of", "--format", "json").records
    assert right["occurrences"] > 100 * (wrong["occurrences"] or 1)
    assert starter.search("depends * the")[0].phrase == "depends on the"
    assert starter.search("* a mistake")[0].phrase == "made a mistake"
    commonest = "SELECT ngram FROM ngrams WHERE n = 1 ORDER BY occurrences DESC LIMIT 1"
    assert run("sql", commonest, "--format", "json").records == [{"ngram": "the"}]


@pytest.mark.parametrize(("version", "objects"), [(2, None), (3, 1)])
def test_later_formats_stay_readable(run, version, objects):
    stored = ROOT / f"tests/fixtures/counts-{version}"  # of the text in index-format-2.jsonl
    assert run("verify", "--db", stored).status == 0
    with ngramdb.open(stored) as counts:
        assert counts.occurrences([("the", "cat"), ("kite",), ("dog",)]).tolist() == [2, 1, 0]
        assert counts.count("see =object=> cat").occurrences == objects
