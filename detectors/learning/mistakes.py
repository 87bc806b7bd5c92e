"""The mistakes that learners of English make, as rules for the generator of pseudo-errors."""

import functools
import random
from collections.abc import Iterator, Mapping, Sequence

from detectors.english.analysis import morphology
from detectors.english.analysis.document import Document, Sentence, Word
from detectors.learning import words
from detectors.learning.cloze import NO_WORD
from detectors.learning.sites import ARTICLE, CONFUSABLES, NUMBER, PREPOSITION, Site, sites_of
from detectors.learning.sound import realise
from detectors.training.pseudo_errors import Annotated, Confusions, Slot, Words, corrupt
from ngramdb.counts import Counts

# Round figures for P(written | correct). Only their proportions matter, since the confidence of
# each kind of edit is calibrated afterwards.
ARTICLE_CHANCES = {
    "the": {NO_WORD: 0.09, "a": 0.02},
    "a": {NO_WORD: 0.14, "the": 0.05},
    NO_WORD: {"the": 0.08, "a": 0.025},
}
BEFORE_A_NAME = 0.4
SINGULAR_FOR_PLURAL = 0.13
PLURAL_FOR_SINGULAR = 0.045
WRONG_PREPOSITION = 0.07
NEAR_IN_MEANING = 3
INSTEAD_OF_OF = 0.4
"""`of` is the preposition that learners know best."""
DROPPED_AFTER_VERB = 0.07
DROPPED_ELSEWHERE = 0.012
EXTRA_PREPOSITION_BEFORE_OBJECT = 0.08
EXTRA_PREPOSITION_ELSEWHERE = 0.004
WRONG_WORD = 0.04
# Errors that other rules mend. They teach these rules not to blame a neighbour.
WRONG_AGREEMENT = 0.05
WRONG_VERB_FORM = 0.03
WRONG_PART_OF_SPEECH = 0.03
DROPPED_BY_TAG = {",": 0.15, "POS": 0.15, "WDT": 0.05, "WP": 0.05, "TO": 0.03, "PRP": 0.015}
DROPPED_WORD = 0.004
SWAPPED_WORDS = 0.003

_SHORTEST_STEM = 3
_ALL_PREPOSITIONS = sum(words.PREPOSITIONS.values())
_OTHER_FORMS = {"VBZ": "VBP", "VBP": "VBZ", "VBD": "VB", "VBN": "VB", "VBG": "VB", "VB": "VBG"}


class Learner:
    """Miswrites correct text: by the rules above, or as a table of confusions has it."""

    def __init__(
        self,
        counts: Counts,
        seed: int,
        rate: float = 1.0,
        confusions: Sequence[Confusions] | None = None,
    ) -> None:
        self._rng = random.Random(seed)
        self._rate = rate
        self._confusions = confusions
        found = counts.occurrences([(word,) for word in CONFUSABLES]).clip(min=1).tolist()
        self._frequencies = dict(zip(CONFUSABLES, found, strict=True))

    def miswrite(self, document: Document) -> list[Annotated]:
        return [self._miswrite(sentence) for sentence in document.sentences]

    def _miswrite(self, sentence: Sentence) -> Annotated:
        tokens = ["".join(word.text.split()) for word in sentence.words]
        capital = tokens[0][0].isupper()
        if tokens[0][1:].islower() or tokens[0] == "A":
            tokens[0] = tokens[0] if sentence.words[0].tag.startswith("NNP") else tokens[0].lower()
        written, edits = corrupt(tokens, self._slots(sentence), self._rng, self._rate)
        if not written:
            return Annotated(tuple(tokens))
        first = written[0][0].upper() + written[0][1:] if capital else written[0]
        return Annotated((first, *written[1:]), edits)

    def _slots(self, sentence: Sentence) -> Iterator[Slot]:
        sites = list(sites_of(sentence))
        if self._confusions is not None:
            yield from _observed_slots(sentence, sites, self._confusions)
            return
        for site in sites:
            following = site.anchor.form_at(site.end - site.start)
            mistakes = {
                tuple(realise(option, following).split()): self._chance(site, option)
                for option in site.options
                if option != site.written
            }
            yield Slot(site.start, site.end, mistakes, site.category(site.written))
        for word in sentence.words:
            yield from _other_errors(word)

    def _chance(self, site: Site, mistake: str) -> float:
        if site.rule == ARTICLE:
            name = site.noun is not None and site.noun.tag.startswith("NNP")
            return ARTICLE_CHANCES[site.written][mistake] * (BEFORE_A_NAME if name else 1)
        if site.rule == NUMBER:
            return SINGULAR_FOR_PLURAL if mistake == site.options[0] else PLURAL_FOR_SINGULAR
        if site.rule == PREPOSITION:
            return _preposition_chance(site, mistake)
        # Nobody writes a rare word for a common one as often as the other way round.
        return WRONG_WORD * min(1, self._frequencies[mistake] / self._frequencies[site.written])


