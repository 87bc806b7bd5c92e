"""What holds for every finding, whatever the text."""

from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks import verb_weights
from detectors import Checker
from detectors.english.judge import shipped_weights

WORDS = """
    I he they it there who that the a dog dogs news people is are was be been 's 'm n't not do does
    has had can will ca to for and if when since last year ago 2010 go goes went gone going made
    want enjoy mistake happy very teached well-known , . ? " ( \ufffc 🍣
""".split()  # noqa: SIM905


@settings(max_examples=30)
@given(st.lists(st.lists(st.sampled_from(WORDS), min_size=1, max_size=9), min_size=8, max_size=8))
def test_word_salad_gives_well_formed_findings(verb_checker, lines):
    text = "\n".join(map(" ".join, lines))
    for finding in verb_checker.candidates(text, lines=True):
        assert text[finding.start : finding.end] == finding.text
        assert finding.suggestions and finding.text not in finding.suggestions
        assert all("  " not in each and each.strip() for each in finding.suggestions)
        assert 0 < finding.confidence <= 1 and finding.evidence and finding.message.endswith(".")


def test_evidence_is_what_count_gives(make_database):
    counts = make_database(["We made a mistake yesterday. She goes home. I can swim."] * 30)
    text = "She go home. I can swims. We make a mistake yesterday. I did a mistake."
    rules = ["agreement", "verb-form", "tense", "verb-choice"]
    findings = Checker(counts, only=rules).candidates(text)
    assert {finding.rule for finding in findings} == set(rules)
    for evidence in (each for finding in findings for each in finding.evidence):
        assert getattr(counts.count(evidence.query), evidence.unit) == evidence.count


def test_fitting_learns_which_cue_marks_an_error():
    errors = [verb_weights.Example([("kind", {"sure": 1.0})], 0)] * 40
    alarms = [verb_weights.Example([("kind", {"doubtful": 1.0})], None)] * 40
    weights = verb_weights.fit(errors + alarms)["kind"]
    assert weights["sure"] > 1 > -1 > weights["doubtful"]


def test_every_rule_has_weights(verb_checker):
    assert {rule.name for rule in verb_checker.rules} == set(shipped_weights())
