"""Universal Dependencies treebanks, to learn from and to measure against."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from ngramdb.runtime import decompressed


class TreebankWord(NamedTuple):
    text: str
    lemma: str
    word_class: str
    tag: str
    head: int
    """An index into the sentence, or -1 for the root."""
    relation: str
    is_spaced: bool


def read_treebank(path: Path) -> list[list[TreebankWord]]:
    with path.open("rb") as file:
        blocks = decompressed(file, str(path)).read().decode().split("\n\n")
    return [sentence for block in blocks if (sentence := list(_words(block)))]


def _words(block: str) -> Iterator[TreebankWord]:
    for line in block.splitlines():
        if re.match(r"\d+\t", line):
            _, text, lemma, word_class, tag, _, head, relation, _, notes = line.split("\t")
            is_spaced = "SpaceAfter=No" not in notes
            yield TreebankWord(
                text, lemma.lower(), word_class, tag, int(head) - 1, relation, is_spaced
            )


def with_compounds_joined(sentence: list[TreebankWord]) -> list[TreebankWord]:
    """A treebank cuts `well-known` in three, and our tokeniser does not. Heads are not kept up."""
    groups: list[list[int]] = []
    for at, word in enumerate(sentence):
        before = sentence[at - 1]
        if at and not before.is_spaced and "HYPH" in (word.tag, before.tag):
            groups[-1].append(at)
        else:
            groups.append([at])
    return [_joined(sentence, group) for group in groups]


def _joined(sentence: list[TreebankWord], group: list[int]) -> TreebankWord:
    pieces = [sentence[at] for at in group]
    if len(pieces) == 1:
        return pieces[0]
    outward = [piece for piece in pieces if piece.head not in group and piece.tag != "HYPH"]
    top = (outward or pieces)[-1]
    if top.relation in ("amod", "compound") and top.word_class not in ("PROPN", "NUM"):
        is_noun = all(piece.tag in ("NN", "HYPH") for piece in pieces)
        top = top if is_noun else top._replace(word_class="ADJ", tag="JJ")
    return top._replace(text="".join(piece.text for piece in pieces), lemma="_")
