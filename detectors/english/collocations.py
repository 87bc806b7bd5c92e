"""How often a verb takes a noun as its object, in any inflection, against chance."""

import functools
import math
from collections.abc import Callable
from typing import NamedTuple

from detectors.english.analysis import morphology
from detectors.english.analysis.document import Word
from detectors.english.analysis.usage import Usage, noun_forms, total, verb_forms
from detectors.english.lexicon import nouns, probes
from detectors.finding import Evidence
from ngramdb.counts import Counts
from ngramdb.query import quote

LEAST_TOGETHER = 5
"""A verb that was seen less often with the noun is not suggested."""
USUAL_VERBS = 3

_CACHED_PAIRS = 1 << 14
_MATCHES_READ = 300
_MOSTLY_NOUN = -2


class Pair(NamedTuple):
    verb: str
    noun: str
    together: int
    expected: float
    """The count that chance alone would give."""

    @property
    def mi(self) -> float:
        """Log MI, drawn towards 0 where chance too would give next to nothing."""
        return math.log((self.together + 1) / (self.expected + 1))

    def gain_over(self, other: "Pair") -> float:
        return math.log((self.together + 1) / (other.together + 1))


def object_of(verb: Word) -> Word | None:
    """The common noun that undergoes a verb, be it finite, an infinitive or a participle."""
    noun = verb.child("dobj", "nsubjpass")
    if verb.child("dative"):  # `Borrow me a book` is wrong, whatever may be borrowed.
        return None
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
        self._verbs_before = functools.lru_cache(_CACHED_PAIRS)(self._search_verbs)

    def usual_verbs(self, written: Pair) -> list[str]:
        """The verbs that take this noun most often and are used like the writer's verb."""
        verbs = self._verbs_before(written.noun)
        weight = {
            verb: count * self._usage.likeness(written.verb, verb) ** 8
            for verb, count in verbs.items()
            if verb != written.verb
        }
        return sorted(weight, key=lambda verb: -weight[verb])[:USUAL_VERBS]

    def lacks_preposition(self, written: Pair) -> bool:
        """In `listen music`, the verb is right and `to` is missing."""
        places = (verb_forms(written.verb), ("to", "at", "for"), noun_forms(written.noun))
        return total(self._usage.counts, *places) >= max(LEAST_TOGETHER, 3 * written.together)

    def evidence(self, written: Pair, usual: Pair) -> list[Evidence]:
        """Each verb with the noun, in any inflection. Nothing, if the counts are pruned."""
        counts = self._usage.counts
        gaps = " ".join(probes.GAPS)
        queries = [f"~{pair.verb} [{gaps}]? ~{pair.noun}" for pair in (written, usual)]
        found = [
            Evidence(query, "occurrences", counts.count(query).occurrences) for query in queries
        ]
        return found if all(each.count is not None for each in found) else []

    def _pair(self, verb: str, noun: str, counts: Counts) -> Pair:
        verbs, heads = verb_forms(verb), noun_forms(noun)
        # Directly before a noun, a participle is mostly an adjective: `rising prices`.
        finite = {verb, morphology.inflect(verb, "VBZ") or verb}
        together = total(counts, finite, heads) + total(counts, verbs, probes.GAPS, heads)
        frequency = self._usage.frequency
        chance = sum(map(frequency, verbs)) * sum(map(frequency, heads)) / (counts.size.tokens + 1)
        return Pair(verb, noun, together, chance)

    def _search_verbs(self, noun: str) -> dict[str, int]:
        found: dict[str, int] = {}
        for article in ("a", "an", "the"):
            pattern = f"* {quote([article, noun])}"
            for match in self._usage.counts.search(pattern, _MATCHES_READ):
                verb = morphology.verb_base(match.tokens[0])
                if verb and verb != "be":
                    found[verb] = found.get(verb, 0) + match.occurrences
        return {
            verb: count
            for verb, count in found.items()
            if count >= LEAST_TOGETHER and self._usage.verb(verb).verbal > _MOSTLY_NOUN
        }
