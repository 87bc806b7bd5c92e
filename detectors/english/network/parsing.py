"""What the network says of a sentence's syntax. The labels and their order are part of the format.

Each word has a row of scores, which `Columns` cuts up. A word's score for a head is the product of
what it seeks and what the head offers, after Dozat and Manning, "Deep Biaffine Attention for Neural
Dependency Parsing", plus its score for their distance. The root is its own head.
"""

import functools
import itertools
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

TAGS = """
    $ '' , -LRB- -RRB- . : ADD AFX CC CD DT EX FW HYPH IN JJ JJR JJS LS MD NFP NN NNP NNPS NNS PDT
    POS PRP PRP$ RB RBR RBS RP SYM TO UH VB VBD VBG VBN VBP VBZ WDT WP WP$ WRB XX ``
""".split()  # noqa: SIM905
RELATIONS = """
    ROOT acl acomp advcl advmod agent amod appos attr aux auxpass case cc ccomp compound conj csubj
    csubjpass dative dep det dobj expl intj mark meta neg nmod npadvmod nsubj nsubjpass nummod oprd
    parataxis pcomp pobj poss preconj predet prep prt punct quantmod relcl xcomp
""".split()  # noqa: SIM905
IN_PLACE, EARLIER, LATER = PLACES = range(3)
"""Where a word belongs, against where it was written."""

_DISTANCES = (1, 2, 3, 4, 5, 6, 8, 11, 15, 22, 32)
"""Where each band of distances starts, on either side."""
_VERBS = slice(TAGS.index("VB"), TAGS.index("VBZ") + 1)
_ARC_WIDTH = 96
ARC_SCALE = _ARC_WIDTH**-0.5


class Parsed(NamedTuple):
    """The parser's verdict on one token."""

    tag: str
    dep: str
    head: int
    """An index into the sentence. The root is its own head."""
    verbal: float
    """The tagger's probability that the token is a verb, whichever tag won."""


class Columns(NamedTuple):
    tags: slice
    """The Penn tag of the word as it was written."""
    places: slice
    as_dependent: slice
    as_head: slice
    """A relation's score is the sum of the dependent's and the head's."""
    distances: slice
    seeks: slice
    offers: slice


_SIZES = (len(TAGS), len(PLACES), *[len(RELATIONS)] * 2, 2 * len(_DISTANCES) + 1, *[_ARC_WIDTH] * 2)
COLUMNS = Columns(*itertools.starmap(slice, itertools.pairwise(np.cumsum([0, *_SIZES]).tolist())))
WIDTH = sum(_SIZES)


@functools.lru_cache(128)
def bands(length: int) -> NDArray[np.int64]:
    """For each word and each head, the column of their distance."""
    steps = np.arange(length) - np.arange(length)[:, None]
    return len(_DISTANCES) + np.sign(steps) * np.searchsorted(_DISTANCES, abs(steps), "right")


def parsed(scores: NDArray[np.float32]) -> list[Parsed]:
    """The likeliest tags and tree, from a row of scores for each word of a sentence."""
    words = np.arange(len(scores))
    arcs = scores[:, COLUMNS.seeks] @ scores[:, COLUMNS.offers].T * ARC_SCALE
    heads = tree(arcs + scores[:, COLUMNS.distances][words[:, None], bands(len(scores))])
    relations = scores[:, COLUMNS.as_dependent] + scores[heads, COLUMNS.as_head]
    deps = np.where(words == heads, 0, relations[:, 1:].argmax(axis=1) + 1)
    tags = softmax(scores[:, COLUMNS.tags])
    columns = tags.argmax(axis=1).tolist(), deps.tolist(), heads, tags[:, _VERBS].sum(1).tolist()
    return [
        Parsed(TAGS[tag], RELATIONS[dep], head, verbal)
        for tag, dep, head, verbal in zip(*columns, strict=True)
    ]


def tree(arcs: NDArray[np.float32]) -> list[int]:
    """Each word's head, given its score for each. There is one root, and no cycle.

    Words take their best heads where those lead to the root. Of the others, the one that loses
    least by it joins the tree, and brings its dependents along.

    >>> tree(np.array([[0, 9, 1], [9, 0, 8], [0, 0, 9]]))
    [1, 2, 2]
    """
    regrets = arcs.max(axis=1, keepdims=True) - arcs
    heads = arcs.argmax(axis=1).tolist()
    claims = np.diagonal(softmax(arcs))
    root = int(claims.argmax())
    heads[root] = root
    dependents: list[list[int]] = [[] for _ in heads]
    for word, head in enumerate(heads):
        dependents[head].append(word)
    joined, is_loose = [root], np.ones(len(heads), bool)
    for count, word in enumerate(joined, 1):
        is_loose[word] = False
        joined += [each for each in dependents[word] if is_loose[each]]
        if count == len(joined) < len(heads):
            loose = np.flatnonzero(is_loose)
            at, head = divmod(int(regrets[loose][:, joined].argmin()), count)
            heads[loose[at]] = joined[head]
            joined.append(int(loose[at]))
    return heads


def softmax(scores: NDArray[np.float32]) -> NDArray[np.float32]:
    odds = np.exp(scores - scores.max(axis=1, keepdims=True))
    return odds / odds.sum(axis=1, keepdims=True)
