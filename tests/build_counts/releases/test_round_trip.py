"""Export and then import, held to brute force and to the index."""

import gzip
import itertools
import random

import duckdb
import pytest

from build_counts.releases.formats import writers
from ngramdb.counts import UNKNOWN
from tests.build_counts.releases.corpora import WORDS, as_text, count_ngrams, random_sentences

SENTENCES = {"chat": random_sentences(1, 150), "news": random_sentences(2, 90, WORDS[::-1])}
COUNTS = count_ngrams(itertools.chain(*SENTENCES.values()), 5)
UNSEEN = sorted(count_ngrams(random_sentences(3, 60, [*WORDS, "gnu"]), 5).keys() - COUNTS.keys())


@pytest.fixture(scope="module")
def database(make_database):
    texts = {
        domain: [as_text(sentences[i : i + 10]) for i in range(0, len(sentences), 10)]
        for domain, sentences in SENTENCES.items()
    }
    return make_database(texts, segment_tokens=600)


def rows(database, table):
    return database.sql(f"SELECT * FROM {table} ORDER BY ALL").fetchall()


def random_patterns(seed, number):
    rng = random.Random(seed)
    parts = ["*", "*", "the", "cat", ",", "[the cat]", "[sat zoo gnu]", "[the a]?", "<s>", "</s>"]
    return [
        " ".join(
            rng.sample([*rng.choices(parts, k=size), rng.choice(["*", "the", "~sit"])], size + 1)
        )
        for size in rng.choices(range(5), k=number)
    ] + ["the ** cat", "** zoo", "cat **", "[the]? [the]? the", "* the cat", "* * the sat"]


@pytest.mark.parametrize("release", ["srilm", "web1t", "parquet"])
def test_every_count_is_kept(database, exported, imported, release):
    counts = imported([exported(database, release, "--min-count", 1)], release)
    assert dict(zip(COUNTS, counts.occurrences(list(COUNTS)).tolist(), strict=True)) == COUNTS
    assert not counts.occurrences(UNSEEN).any()
    assert counts.occurrences([("the",) * 6]).tolist() == [UNKNOWN]
    assert (counts.size.tokens, counts.size.sentences) == (database.size.tokens, 240)
    table = counts.sql("SELECT ngram, occurrences FROM ngrams").fetchall()
    assert sorted(table) == sorted((" ".join(ngram), count) for ngram, count in COUNTS.items())


@pytest.mark.parametrize("release", ["srilm", "web1t", "parquet"])
def test_what_is_pruned_is_unknown(database, exported, imported, release):
    counts = imported([exported(database, release, "--min-count", 3, "--max-order", 4)], release)
    expected = [
        count if len(ngram) == 1 or (count >= 3 and len(ngram) <= 4) else UNKNOWN
        for ngram, count in COUNTS.items()
    ]
    assert counts.occurrences(list(COUNTS)).tolist() == expected
    assert set(counts.occurrences([ngram for ngram in UNSEEN if len(ngram) > 1])) == {UNKNOWN}
    assert (counts.longest_phrase, counts.cutoff(2)) == (4, 3)
    assert counts.count("the *").occurrences is None
    assert counts.count("[the cat] the").occurrences == COUNTS["the", "the"] + COUNTS["cat", "the"]
    for pattern in random_patterns(1, 40):
        matches = database.search(pattern, None)
        kept = [m for m in matches if len(m.tokens) == 1 or (m[1] >= 3 and len(m.tokens) <= 4)]
        assert counts.search(pattern, None) == kept, pattern


def test_patterns_on_whole_counts_equal_the_index(database, exported, imported):
    counts = imported([exported(database, "parquet", "--min-count", 1)], "parquet", "--compact")
    domains, limits = itertools.cycle([None, "chat", "news"]), itertools.cycle([None, 3])
    for pattern, domain, limit in zip(random_patterns(2, 150), domains, limits, strict=False):
        assert counts.search(pattern, limit, domain) == database.search(pattern, limit, domain)
        expected = database.count(pattern, domain).occurrences
        assert counts.count(pattern, domain).occurrences == expected, pattern


