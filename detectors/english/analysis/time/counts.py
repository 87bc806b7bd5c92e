"""Which tense the corpus puts in one sentence with a time expression."""

import functools

from detectors.english.analysis.words.usage import log_ratio
from detectors.finding import Evidence
from detectors.scoring.proposal import Phrase
from ngramdb.counts import Counts
from ngramdb.query import quote

ENOUGH_SENTENCES = 20
"""With fewer sentences that hold the expression and either form of the verb, back off."""

_CACHED_QUERIES = 1 << 14
_ANY_VERB = {
    "past": "(was OR were OR did)",
    "present": "(is OR are OR does)",
    "perfect": '("has been" OR "have been")',
    "future": "will",
    "progressive": '("is going" OR "are going" OR "is being" OR "are being")',
}


class TimeCounts:
    def __init__(self, counts: Counts) -> None:
        self._sentences = functools.lru_cache(_CACHED_QUERIES)(
            lambda query: counts.count(query).sentences
        )

    def log_odds(
        self, time: Phrase, written: Phrase, suggested: Phrase, old_tense: str, new_tense: str
    ) -> float:
        """The log of how much the expression raises the odds of the suggested form.

        It asks of the verb itself, then of any verb in the two tenses, then of the expression's
        first and last words alone. It is 0 where the database has no sentences.
        """
        forms = (quote(written), quote(suggested)) if suggested else None
        tenses = (_ANY_VERB[old_tense], _ANY_VERB[new_tense])
        ends = f"{quote(time[:1])} AND {quote(time[-1:])}"
        for expression, verbs in ((quote(time), forms), (quote(time), tenses), (ends, tenses)):
            if verbs is None:
                continue
            old, new = (self._sentences(f"{expression} AND {verb}") or 0 for verb in verbs)
            if old + new >= ENOUGH_SENTENCES:
                old_anywhere, new_anywhere = (self._sentences(verb) or 0 for verb in verbs)
                return log_ratio(new, old) - log_ratio(new_anywhere, old_anywhere)
        return 0.0

    def evidence(self, time: Phrase, written: Phrase, suggested: Phrase) -> list[Evidence]:
        """A count for each form, or nothing if the edit only adds or drops a word."""
        forms = (written, suggested) if written and suggested else ()
        queries = [f"{quote(time)} AND {quote(verb)}" for verb in forms]
        found = [Evidence(query, "sentences", self._sentences(query)) for query in queries]
        return found if any(each.count for each in found) else []
