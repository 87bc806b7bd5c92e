import pytest

import ngramdb

TEXTS = [
    "She made a hard decision. They made decisions. We reached a final decision.",
    "We book a room. He read it. They booked a table for dinner. I wrote a book for children.",
    "I like strong tea. It was a strong wind. It has a powerful engine. It was a powerful wind.",
]


@pytest.fixture(scope="module")
def db(make_database):
    return make_database(TEXTS)


def partners(rows, relation):
    return [(row.lemma, row.word, row.occurrences) for row in rows if row.relation == relation]


def test_a_small_corpus_shows_every_pair(db):
    rows = db.sketch("decision")
    assert partners(rows, "object") == [("decision", "make", 2), ("decision", "reach", 1)]
    assert [db.examples(row.query)[0].text for row in rows if row.word == "reach"] == [
        "We reached a final decision."
    ]
    assert partners(db.sketch("decision", min_count=2), "object") == [("decision", "make", 2)]


def test_a_class_keeps_a_verb_apart_from_a_noun(db):
    assert {word for _, word, _ in partners(db.sketch("book"), "for")} == {"dinner", "child"}
    assert partners(db.sketch("book_VERB"), "for") == [("book", "dinner", 1)]


def test_two_words_run_from_the_firsts_partners_to_the_seconds(db):
    assert [row[:2] for row in partners(db.sketch("strong", "powerful"), "modifier")] == [
        ("strong", "tea"),
        ("strong", "wind"),
        ("powerful", "wind"),
        ("powerful", "engine"),
    ]


def test_it_works_straight_after_install(run):
    shown = run("sketch", "Decisions").out
    assert "verbs with decision as object" in shown
    assert "* =object=> decision" in shown
    assert "wind" in run("sketch", "strong", "powerful").out
    rows = run("sketch", "電車", "--format", "json").records
    assert "乗る =に=> 電車" in [row["query"] for row in rows]
    with ngramdb.open() as starter:
        for row in starter.sketch("rain", limit=2):
            assert starter.count(row.query).occurrences == row.occurrences


def test_an_unknown_word_and_a_phrase_are_explained(run):
    assert "No relation has this word" in run("sketch", "qzxqzx").err
    assert "one word" in run("sketch", "heavy rain").err


def test_a_seed_gives_one_sample_whatever_the_segments(make_database):
    texts = [f"Before {n}. This is number {n}. After {n}." for n in range(60)]
    one, many = make_database(texts), make_database(texts, segment_tokens=100)
    sample = [example.text for example in one.examples("number", 5, seed=1)]
    assert len(set(sample)) == 5
    assert sample == [example.text for example in many.examples("number", 5, seed=1)]
    assert sample != [example.text for example in one.examples("number", 5, seed=2)]


def test_context_stays_within_the_document(make_database):
    filler = "Some words go here.\n\n" * 1500
    db = make_database(["First. Second here. Third. Fourth.", f"{filler}Last but one.\n\nThe end."])
    [example] = db.examples("second", context=1)
    assert (example.text, example.start, example.end) == ("First. Second here. Third.", 7, 13)
    assert db.examples("the end", context=1)[0].text == "Last but one.\n\nThe end."
    assert {len(e.text.split("\n\n")) for e in db.examples("words", 1500, context=1)} == {2, 3}
