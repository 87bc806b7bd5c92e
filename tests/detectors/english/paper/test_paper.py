import pytest

from detectors import Checker
from detectors.english.analysis.document import analyse
from detectors.english.paper.chunks import chunk
from detectors.rule import Passage
from ngramdb.text.english import sentences

CORPUS = [
    "Flowers are very beautiful.",
    "Reading books is fun.",
    "I went to school yesterday. It rained.",
    "Yesterday I ran. Then I went to school.",
    "I go to work.",
    "We made a mistake. They did the work.",
    "Dogs barked.",
    "The cats slept.",
]


@pytest.fixture(scope="module")
def counts(make_database):
    return make_database(CORPUS)


@pytest.fixture(scope="module")
def flagged(counts):
    checker = Checker(counts, method="paper")
    return lambda text, rule: checker.using(only=rule).check(text)


def test_chunks_are_those_of_the_papers_example():
    text = "I live in Okayama."
    [sentence] = analyse(Passage(text, sentences(text))).sentences
    chunks = [(each.label, each.words[0].text) for each in chunk(sentence)]
    assert chunks == [("NP", "I"), ("VP", "live"), ("PP", "in"), ("NP", "Okayama"), (".", ".")]


@pytest.mark.parametrize(
    ("text", "changes"),
    [
        ("Flowers is very beautiful.", [("is", "are")]),
        ("She always have a plan.", [("have", "has")]),
        ("The price of these tickets are high.", [("are", "is")]),
        ("There is many reasons.", [("is", "are")]),
        ("We sell lamps that is red.", [("is", "are")]),
        ("A lot of water is here.", [("is", "are")]),  # Table 1 has it so.
        ("The cat, the dog and the bird is here.", [("is", "are")]),
        ("They was late.", [("was", "were")]),
        ("I is late.", [("is", "am")]),
        ("Reading books are fun.", [("are", "is")]),
        ("Reading books is fun.", []),
        ("Reading maps are fun.", []),  # Neither form has a hit.
        ("The cat and the dog are here.", []),
        ("I was late.", []),
        ("He said that the dogs are here.", []),
    ],
)
def test_agreement(flagged, text, changes):
    assert [(each.text, each.suggestions[0]) for each in flagged(text, "agreement")] == changes


def test_tense_asks_for_the_verb_and_every_other_word_in_one_document(flagged, counts):
    [finding] = flagged("I go to school yesterday.", "tense")
    assert (finding.text, finding.suggestions) == ("go", ("went",))
    assert finding.evidence[0].query == "go AND i AND to AND school AND yesterday"
    assert [each.count for each in finding.evidence] == [0, 2]
    assert [counts.count(each.query).documents for each in finding.evidence] == [0, 2]


@pytest.mark.parametrize("text", ["I go to work.", "I went to work.", "I go to Mars."])
def test_tense_needs_a_present_with_fewer_hits_than_its_past(flagged, text):
    assert flagged(text, "tense") == []


def test_verb_choice_by_the_object_and_by_the_subject(flagged):
    [by_object] = flagged("I did a mistake.", "verb-choice")
    assert (by_object.text, by_object.suggestions) == ("did", ("made",))
    assert [each.count for each in by_object.evidence] == [0, 1, 1]
    [by_subject] = flagged("The cats barked.", "verb-choice")
    assert by_subject.suggestions == ("slept",)


@pytest.mark.parametrize(
    "text",
    ["I made a mistake.", "I did a somersault.", "I juggled a mistake.", "It is a mistake."],
)
def test_verb_choice_spares_attested_pairs_unseen_words_and_be(flagged, text):
    assert flagged(text, "verb-choice") == []


def test_says_so_when_the_database_cannot_answer_its_queries(checker, capsys):
    assert Checker(checker.counts, method="paper", only="tense").check("I go home.") == []
    assert "needs document counts" in capsys.readouterr().err
