import re

import pytest

from detectors import Checker
from detectors.english.analysis.words.sound import article_by_spelling

LEARNED = ["article", "preposition", "noun-number", "word-choice"]


def mended(text, findings):
    for finding in reversed(findings):
        text = text[: finding.start] + finding.suggestions[0] + text[finding.end :]
    return text


@pytest.mark.parametrize(
    ("marked", "category"),
    [
        ("She is [>a ]doctor.", "DET"),
        ("He is [>an ]engineer.", "DET"),
        ("We went to [>the ]station.", "DET"),
        ("It is [>the ]most important thing.", "DET"),
        ("[The life>Life] is short.", "DET"),
        ("It was [a>an] honest answer.", "DET"),
        ("[An>A] useful tool is cheap.", "DET"),
        ("It depends [of>on] the weather.", "PREP"),
        ("I like listening [>to ]music.", "PREP"),
        ("We discussed [about >]the plan.", "PREP"),
        ("I have two [brother>brothers].", "NOUN:NUM"),
        ("It is one of the best [film>films] of the year.", "NOUN:NUM"),
        ("We need more [informations>information] about it.", "NOUN:NUM"),
    ],
)
def test_an_error_is_mended_and_its_correction_left_alone(checker, marked, category):
    wrong, right = (re.sub(r"\[(.*?)>(.*?)\]", side, marked) for side in (r"\1", r"\2"))
    learned = checker.using(only=LEARNED)
    [finding] = learned.check(wrong)
    assert (mended(wrong, [finding]), finding.category) == (right, category)
    written, suggested = (evidence.count or 0 for evidence in finding.evidence)
    assert suggested > written
    for evidence in finding.evidence:
        assert checker.counts.count(evidence.query).occurrences == evidence.count
    assert learned.check(right) == []


@pytest.mark.parametrize(
    "text",
    [
        "Vitamin A is good for the eyes.",
        "She goes to school by bus.",
        "An MBA takes a year or two.",
        "This is the knife that I cut it with.",
        "Pass it a \ufffc.",
        "Table of contents",
        "...",
        "a",
        "Flowers are very beautiful.",
    ],
)
def test_text_that_must_be_left_alone(checker, text):
    assert checker.using(only=LEARNED).check(text) == []


@pytest.mark.parametrize(
    ("article", "words"),
    [
        ("a", "cat university one one-off European 110 1,800 U-turn BBC hat"),
        ("an", "egg hour honest umbrella unimportant onerous 8 11 18th 1850s 80 11,000 X-ray"),
        (None, "historic NASA FBI $ élite"),
    ],
)
def test_a_or_an_by_spelling(article, words):
    assert {word: article_by_spelling(word) for word in words.split()} == dict.fromkeys(
        words.split(), article
    )


def test_a_language_model_has_a_say(checker, tmp_path):
    pytest.importorskip("kenlm")

    def confidence(favourite):
        path = tmp_path / f"{favourite}.arpa"
        path.write_text(
            "\\data\\\nngram 1=6\nngram 2=1\n\n\\1-grams:\n"
            + "".join(
                f"-4\t{word}\t0\n" for word in ("<unk>", "<s>", "</s>", "depends", "on", "of")
            )
            + f"\n\\2-grams:\n-0.1\tdepends {favourite}\n\n\\end\\\n"
        )
        with_model = Checker(checker.counts, only="preposition", lm=path)
        return with_model.check("It depends of the weather.")[0].confidence

    assert confidence("on") > confidence("of")


def test_the_papers_taggers_mark_errors(checker):
    by_paper = Checker(checker.counts, only=LEARNED, method="paper")
    text = "It works in same way."
    assert mended(text, by_paper.check(text)) == "It works in the same way."
