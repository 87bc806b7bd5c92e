"""Repairs that must be right together, and correct text of kinds that checkers often harm."""

import pytest

from detectors.english import measuring
from detectors.english.proposers import PROPOSERS
from ngramdb.text.prose import extract


@pytest.mark.parametrize(
    ("text", "repairs"),
    [
        ("The dogs barks.", {"The dog barks.", "The dogs bark."}),
        (
            "Japanese government is planning a new tax.",
            {"The Japanese government is planning a new tax."},
        ),
        ("It cans be hard.", {"It can be hard."}),
        ("Every students have a locker.", {"Every student has a locker."}),
        ("We went to shopping.", {"We went shopping."}),
        ("He is more taller than me.", {"He is taller than me."}),
        ("She sings very beautiful.", {"She sings very beautifully."}),
        ("Same thing happened again.", {"The same thing happened again."}),
        ("He has car.", {"He has a car.", "He has cars."}),
        ("I bought a new books.", {"I bought a new book.", "I bought new books."}),
        ("I like this books.", {"I like this book.", "I like these books."}),
        ("Many student is here.", {"Many students are here."}),
        ("I have a informations.", {"I have information."}),
        ("I ate a apples.", {"I ate an apple.", "I ate apples."}),
        ("Does they like it?", {"Do they like it?"}),
        (
            "Goverment should help them.",
            {"The government should help them.", "Government should help them."},
        ),
    ],
)
def test_one_fault_gets_one_repair(mend, text, repairs):
    assert mend(text) in repairs


def test_a_modal_is_not_explained_as_a_noun(checker):
    [finding] = checker.check("It cans be hard.")
    assert "modal verb" in finding.message


def test_a_repair_that_follows_from_another_is_never_the_surer(checker):
    noun, verb = checker.check("Every students have a locker.")
    assert verb.confidence <= noun.confidence


NUMERALS = [
    "Phase I is now complete.",
    "World War I was a disaster for Europe.",
    "Part I describes the method.",
    "Type I errors are common.",
    "Elizabeth I has many admirers.",
    "If i is even, the loop stops.",
]
SOUNDS = [
    "She bought a usb cable.",
    "It is an html page.",
    "He sent an sms to his mother.",
    "She made an mp3 file.",
    "It is a url that we trust.",
]
TITLES = [
    "Doctors Without Borders sends nurses to many countries.",
    "The United Nations has many members.",
    "Star Wars is my favourite film.",
    "General Motors makes cars.",
    "Friends of the Earth was founded in 1969.",
    "Great Expectations tells the story of an orphan.",
]
BRITISH = [
    "The choir sing every Sunday.",
    "Take more care in future.",
    "My favourite colour is grey.",
    "The committee have made their decision.",
    "She is still in hospital.",
    "He learnt French at university.",
    "We usually go walking at the weekend.",
    "Our team are playing well this season.",
    "The band are touring Europe.",
    "We travelled to the theatre in the city centre.",
    "She has got a new programme.",
]
QUOTED = [
    'The verb "have" is irregular.',
    'The word "are" has three letters.',
    'Do not write "recieve" in your essay.',
    "The plural of “child” is “children”.",
    'The article "a" comes before a consonant.',
    'He always says "informations" in class.',
]
CITATIONS = [
    "Tanaka et al. (2020) report a similar result.",
    "Smith (2019) argues that the effect is small.",
    "Lee and Park (2018) show the opposite.",
    "Brown et al. find no such effect.",
    "Jones et al. (2015) has been cited widely.",
    "Ito and Sato (2021) describes the method in detail.",
]


@pytest.mark.parametrize("text", [*NUMERALS, *SOUNDS, *TITLES, *BRITISH, *QUOTED, *CITATIONS])
def test_correct_text_stays_as_it_is(checker, text):
    assert checker.check(text) == []


@pytest.mark.parametrize(
    "source",
    [
        "# Add user to group",
        "## Install package from source",
        "- open file in editor",
        "| Name | Size of file |\n|---|---|\n| user guide | depends on version |",
        "### Results of Second Experiment",
        "1. Create new branch",
    ],
)
def test_headings_and_cells_are_not_sentences(checker, source):
    assert checker.check_prose(extract(source.encode(), "page.md", None, "en")) == []


@pytest.mark.parametrize("name", ["note.txt", "note.md"])
@pytest.mark.parametrize(
    "source",
    [
        "She doesn`t know that I can`t swim.",
        "I don`t think that it`s true.",
        "We didn`t go, because they weren`t ready.",
        "He`s sure that you`ll like it.",
        "They haven`t seen my father`s car.",
        "It isn`t far.",
    ],
)
def test_a_backtick_may_stand_for_an_apostrophe(checker, source, name):
    assert checker.check_prose(extract(source.encode(), name, None, "en")) == []


def test_a_heading_is_still_checked_for_spelling(checker):
    [finding] = checker.check_prose(extract(b"# Recieve a message", "page.md", None, "en"))
    assert finding.suggestions[0] == "Receive"


def test_a_repair_keeps_the_verdicts_at_the_far_end_of_its_sentence(checker, monkeypatch):
    measured = []

    def measure(proposals, *others):
        measured.append({each.replacement for each in proposals})
        measuring.measure(proposals, *others)

    monkeypatch.setattr("detectors.english.detector.measure", measure)
    text = "Two student came to our house late in the evening and told us all about the zorblat."
    found = {each.text: each.confidence for each in checker.candidates(text)}
    assert found["student"] > 0.5 > found["zorblat"]
    first, second = measured
    assert len(first) > 1 and not first & second


def test_only_the_proposers_of_the_chosen_rules_run(checker, monkeypatch):
    def fail(draft):
        raise AssertionError("the tense proposer ran")

    monkeypatch.setitem(PROPOSERS, "tense", PROPOSERS["tense"]._replace(propose=fail))
    assert checker.using(only="agreement").check("Yesterday the flowers was red.")
    with pytest.raises(AssertionError, match="proposer ran"):
        checker.using(only="tense").check("Yesterday the flowers was red.")
