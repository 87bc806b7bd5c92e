"""From annotated text to confusions, generated errors and the tagger's labels."""

import random

import pytest

from detectors.english.editing import operations
from detectors.english.editing.confusions import Confusions
from detectors.english.editing.misspellings import Misspellings
from detectors.training.annotated import from_pair
from detectors.training.english import training
from detectors.training.english.confusions import confuse
from detectors.training.english.corrections import Node, lesson
from detectors.training.english.network.labels import labels_of


@pytest.mark.parametrize(
    ("form", "new", "tag", "name"),
    [
        ("go", "went", "VBD", "as:VBD"),
        ("work", "works", "NNS", "as:NNS"),
        ("informations", "information", "NN", "as:NN"),
        ("tall", "taller", "JJR", "as:JJR"),
        ("beautiful", "beautifully", "RB", "family:ADV"),
        ("different", "difference", "NN", "family:NOUN"),
        ("did", "made", "VBD", "verb:make"),
        ("in", "on", "IN", "word:on"),
        ("todays", "today 's", "NN", "possessive"),
    ],
)
def test_an_operation_is_named_and_gives_its_word_back(form, new, tag, name):
    assert operations.operation_between(form, new, tag) == name
    assert new in operations.results(name, form, tag)


@pytest.mark.parametrize(
    ("source", "corrected", "expected"),
    [
        ("He gone to the school.", "He went to school.", {"gone": "as:VBD", "the": "delete"}),
        ("Park is big.", "The park is big.", {"+Park": "the"}),
        ("The life is short.", "Life is short.", {"The": "delete"}),
        ("We enjoy to swim.", "We enjoy swimming.", {"to": "delete", "swim": "as:VBG"}),
        ("I like english.", "I like English.", {"english": "case:capital"}),
        ("It rained, we left.", "It rained. We left.", {",": "word:."}),
        ("We some times ski.", "We sometimes ski.", {"some": "join:solid"}),
        ("It is yonger.", "It is younger.", {"yonger": "misspelt"}),
    ],
)
def test_labels(source, corrected, expected):
    [sentence] = from_pair(source, corrected)
    labels = labels_of(lesson(sentence, [Node("", "", 0)] * len(sentence.corrected)))
    rows = list(zip(sentence.tokens, *labels, strict=False))
    found = {token: name for token, name, _, _ in rows if name != operations.KEEP}
    assert found | {f"+{token}": new for token, _, new, _ in rows if new} == expected


@pytest.fixture(scope="module")
def confusions():
    pairs = [("She has went home.", "She has gone home.")] * 25
    pairs += [("She has gone home.", "She has gone home.")] * 75
    return training.observed([([from_pair(*pair) for pair in pairs], 1)], None)


def rate_of(mistake, tokens, tags, confusions):
    rng = random.Random(0)
    made = [confuse(confusions, tokens, tags, rng, 1.0, {}, {}) for _ in range(2000)]
    assert all(sentence.corrected == tokens for sentence in made)
    return sum(mistake in sentence.tokens for sentence in made) / len(made)


def test_errors_are_made_about_as_often_as_learners_made_them(confusions):
    tokens, tags = ("She", "has", "gone", "home", "."), ("PRP", "VBZ", "VBN", "RB", ".")
    assert rate_of("went", tokens, tags, confusions) == pytest.approx(0.25, abs=0.05)


def test_a_mistake_carries_over_to_other_words_of_its_class(confusions):
    tokens, tags = ("He", "has", "eaten", "well", "."), ("PRP", "VBZ", "VBN", "RB", ".")
    assert rate_of("ate", tokens, tags, confusions) > 0.05
    assert Confusions.loads(confusions.dumps()) == confusions


def test_slips_of_letters_carry_over_to_other_words():
    seen = Misspellings.observed([("recieve", "receive"), ("decieve", "deceive")] * 20)
    assert seen.log_chance("percieve", "perceive") > seen.log_chance("perceibe", "perceive") + 5
    assert seen.misspell("ceiling", random.Random(0)) == "cieling"
