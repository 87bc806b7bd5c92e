"""`next`, `overlap` and the SQL matches agree with brute force, however the corpus is cut up."""

import random
from collections import Counter

import pytest

import build_counts
import ngramdb
from build_counts.steps import documents
from tests import brute_force
from tests.databases import write_corpus


def long_sentences(rng):
    """Variants of one sentence, which part only beyond the depth to which suffixes are sorted."""
    base = rng.choices(["the", "cat", "red"], k=80)
    return [base, [*base[:45], "go", *base[46:]], base[20:70], ["the"] * 50, ["the"] * 40]


@pytest.fixture(scope="module", params=[(3, None), (4, 400), (5, 100)], ids=str)
def built(request, tmp_path_factory):
    seed, segment_tokens = request.param
    rng = random.Random(seed)
    corpus = brute_force.random_corpus(rng) + [("law", [each]) for each in long_sentences(rng)]
    folder = tmp_path_factory.mktemp("random")
    write_corpus(folder / "corpus", corpus)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(documents, "PART_BYTES", 300)
        build_counts.build(folder / "corpus", folder / "db", segment_tokens=segment_tokens)
    with ngramdb.open(folder / "db") as db:
        assert (db.info()["segments"] > 2) == bool(segment_tokens)
        yield db, corpus, rng


def borrowed(corpus, rng, pieces):
    """A sentence put together from pieces of the corpus's, with now and then a foreign word."""
    sentences = [sentence for _, text in corpus for sentence in text]
    words = []
    for sentence in rng.choices(sentences, list(map(len, sentences)), k=pieces):
        start = rng.randrange(len(sentence)) // rng.choice([1, 4])
        words += ["absent"] * (rng.random() < 0.2) + sentence[start:][: rng.randint(1, 90)]
    return words


def test_next_backs_off_to_the_longest_context(built):
    db, corpus, rng = built
    phrases = [[], ["absent"], ["the", "</s>"], ["<s>"], ["<s>", "the"], ["the"] * 32, ["the"] * 60]
    for phrase in phrases + [borrowed(corpus, rng, rng.choice([1, 2])) for _ in range(40)]:
        domain = rng.choice([None, None, "law", "chat"])
        context, after = brute_force.following(corpus, phrase, domain)
        ranked = sorted(after.items(), key=lambda pair: (-pair[1], pair[0]))
        expected = [(word, n, n / after.total(), " ".join(context)) for word, n in ranked]
        assert db.next(" ".join(phrase), domain=domain) == expected, phrase
        assert db.next(" ".join(phrase), 2, domain) == expected[:2], phrase


def test_overlap_finds_every_longest_stretch(built):
    db, corpus, rng = built
    longest = 0
    for least in [1, 2, 3, 5, 5, 35] * 2:
        sentences = [borrowed(corpus, rng, rng.randint(1, 3)) for _ in range(2)]
        text, expected, covered, attested = brute_force.text_of(sentences), [], 0, Counter()
        for sentence in sentences:
            spans = brute_force.attested_spans(corpus, sentence)
            attested.update(end - start for start, end in spans)
            kept = [
                (start, end)
                for start, end in sorted(spans)
                if end - start >= least and not {(start - 1, end), (start, end + 1)} & spans.keys()
            ]
            expected += [(" ".join(sentence[slice(*span)]), spans[span]) for span in kept]
            covered += len({at for span in kept for at in range(*span)})
        found = db.overlap(text, least, lines=True)
        assert [(s.text, s.occurrences) for s in found] == [(t, len(d)) for t, d in expected]
        for stretch, (_, holders) in zip(found, expected, strict=True):
            assert text[stretch.start : stretch.end] == stretch.text
            assert stretch.sources
            assert {int(source.id) for source in stretch.sources} <= set(holders)
            longest = max(longest, stretch.tokens)
        assert (found.covered, found.tokens) == (covered, sum(map(len, sentences)))
        for n, ngrams, had, _ in found.ngrams:
            assert (ngrams, had) == (sum(max(len(s) - n + 1, 0) for s in sentences), attested[n])
    assert longest > 40


def test_sql_matches_are_every_match_in_its_document(built):
    db, corpus, rng = built
    statement = """
        SELECT id::INT, sentence, position, before, phrase, after
        FROM matches($query, $domain, context := 3) JOIN documents USING (document)
    """
    for _ in range(20):
        pattern, domain = brute_force.random_pattern(rng), rng.choice([None, "law"])
        expected = [
            (document, sentence, len(before), *map(" ".join, (before[-3:], match, after[:3])))
            for document, sentence, before, match, after in brute_force.places(
                corpus, pattern, domain
            )
        ]
        found = db.sql(statement, {"query": pattern.text, "domain": domain}).fetchall()
        assert sorted(found) == sorted(expected), pattern.text


def test_sql_gives_a_row_for_each_sentence_of_a_boolean_query(built):
    db, corpus, _ = built
    queries = ["cat AND NOT red", "went OR 7", "absent OR absent"]
    rows = db.sql("SELECT q, count(*) FROM unnest(?) t(q), matches(q) GROUP BY q", [queries])
    assert dict(rows.fetchall()) == {query: db.count(query).sentences for query in queries[:2]}
    sizes = db.sql("SELECT tokens FROM documents ORDER BY id::INT").fetchall()
    assert sizes == [(sum(map(len, sentences)),) for _, sentences in corpus]


@pytest.mark.parametrize("sort", ["left", "right"])
def test_examples_sort_by_their_context(built, sort):
    db, corpus, _ = built
    went = brute_force.Query(
        "went", None, lambda s: {(i + 1, i + 2) for i, w in enumerate(s) if w == "went"}
    )
    contexts = [
        b[::-1] if sort == "left" else a for *_, b, _, a in brute_force.places(corpus, went)
    ]
    found = [
        e.text[: e.start].split()[::-1] if sort == "left" else e.text[e.end :].split()
        for e in db.examples("went", 1000, sort=sort)
    ]
    assert found == sorted(contexts)
