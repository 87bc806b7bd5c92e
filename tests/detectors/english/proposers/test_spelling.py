import pytest

from detectors import Checker


@pytest.mark.parametrize(
    "marked",
    [
        "The [persentage>percentage] of [yonger>younger] people rose.",
        "I did not [recieve>receive] your letter.",
        "[Becuase>Because] it rained, we stayed at home.",
        "We flew to [Amercia>America] last year.",
        "I drank a cup of [cofee>coffee].",
        "It is [vrey>very] cold.",
        "Each cell has a [membrain>membrane] around it.",
        "We measured the [persistance>persistence] of each signal.",
        "You may [loss>lose] your money.",
        "We have [alot>a lot] of time.",
        "They enjoyed [them selves>themselves] at the party.",
        "He [teached>taught] us music.",
        "The [childs>children] are playing outside.",
        "My brother is taller [then>than] me.",
        "They lost [there>their] money.",
    ],
)
def test_mends(mends, marked):
    mends(marked)


@pytest.mark.parametrize(
    "text",
    [
        "My favourite colour is grey.",
        "We organised a programme of travelling theatre and learnt a lot.",
        "The text is tokenised before it is analysed.",
        "Tanimoto met Nakashibetsu's mayor in Hokkaido.",
        "The enzyme phosphorylates serine in the hippocampus.",
        "We ate okonomiyaki and drank umeshu.",
        "It is a well-known, state-of-the-art method.",
        "Write to info@exampel.org or see https://exampel.org/recieve today.",
    ],
)
def test_leaves_alone(checker, text):
    assert checker.using(only="spelling").check(text) == []


def test_a_word_that_the_users_corpus_knows_is_a_word(checker, make_database):
    text = "We call it a neural netwerk."
    assert [finding.text for finding in checker.check(text)] == ["netwerk"]
    assert checker.using(accept="netwerk").check(text) == []
    assert Checker(make_database(["The netwerk is our name for it."])).check(text) == []


def test_the_neighbours_choose_between_words_that_are_equally_near(mend):
    assert mend("We live in a smal house.", "spelling") == "We live in a small house."
    assert mend("I love the smal of coffee.", "spelling") == "I love the smell of coffee."


def test_candidates_come_from_the_users_corpus(make_database):
    counts = make_database(["We tuned the flumboscope with care."] * 5)
    [finding] = Checker(counts, only="spelling").check("We tuned the flumbscope with care.")
    assert finding.suggestions[0] == "flumboscope"


def test_a_misspelling_does_not_hide_the_error_beside_it(mend):
    assert mend("The studnets is late.") == "The students are late."
    assert mend("The studnets is late.", "agreement") == "The studnets are late."