@pytest.mark.parametrize("options", [(), ("--compact",)])
def test_parquet_keeps_documents_domains_and_runs(database, exported, imported, options):
    counts = imported([exported(database, "parquet")], "parquet", *options)
    for table in "ngrams", "ngrams_by_domain", "domains", "runs", "ngrams":
        assert rows(counts, table) == rows(database, table) != []
    assert (counts.size, counts.domains) == (database.size, database.domains)
    assert counts.runs("news") == database.runs("news")
    kept = [ngram for ngram, count in COUNTS.items() if count > 1]
    for domain, sentences in SENTENCES.items():
        own = count_ngrams(sentences, 5)
        assert counts.occurrences(kept, domain).tolist() == [own[ngram] for ngram in kept]
    for domain in None, "news":
        queries = ["the cat", "zoo", "<s> we of"]
        assert counts.hits(queries, domain).tolist() == database.hits(queries, domain).tolist()


def test_details_that_are_left_out_are_unknown(database, exported, imported):
    options = "--no-documents", "--min-domain-count", 30, "--min-run-count", 5
    counts = imported([exported(database, "parquet", *options)], "parquet", "--compact")
    own = count_ngrams(SENTENCES["news"], 5)
    expected = [own[ngram] if count >= 30 else UNKNOWN for ngram, count in COUNTS.items()]
    assert counts.occurrences(list(COUNTS), "news").tolist() == expected
    assert counts.count("the").documents is counts.count("the", "news").documents is None
    news, chat = database.runs("news"), database.runs("chat")
    assert counts.runs("news") == {run: n for run, n in news.items() if n + chat.get(run, 0) >= 5}


def test_the_documents_of_common_words_outlive_the_rest(database, exported, imported):
    counts = database
    for options in (["--word-documents", 30], []):
        folder = exported(counts, "parquet", "--no-documents", *options)
        counts = imported([folder], "parquet", "--compact")
        assert counts.count("the", "news").documents == database.count("the", "news").documents
        known = database.hits(["the"], "chat")[0]
        assert counts.hits(["the", "the cat"], "chat").tolist() == [known, UNKNOWN]


def test_exports_of_an_import_are_the_same_files(database, exported, imported):
    first = exported(database, "srilm", suffix=".gz")
    second = exported(imported([first], "srilm", "--compact"), "srilm")
    lines = gzip.decompress(first.read_bytes()).splitlines()
    assert sorted(lines) == sorted(second.read_bytes().splitlines())


def test_fingerprint_depends_on_the_counts_alone(database, exported, imported):
    srilm, web1t = (imported([exported(database, name)], name) for name in ("srilm", "web1t"))
    pruned = imported([exported(database, "srilm")], "srilm", "--min-count", 5, "--compact")
    assert srilm.fingerprint == web1t.fingerprint != pruned.fingerprint


def test_web1t_has_the_release_s_layout(database, exported, monkeypatch):
    monkeypatch.setattr(writers, "WEB1T_LINES_A_FILE", 100)
    folder = exported(database, "web1t", "--max-order", 2)
    vocabulary = gzip.decompress((folder / "1gms/vocab.gz").read_bytes()).decode()
    assert "<S>\t240\n" in vocabulary
    assert int((folder / "1gms/total").read_text()) == database.size.tokens + 2 * 240
    index = dict(line.split("\t") for line in (folder / "2gms/2gm.idx").read_text().splitlines())
    assert list(index) == ["2gm-0000.gz", "2gm-0001.gz"]
    for name, first in index.items():
        assert gzip.decompress((folder / "2gms" / name).read_bytes()).decode().startswith(first)


def test_plain_duckdb_reads_an_export_and_its_rewriting_imports(database, exported, imported):
    folder = exported(database, "parquet")
    copy = folder.with_name("copy.parquet")
    duckdb.sql(f"COPY (SELECT ngram, occurrences FROM '{folder}/ngrams/*.parquet') TO '{copy}'")
    assert imported([copy], "parquet").count("the cat").occurrences == COUNTS["the", "cat"]


def test_two_exports_are_not_mixed(database, exported, run, tmp_path):
    first, second = exported(database, "parquet"), exported(database, "parquet", "--min-count", 9)
    outcome = run("import", first, second, "--db", tmp_path / "db", "--format", "parquet")
    assert outcome.status == 2
    assert "different exports" in outcome.err


def test_export_never_replaces_a_file_unasked(database, run, tmp_path):
    target = tmp_path / "mine.txt"
    target.write_text("notes")
    arguments = "--db", database.path, "--format", "srilm"
    assert "--overwrite" in run("export", target, *arguments).err
    assert run("export", tmp_path, *arguments, "--overwrite").status == 2
    assert target.read_text() == "notes"
    assert run("export", target, *arguments, "--overwrite").status == 0
    assert "<s> we\t240\n" in target.read_text()
    assert list(tmp_path.iterdir()) == [target]
