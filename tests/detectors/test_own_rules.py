"""A teacher's own rules, from the settings to the findings."""

from pathlib import Path

import pytest

from detectors import Checker
from detectors.apps.lsp.documents import Documents, Text
from detectors.apps.web.corpora import Corpora, Corpus
from detectors.apps.web.routes import writing
from detectors.own import matching
from detectors.own.reading import read_rule
from detectors.rule import Passage
from ngramdb.text import load_language
from tests.files import saved

RULE = """
[[rules]]
query = "~discuss about"
replace = "$1"
message = "“$1” takes no preposition."
"""
CORPUS = "We discussed it. She made a hard decision, and he made tea. Unbelievable! I do not go."


@pytest.fixture(scope="module")
def db(make_database):
    return make_database([CORPUS])


@pytest.fixture(autouse=True)
def in_a_project(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)


def mended(db, text, query, replace):
    rule = read_rule({"query": query, "replace": replace, "message": "Why."})
    for finding in Checker(db, only="own", _own_rules=[rule]).check(text)[::-1]:
        text = text[: finding.start] + finding.suggestions[0] + text[finding.end :]
    return text


@pytest.mark.parametrize(
    ("query", "replace", "text", "expected"),
    [
        ("~discuss about", "$1", "We discussed about it.", "We discussed it."),
        (
            "~do [a the]? ** ~mistake",
            "~make $2 $3 $4",
            "He did a big mistake.",
            "He made a big mistake.",
        ),
        (
            "~do [a the]? ** ~mistake",
            "~make $2 $3 $4",
            "Doing mistakes is OK.",
            "Making mistakes is OK.",
        ),
        ("~go_VERB always", "$2 $1", "She goes always there.", "She always goes there."),
        ("<s> _PRON_ however", "$3, $2", "We however stay.", "However, we stay."),
        ("do =object=> mistake", "~make", "The mistake was done.", "The mistake was made."),
        ('[lemma="inform.*" & tag="NNS"]', "information", "Get informations.", "Get information."),
        ("<s> actually ,", "", "Actually, it is.", "It is."),
        ("actually", "", "It is actually.", "It is."),
        ("*isation", "X", "An organisation.", "An X."),
        (
            "kids AND NOT goats",
            "children",
            "Kids run. Goats have kids.",
            "Children run. Goats have kids.",
        ),
        (
            "big NEAR/1 rain",
            "heavy",
            "A big cold rain, a big day.",
            "A heavy cold rain, a big day.",
        ),
        ("tokyo", "Tokyo", "In tokyo and Tokyo.", "In Tokyo and Tokyo."),
        ("we * it", "X", "So do we. Is it?", "So do we. Is it?"),
    ],
)
def test_a_rule_mends(db, query, replace, text, expected):
    assert mended(db, text, query, replace) == expected


def test_a_japanese_rule_takes_a_lemma(make_database):
    db = make_database(["電車に乗る。"], language="ja")
    assert mended(db, "昨日、電車を乗った。", "を ~乗る", "に $2") == "昨日、電車に乗った。"


@pytest.mark.parametrize(
    "query",
    ["~make ** ~decision", "_DET_ [hard]? _NOUN_", "<s> *", "* </s>", "un*", "make =object=> *"],
)
def test_a_rule_finds_what_the_index_counts(db, query):
    text = matching.Text(Passage(CORPUS, load_language("en").sentences(CORPUS)), "en")
    assert len(list(text.find(query))) == db.count(query).occurrences > 0


@pytest.mark.parametrize(
    ("name", "settings"),
    [("ngramdb.toml", RULE), ("pyproject.toml", RULE.replace("[[", "[[tool.ngramdb."))],
)
def test_rules_run_in_the_shell_and_in_editors(run, db, name, settings):
    saved(name, settings.encode("utf-8-sig"))
    essay = saved("class/a.md", "We *discussed about* it.")
    [finding] = run("check", essay, "--db", db.path, "--format", "json").records
    assert (finding["rule"], finding["message"]) == ("own", "“discussed” takes no preposition.")
    assert [each["count"] for each in finding["evidence"]] == [0, 1]
    text = Text("file:///a.md", essay.absolute(), "", essay.read_text(), len)
    assert [o.diagnostic.code for o in Documents({"db": db.path}).check(text)] == ["own"]
    run("check", essay, "--db", db.path, "--fix", "--only", "own")
    assert essay.read_text() == "We *discussed* it."


def test_rules_run_on_the_page(db):
    rule = read_rule({"query": "tea", "message": "Say which."})
    corpora = Corpora([Corpus("", db, Checker(db, _own_rules=[rule]))])
    answer = writing._findings(corpora, writing.CheckBody(text="He made tea.", messages="ja"))
    assert [(f["message"], answer["titles"][f["rule"]]) for f in answer["findings"]] == [
        ("Say which.", "独自のルール")
    ]


@pytest.mark.parametrize(
    ("lines", "cause"),
    [
        ('query = "a [b"\nmessage = "x"', "character 3: this `[` is not closed"),
        ('query = "a b"\nmessage = "x"\nreplace = "$3"', "There is no $3"),
        ('query = "a"\nmesage = "x"', "Did you mean 'message'?"),
        ('query = "a"', "needs a message"),
        ('query = "a"\nmessage = "x"\nreplace = 1', "must be a string"),
        ('query = "a"\nmessage = "x"\nconfidence = 70', "from 0 to 1"),
    ],
)
def test_a_bad_rule_is_named_with_its_file_and_place(run, lines, cause):
    saved("ngramdb.toml", f"{RULE}\n[[rules]]\n{lines}\n")
    outcome = run("check", saved("a.txt", "Hello."))
    assert outcome.status == 2
    assert f"{Path('ngramdb.toml').absolute()}, line 7, rule 2: " in outcome.err
    assert cause in outcome.err
