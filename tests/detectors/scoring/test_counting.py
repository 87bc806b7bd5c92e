import math
import random

import pytest

from detectors.scoring.altered import Leaning
from detectors.scoring.counting import FEATURES, Setting, frame_features, window_features
from detectors.scoring.evidence import evidence_for
from detectors.scoring.kernels import WINDOWS
from detectors.scoring.proposal import Frame

CORPUS = ["She goes home.", "They go home.", "We go out.", "He goes out."]
FORMS = ("she", "go", "home", ".")


def features(counts, forms, start, end, new):
    [row] = window_features(
        counts, [(Setting.of(forms, start, end), Setting.of(forms, start, end, new))]
    )
    return dict(zip(FEATURES, row, strict=True))


@pytest.fixture(scope="module")
def counts(make_database):
    return make_database(CORPUS * 50)


def test_more_text_that_lacks_a_phrase_counts_more_against_it(make_database, counts):
    little, much = (
        features(each, FORMS, 1, 2, ("goes",)) for each in (make_database(CORPUS), counts)
    )
    assert 0 < little["for: window 1 0"] < much["for: window 1 0"]


def test_windows_are_ratios_of_plain_counts(counts):
    rng, words = random.Random(0), ["she", "they", "go", "goes", "home", "out", "."]
    sentences = [f"<s> {text.lower().replace('.', ' .')} </s>" for text in CORPUS * 50]
    for _ in range(100):
        forms = tuple(rng.choices(words, k=rng.randint(1, 5)))
        start = rng.randrange(len(forms))
        end, new = start + rng.randint(0, 1), tuple(rng.choices(words, k=rng.randint(0, 2)))
        found = features(counts, forms, start, end, new)
        settings = Setting.of(forms, start, end), Setting.of(forms, start, end, new)
        for before, after in WINDOWS:
            phrases = [each.window(before, after) for each in settings]
            fits = (
                before <= start + 1
                and after <= len(forms) - end + 1
                and max(map(len, phrases)) <= 5
            )
            old, mended = (
                sum(f" {s} ".count(f" {' '.join(p)} ") for s in sentences) for p in phrases
            )
            expected = math.log((mended + 0.5) / (old + 0.5)) if fits else 0
            assert found[f"for: window {before} {after}"] == pytest.approx(expected)


def test_a_frame_is_a_log_ratio(counts):
    assert frame_features(counts, [Frame("subject", ("she", "go"), ("she", "goes"))]) == [
        math.log(101)
    ]


def shown(counts, forms, start, end, new):
    settings = Setting.of(forms, start, end), Setting.of(forms, start, end, new)
    evidence, decisive = evidence_for(counts, *settings, [], set(forms))
    return [each.count for each in evidence], decisive


def test_evidence_is_a_pair_that_speaks_for_the_repair(counts):
    assert shown(counts, FORMS, 1, 2, ("goes",)) == ([0, 50], True)


def test_counts_that_favour_the_written_form_are_never_shown(counts):
    assert shown(counts, ("she", "goes", "home", "."), 1, 2, ("went",)) == ([], False)


def test_a_shorter_phrase_is_no_evidence_for_dropping_a_word(counts):
    assert shown(counts, ("they", "go", "there", "now"), 2, 3, ()) == ([0, 0], False)


def test_leaning_on_a_domain_equals_repeating_its_text(make_database):
    general, own = ["They go home."] * 30, ["They go abroad."] * 6
    leaning = Leaning(make_database({"general": general, "own": own}), "own")
    repeated = make_database(general + own * 5)
    phrases = [("go", "abroad"), ("go", "home"), ("they",), ("go", "out")]
    assert leaning.occurrences(phrases).tolist() == repeated.occurrences(phrases).tolist()
    assert leaning.size.tokens == repeated.size.tokens
