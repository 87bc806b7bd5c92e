"""What the index does with positions, done here on the words of the n-grams that match."""

from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from ngramdb.counts import Match
from ngramdb.query.syntax import NO_WORD, Pattern, Slot
from ngramdb.store.tags.readings import Readings
from ngramdb.store.words.ranking import Tally
from ngramdb.store.words.vocabulary import Vocabulary, spell
from ngramdb.text.language import MARKERS


def with_words_listed(pattern: Pattern, vocabulary: Vocabulary) -> Pattern:
    """The same pattern, with the words that meet each of its conditions on words."""

    def listed(slot: Slot) -> Slot:
        if slot.condition is None:
            return slot
        ids = np.flatnonzero(Readings(vocabulary, None).meeting(slot.condition)).astype(np.int32)
        forms = frozenset(spell(vocabulary.words, ids.reshape(-1, 1)).strings())
        return Slot(forms or NO_WORD, slot.optional, by_shape=True, item=slot.item)

    return Pattern(tuple(tuple(map(listed, variant)) for variant in pattern.variants))


def tally_item(pattern: Pattern, matches: Sequence[Match], item: int) -> Tally:
    """A match that only another spelling of the pattern fits is kept whole."""
    tally = Counter[str]()
    for tokens, count in matches:
        ways = (way for variant in pattern.variants for way in _divisions(variant, tokens))
        items = next(ways, [item] * len(tokens))
        tally[" ".join(t for t, own in zip(tokens, items, strict=True) if own == item)] += count
    return Tally.of(tally)


def _divisions(slots: Sequence[Slot], tokens: Sequence[str]) -> Iterator[list[int]]:
    """The item that takes each token. Ways in which earlier items take fewer come first."""
    if not slots:
        yield from [] if tokens else [[]]
        return
    slot, *rest = slots
    if slot.optional and len(rest) >= len(tokens):
        yield from _divisions(rest, tokens)
    if tokens and (tokens[0] in slot.forms if slot.forms else tokens[0] not in MARKERS):
        yield from ([slot.item, *way] for way in _divisions(rest, tokens[1:]))
