import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.english.essays import installed_pipeline
from detectors import Checker
from detectors.english.analysis.parser import load_parser
from detectors.english.network.parsing import tree

STORED = Path(__file__).parents[2] / "training/english"


def is_a_tree(heads):
    tops = np.arange(len(heads))
    for _ in heads:
        tops = np.array(heads)[tops]
    return len(set(tops)) == 1 and sum(at == head for at, head in enumerate(heads)) == 1


@given(st.integers(1, 12), st.integers(0, 10_000), st.sampled_from([2, 1000]))
def test_any_scores_give_a_tree(words, seed, levels):
    assert is_a_tree(tree(np.random.default_rng(seed).integers(levels, size=(words, words)) * 1.0))


@given(st.permutations(range(9)), st.integers(0, 10_000))
def test_best_heads_that_make_a_tree_are_kept(order, seed):
    rng = np.random.default_rng(seed)
    heads = [0] * 9
    for rank, word in enumerate(order):
        heads[word] = order[rng.integers(max(rank, 1))]
    assert tree(rng.random((9, 9)) + 2 * np.eye(9)[heads]) == heads


@pytest.mark.parametrize(
    ("text", "word", "relation", "head"),
    [
        ("The dog bark at night .", "dog", "nsubj", "bark"),
        ("The price of the tickets are high .", "price", "nsubj", "are"),
        ("I am agree with you .", "I", "nsubj", "agree"),
        ("She plays often tennis .", "tennis", "dobj", "plays"),
        ("I like very much music .", "music", "dobj", "like"),
        ("I do n't know where is the station .", "station", "nsubj", "is"),
    ],
)
def test_an_error_does_not_mislead_the_network(text, word, relation, head):
    tokens = text.split()
    [parse] = load_parser().parse([tokens])
    node = parse[tokens.index(word)]
    assert (node.dep, tokens[node.head]) == (relation, head)


def test_a_long_sentence_of_rare_words_is_read():
    [parse] = load_parser().parse([["the", "zyxqvorbly"] * 240])
    assert len(parse) == 480 and is_a_tree([word.head for word in parse])


def test_a_spacy_pipeline_may_parse(checker):
    pytest.importorskip("spacy")
    found = Checker(checker.counts, parser=installed_pipeline()).check("The flowers is pretty.")
    assert found[0].suggestions[0] == "are"


def test_only_a_named_pipeline_needs_spacy():
    program = """
import sys
sys.modules["spacy"] = None
from detectors import Checker
for options in [{}, {"method": "paper"}, *({"model": m} for m in sys.argv[1:])]:
    assert Checker(**options).check("The flowers is pretty. She has two cat."), options
Checker(parser="en_core_web_sm").check("Hello there.")
"""
    command = [sys.executable, "-c", program, *STORED.glob("version-*")]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.stderr.strip().endswith('pip install ".[spacy]"'), done.stderr
