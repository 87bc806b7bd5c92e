import re

import pytest

import ngramdb
from ngramdb import DatabaseError, QueryError

ENGLISH = [
    "We book a room. The book is red.",
    "Better goods sell.",
    "She made a hard decision. They make decisions.",
    "The decision was made in May.",
    "Set MAX_SIZE and REPLY_TO today.",
]


@pytest.fixture(scope="module")
def db(make_database):
    return make_database(ENGLISH)


@pytest.fixture(scope="module")
def untagged(make_database):
    return make_database(ENGLISH, tags=False)


@pytest.mark.parametrize(
    ("query", "occurrences"),
    [
        *[
            ("book", 2),
            ("book_VERB", 1),
            ("_DET_ _NOUN_", 3),
            ('"_DET_"', 0),
            ("*_ADJ decision", 1),
        ],
        *[("~good_ADJ", 1), ("~good", 2), ("_VBD_", 2), ("MAX_SIZE", 1), ("dec*_NNS", 1)],
        *[("make =object=> decision", 3), ("make=object=>*", 3), ("* =object=> [room tea]", 1)],
        *[('make =form=> "past"', 2), ("book_NOUN =object=> *", 0), ("* =modifier=> _JJR_", 1)],
        *[
            ('[lemma="make"] []{0,2} [tag="NN.*"]', 3),
            ("[lemma='make'];", 3),
            ('<s> [word="the"]', 2),
        ],
        *[('"a" ([upos="ADJ"] | "very" "red")? [pos="NN"]', 2), ('[tag="nn" %c & word="b.*"]', 1)],
        *[('[word="."]', 9), ('[word=="."]', 7), ('[word="." %l]', 7), (r'[word="\."]', 7)],
    ],
)
def test_grammar_is_counted(db, query, occurrences):
    assert db.count(query).occurrences == occurrences


@pytest.mark.parametrize(
    ("query", "occurrences"),
    [
        *[("~行く", 1), ("~行う", 1), ("~行っ", 2), ("~勉強する", 1), ("_NOUN_に~行く", 1)],
        *[("_名詞_を", 2), ("行く=に=>駅", 1), ("勉強する =を=> 英語", 1), ('[lemma="行う"]', 1)],
    ],
)
def test_japanese_lemmas_are_mecabs(japanese, query, occurrences):
    assert japanese.count(query).occurrences == occurrences


@pytest.fixture(scope="module")
def japanese(make_database):
    return make_database(["駅に行った。式を行った。", "昨日英語を勉強しました。"], language="ja")


@pytest.mark.parametrize(
    ("query", "hint"),
    [
        *[
            ("ADJ rain", "_ADJ_"),
            ("rain_NN1", "rain_NOUN"),
            ("walk+", "~walk"),
            ("the # of", "`*`"),
        ],
        *[("made =object=> decision", "lemma"), ("REPLY_TO", '"REPLY_TO"')],
        ('[word="The"]', "ignore case"),
    ],
)
def test_a_likely_misunderstanding_gets_a_hint(db, query, hint):
    assert hint in db.count(query).hint


@pytest.mark.parametrize(
    ("query", "problem"),
    [
        ('[lemma="go"] within <s/>', "no `within`"),
        ('a:[lemma="go"] :: a.tag="VB"', "no labels"),
        ('[lemma="go"] []*', "upper limit"),
        ('[lemma="go"] []{1,}', "upper limit"),
        ('[lemma="go"] <p>', "no structures"),
        ('[lemma="go"%d]', "no flag %d"),
        ('[colour="red"]', "name an attribute"),
        ('[word="(a"]', "no regular expression"),
        ('[word="a)|(b"]', "no regular expression"),
        ('[word="a"', "`]` should be here"),
        ('[word="a"]?', "may match nothing"),
        ('[word="a"]{32} []', "too wide"),
        ("[" + "!(" * 40 + 'word="a"' + ")" * 40 + "]", "nest"),
        ("make =objet=> decision", "Choose from: object,"),
        ("make =form=> perfekt", '"present perfect"'),
        ("make a =object=> decision", "one lemma"),
        ("=object=> decision", "one lemma"),
    ],
)
def test_what_is_lacking_is_refused_by_name(db, query, problem):
    with pytest.raises(QueryError, match=re.escape(problem)):
        db.count(query)


@pytest.mark.parametrize("query", ["_NOUN_", "book AND NOT _NOUN_", "make =object=> decision"])
def test_without_tags_grammar_is_unknown_and_says_what_to_run(untagged, query):
    found = untagged.count(query)
    assert (found.occurrences, found.sentences, found.documents) == (None, None, None)
    assert "ngramdb refresh" in found.hint
    assert untagged.hits([query]).tolist() == [-1]
    assert untagged.sql("SELECT hits($1), occurrences($1)", [query]).fetchall() == [(None, None)]
    with pytest.raises(DatabaseError, match="ngramdb refresh"):
        untagged.examples(query)


def test_every_other_question_of_grammar_says_so_too(untagged, run):
    for command in (
        ["sketch", "book"],
        ["search", "*", "--by", "lemma"],
        ["collocates", "book", "--class", "ADJ"],
        ["sql", "SELECT count(*) FROM relations"],
        ["sql", "FROM matches('_NOUN_')"],
    ):
        outcome = run(*command, "--db", untagged.path)
        assert (outcome.status, "ngramdb refresh" in outcome.err) == (2, True), command


def test_without_tags_words_keep_their_meaning(untagged):
    assert untagged.count("REPLY_TO").occurrences == 1
    assert untagged.count('[word="b.*" & word!="better"]').occurrences == 2


def test_counts_alone_know_relations_and_no_tags():
    with ngramdb.open() as starter:
        assert starter.count("_NOUN_").occurrences is None
        assert "ngramdb build" in starter.count("_NOUN_").hint
        assert starter.count("make =object=> decision").occurrences > 1000
        assert starter.count("drink =object=> decision").occurrences is None
        assert starter.search("* =object=> decision", 1)[0].phrase == "make decision"
        assert starter.search('[word="colou?r"]', 2, slot=1)[1].phrase in ("colour", "color")
        assert starter.search("depends * the", 1, slot=2)[0].phrase == "on"


def test_a_result_that_used_tags_names_the_tagger(db, run):
    plain, tagged = run("count", "book", "book_VERB", "--db", db.path, "--format", "json").records
    assert ("tagger" in plain, tagged["tagger"]) == (False, db.tagger)
    for command in ["search", "_ADJ_"], ["examples", "_ADJ_"], ["sketch", "decision"]:
        assert run(*command, "--db", db.path, "--format", "json").records[0]["tagger"] == "window-1"
