import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from detectors import Checker
from ngramdb.errors import InputError
from ngramdb.text.prose import from_text
from tests.toy_rules import LOADED, toy_rules  # noqa: F401

TEXT = "She go home. Then it do rain. We walk to park. I am gonna rest."


@pytest.fixture(scope="module")
def counts(make_database):
    return make_database({"chat": ["I am gonna go."], "essays": ["She goes home."]})


def marked(findings):
    return [finding.text for finding in findings]


def test_positions_count_code_points_and_keep_carriage_returns(counts):
    first, second = Checker(counts).check("🍣🍣 She go home.\r\n\r\nSo she go.")
    assert (first.start, first.end, first.line, first.column) == (7, 9, 1, 8)
    assert (second.start, second.end, second.line, second.column) == (26, 28, 3, 8)


@pytest.mark.parametrize(
    ("choices", "expected"),
    [
        ({}, ["go", "park"]),
        ({"sensitivity": "low"}, ["go"]),
        ({"sensitivity": "high"}, ["go", "do", "park"]),
        ({"only": ["article"]}, ["park"]),
        ({"only": "tense, agreement"}, ["go"]),
        ({"skip": ["agreement"]}, ["park"]),
        ({"domain": "essays"}, ["go", "park", "gonna"]),
        ({"method": "paper"}, ["home"]),
        ({"method": "paper", "only": "agreement,article"}, ["home", "park"]),
    ],
)
def test_choices_select_findings(counts, choices, expected):
    assert marked(Checker(counts, **choices).check(TEXT)) == expected


@pytest.mark.parametrize(
    ("choices", "words"),
    [
        ({"only": "articles"}, "Did you mean 'article'"),
        ({"only": "particle"}, "has no rule 'particle'"),
        ({"only": "register"}, "--domain"),
        ({"domain": "poems"}, "chat, essays"),
        ({"against": "chat"}, "--domain"),
        ({"sensitivity": "max"}, "low, default, high"),
        ({"language": "ja"}, "database holds 'en'"),
        ({"model": "nowhere"}, "does not exist"),
    ],
)
def test_a_bad_choice_is_explained(counts, choices, words):
    with pytest.raises(InputError, match=words):
        Checker(counts, **choices)


def test_the_most_confident_of_overlapping_findings_stays(counts):
    checker = Checker(counts)
    text = "Yesterday she go hiking."
    assert len(checker.candidates(text)) == 3
    (finding,) = checker.check(text)
    assert (finding.rule, finding.suggestions) == ("tense", ("went", "goes"))


def test_messages_come_in_the_chosen_language(counts):
    checker = Checker(counts, messages="ja")
    assert checker.using(only="agreement").check(TEXT)[0].message == "「goes」と書きます。"
    assert checker.using(messages="en").check(TEXT)[0].message == "Write “goes”."


@pytest.mark.parametrize(
    ("accept", "expected"),
    [
        (["SHE GO"], ["park", "the Kyoto"]),
        ("go", ["park", "the Kyoto"]),
        (["he go", "go away", ""], ["go", "park", "the Kyoto"]),
        (["park", "Kyoto"], ["go", "park", "the Kyoto"]),
        (["to park", "the Kyoto Protocol"], ["go"]),
    ],
)
def test_no_finding_changes_an_accepted_phrase(counts, accept, expected):
    text = "She go home. We walk to park. They signed the Kyoto Protocol."
    assert marked(Checker(counts, accept=accept).using().check(text)) == expected
    assert marked(Checker(counts).using(accept=accept).check(text)) == expected


def test_no_finding_touches_code(counts):
    assert Checker(counts).check_prose(from_text("Pass it to `Path`.", "markdown")) == []


def test_tokenized_documents_keep_their_offsets(counts):
    text = "She go home .\r\n\r\n \n  We walk to park .\nHe go .\n"
    found = Checker(counts).check_tokenized(text)
    assert [(text[f.start : f.end], f.line) for f in found] == [("go", 1), ("park", 4), ("go", 5)]


@pytest.mark.parametrize(
    ("text", "lines"),
    [
        ("She go.\n<!-- ngramdb: off -->\nShe go.\n\n<!-- ngramdb: on -->\nShe go.", [1, 6]),
        ("<!-- ngramdb: off agreement -->\nShe go.\nOff to park.", [3]),
        ("<!-- ngramdb: off -->\n<!-- ngramdb: on article -->\nShe go.\nOff to park.", [4]),
        ("She go. <!-- ngramdb: ignore -->\nShe go.", [2]),
        ("She go.\n\n<!-- ngramdb: ignore agreement, tense -->\n\nShe go.\nShe go.", [1, 6]),
        ("`<!-- ngramdb: off -->` is how. She go. <!-- she go -->", [1]),
    ],
)
@pytest.mark.parametrize("kind", ["text", "markdown"])
def test_comments_silence_rules(counts, text, lines, kind):
    assert [f.line for f in Checker(counts).check_prose(from_text(text, kind))] == lines


def test_threads_with_their_own_choices_share_the_models(counts):
    checker = Checker(counts)
    with ThreadPoolExecutor(4) as pool:
        found = pool.map(
            lambda rule: checker.using(only=rule).check(TEXT), ["agreement", "article"] * 20
        )
    assert [marked(each) for each in found] == [["go"], ["park"]] * 20
    assert sorted(LOADED) == [("agreement", None), ("article", None)]
    assert marked(checker.check(TEXT)) == ["go", "park"]


def test_importing_the_package_loads_nothing_heavy():
    code = "import sys, detectors.apps.commands.check; print({'numpy', 'spacy'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"
