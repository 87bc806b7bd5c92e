"""A word that does not go with its partner: `did a mistake`, `big rain`, `very recommended`."""

import functools
import math
from collections.abc import Iterator

from detectors.english.analysis.collocations import Pair, partners
from detectors.english.analysis.document import Word
from detectors.english.draft import Draft
from detectors.english.editing import operations
from detectors.english.lexicon.confusions import CONFUSIONS, DEGREES
from detectors.english.proposers.changes import change
from detectors.scoring.proposal import Proposal

ESTABLISHED_MI = 1.0
"""A word whose log MI with its partner is higher than this is left alone."""
LEAST_GAIN = 4
"""A rival must take the partner this many times as often. Less is a matter of taste."""
UNEXPECTED_MI = -1.6
"""Under this, the corpus is searched for better words than those that learners often confuse."""
FAINTEST = 0.02
"""The corpus is not asked about a word unless the tagger gives this chance that it is wrong."""


def propose(draft: Draft) -> Iterator[Proposal]:
    for word in draft.open_words():
        if draft.suspicion(word) >= FAINTEST and (found := partners(word)):
            part, base, partner = found
            written = draft.knowledge.collocations.pair(part, base, partner.form, draft.counts)
            if written.mi < ESTABLISHED_MI and draft.knows(partner):
                yield from _rivals(word, partner, written, draft)


def _rivals(word: Word, partner: Word, written: Pair, draft: Draft) -> Iterator[Proposal]:
    collocations, base, is_verb = draft.knowledge.collocations, written.word, written.part == "VERB"
    operation = "verb:" if is_verb else "word:"
    confused = draft.knowledge.confusions.meant.get(f"verb:{base}" if is_verb else base, {})
    listed = CONFUSIONS.get(base, ()) if is_verb else [k for k, v in DEGREES.items() if base in v]
    usual = collocations.usual_words(written) if written.mi < UNEXPECTED_MI else []
    for other in dict.fromkeys([*confused, *listed, *usual]):
        pair = collocations.pair(written.part, other, written.partner, draft.counts)
        if pair.mi <= max(written.mi, 0) or pair.together < LEAST_GAIN * max(written.together, 1):
            continue
        cues = {
            "against: written MI": written.mi,
            "for: MI": pair.mi,
            "for: MI gain": pair.gain_over(written),
            "for: confused": math.log1p(1000 * confused.get(other, 0)),
            "for: used alike": draft.knowledge.usage.likeness(base, other) if is_verb else 0,
            "listed": other in listed,
        }
        for form in operations.results(operation + other, word.form, word.tag):
            kind = f"usual {written.part.lower()}"
            proposal = change({word: form}, kind, cues, partner=partner.text, old=base, new=other)
            proposal.counted = functools.partial(collocations.evidence, written, pair)
            yield proposal
