"""How often a word goes with its partner, in any inflection, against chance."""

import functools
import math
from collections import Counter
from collections.abc import Callable
from itertools import product
from typing import NamedTuple

from detectors.english.analysis.document import Word
from detectors.english.analysis.syntax import AUXILIARY, verb_of
from detectors.english.analysis.words import morphology
from detectors.english.analysis.words.usage import Usage, noun_forms, verb_forms
from detectors.english.lexicon import nouns, probes
from detectors.english.lexicon.function_words import is_functional
from detectors.finding import Evidence
from ngramdb.counts import Counts
from ngramdb.query import quote

LEAST_TOGETHER = 5
"""A word that was seen less often with the partner is not suggested."""
USUAL_WORDS = 3

_CACHED_PAIRS = 1 << 14
_MATCHES_READ = 300
_CANDIDATES = 12
_MOSTLY_NOUN = -2


class Pair(NamedTuple):
    part: str
    """VERB before its object, ADJ before its noun, or ADV before its adjective."""
    word: str
    partner: str
    together: int
    expected: float
    """The count that chance alone would give."""

    @property
    def mi(self) -> float:
        """Log MI, drawn towards 0 where chance too would give next to nothing."""
        return math.log((self.together + 1) / (self.expected + 1))

    def gain_over(self, other: "Pair") -> float:
        return math.log((self.together + 1) / (other.together + 1))


def partners(word: Word) -> tuple[str, str, Word] | None:
    """A word's part of speech, its plain form, and the word that limits the choice of it."""
    modifies = word.head.index == word.index + 1 and word.text.islower()
    if word.tag == "JJ" and modifies and word.head.tag in ("NN", "NNS"):
        return "ADJ", word.form, word.head
    if word.tag == "RB" and modifies and word.head.tag in ("JJ", "VBN") and word.dep == "advmod":
        return "ADV", word.form, word.head
    base = verb_of(word) if word.is_verb and word.dep not in AUXILIARY else None
    noun = _object_of(word) if base != "be" and word.form.isalpha() else None
    return ("VERB", base, noun) if base and noun else None


def _object_of(verb: Word) -> Word | None:
    """The common noun that undergoes a verb, be it finite, an infinitive or a participle."""
    noun = verb.child("dobj", "nsubjpass")
    if receiver := verb.child("dative"):  # `Borrow me a book` is wrong, whatever may be borrowed.
        return receiver if receiver.tag == "PRP" else None
    if noun and noun.form in nouns.PARTITIVES and (of := noun.child("prep")):
        noun = of.child("pobj")
    modifies = verb.dep == "acl" and (verb.tag == "VBN" or verb.form_at(-1) == "to")
    if (noun is None and modifies) or (verb.dep == "relcl" and _is_gap(noun, verb)):
        noun = verb.head
    return noun if noun and noun.tag in ("NN", "NNS") and noun.form.isalpha() else None


def _is_gap(noun: Word | None, verb: Word) -> bool:
    """`the mistake that I did`, `the mistake I did`."""
    if noun is not None:
        return noun.tag == "WDT"
    subject = verb.child("nsubj")
    return subject is not None and subject.tag == "PRP" and verb.children[0] is subject


class Collocations:
    def __init__(self, usage: Usage) -> None:
        self._usage = usage
        self.pair: Callable[..., Pair] = functools.lru_cache(_CACHED_PAIRS)(self._pair)
        self._words_before = functools.lru_cache(_CACHED_PAIRS)(self._search)

    def usual_words(self, written: Pair) -> list[str]:
        """The words that take this partner most often. A verb must be used like the writer's."""
        weights = {
            word: count
            * (self._usage.likeness(written.word, word) if written.part == "VERB" else 1) ** 8
            for word, count in self._words_before(written.part, written.partner).items()
            if word != written.word
        }
        return sorted(weights, key=lambda word: -weights[word])[:USUAL_WORDS]

    def evidence(self, *pairs: Pair) -> list[Evidence]:
        """Each word with the partner, in any inflection. Nothing, if the counts are pruned."""
        gaps = f"[{' '.join(probes.GAPS)}]?"
        shapes = {"VERB": f"~{{}} {gaps} ~{{}}", "ADJ": "{} ~{}", "ADV": "{} {}"}
        queries = [shapes[pair.part].format(pair.word, pair.partner) for pair in pairs]
        count = self._usage.counts.count
        found = [Evidence(query, "occurrences", count(query).occurrences) for query in queries]
        return found if all(each.count is not None for each in found) else []

    def _pair(self, part: str, word: str, partner: str, counts: Counts) -> Pair:
        forms, heads = [word], [partner] if part == "ADV" else noun_forms(partner)
        openings: list[tuple[str, ...]] = [(word,)]
        if part == "VERB":  # Directly before a noun, a participle is mostly an adjective.
            forms = verb_forms(word)
            openings += [(morphology.inflect(word, "VBZ") or f"{word}s",)]
            openings += product(forms, probes.GAPS)
        found = counts.occurrences([(*opening, head) for opening in openings for head in heads])
        together = int(found.clip(min=0).sum())
        frequency = self._usage.frequency
        chance = sum(map(frequency, forms)) * sum(map(frequency, heads))
        return Pair(part, word, partner, together, chance / (self._usage.counts.size.tokens + 1))

    def _search(self, part: str, partner: str) -> dict[str, int]:
        found: Counter[str] = Counter()
        for gap in (["a"], ["an"], ["the"]) if part == "VERB" else ([],):
            for (form, *_), count in self._usage.counts.search(
                f"* {quote([*gap, partner])}", _MATCHES_READ
            ):
                if part == "VERB" and (verb := morphology.verb_base(form)) and verb != "be":
                    found[verb] += count
                elif part != "VERB" and part in morphology.lemmas(form) and not is_functional(form):
                    found[form] += count
        return {
            word: count
            for word, count in found.most_common(_CANDIDATES)
            if count >= LEAST_TOGETHER
            and (part != "VERB" or self._usage.verb(word).verbal > _MOSTLY_NOUN)
        }
