"""Other people's releases, with their traps."""

import bz2
import gzip
from collections import Counter
from pathlib import Path

import pytest

from build_counts.releases.formats import readers
from ngramdb.counts import UNKNOWN
from ngramdb.errors import DatabaseError

BOOKS_2012 = (
    "Green tea\t1999\t10\t4\nGreen tea\t2000\t20\t5\ngreen tea\t2001\t40\t6\n"
    "green_ADJ tea_NOUN\t2000\t20\t5\ngreen _NOUN_\t2000\t90\t5\ntea ._.\t2000\t3\t1\n"
    "tea=>green\t2000\t7\t1\n_START_ Green\t2000\t8\t2\n. _END_\t1850\t9\t2\na_b ,\t2000\t5\t1\n"
)
BOOKS_2020 = (
    "Green tea\t1999,10,4\t2000,20,5\ngreen tea\t2001,40,6\n"
    "green_ADJ tea_NOUN\t2000,20,5\ngreen _NOUN_\t2000,90,5\ntea ._.\t2000,3,1\n"
    "_START_ Green\t2000,8,2\n. _END_\t1850,9,2\na_b ,\t2000,5,1\n"
)


def table(database):
    return dict(database.sql("SELECT ngram, occurrences FROM ngrams").fetchall())


def test_web1t_folder(imported):
    unigrams = gzip.compress(b'<S>\t900\n<UNK>\t300\nThe\t5000000000\nthe\t200\n"\t250\n,\t400\n')
    files = {
        "1gms/vocab.gz": unigrams,
        "1gms/vocab_cs.gz": unigrams,
        "1gms/total": "5000002050\n",
        "2gms/2gm.idx": '2gm-0000.gz\t" ,\n',
        "2gms/2gm-0000.gz": gzip.compress(b'" ,\t40\n<S> The\t60\n'),
        "2gms/2gm-0001.gz": gzip.compress(b"<S> the\t41\nthe </S>\t50\n"),
    }
    counts = imported(files, "web1t")
    assert table(counts) == {
        **{"<s>": 900, "<unk>": 300, "the": 5_000_000_200, '"': 250, ",": 400},
        **{'" ,': 40, "<s> the": 101, "the </s>": 50},
    }
    assert counts.count("<s> the").occurrences == 101
    assert counts.size.tokens == 5_000_001_150


@pytest.mark.parametrize("text", [BOOKS_2012, BOOKS_2020])
def test_google_books(imported, text):
    counts = imported({"2-a": text, "totalcounts-2": " 1999,5,5,5\t"}, "google-books")
    assert table(counts) == {"green tea": 70, "<s> green": 8, ". </s>": 9, "a_b ,": 5}
    recent = imported({"2-a": text}, "google-books", "--years", "2000-2001")
    assert table(recent) == {"green tea": 60, "<s> green": 8, "a_b ,": 5}


def test_srilm_takes_any_white_space_and_adds_repeats(imported):
    text = "a  b\t3\n\n a\tb 4 \nin 1999 2\n``\t1\n-LRB- 6\n"
    assert table(imported({"c": text}, "srilm")) == {"a b": 7, "in 1999": 2, '"': 1, "(": 6}


@pytest.mark.parametrize(
    "content",
    [
        "\ufeffcafé noir\t7\r\nthé\t9".encode(),
        "café noir\t7\nthé\t9\n".encode("utf-16"),
        bz2.compress("café noir\t7\rthé\t9\r".encode()),
    ],
)
def test_files_as_people_save_them(imported, content):
    assert table(imported({"c": content}, "web1t")) == {"café noir": 7, "thé": 9}


def test_what_a_release_cannot_know(imported):
    counts = imported({"3gm": "depends on the\t90\ndepends upon the\t1\n"}, "web1t")
    phrases = [("depends", "on", "the"), ("depends", "on"), ("on",), ("gnu",), ("a",) * 4]
    assert counts.occurrences(phrases).tolist() == [90, *[UNKNOWN] * 4]
    for query in "depends * the", "depends AND the", "depends NEAR/2 the", "depends on the cat":
        count = counts.count(query)
        assert (count.occurrences, count.sentences, count.documents) == (None, None, None)
    assert [match.occurrences for match in counts.search("* * the")] == [90, 1]
    assert counts.search("depends *") == []
    with pytest.raises(DatabaseError, match="only counts"):
        counts.examples("depends")


