"""The index, the tables and a brute-force counter agree, however the corpus is cut up."""

import itertools
import random
from collections import Counter

import pytest

import build_counts
import ngramdb
from build_counts.settings import Budget
from build_counts.steps import documents
from build_counts.steps.indexing import segments
from ngramdb.store.index import segment
from tests import brute_force
from tests.databases import write_corpus

MAX_ORDER, MIN_COUNT = 5, 2


@pytest.fixture(scope="module", params=[(0, None), (1, 500), (2, 100)], ids=str)
def built(request, tmp_path_factory):
    seed, segment_tokens = request.param
    corpus = brute_force.random_corpus(random.Random(seed), documents=60)
    folder = tmp_path_factory.mktemp("random")
    write_corpus(folder / "corpus", corpus)
    with pytest.MonkeyPatch.context() as patch:
        # Small enough that there are many parts and partitions, and both kinds of postings.
        patch.setattr(documents, "PART_BYTES", 300)
        patch.setattr(segments, "POSTED_FROM", 60)
        patch.setattr(Budget, "partition_rows", 200)
        build_counts.build(folder / "corpus", folder / "db", segment_tokens=segment_tokens)
    with ngramdb.open(folder / "db") as db:
        assert (db.info()["segments"] > 2) == bool(segment_tokens)
        yield db, corpus, random.Random(seed)


def test_every_operator_counts_exactly(built):
    db, corpus, rng = built
    for _ in range(150):
        query, domain = brute_force.random_query(rng), rng.choice([None, None, "chat"])
        found = db.count(query.text, domain)
        expected = brute_force.count(corpus, query, domain)
        assert (found.occurrences, found.sentences, found.documents) == expected, query.text
        assert db.hits([query.text], domain) == [expected[2]], query.text


def test_batches_of_plain_queries_count_documents_exactly(built):
    db, corpus, rng = built
    words = [*brute_force.WORDS, "absent"]
    queries = [
        [" ".join(rng.choices(words, k=rng.choice([1, 1, 2]))) for _ in range(rng.randint(1, 3))]
        for _ in range(200)
    ]
    for domain in None, "law":
        texts = [
            " ".join(" ".join(brute_force.marked(sentence)) for sentence in sentences)
            for name, sentences in corpus
            if domain in (None, name)
        ]
        expected = [
            sum(all(f" {p} " in text for p in query) for text in texts) for query in queries
        ]
        assert db.hits([" AND ".join(query) for query in queries], domain).tolist() == expected


def test_search_finds_every_match_in_order(built):
    db, corpus, rng = built
    for _ in range(60):
        pattern = brute_force.random_pattern(rng)
        expected = sorted(brute_force.matches(corpus, pattern).items(), key=lambda m: (-m[1], m[0]))
        for limit in None, 3:
            found = [(match.phrase, match.occurrences) for match in db.search(pattern.text, limit)]
            assert found == expected[:limit], pattern.text


def test_examples_show_every_match(built):
    db, corpus, rng = built
    for _ in range(12):
        pattern = brute_force.random_pattern(rng)
        expected = Counter()
        for phrase, count in brute_force.matches(corpus, pattern).items():
            expected[phrase.replace("<s>", "").replace("</s>", "").strip()] += count
        if expected.total() < 300:
            found = db.examples(pattern.text, 300)
            assert Counter(e.text[e.start : e.end] for e in found) == expected, pattern.text


def test_batched_phrases_of_any_length(built, monkeypatch):
    monkeypatch.setattr(segment, "_WIDE_RANGE", 3)
    db, corpus, _ = built
    occurrences, _ = brute_force.ngram_counts(corpus, 15)
    phrases = [phrase for name, phrase in occurrences if name is None]
    phrases += [phrase[::-1] for phrase in phrases]
    for domain in None, "news":
        expected = [occurrences[domain, phrase] for phrase in phrases]
        assert db.occurrences(phrases, domain).tolist() == expected


def test_phrases_between_many_signposts(make_database):
    """So few words that equal keys span signposts, and phrases outrun the keys and the sort."""
    rng = random.Random(3)
    lengths = [rng.choice([1, 2, 4, 9, 36]) for _ in range(1500)]
    corpus = [("default", [rng.choices("abc", [30, 3, 1], k=length) for length in lengths])]
    db = make_database([brute_force.text_of(corpus[0][1])], max_order=1)
    occurrences, _ = brute_force.ngram_counts(corpus, 38)
    phrases = rng.sample([phrase for name, phrase in occurrences if name is None], 10_000)
    phrases += [*itertools.product(["<s>", *"abc", "</s>"], repeat=3), *(p[::-1] for p in phrases)]
    assert db.occurrences(phrases).tolist() == [occurrences[None, phrase] for phrase in phrases]


def test_ngram_tables_are_pruned_by_corpus_wide_count_and_sorted(built):
    db, corpus, _ = built
    occurrences, in_documents = brute_force.ngram_counts(corpus, MAX_ORDER)
    expected = [
        (name, len(words), " ".join(words), *words, *[None] * (5 - len(words)), count, documents)
        for (name, words), count in occurrences.items()
        if len(words) == 1 or occurrences[None, words] >= MIN_COUNT
        for documents in [in_documents[name, words]]
    ]
    overall = sorted(row[1:] for row in expected if row[0] is None)
    assert db.sql("FROM ngrams").fetchall() == overall
    assert sorted(db.sql("FROM ngrams_by_domain").fetchall()) == sorted(r for r in expected if r[0])


def test_cooccurrence_counts_sentences(built):
    db, corpus, _ = built
    expected = Counter(
        pair
        for _, sentences in corpus
        for sentence in sentences
        for pair in itertools.combinations(sorted(set(sentence) - {","}), 2)
    )
    assert db.sql("FROM cooccurrence").fetchall() == sorted((*p, n) for p, n in expected.items())


def test_runs_are_maximal(built):
    db, corpus, _ = built
    expected = Counter(
        " ".join(run)
        for domain, sentences in corpus
        for sentence in sentences
        for functional, run in itertools.groupby(sentence, {"the", "of", ","}.__contains__)
        if functional and domain == "chat"
    )
    assert db.runs("chat") == expected


def test_domains_and_documents(built):
    db, corpus, _ = built
    for domain, *size in db.sql("FROM domains").fetchall():
        own = [sentences for name, sentences in corpus if name == domain]
        assert size == [sum(len(s) for d in own for s in d), sum(map(len, own)), len(own)]
    stored = db.sql("SELECT domain, text FROM documents ORDER BY id::INT").fetchall()
    assert stored == [(domain, brute_force.text_of(sentences)) for domain, sentences in corpus]
