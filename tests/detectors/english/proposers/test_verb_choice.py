import re

import pytest

from detectors.english.analysis.collocations import Collocations
from detectors.english.analysis.words.usage import Usage


@pytest.mark.parametrize(
    "marked",
    [
        "I [did>made] a mistake in the test.",
        "I am afraid of [doing>making] mistakes.",
        "I have to [make>do] my homework.",
        "She [said>told] me the story.",
        "Can you [borrow>lend] me your pen?",
        "They want to [rise>raise] the price.",
        "I do not want to [loose>lose] my job.",
    ],
)
def test_mends(mends, marked):
    mends(marked, "verb-choice")


@pytest.mark.parametrize(
    "text",
    [
        "She did the dishes and made the bed.",
        "He said a few words and told a joke.",
        "The sun rises in the east.",
        "We did a survey, took a break and had a rest.",
        "Rising prices worry everyone.",
        "She painted a giraffe.",
        "The treaty effected a change in policy.",
        "They borrowed money from the bank.",
    ],
)
def test_leaves_alone(checker, text):
    assert checker.check(text) == []


def test_a_verb_that_only_lacks_its_preposition_is_kept(mend):
    assert mend("I listened music.") == "I listened to music."


@pytest.mark.parametrize(
    "marked", ["We had [big>heavy] rain last night.", "This book is [very>highly] recommended."]
)
def test_adjectives_and_adverbs_get_the_same_treatment(checker, marked):
    wrong, usual = re.search(r"\[(\w+)>(\w+)\]", marked).groups()
    [finding] = checker.using(only="word-choice", sensitivity="high").check(
        marked.replace(f"[{wrong}>{usual}]", wrong)
    )
    assert (finding.text, finding.suggestions[0]) == (wrong, usual)


def test_pairs_are_counted_in_any_inflection_and_across_gaps(make_database):
    counts = make_database(["He made a mistake.", "We make mistakes.", "She is making no mistake."])
    pair = Collocations(Usage(counts)).pair("VERB", "make", "mistakes", counts)
    assert pair.together == 3
    assert pair.expected == pytest.approx(3 * 3 / counts.size.tokens, rel=0.1)


def test_usual_verbs_come_from_the_corpus_and_are_used_like_the_written_one(make_database):
    corpus = ["We will brew a potion.", "We will cook a meal.", "They will smell of a potion."]
    counts = make_database(corpus * 6)
    collocations = Collocations(Usage(counts))
    assert collocations.usual_words(collocations.pair("VERB", "cook", "potion", counts)) == ["brew"]
