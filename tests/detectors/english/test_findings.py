"""What holds for every finding, whatever the text."""

import string
from dataclasses import asdict

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks.english.accuracy_runs import checker_with
from detectors import Checker
from detectors.english import model
from detectors.english.messages import KINDS
from detectors.messages import say
from ngramdb.text.english import tokenize

WORDS = """
    I he they it there who that the a dog dogs news people is are was be been 's 'm n't not do does
    has had can will ca to for and if when since last year ago 2010 go goes went gone going made
    want enjoy cannot I dont persentage The - english mistake happy very teached
    well-known , . ? " ( \ufffc 🍣
""".split()  # noqa: SIM905


@settings(max_examples=30)
@given(st.lists(st.lists(st.sampled_from(WORDS), min_size=1, max_size=9), min_size=8, max_size=8))
def test_word_salad_gives_well_formed_findings(checker, lines):
    text = "\n".join(map(" ".join, lines))
    for finding in checker.candidates(text, lines=True):
        assert text[finding.start : finding.end] == finding.text
        assert finding.suggestions and finding.text not in finding.suggestions
        assert all("  " not in each and each.strip() for each in finding.suggestions)
        assert 0 < finding.confidence <= 1 and finding.message.endswith(".")


def test_evidence_is_what_count_gives(make_database):
    counts = make_database(["We made a mistake yesterday. She goes home. I can swim."] * 30)
    text = "She go home. I can swims. We make a mistake yesterday. I did a mistake."
    rules = ["agreement", "verb-form", "tense", "verb-choice"]
    findings = Checker(counts, only=rules).candidates(text)
    assert {finding.rule for finding in findings} == set(rules)
    for evidence in (each for finding in findings for each in finding.evidence):
        assert getattr(counts.count(evidence.query), evidence.unit) == evidence.count


def test_counts_that_are_shown_never_favour_the_error(checker, page):
    findings = checker.candidates(page)
    assert len(findings) > 30
    for finding in findings:
        counts = [each.count or 0 for each in finding.evidence]
        assert all(
            new >= old and (old, new) != (0, 1)
            for old, new in zip(counts[::2], counts[1::2], strict=True)
        )
        if counts[::2] == counts[1::2]:
            assert finding.message.endswith(say("en", "grammar decided"))
        assert not any("<s>" in (each.query or "") for each in finding.evidence)


def test_the_written_phrase_of_the_evidence_is_in_the_writers_words(checker, page):
    words = set(tokenize(page))
    for finding in checker.candidates(page):
        if finding.evidence and (query := finding.evidence[0].query) and "~" not in query:
            assert set(checker.counts.count(query).tokens) <= words


@pytest.mark.parametrize("kind", KINDS)
def test_both_languages_name_the_same_things(kind):
    english, japanese = (
        {name for _, name, _, _ in string.Formatter().parse(KINDS[kind].messages[language]) if name}
        for language in ("en", "ja")
    )
    assert english == japanese


def test_messages_in_japanese(checker):
    [finding] = checker.using(messages="ja").check("She go home.")
    assert finding.message.startswith("主語が「She」のときは「goes」を使います。")


def test_findings_tell_their_kinds_only_when_calibration_asks(checker):
    [plain] = checker.check("She go home.")
    telling = checker_with(checker.counts, model.load(None), tells_kinds=True)
    [kinded] = telling.check("She go home.")
    assert asdict(kinded) == {**asdict(plain), "kind": "agreement with a pronoun"}