def test_search_says_what_it_may_miss(imported, run):
    counts = imported({"c": "make a decision\t90\nmake decisions\t40\n"}, "web1t")
    outcome = run("search", "~make ** ~decision", "--db", counts.path, "--format", "json")
    assert [row["phrase"] for row in outcome.records] == ["make a decision", "make decisions"]
    assert "more than 3 tokens" in outcome.err
    assert "fewer than 90 times" in outcome.err


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("well-known", 70),
        ("well - known", 70),
        ("the baker's", 30 + 50),
        ("baker's oven", 45),
        ("I won't", 600),
        ("I don't", 9000 + 41),
        ("I do not", 9000),
        ("gonna", 55),
        ("ill-known", None),
    ],
)
def test_phrases_are_found_in_the_release_s_own_tokens(imported, query, expected):
    text = (
        "well - known\t70\nthe baker 's\t30\nthe baker's\t50\nbaker's oven\t45\n"
        "I will not\t600\nI do not\t9000\nI don't\t41\ngonna\t55\n"
    )
    assert imported({"c": text}, "web1t", "--compact").count(query).occurrences == expected


@pytest.mark.parametrize(("joined", "expected"), [(1, 50), (900, 950)])
def test_clitics_are_joined_only_where_a_file_mostly_does_so(imported, joined, expected):
    counts = imported({"c": f"do n't 50\ndon't {joined}\n"}, "srilm", "--compact")
    assert counts.count("don't").occurrences == expected
    assert counts.count("{don't}").occurrences == joined


@pytest.mark.parametrize(
    ("release", "text", "message"),
    [
        ("web1t", "a\t1\n" * 9 + "\nb\t1,000\n", "line 11: expected words, a tab"),
        ("web1t", "a b 3\n", "--format srilm"),
        ("web1t", BOOKS_2020, "--format google-books"),
        ("srilm", BOOKS_2012, "--format google-books"),
        ("srilm", "tea\t1999\t10\t4\n", "--format google-books"),
        ("srilm", "\n\\data\\\nngram 1=3\n", "ARPA model"),
        ("srilm", "a -3\n", "line 1"),
        ("srilm", "a 2.5\n", "line 1"),
        ("srilm", "a 9999999999999999\n" * 9, "2^56"),
        ("google-books", "tea\t40\n", "--format web1t"),
        ("google-books", "tea_NOUN\t1999\t10\t4\n", "no n-grams"),
        ("srilm", "", "no n-grams"),
        ("parquet", "a 1\n", "not a whole Parquet file"),
    ],
)
def test_bad_input_is_explained(run, tmp_path, monkeypatch, release, text, message):
    monkeypatch.setattr(readers, "_CHUNK", 10)
    (tmp_path / "counts").write_text(text)
    outcome = run("import", tmp_path / "counts", "--db", tmp_path / "db", "--format", release)
    assert outcome.status == 2
    assert message in outcome.err
    assert not (tmp_path / "db/manifest.json").exists()


def test_real_web1t_rows(imported):
    folder = Path(pytest.importorskip("wordsegment").__file__).parent
    files = [folder / "unigrams.txt", folder / "bigrams.txt"]
    expected = Counter()
    for file in files:
        for line in file.read_text(encoding="utf-8").splitlines():
            ngram, count = line.split("\t")
            expected[tuple(ngram.lower().split())] += int(count)
    counts = imported(files, "web1t", "--compact")
    found = dict(zip(expected, counts.occurrences(list(expected)).tolist(), strict=True))
    assert {ngram: count for ngram, count in found.items() if count != expected[ngram]} == {}
    assert counts.count("the").occurrences == 23_135_851_162
