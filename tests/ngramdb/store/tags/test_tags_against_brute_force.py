"""Tagged patterns, CQL, slots, relations and sketches, whatever the segments."""

import itertools
import math
import random
from collections import Counter

import numpy as np
import pytest

import build_counts
import ngramdb
from ngramdb.grammar import english
from ngramdb.grammar.language import links_in
from tests import brute_grammar as brute

FIELDS = {"word": "word", "lemma": "lemma", "tag": "tag", "class": "upos"}


@pytest.fixture(scope="module", params=["one segment", "many segments", "added and joined"])
def built(request, tmp_path_factory):
    folder, corpus = tmp_path_factory.mktemp("treebank"), brute.random_corpus(random.Random(1))
    paths = brute.write_treebank(folder / "corpus", corpus)
    if request.param == "one segment":
        build_counts.build(folder / "corpus", folder / "db", min_count=1)
    else:
        size = 100 if request.param == "many segments" else None
        batches = [
            (domain, own[start : start + 4])
            for domain in ("news", "chat")
            for own in [[path for path in paths if path.parent.name == domain]]
            for start in range(0, len(own), 4)
        ]
        build_counts.build(batches[0][1], folder / "db", domain="news", min_count=1, max_order=1)
        for domain, batch in batches[1:]:
            build_counts.add(batch, folder / "db", domain=domain, segment_tokens=size, again=True)
    with ngramdb.open(folder / "db") as db:
        yield db, corpus


def counted(db, query, domain=None):
    found = db.count(query, domain)
    return found.occurrences, found.sentences, found.documents


def test_patterns_are_counted_exactly(built):
    (db, corpus), rng = built, random.Random(2)
    for _ in range(150):
        pattern, domain = brute.random_pattern(rng), rng.choice([None, None, "news"])
        expected = brute.count(corpus, lambda s: pattern.divisions(s)[1], domain)  # noqa: B023
        assert counted(db, pattern.text, domain) == expected, pattern.text


def test_matches_are_grouped_by_any_attribute_and_slot(built):
    (db, corpus), rng = built, random.Random(3)
    for _ in range(100):
        pattern, by = brute.random_pattern(rng), rng.choice(list(FIELDS))
        slot = rng.choice([None, rng.randint(1, len(pattern.items))])
        found = Counter(
            {m.phrase: m.occurrences for m in db.search(pattern.text, None, by=by, slot=slot)}
        )
        fewest, most = brute.groups(corpus, pattern, FIELDS[by], slot)
        assert fewest <= found <= most, (pattern.text, by, slot)
        assert found.total() == db.count(pattern.text).occurrences


def test_and_and_near_take_tags_and_cql(built):
    db, corpus = built
    sentences = [sentence for _, own in corpus for sentence in own]
    both = [{"see", "axe"} <= {token.lemma for token in sentence} for sentence in sentences]
    assert db.count('(~see_VERB AND ([lemma="axe"]))').sentences == sum(both)
    near = [
        any(
            (a.upos, b.tag) == ("ADJ", "VBD") and abs(i - j) <= 3
            for i, a in enumerate(sentence)
            for j, b in enumerate(sentence)
        )
        for sentence in sentences
    ]
    assert db.count('_ADJ_ NEAR/2 [tag="VBD"]').sentences == sum(near)


def links_of(sentence):
    """The rules' answer for one sentence alone, with no index behind it."""
    roles = [english.role_of(*token) for token in sentence]
    rows = links_in(english, np.array([0, *roles, 0], np.uint16)).tolist()

    def name(place, label):
        return english.LABELS[label] if label >= 0 else sentence[place - 1].lemma

    return [(english.RELATIONS[r].name, name(h, hl), name(d, dl)) for r, h, d, hl, dl in rows]


def all_links(corpus, domain=None):
    sentences = (s for name, own in corpus if domain in (None, name) for s in own)
    return Counter(link for sentence in sentences for link in links_of(sentence))


def test_the_table_holds_every_relation(built):
    db, corpus = built
    rows = db.sql("SELECT * FROM relations").fetchall()
    assert sorted(rows) == sorted((*link, n) for link, n in all_links(corpus).items())
    rows = db.sql("SELECT * EXCLUDE (domain) FROM relations_by_domain WHERE domain = 'chat'")
    assert {row[:3]: row[3] for row in rows.fetchall()} == all_links(corpus, "chat")
    assert {"object", "subject", "modifier", "form", "time", "on"} < {
        r for r, *_ in all_links(corpus)
    }


def test_relations_are_counted_exactly(built):
    (db, corpus), rng = built, random.Random(4)
    for relation, *ends in rng.sample(sorted(all_links(corpus)), 40):
        ends = [rng.choice([end, end, None]) for end in ends]
        query = f" ={relation}=> ".join(f'"{end}"' if end else "*" for end in ends)

        def matches(sentence, relation=relation, ends=ends):
            own = [link[1:] for link in links_of(sentence) if link[0] == relation]
            return [
                pair for pair in own if all(a in (None, b) for a, b in zip(ends, pair, strict=True))
            ]

        domain = rng.choice([None, "news"])
        assert counted(db, query, domain) == brute.count(corpus, matches, domain), query
        pairs = Counter(" ".join(p) for _, own in corpus for s in own for p in matches(s))
        assert {m.phrase: m.occurrences for m in db.search(query, None)} == pairs


@pytest.mark.parametrize("domain", [None, "chat"])
@pytest.mark.parametrize("word", ["book", "see", "axe", "good"])
def test_a_sketch_has_the_published_score_and_a_query_that_gives_its_count(built, word, domain):
    db, corpus = built
    links, rows = all_links(corpus, domain), db.sketch(word, limit=None, domain=domain)
    assert rows
    for row in rows:
        head, dependent = (row.word, word) if row.end == "head" else (word, row.word)
        own = {link[1:]: n for link, n in links.items() if link[0] == row.relation}
        totals = sum(n * ((a == head) + (b == dependent)) for (a, b), n in own.items())
        assert row.occurrences == own[head, dependent] == db.count(row.query, domain).occurrences
        assert row.score == pytest.approx(14 + math.log2(2 * row.occurrences / totals))


@pytest.mark.parametrize(
    ("by", "word_class"), [("lemma", None), ("word", "VERB"), ("lemma", "NOUN")]
)
def test_collocates_and_keywords_count_lemmas_and_classes(built, by, word_class):
    db, corpus = built

    def values(tokens):
        kept = (t for t in tokens if word_class in (None, t.upos) and t.upos != "PUNCT")
        return Counter(getattr(token, by) for token in kept)

    sentences = [sentence for _, own in corpus for sentence in own]
    after = values(b for s in sentences for a, b in itertools.pairwise(s) if a.word == "red")
    anywhere = values(token for sentence in sentences for token in sentence)
    found = db.collocates("red", window=1, side="right", min_count=1, by=by, word_class=word_class)
    assert {c.word: (c.cooccurrences, c.occurrences) for c in found} == {
        word: (count, anywhere[word]) for word, count in after.items()
    }
    documents = [values(sum(own, [])) for name, own in corpus if name == "news"]  # noqa: RUF017
    keywords = db.keywords("news", by=by, word_class=word_class)
    assert keywords
    for keyword in keywords:
        assert keyword.occurrences == sum(each[keyword.phrase] for each in documents)
        assert keyword.documents == sum(keyword.phrase in each for each in documents)