def _preposition_chance(site: Site, mistake: str) -> float:
    if mistake == NO_WORD:
        return DROPPED_AFTER_VERB if site.anchor.tag_at(-1).startswith("VB") else DROPPED_ELSEWHERE
    share = words.PREPOSITIONS[mistake] / _ALL_PREPOSITIONS
    if site.written != NO_WORD:
        if any(mistake in group and site.written in group for group in words.NEAR_PREPOSITIONS):
            share *= NEAR_IN_MEANING
        return WRONG_PREPOSITION * share * (INSTEAD_OF_OF if site.written == "of" else 1)
    if site.noun and site.noun.head is site.governor and site.noun.dep in ("dobj", "npadvmod"):
        return EXTRA_PREPOSITION_BEFORE_OBJECT * share
    return EXTRA_PREPOSITION_ELSEWHERE * share


def _other_errors(word: Word) -> Iterator[Slot]:
    if word.tag not in ("DT", "IN"):
        yield Slot(word.index, word.index + 1, {(): DROPPED_BY_TAG.get(word.tag, DROPPED_WORD)})
    if not (word.form.isalpha() and word.text.islower()):
        return
    if word.form_at(1).isalpha():
        yield Slot(word.index, word.index + 2, {(word.form_at(1), word.form): SWAPPED_WORDS})
    if word.tag.startswith(("NN", "JJ", "RB")) and (relatives := _relatives(word.form)):
        chance = WRONG_PART_OF_SPEECH / len(relatives)
        yield Slot(word.index, word.index + 1, {(other,): chance for other in relatives}, "MORPH")
    if word.tag in _OTHER_FORMS:
        other = morphology.inflect(word.lemma, _OTHER_FORMS[word.tag])
        if other and other != word.form:
            kinds = {"VBZ": "VERB:SVA", "VBP": "VERB:SVA", "VBD": "VERB:TENSE"}
            kind = kinds.get(word.tag, "VERB:FORM")
            chance = WRONG_AGREEMENT if kind == "VERB:SVA" else WRONG_VERB_FORM
            yield Slot(word.index, word.index + 1, {(other,): chance}, kind)


@functools.lru_cache(1 << 16)
def _relatives(form: str) -> list[str]:
    """Real words that differ by an ending: `important` and `importance`."""
    others = (
        form.removesuffix(old) + new
        for pair in words.DERIVATIONS
        for old, new in (pair, pair[::-1])
        if form.endswith(old) and len(form) - len(old) >= _SHORTEST_STEM
    )
    return [other for other in others if morphology.lemmas(other)]


def _observed_slots(
    sentence: Sentence, sites: Sequence[Site], tables: Sequence[Confusions]
) -> Iterator[Slot]:
    """A table spreads extra words over every gap, so gather them into the gaps that could be."""
    for table in tables:
        gaps = {
            site.start
            for site in sites
            if not site.written and site.category(site.written) == table.kind
        }
        for slot in table.slots(sentence.forms):
            if slot.start < slot.end:
                yield slot
            elif slot.start in gaps:
                crowding = len(sentence.forms) / len(gaps)
                yield slot._replace(mistakes=_scaled(slot.mistakes, crowding))


def _scaled(mistakes: Mapping[Words, float], factor: float) -> dict[Words, float]:
    return {mistake: chance * factor for mistake, chance in mistakes.items()}
