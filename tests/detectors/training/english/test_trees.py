"""The trees that the network is taught."""

import random

import pytest

from detectors.english.network.parsing import EARLIER, LATER
from detectors.training.annotated import from_pair
from detectors.training.english.corrections import Node, lesson
from detectors.training.english.network.trees import written_tree
from detectors.training.english.word_order import misordered


def read(marked):
    """Each word is `token/tag/relation/head`."""
    tokens, tags, deps, heads = zip(*(word.split("/") for word in marked.split()), strict=True)
    return tokens, [*map(Node, tags, deps, map(tokens.index, heads))]


def shown(tokens, tree):
    pairs = zip(tokens, tree, strict=True)
    return " ".join(f"{token}/{tag}/{dep}/{tokens[head]}" for token, (tag, dep, head, _) in pairs)


@pytest.mark.parametrize(
    ("right", "written"),
    [
        ("He/PRP/nsubj/goes goes/VBZ/ROOT/goes", "He/PRP/nsubj/go go/VBP/ROOT/go"),
        (
            "He/PRP/nsubj/is is/VBZ/ROOT/is tall/JJ/acomp/is",
            "He/PRP/nsubj/tall tall/JJ/ROOT/tall",
        ),
        (
            "Listen/VB/ROOT/Listen to/IN/prep/Listen music/NN/pobj/to",
            "Listen/VB/ROOT/Listen music/NN/dobj/Listen",
        ),
        (
            "Discuss/VB/ROOT/Discuss the/DT/det/plan plan/NN/dobj/Discuss",
            "Discuss/VB/ROOT/Discuss about/IN/prep/Discuss the/DT/det/plan plan/NN/pobj/about",
        ),
        (
            "I/PRP/nsubj/agree agree/VBP/ROOT/agree",
            "I/PRP/nsubj/agree am//aux/agree agree/VBP/ROOT/agree",
        ),
    ],
)
def test_a_wrong_sentence_takes_its_tree_from_the_right_one(right, written):
    tokens, tree = read(right)
    [sentence] = from_pair(" ".join(read(written)[0]), " ".join(tokens))
    assert shown(sentence.tokens, written_tree(lesson(sentence, tree))) == written


@pytest.mark.parametrize(
    ("right", "wrong", "moved"),
    [
        (
            "I/PRP/nsubj/play often/RB/advmod/play play/VBP/ROOT/play golf/NN/dobj/play",
            "I/PRP/nsubj/play play/VBP/ROOT/play often/RB/advmod/play golf/NN/dobj/play",
            ("often", EARLIER),
        ),
        (
            "A/DT/det/car big/JJ/amod/car red/JJ/amod/car car/NN/ROOT/car",
            "A/DT/det/car red/JJ/amod/car big/JJ/amod/car car/NN/ROOT/car",
            ("red", LATER),
        ),
        (
            "Ask/VB/ROOT/Ask why/WRB/advmod/left he/PRP/nsubj/left left/VBD/ccomp/Ask",
            "Ask/VB/ROOT/Ask why/WRB/advmod/leave did/VBD/aux/leave he/PRP/nsubj/leave "
            "leave/VB/ccomp/Ask",
            ("did", LATER),
        ),
    ],
)
def test_words_out_of_order_keep_their_heads(right, wrong, moved):
    rng = random.Random(0)
    made = {
        shown(tokens, tree): [(t, n.place) for t, n in zip(tokens, tree, strict=True) if n.place]
        for tokens, tree in (misordered(*read(right), rng, 3) for _ in range(60))
    }
    assert (made[right], made[wrong]) == ([], [moved])
