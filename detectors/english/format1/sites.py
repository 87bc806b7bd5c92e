"""The places where a writer chooses an article, a preposition, a number or a confusable word.

The same sites serve to make errors in correct text and to look for them in a learner's.
"""

from collections.abc import Iterator
from typing import NamedTuple

from detectors.english.analysis.document import Sentence, Word
from detectors.english.analysis.words import morphology
from detectors.english.format1 import words
from detectors.english.format1.cloze import NO_WORD, spelling

ARTICLE, PREPOSITION, NUMBER, WORD = "article", "preposition", "noun-number", "word-choice"

_CATEGORIES = {ARTICLE: "DET", NUMBER: "NOUN:NUM", PREPOSITION: "PREP"}
_ANY_ARTICLE = (NO_WORD, "the", "a")
_DEFINITE_OR_NONE = (NO_WORD, "the")
_PREPOSITIONS = tuple(words.PREPOSITIONS)
_PREPOSITION_OR_NONE = (NO_WORD, *_PREPOSITIONS)
_LIGHT_OR_NONE = (NO_WORD, *words.LIGHT_PREPOSITIONS)
_MODIFIERS = frozenset({"amod", "compound", "nummod", "nmod", "npadvmod", "quantmod"})
_DETERMINER_TAGS = frozenset({"DT", "PRP$", "POS", "WDT", "WP$"})
_GOVERNOR_TAGS = ("VB", "NN", "JJ", "RB")
_PHRASE_OPENING_TAGS = ("DT", "NN", "JJ", "PRP", "CD", "VBG", "WDT", "WP")


class Site(NamedTuple):
    rule: str
    anchor: Word
    """The word that was chosen or, where the choice was no word, the one after the gap."""
    written: str
    options: tuple[str, ...]
    """All that could stand here, `written` included. `a` stands for `an` too."""
    noun: Word | None = None
    """The head of the noun phrase that the choice belongs to or introduces."""
    governor: Word | None = None
    """The word that a preposition would depend on."""

    @property
    def start(self) -> int:
        return self.anchor.index

    @property
    def end(self) -> int:
        return self.anchor.index + (self.written != NO_WORD)

    def category(self, option: str) -> str:
        """ERRANT's name for a change to this option."""
        if self.rule == PREPOSITION and option == "to" and self.noun and self.noun.tag == "VB":
            return "PART"
        return _CATEGORIES.get(self.rule) or CONFUSABLES[self.written][option]


def _confusables() -> dict[str, dict[str, str]]:
    categories: dict[str, dict[str, str]] = {}
    for category, groups in words.CONFUSION_SETS.items():
        for group in groups:
            for word in group:
                categories.setdefault(word, {}).update(dict.fromkeys(group, category))
    return categories


CONFUSABLES = _confusables()
"""For each confusable word, the category of a change to each of its options."""
_WORD_OPTIONS = {word: tuple(options) for word, options in CONFUSABLES.items()}


def sites_of(sentence: Sentence) -> Iterator[Site]:
    for word in sentence.words:
        if word.form in words.ARTICLES:
            yield from _written_article(word)
        elif word.is_noun:
            yield from _absent_article(word)
            yield from _number(word)
        if word.form in words.PREPOSITIONS:
            yield from _written_preposition(word)
        elif word.tag.startswith(_PHRASE_OPENING_TAGS):
            yield from _absent_preposition(word)
        if word.form in _WORD_OPTIONS and not is_name(word):
            yield Site(WORD, word, word.form, _WORD_OPTIONS[word.form])


def is_name(word: Word) -> bool:
    """Whether it has a capital that neither the start of the sentence nor `I` explains."""
    if word.text.islower() or word.form == "i":
        return False
    return word.tag.startswith("NNP") or (word.index > 0 and word.tag_at(-1) not in ("``", ":"))


def _written_article(article: Word) -> Iterator[Site]:
    if article.tag == "DT" and article.tag_at(1)[:1].isalpha() and not is_name(article):
        following = article.sentence.words[article.index + 1]
        noun = article.head if article.head.index > article.index else following
        options = _articles_for(noun) if article.form == words.DEFINITE else _ANY_ARTICLE
        yield Site(ARTICLE, article, spelling(article.form), options, noun)


def _absent_article(noun: Word) -> Iterator[Site]:
    if noun.dep in ("compound", "nmod", "amod") or noun.child("poss"):
        return
    first = _first_modifier(noun)
    determiner = noun.child("det")
    if determiner and determiner.form not in words.PREDETERMINERS:
        return
    if first.tag in _DETERMINER_TAGS or not first.form[0].isalnum():
        return
    if first.tag_at(-1) not in _DETERMINER_TAGS or first.form_at(-1) in words.PREDETERMINERS:
        yield Site(ARTICLE, first, NO_WORD, _articles_for(noun), noun)


def _articles_for(noun: Word) -> tuple[str, ...]:
    return _DEFINITE_OR_NONE if noun.tag in ("NNS", "NNP", "NNPS") else _ANY_ARTICLE


def _first_modifier(noun: Word) -> Word:
    """Where the phrase begins, after any `all` or `such`."""
    first = noun
    for child in noun.children:
        modifies = child.dep in _MODIFIERS and child.form not in words.PREDETERMINERS
        if modifies and child.index < first.index:
            first = child.subtree()[0] if child.children else child
    return first


def _number(noun: Word) -> Iterator[Site]:
    numbers = morphology.numbers(noun.form)
    if numbers and numbers[1] and not is_name(noun):
        yield Site(NUMBER, noun, noun.form, (numbers[0], numbers[1]), noun)


def _written_preposition(word: Word) -> Iterator[Site]:
    if word.dep in ("prep", "agent", "dative", "prt") and not is_name(word):
        noun = word.child("pobj", "pcomp")
        # A stranded preposition looks needless from close by: `the tool that we cut it with`.
        stranded = noun is None and not word.tag_at(1).startswith(("RB", "NN", "DT", "PRP"))
        droppable = word.form in words.LIGHT_PREPOSITIONS and not stranded
        options = _PREPOSITION_OR_NONE if droppable else _PREPOSITIONS
        yield Site(PREPOSITION, word, word.form, options, noun, word.head)


def _absent_preposition(word: Word) -> Iterator[Site]:
    if word.tag_at(-1).startswith(_GOVERNOR_TAGS):
        before = word.sentence.words[word.index - 1]
        noun = word.head if word.head.index > word.index and word.head.is_noun else word
        # Before a subject, what is missing is a comma or a conjunction.
        is_subject = noun.dep.startswith("nsubj") and before.head is not noun and before.is_noun
        if not is_subject and (before.head is not noun or before.dep != "amod"):
            yield Site(PREPOSITION, word, NO_WORD, _LIGHT_OR_NONE, noun, before)
