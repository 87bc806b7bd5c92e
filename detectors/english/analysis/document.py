"""A parsed English document, in plain objects that are quick for rules to walk."""

import functools
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from detectors.english.analysis.parser import Parser, load_parser
from detectors.english.analysis.words import morphology
from detectors.english.network.parsing import Parsed, parsed
from detectors.english.network.tagger import Opinion, Tagger
from detectors.rule import Passage
from ngramdb.text import SENTENCE_END, SENTENCE_START, Token

LONGEST_SENTENCE = 500
"""A longer run of tokens is read in pieces, as a rule may scan the sentence for each word."""


class Written(NamedTuple):
    """A token. One that a trial repair put in has the place of what it replaced."""

    start: int
    end: int
    text: str
    form: str


@dataclass(eq=False, slots=True)
class Word:
    index: int
    """Its place in the sentence."""
    start: int
    end: int
    text: str
    form: str
    """As it is counted."""
    tag: str
    """Its Penn Treebank tag."""
    dep: str
    """Its relation to its head, in the labels of spaCy's English pipelines."""
    verbal: float
    """The tagger's probability that it is a verb, whichever tag won."""
    sentence: "Sentence" = field(repr=False)
    head: "Word" = field(init=False, repr=False)
    """The root is its own head."""
    children: list["Word"] = field(default_factory=list, repr=False)

    @property
    def lemma(self) -> str:
        return morphology.lemma(self.form, self.tag)

    @property
    def is_verb(self) -> bool:
        return self.tag.startswith("VB")

    @property
    def is_noun(self) -> bool:
        return self.tag.startswith("NN")

    def child(self, *deps: str) -> "Word | None":
        """The first dependent in one of these relations."""
        for child in self.children:
            if child.dep in deps:
                return child
        return None

    def dependents(self, *deps: str) -> list["Word"]:
        return [child for child in self.children if child.dep in deps]

    def ancestors(self) -> Iterator["Word"]:
        word = self
        while word.head is not word:
            word = word.head
            yield word

    def subtree(self) -> list["Word"]:
        """The word and all that depends on it, in the order of the text."""
        words = [self]
        for word in words:
            words += word.children
        return sorted(words, key=lambda word: word.index)

    def form_at(self, offset: int) -> str:
        """The form of a neighbour, or a sentence marker past either end."""
        index = self.index + offset
        if index < 0:
            return SENTENCE_START
        forms = self.sentence.forms
        return forms[index] if index < len(forms) else SENTENCE_END

    def tag_at(self, offset: int) -> str:
        """The tag of a neighbour, or nothing past either end."""
        index, words = self.index + offset, self.sentence.words
        return words[index].tag if 0 <= index < len(words) else ""


class Sentence:
    __slots__ = ("forms", "index", "opinion", "texts", "words")

    def __init__(
        self,
        index: int,
        tokens: Sequence[Written],
        parse: Sequence[Parsed],
        opinion: Opinion | None = None,
    ) -> None:
        self.index = index
        self.opinion = opinion
        """All that the network said of it, if that is what parsed it."""
        self.forms = tuple(token.form for token in tokens)
        self.texts = tuple(token.text for token in tokens)
        self.words = [
            Word(place, *token, tag, dep, verbal, self)
            for place, (token, (tag, dep, _, verbal)) in enumerate(zip(tokens, parse, strict=True))
        ]
        for word, node in zip(self.words, parse, strict=True):
            word.head = self.words[node.head]
            if word.head is not word:
                word.head.children.append(word)


@dataclass(eq=False)
class Document:
    passage: Passage
    parser: Parser
    keeps_opinions: bool = False
    """They take 5 KB a token, so only a short document should."""

    @functools.cached_property
    def sentences(self) -> list[Sentence]:
        text = self.passage.text
        pieces = (piece for tokens in self.passage.sentences for piece in _pieces(tokens))
        written = ([Written(a, b, text[a:b], form) for a, b, form, _ in each] for each in pieces)
        return self.parsed(dict(enumerate(written)))

    def parsed(self, sentences: Mapping[int, Sequence[Written]]) -> list[Sentence]:
        texts = [[token.text for token in each] for each in sentences.values()]
        if self.keeps_opinions and isinstance(self.parser, Tagger):
            read = zip(sentences.items(), self.parser.opinions(texts), strict=True)
            return [Sentence(*each, parsed(said.syntax[:-1]), said) for each, said in read]
        pairs = zip(sentences.items(), self.parser.parse(texts), strict=True)
        return [Sentence(*each, parse) for each, parse in pairs]

    def words(self) -> Iterator[Word]:
        for sentence in self.sentences:
            yield from sentence.words


def _pieces(tokens: list[Token]) -> list[list[Token]]:
    size = LONGEST_SENTENCE if len(tokens) <= LONGEST_SENTENCE else LONGEST_SENTENCE // 4
    return [tokens[start : start + size] for start in range(0, len(tokens), size)]


def analyse(passage: Passage, parser: str | None = None) -> Document:
    """Prepare a passage for the English rules. It is parsed when a rule first reads it."""
    return Document(passage, load_parser(parser))
