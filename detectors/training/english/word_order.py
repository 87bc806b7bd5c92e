"""Words put in a learner's order. Each keeps its head, so the parser learns to see through it."""

import random
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from detectors.edits.annotation import Words
from detectors.english.analysis.words import morphology
from detectors.english.lexicon import words
from detectors.english.lexicon.function_words import BE, DO, NEGATIONS
from detectors.english.network.parsing import EARLIER, LATER
from detectors.training.english.corrections import Node, fold

_FREQUENCY = words("always never often usually also still already ever rarely seldom even just")
_ASKING = words("what where when why how who which")
_ASKED_BY = words("know ask wonder tell understand remember explain see show decide learn think")
_DO = {"VBZ": "does", "VBP": "do", "VBD": "did"}
_LONGEST_PHRASE = 4
"""A word may rightly come before a longer object."""


class _Move(NamedTuple):
    """Words that go before the word at `to`, and how often a usual learner puts them there."""

    words: range
    to: int
    chance: float


def misordered(
    tokens: Words, tree: Sequence[Node], rng: random.Random, rate: float
) -> tuple[Words, Sequence[Node]]:
    """The sentence with one mistake of order at most. The nodes say which words are misplaced."""
    moves = [move for move in _Parse(tokens, tree).moves() if rng.random() < rate * move.chance]
    if not moves:
        return tokens, tree
    moved, to, _ = rng.choice(moves)
    texts, nodes = list(tokens), list(tree)
    order = [at for at in range(len(tokens)) if at not in moved]
    first = moved[0]
    if tree[first].tag in _DO and tree[first].dep != "aux" and _needs_do(tokens, tree, first):
        texts.append(_DO[tree[first].tag])
        nodes.append(Node(tree[first].tag, "aux", first))
        texts[first] = morphology.lemma(fold(tokens[first]), tree[first].tag)
        nodes[first] = tree[first]._replace(tag="VB")
        order, moved = list(range(len(tokens))), range(len(tokens), len(texts))
    gap = sum(at < to for at in order)
    order[gap:gap] = moved
    for at in moved:
        nodes[at] = nodes[at]._replace(place=LATER if to < first else EARLIER)
    if order[0] != 0:
        if tree[0].tag[:3] != "NNP" and tokens[0] != "I":
            texts[0] = texts[0].lower()
        texts[order[0]] = morphology.match_case(texts[order[0]], tokens[0][0])
    now = {at: place for place, at in enumerate(order)}
    return (
        tuple(texts[at] for at in order),
        [nodes[at]._replace(head=now[nodes[at].head]) for at in order],
    )


def _needs_do(tokens: Words, tree: Sequence[Node], verb: int) -> bool:
    return fold(tokens[verb]) not in BE and tree[verb].dep != "auxpass"


class _Parse:
    def __init__(self, tokens: Words, tree: Sequence[Node]) -> None:
        self.forms, self.tree = [*map(fold, tokens), "", ""], tree
        self.children: list[list[int]] = [[] for _ in tree]
        for at, node in enumerate(tree):
            if node.head != at:
                self.children[node.head].append(at)

    def moves(self) -> Iterator[_Move]:
        for at, node in enumerate(self.tree):
            if node.tag[:2] == "VB" and node.dep not in ("aux", "auxpass"):
                found = [*self._of_adverbs(at), *self._of_the_clause(at)]
            else:
                found = [*self._of_modifiers(at)]
            for move in found:
                edges = (move.words.start, move.words.stop, move.to)
                if not any(self.forms[at][:1] == "'" or self.forms[at] == "n't" for at in edges):
                    yield move

    def _of_adverbs(self, verb: int) -> Iterator[_Move]:
        """`I play often tennis`, `I like very much it`, `I always am late`, `Always I walk`."""
        thing, subject = self._phrase(verb, "dobj"), self._phrase(verb, "nsubj", "nsubjpass")
        first = self._first_of_group(verb)
        has_object = thing and thing.start == verb + 1 and len(thing) <= _LONGEST_PHRASE
        for at in self.children[verb]:
            own, dep = self._span(at), self.tree[at].dep
            if dep not in ("advmod", "npadvmod", "prep") or self.tree[at].tag[0] == "W":
                continue
            is_frequency = self.forms[at] in _FREQUENCY and len(own) == 1
            if has_object and own.start == thing.stop and len(own) <= _LONGEST_PHRASE:
                yield _Move(own, verb + 1, 0.02 if dep == "prep" else 0.15)
            elif dep == "advmod" and own.stop == verb and (has_object or is_frequency):
                yield _Move(own, verb + 1, 0.12 if has_object else 0.04)
            if is_frequency and at == first + 1 and (first < verb or self.forms[verb] in BE):
                yield _Move(own, first, 0.08)
            if is_frequency and subject and subject.stop == at:
                yield _Move(own, subject.start, 0.04)

    def _of_the_clause(self, verb: int) -> Iterator[_Move]:
        """`I asked where is he`, `Where you are going?`, `Then came he`, `I it like`."""
        subject, first = self._phrase(verb, "nsubj", "nsubjpass"), self._first_of_group(verb)
        _, dep, head, _ = self.tree[verb]
        finite = range(first, first + 1)
        if not subject or self.tree[first].tag not in (*_DO, "MD"):
            return
        opening = self.forms[self._span(verb).start : subject.start]
        if subject.stop == first and self.forms[first + 1] not in NEGATIONS:
            is_asked = morphology.lemma(self.forms[head], self.tree[head].tag) in _ASKED_BY
            if dep in ("ccomp", "pcomp") and opening and opening[0] in _ASKING:
                yield _Move(finite, subject.start, 0.25 if is_asked else 0.06)
            elif opening and (first < verb or self.forms[verb] in BE):
                yield _Move(finite, subject.start, 0.003)
        elif subject.start == first + 1 and self.forms[first] not in DO and "?" in self.forms:
            yield _Move(finite, subject.stop, 0.05 if opening else 0)
        thing = self._phrase(verb, "dobj")
        if thing and thing.start == verb + 1 and len(thing) <= _LONGEST_PHRASE:
            yield _Move(thing, verb, 0.002)

    def _of_modifiers(self, head: int) -> Iterator[_Move]:
        """`A red big car`, `a car red`, `enough big`."""
        if self.forms[head] == "enough" and self.tree[head].head == head - 1:
            if self.tree[head - 1].tag in ("JJ", "RB"):
                yield _Move(range(head, head + 1), head - 1, 0.15)
            return
        before = [at for at in self.children[head] if at < head and not self.children[at]]
        for at in before:
            if self.tree[at].dep != "amod" or not self.forms[at].islower():
                continue
            own = range(at, at + 1)
            if at - 1 in before and self.tree[at - 1].dep in ("amod", "nummod"):
                yield _Move(own, at - 1, 0.08)
            elif at + 1 == head:
                yield _Move(own, head + 1, 0.004)

    def _first_of_group(self, verb: int) -> int:
        auxiliaries = (at for at in self.children[verb] if self.tree[at].dep in ("aux", "auxpass"))
        return min(verb, next(auxiliaries, verb))

    def _phrase(self, head: int, *deps: str) -> range:
        found = (self._span(at) for at in self.children[head] if self.tree[at].dep in deps)
        return next(found, range(0))

    def _span(self, top: int) -> range:
        below = [top]
        for at in below:
            below += self.children[at]
        return range(min(below), max(below) + 1)
