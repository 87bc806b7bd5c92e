"""The lattice and its dynamic programmes, against enumeration of every path."""

import itertools
import zlib

import numpy as np
import pytest
from scipy import optimize
from scipy.special import logsumexp

from detectors.japanese.corrector import crf, kernels
from detectors.japanese.corrector.features import Features, FeatureSet, mapping_contexts
from detectors.japanese.corrector.lattice import Lattice
from detectors.japanese.phrases import Choice, choices
from detectors.training.japanese import fitting
from detectors.training.japanese.pairs import example

TABLE = {"": ("の", "を"), "が": ("を", ""), "を": ("が", "に"), "の": ("",), "は": ("が", "")}
PAIRS = [
    ("本が読みます。", "本を読みます。"),
    ("今日は電車を乗ります", "今日は電車に乗ります"),
    ("新聞読むのが", "新聞を読むのが"),
    ("白いの雪", "白い雪"),
    ("はい", "はい"),
]


def prepare(pairs, lm, wanted):
    lattice = wanted.lattice([example(*pair) for pair in pairs], TABLE)
    features = Features.extract(lattice, lm, wanted)
    everything = np.ones(lattice.option_bounds[-1]), np.ones(len(lattice.trigrams) + 1)
    keys = np.unique(np.append(features.binary_keys(*everything), features.measure_keys()))
    return lattice, keys, features.design(lattice, keys)


def score_by_definition(morphemes, path, weight_of, lm):
    """Table 3 of the paper, one feature at a time."""
    forms = [morpheme.form for morpheme in morphemes]
    total = 0.0
    for choice, word in zip(choices(morphemes, TABLE), path, strict=True):
        for context in mapping_contexts(forms, choice) if len(choice.options) > 1 else ():
            total += weight_of(zlib.crc32(context.encode()), zlib.crc32(word.encode()) % 0xFFFE)
    output = [word for word in path if word]
    padded = ["<s>", "<s>", *output, "</s>"]
    for position in range(2, len(padded)):
        ngram = 0
        for word in padded[position], padded[position - 1], padded[position - 2]:
            ngram = (ngram * 0x9E3779B1 + zlib.crc32(word.encode())) % 2**32
            total += weight_of(ngram, 0xFFFE)
    return total + weight_of(zlib.crc32(b"trigram"), 0xFFFF) * lm.score(output)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("pair", PAIRS)
def test_viterbi_and_marginals_match_brute_force(pair, seed, toy_lm):
    lattice, keys, design = prepare([pair], toy_lm, FeatureSet())
    weights = np.random.default_rng(seed).normal(0, 0.5, len(keys))
    table = dict(zip(keys.tolist(), weights, strict=True))
    morphemes = lattice.examples[0].morphemes
    options = [choice.options for choice in choices(morphemes, TABLE)]
    paths = list(itertools.product(*options))
    scores = np.array(
        [
            score_by_definition(morphemes, path, lambda h, x: table.get(h << 16 | x, 0), toy_lm)
            for path in paths
        ]
    )
    chances = np.exp(scores - logsumexp(scores))
    best, marginals = crf.best_options(design, weights), crf.probabilities(design, weights)
    for place, words in enumerate(options):
        for number, word in enumerate(words if len(words) > 1 else ()):
            option = lattice.option_bounds[place] + number
            assert (option in best) == (paths[scores.argmax()][place] == word)
            expected = chances[[path[place] == word for path in paths]].sum()
            assert marginals[option] == pytest.approx(expected, abs=1e-5)


@pytest.mark.parametrize("wanted", [FeatureSet(), FeatureSet(clauses=True)])
def test_the_gradient_matches_finite_differences(wanted, toy_lm):
    lattice, keys, design = prepare(PAIRS, toy_lm, wanted)
    rng = np.random.default_rng(0)
    batches = [
        fitting.Batch(design, *lattice.correct_path(), rng.normal(size=design.options.shape[0]))
    ]
    weights = rng.normal(0, 0.2, len(keys))
    differences = optimize.approx_fprime(weights, lambda w: fitting.loss(batches, w)[0], 1e-7)
    gradient = fitting.loss(batches, weights)[1]
    assert np.abs(gradient).max() > 1
    np.testing.assert_allclose(gradient, differences, atol=1e-4)


def test_sentences_of_one_lattice_are_independent(toy_lm):
    def loss(pairs):
        lattice, keys, design = prepare(pairs, toy_lm, FeatureSet())
        return fitting.loss(
            [fitting.Batch(design, *lattice.correct_path())], np.sin(keys % 1009) / 4
        )[0]

    assert loss(PAIRS) == pytest.approx(sum(loss([pair]) for pair in PAIRS))


def test_a_long_lattice_does_not_overflow():
    bounds = np.arange(0, 10_001, 2)
    edges, _, layers = kernels.connect(np.append(bounds, 10_001), np.array([2, 3] * 5000 + [1]))
    log_sum, options, _ = kernels.expect(edges, layers, np.full(10_001, 50.0), np.ones(1))
    assert log_sum == pytest.approx(5000 * np.log(100) + np.log(50))
    np.testing.assert_allclose(options[:-1], 0.5)


def test_augmentation_follows_the_target_where_domains_disagree_and_else_the_source(toy_lm):
    source = [("本が読みます。", "本を読みます。"), ("馬を乗ります。", "馬に乗ります。")] * 20
    target = [("本が読みます。", "本が読みます。")] * 5
    _, keys, _ = prepare(source, toy_lm, FeatureSet())

    def batch(pairs):
        lattice = Lattice.build([example(*pair) for pair in pairs], TABLE)
        design = Features.extract(lattice, toy_lm, FeatureSet()).design(lattice, keys)
        return fitting.Batch(design, *lattice.correct_path())

    def mends(weights, pair):
        design, options, *_ = batch([pair])
        return options[crf.best_options(design, weights)].all()

    augmented = fitting.fit([[batch(source)], [batch(target)]], 1.0, 100)
    pooled = fitting.fit([[batch(source), batch(target)]], 1.0, 100)
    assert mends(augmented, target[0])
    assert mends(augmented, source[1])
    assert not mends(pooled, target[0])


def test_no_weight_goes_under_its_floor(toy_lm):
    lattice, _, design = prepare(PAIRS, toy_lm, FeatureSet())
    domains = [[fitting.Batch(design, *lattice.correct_path())]] * 2
    free = fitting.fit(domains, 1.0, 20)
    floors = np.where(free < 0, -0.001, -np.inf)
    assert (free < floors).any()
    assert (fitting.fit(domains, 1.0, 20, floors=floors) >= floors - 1e-12).all()


def test_there_are_twelve_mapping_features():
    contexts = mapping_contexts(list("abcde"), Choice(2, 3, ("c", "x")))
    windows = [context[2:].replace(" ", "") for context in contexts]
    assert windows == ["a", "b", "c", "d", "e", "ab", "bc", "cd", "de", "abc", "bcd", "cde"]


def test_particles_are_inserted_only_after_nouns():
    morphemes = example(*["赤い花咲く村は山を見る"] * 2).morphemes
    gaps = [c.start for c in choices(morphemes, TABLE) if c.start == c.end]
    assert [morphemes[gap - 1].form for gap in gaps] == ["花", "村"]
