"""What the tagger learns from: the treebank, and corpus text that the teacher has labelled."""

import random
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import ngramdb
from ngramdb.text.language import load_language
from scripts.tagger.treebanks import TreebankWord, with_compounds_joined

MOST_LABELS = 64
"""So that a token's label takes six bits of the index."""
MARKER = ("", "", "")
SHARES = {"everyday": 3, "news": 2.5, "general": 2, "encyclopedia": 2.5, "academic": 1.2}
SHARES |= {"government": 0.8}
"""Millions of the corpus's tokens to choose from, in each domain."""
FAMILIAR = 3
"""A sentence is always chosen if it has a lower-case word that has been met fewer times."""
_TYPOS = ("GW", "AFX")
"""The treebank's tags for pieces of a word that was typed with a space in it."""

Label = tuple[str, str, str]
"""A class and a Penn tag; and a lemma, where the word and its tag do not settle that."""


class Lessons(NamedTuple):
    sentences: list[list[str]]
    labels: list[list[int]]


def _label(word: TreebankWord) -> Label:
    is_has = word.lemma == "have" and word.text.lower() in ("'s", "’s", "s")
    return word.word_class, word.tag, "have" if is_has else ""


def commonest_labels(treebank: Sequence[list[TreebankWord]]) -> list[Label]:
    """Every tag has its commonest class, and other pairs fill the room that is left."""
    counts = Counter(_label(word) for sentence in treebank for word in sentence)
    ranked = [label for label, n in counts.most_common() if n >= 10 and label[1] not in _TYPOS]
    usual = {label[1:]: label for label in reversed(ranked)}.values()
    return [MARKER, *sorted([*dict.fromkeys([*usual, *ranked])][: MOST_LABELS - 1])]


def from_treebank(treebank: Sequence[list[TreebankWord]], labels: Sequence[Label]) -> Lessons:
    """A sentence with a compound is there twice, as the treebank cuts it and as we do."""
    joined = (with_compounds_joined(sentence) for sentence in treebank)
    both = [*treebank, *(b for a, b in zip(treebank, joined, strict=True) if len(a) != len(b))]

    def nearest(word: TreebankWord) -> int:
        own = _label(word)
        likeness = [(tag == own[1], kind == own[0], lemma == own[2]) for kind, tag, lemma in labels]
        return max(range(1, len(labels)), key=likeness.__getitem__)

    numbers = {_label(word): word for sentence in both for word in sentence}
    number = {label: nearest(word) for label, word in numbers.items()}
    return Lessons(
        [[word.text for word in sentence] for sentence in both],
        [[number[_label(word)] for word in sentence] for sentence in both],
    )


def corpus_sentences(database: ngramdb.Database, share: float, longest: int) -> list[list[str]]:
    """A random share of the sentences on offer, and all those that bring a new word."""
    offered = [each for domain in SHARES for each in _sentences(database, domain)]
    random.shuffle(offered)
    met: Counter[str] = Counter()
    chosen = []
    for sentence in offered:
        is_new = any(met[word] < FAMILIAR and word.islower() for word in sentence)
        if len(sentence) <= longest and (is_new or random.random() < share):
            met.update(sentence)
            chosen.append(sentence)
    return chosen


def _sentences(database: ngramdb.Database, domain: str) -> Iterator[list[str]]:
    rows = database.sql(
        """SELECT text, lines FROM documents WHERE domain = ?
        QUALIFY sum(tokens) OVER (ORDER BY md5(source || id), document) <= ?
        ORDER BY document""",
        [domain, SHARES[domain] * 1e6],
    )
    encoded = load_language("en").encode(*zip(*rows.fetchall(), strict=True))
    spellings = map(encoded.spellings.__getitem__, encoded.ids.tolist())
    for _ in spellings:  # A start marker.
        yield list(iter(spellings.__next__, "</s>"))
