import pytest

import ngramdb
from detectors.english.analysis.time.counts import ENOUGH_SENTENCES, TimeCounts

STORY = "We went to the coast. The sun was hot. {} We swam all day and came home late."
ESSAY = (
    "Phones are useful. People use them every day. They make life easier. {} "
    "This is why parents buy them. Children also need them. They are not expensive."
)


@pytest.mark.parametrize(
    "marked",
    [
        "Last summer I [go>went] to Kyoto and saw many temples.",
        "Yesterday we [play>played] tennis.",
        "When I was a child, I [live>lived] in Rome.",
        "I [meet>met] her two years ago.",
        "I [have seen>saw] that film last week.",
        "I [live>have lived] here since 2010.",
        "Tomorrow I [went>will go] to the dentist.",
        "I will call you when I [will arrive>arrive].",
        "I [am knowing>know] the answer.",
        "He opened the door and [walks>walked] in.",
        STORY.format("We [find>found] a quiet beach and sat down."),
        ESSAY.format("They also [helped>help] people to learn, because they have many apps."),
    ],
)
def test_mends(mends, marked):
    mends(marked, "tense")


@pytest.mark.parametrize(
    "text",
    [
        "Galileo showed that the Earth moves.",
        "If I had more time, I would travel.",
        "If it rains tomorrow, we will stay at home.",
        "The train leaves tomorrow.",
        "I have lived here for ten years, but I lived in Paris for two years.",
        "I am reading the book that you gave me yesterday.",
        "Since you are here, you can help.",
        "Yesterday's newspaper is on the table.",
        "I wish I knew the answer.",
        "I was born in Osaka, but now I live in Tokyo.",
        "I do not know when he will arrive.",
        "She has been ill since last week.",
        STORY.format('"I love this place," my sister said.'),
        STORY.format("Our guide told us that whales live for a century."),
        ESSAY.format("The first one was made in 1973."),
    ],
)
def test_leaves_alone(checker, text):
    assert checker.check(text) == []


def test_the_message_names_the_time_expression(checker):
    [finding] = checker.check("Last summer I go to Kyoto and saw many temples.")
    assert "“Last summer”" in finding.message


def test_time_counts_back_off_from_the_verb_to_its_tense(make_database):
    corpus = ["It was cold yesterday.", "It is cold now."] * ENOUGH_SENTENCES
    counts = TimeCounts(make_database(corpus))
    assert counts.log_odds(("yesterday",), ("swim",), ("swam",), "present", "past") > 1
    assert counts.log_odds(("now",), ("swim",), ("swam",), "present", "past") < -1
    assert counts.log_odds(("never",), ("swim",), ("swam",), "present", "past") == 0


def test_time_counts_are_no_evidence_for_dropping_a_word(make_database):
    counts = TimeCounts(make_database(["I have seen it today."]))
    assert counts.evidence(("today",), ("have",), ()) == []
    assert [each.count for each in counts.evidence(("today",), ("have",), ("had",))] == [1, 0]


def test_time_counts_say_nothing_without_sentences():
    counts = TimeCounts(ngramdb.open())
    assert counts.log_odds(("yesterday",), ("go",), ("went",), "present", "past") == 0
    assert counts.evidence(("yesterday",), ("go",), ("went",)) == []
