import math

import pytest

from detectors.english import fluency

CORPUS = ["She goes home.", "They go home.", "We go out.", "He goes out."]


def gain(counts):
    forms = ("she", "go", "home", ".")
    written, mended = fluency.window(forms, 1, 2), fluency.window(forms, 1, 2, ("goes",))
    fits = fluency.fits(counts, [written, mended])
    return sum(fits[mended]) - sum(fits[written])


def test_more_text_that_lacks_a_phrase_counts_more_against_it(make_database):
    assert 0 < gain(make_database(CORPUS)) < gain(make_database(CORPUS * 50))


def test_the_probabilities_of_all_next_words_sum_to_about_one(make_database):
    counts = make_database(CORPUS * 50)
    words = ["she", "they", "we", "he", "go", "goes", "home", "out", "."]
    windows = [fluency.Window(("<s>", "she"), (word,), ()) for word in words]
    chances = [math.exp(sum(fit)) for fit in fluency.fits(counts, windows).values()]
    assert sum(chances) == pytest.approx(1, abs=0.02)
