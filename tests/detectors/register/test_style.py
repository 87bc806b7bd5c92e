"""Words of style, as against words of topic: in a made corpus, and with the starter counts."""

import random

import pytest

import ngramdb
from detectors import Checker
from detectors.register.spread import spread

ADJECTIVES = ["clear", "small", "stable", "simple", "useful"]


def flagged(checker, text):
    return [finding.text for finding in checker.check(text)]


@pytest.fixture(scope="module")
def made(make_database):
    """Invented words, as often in chat as each other. Zorbly is spread, and wuggish is bunched."""
    rng = random.Random(0)

    def document(adverb, sentences=1):
        return " ".join(f"It is {adverb} {rng.choice(ADJECTIVES)}." for _ in range(sentences))

    return make_database(
        {
            "papers": [f"{document('markedly')} Trial {n} ran." for n in range(300)],
            "chat": [f"{document('zorbly')} Trial {n} ran." for n in range(240)]
            + [document("wuggish", 20) for _ in range(12)],
        }
    )


def test_a_spread_word_is_style_and_a_bunched_one_is_not(made):
    scattered, bunched, absent = spread(made, ["zorbly", "wuggish", "giraffe"])
    assert scattered > 0.9 > 0.2 > bunched > absent == 0
    checker = Checker(made, only="register", domain="papers")
    assert flagged(checker, "It is zorbly clear. It is wuggish clear.") == ["zorbly"]


def test_the_suggestion_is_the_own_domains_word_in_the_same_frames(made):
    [finding] = Checker(made, only="register", domain="papers").check("It is zorbly clear.")
    assert finding.suggestions == ("markedly",)
    for evidence in finding.evidence:
        assert made.count(evidence.query, evidence.domain).occurrences == evidence.count
    assert f"{1e6 * 240 / made.domains['chat'].tokens:,.0f} in chat" in finding.message


@pytest.fixture(scope="module")
def academic():
    with ngramdb.open(language="en") as database:
        yield Checker(database, only="register", domain="academic")


@pytest.fixture(scope="module")
def encyclopedia():
    pytest.importorskip("fugashi")
    with ngramdb.open(language="ja") as database:
        yield Checker(database, only="register", domain="encyclopedia")


@pytest.mark.parametrize(
    ("text", "expressions"),
    [
        (
            "Anyway, the results were pretty good, and we got a lot of data.",
            ["Anyway", "pretty", "got", "a lot of"],
        ),
        ("The kids didn't do so well on the second task.", ["kids", "didn't"]),
        ("Stuff like that happens a lot.", ["Stuff", "a lot"]),
        ("I measured the height of each giraffe.", []),
        ("Most participants liked the second design.", []),
        ("Tom and Mary were assigned to the control group.", []),
        ("The cat population of Boston doubled between 1990 and 2005.", []),
        ("The train leaves the station every twenty minutes.", []),
    ],
)
def test_english(academic, text, expressions):
    assert flagged(academic, text) == expressions


@pytest.mark.parametrize(
    ("text", "suggestion"),
    [
        ("A lot of students failed the test.", "Many"),
        ("We spent a lot of time on the design.", "much"),
        ("The kids were tested in the morning.", "children"),
        ("The two methods are totally different.", "entirely"),
    ],
)
def test_english_suggestions(academic, text, suggestion):
    assert [finding.suggestions for finding in academic.check(text)] == [(suggestion,)]


@pytest.mark.parametrize(
    ("text", "expressions"),
    [
        ("だから、結果はあんまり良くなかった。", ["だから", "あんまり"]),
        ("すごく面白い傾向が見られた。", ["すごく", "面白い"]),
        ("でも、この方法にはちょっと問題がある。", ["でも", "ちょっと"]),
        ("ラーメンは中国から伝わった麺料理である。", []),
        ("猫（ねこ）は肉食の哺乳類である。", []),
    ],
)
def test_japanese(encyclopedia, text, expressions):
    assert flagged(encyclopedia, text) == expressions


def test_a_japanese_linking_word_gets_the_formal_one(encyclopedia):
    assert encyclopedia.check("だから、結果は良くなかった。")[0].suggestions == ("したがって",)


def test_a_contraction_is_compared_with_its_full_form():
    [finding] = Checker(only="register", domain="academic").check("The method didn't converge.")
    own = [each.query for each in finding.evidence if each.domain == "academic"]
    assert (finding.suggestions, own) == (("did not",), ["did n't", "did not"])


@pytest.mark.parametrize("domain", ["academic", "encyclopedia"])
@pytest.mark.parametrize("text", ["I'm gonna see it.", "It didn't work.", "There's a lot of it."])
def test_a_suggestion_is_not_flagged_in_turn(domain, text):
    checker = Checker(only="register", domain=domain)
    for finding in checker.check(text):
        for new in finding.suggestions:
            again = checker.check(text[: finding.start] + new + text[finding.end :])
            assert not [f for f in again if finding.start < f.end <= finding.start + len(new)]
