"""What a count-only database claims of a phrase that it lacks."""

import pytest

import ngramdb
from detectors.apps.output.bars import figure
from detectors.finding import Evidence

BOOKS = "we\t2000\t900\t9\nwe ran\t2000\t300\t9\nwe hath\t1800\t60\t9\nwe hath\t2000\t1\t1\n"


def shown(counts, query):
    return figure(Evidence(query, "occurrences", None), counts)


@pytest.mark.parametrize("years", [[], ["--years", "1950-2019"]])
def test_google_books_has_its_own_cutoff_in_any_years(imported, years):
    counts = imported({"a.tsv": BOOKS}, "google-books", *years)
    assert shown(counts, "we runs") == "< 40"
    assert counts.count("we hath").occurrences == (1 if years else 61)


def test_a_shard_says_nothing_of_other_letters(imported, exported):
    counts = imported(
        {"a.tsv": BOOKS + "They ran\t2000\t50\t9\nI ran\t2000\t50\t9\ni am\t2000\t50\t9\n"},
        "google-books",
    )
    for each in counts, imported([exported(counts, "parquet")], "parquet"):
        queries = ["were so", "i is", "she runs", "they run", "it is", "we ran home"]
        assert [shown(each, query) for query in queries] == ["< 40"] * 2 + ["unknown"] * 4


@pytest.mark.parametrize(("files", "bound"), [(1, "< 40"), (9, "unknown")])
def test_numbered_shards_say_whether_all_are_there(imported, files, bound):
    counts = imported({f"2-00000-of-{files:05}": "we ran\t2000,300,9\n"}, "google-books")
    assert [shown(counts, "we runs"), shown(counts, "she runs")] == [bound] * 2


def test_an_order_that_was_not_given_has_no_bound(imported):
    counts = imported({"a.txt": "green tea 5\n"}, "srilm")
    assert [shown(counts, "red tea"), shown(counts, "tea")] == ["< 5", "unknown"]


def test_each_spelling_of_a_phrase_adds_to_its_bound(imported):
    counts = imported({"a": "we\t50\nwe've\t50\nwe ran\t50\n"}, "web1t")
    assert shown(counts, "we 'll") == "< 99"


@pytest.mark.parametrize(
    ("name", "query", "bound"), [("years", "she go", "< 40"), ("one-shard", "she goes", "unknown")]
)
def test_the_shared_samples(imported, shared, name, query, bound):
    counts = imported(
        [shared / f"samples/books-{name}.tsv"], "google-books", "--years", "1950-2019"
    )
    assert shown(counts, query) == bound


def test_the_starter_counts_bound_every_short_phrase():
    with ngramdb.open() as counts:
        assert [counts.bound(["zorba"] * n) for n in (1, 3, 4)] == [2, 2, None]


@pytest.mark.parametrize(("options", "warned"), [([], True), (["--lang", "ja"], False)])
def test_japanese_counts_need_their_language(run, tmp_path, options, warned):
    (tmp_path / "a").write_text("赤い 花 3\n花 5\n")
    outcome = run("import", tmp_path / "a", "--db", tmp_path / "db", "--format", "srilm", *options)
    assert ("looks Japanese" in outcome.err) == warned
