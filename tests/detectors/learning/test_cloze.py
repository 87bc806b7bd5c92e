import random

import numpy as np
import pytest

from detectors.learning import cloze_text, cloze_training, model
from detectors.learning.cloze_training import Batch, Shape, gradient, initial_weights


@pytest.mark.parametrize("name", cloze_training.Weights._fields)
def test_the_gradient_matches_finite_differences(name):
    rng = np.random.default_rng(0)
    weights = initial_weights(1, len(cloze_text.FILLERS), Shape(3, 4, 5), rng)
    weights = weights._make(layer.astype(np.float64) for layer in weights)
    weights = weights._replace(embeddings=rng.normal(size=(14 + 5, 3)))
    is_noun = np.arange(10).reshape(5, 2) % 2 == 0
    fillers, is_plural = rng.integers(1, 9, (5, 2)), rng.random(5) < 0.5

    def at(weights):
        words, singulars = weights.embeddings[:14].reshape(7, 2, 3), weights.embeddings[14:]
        return gradient(weights, Batch(words, fillers, is_noun, singulars, is_plural, 1))

    layer = getattr(weights, name)
    step = 1e-6 * rng.normal(size=layer.shape)
    up, down = (at(weights._replace(**{name: layer + way * step})).loss for way in (1, -1))
    expected = (step * getattr(at(weights).weights, name)).sum()
    assert (up - down) / 2 == pytest.approx(expected, rel=1e-4)


@pytest.fixture(scope="module")
def network():
    patterns = [
        "We rely on one dog.",
        "We look at two dogs.",
        "We want one dog.",
        *["They sit on mats."] * 3,
        "They sit mats.",
    ]
    text = " ".join(random.Random(0).choices(patterns, k=40_000))
    prepared = cloze_text.prepare([[(text, False)]])
    return cloze_training.train_network(prepared, 0, lambda *_: None, Shape(12, 12, 24))


def test_it_learns_words_gaps_and_number(network):
    reading = network.read(
        [["we", "look", "on", "two", "dog", "."], ["we", "rely", "one", "dog", "."]]
    )
    best = reading.fill([(0, 2, 3), (1, 2, 2), (1, 1, 1)]).argmax(axis=1)
    assert [network.fillers[column] for column in best] == ["at", "on", ""]
    after_two, after_one = reading.plural_odds([(0, 4, 5), (1, 3, 4)], ["dog", "dog"])
    assert after_two > 0 > after_one


def test_uneven_sampling_does_not_bend_its_probabilities(network):
    [chances] = np.exp(network.read([["they", "sit", "mats", "."]]).fill([(0, 2, 2)]))
    assert chances[network.columns["on"]] == pytest.approx(0.75, abs=0.1)


def test_a_blank_hides_its_word_and_other_sentences_change_nothing(network):
    alone = network.read([["we", "rely", "on", "one", "dog"]]).fill([(0, 2, 3)])
    together = network.read([["dog"] * 30, ["we", "rely", "at", "one", "dog"]]).fill([(1, 2, 3)])
    np.testing.assert_allclose(alone, together, atol=1e-4)


def test_storing_a_network_twice_rounds_it_once(network):
    once = model.as_stored(network)
    assert all(map(np.array_equal, once.weights, model.as_stored(once).weights))
    np.testing.assert_allclose(once.weights.embeddings, network.weights.embeddings, atol=0.1)
