"""The default register detector: a sentence whose function words are likelier in another domain.

The paper waits for a run that the own domain never has, and few sentences hold one. Here every run
counts for as much as its rates differ, and the sentence's most telling expression is marked.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from detectors.finding import Evidence, Finding
from detectors.register.ratios import ORDER, Phrase, Ratios, count_phrases, parts
from detectors.register.rewording import reword
from detectors.register.runs import QUOTED, counts_for, domains, runs, unquoted
from detectors.register.words import COMMONEST
from detectors.rule import Context, Passage
from ngramdb.counts import UNKNOWN, Counts
from ngramdb.query import quote
from ngramdb.text.language import Token

# Fitted on mixtures of held-out documents in which a tenth of the sentences are out of place.
EVEN_ODDS = 2.0
"""The log-likelihood ratio at which a sentence is as likely to be out of place as not."""
SLOPE = 0.6
"""Words are not independent witnesses, so their sum overstates the odds."""
LONE_RUN_HANDICAP = 3.0
"""One run is judged apart from its sentence, less this: formal words must not hide a slip."""
RIVAL_HANDICAP = 2.0
"""Times the log of the number of other domains: among many, one fits by chance."""
LEAST_CONFIDENCE = 0.25
"""Below every sensitivity, so not worth a finding."""

_LENGTH_COST = 0.3
"""What a word must add to the log ratio of an expression to be named as part of it."""
_LONGEST_MARK = 8


class _Suspicion(NamedTuple):
    log_ratio: float
    domain: str


class OutOfStyle:
    def __init__(self, context: Context) -> None:
        self._context = context
        self._own, self._others = domains(context)
        self._sizes = {name: max(size.tokens, 1) for name, size in context.counts.domains.items()}
        own = self._content_share(self._own)
        self._density = {name: math.log(self._content_share(name) / own) for name in self._others}

    def __call__(self, document: Any) -> Iterator[Finding]:
        passage: Passage = document.passage
        counts = counts_for(passage, self._context)
        sentences = unquoted(passage)
        wordings = [{run: _forms(tokens, run) for run in runs(tokens)} for tokens in sentences]
        phrases = {part for each in wordings for forms in each.values() for part in parts(forms)}
        own = count_phrases(counts, phrases, self._own)
        ratios = {
            name: Ratios(
                own,
                count_phrases(counts, phrases, name),
                self._sizes[name] / self._sizes[self._own],
            )
            for name in self._others
        }
        for tokens, wording in zip(sentences, wordings, strict=True):
            if not wording:
                continue
            log_ratio, other = self._suspect(tokens, list(wording.values()), ratios)
            confidence = (1 + math.tanh(SLOPE * (log_ratio - EVEN_ODDS) / 2)) / 2
            if confidence >= LEAST_CONFIDENCE and (told := _most_telling(wording, ratios[other])):
                yield self._finding(passage.text, tokens, *told, other, confidence, counts)

    def _content_share(self, domain: str) -> float:
        """Dense writing has few function words, and their absence is evidence too."""
        counts = self._context.counts
        found = counts.occurrences([(word,) for word in COMMONEST[counts.language]], domain)
        return (self._sizes[domain] - int(found.clip(0).sum()) + 1) / (self._sizes[domain] + 2)

    def _suspect(
        self, tokens: Sequence[Token], wordings: Sequence[Phrase], ratios: Mapping[str, Ratios]
    ) -> _Suspicion:
        content = sum(not token.functional and token.form != QUOTED for token in tokens)
        suspicions = []
        for name in self._others:
            leanings = [ratios[name].of_run(forms) for forms in wordings]
            whole = sum(leanings) + content * self._density[name]
            suspicions.append(_Suspicion(max(whole, max(leanings) - LONE_RUN_HANDICAP), name))
        log_ratio, name = max(suspicions)
        return _Suspicion(log_ratio - RIVAL_HANDICAP * math.log(len(suspicions)), name)

    def _finding(
        self,
        text: str,
        tokens: Sequence[Token],
        run: range,
        telling: range,
        other: str,
        confidence: float,
        counts: Counts,
    ) -> Finding:
        rewordings = [
            each
            for each in reword(tokens, run, counts, self._own)
            if each.start <= telling.stop and each.end >= telling.start
        ][:3]
        # A Japanese run reads as one ending. An English one is a chance string of words.
        marked = run if counts.language == "ja" and len(run) <= _LONGEST_MARK else telling
        first = min([marked.start, *(each.start for each in rewordings)])
        last = max([marked.stop, *(each.end for each in rewordings)])
        while first and tokens[first].form.startswith(("'", "n't")):
            first -= 1  # A clitic is written as part of the word before it.
        start, end = tokens[first].start, tokens[last - 1].end
        phrase = _forms(tokens, telling)
        evidence = [self._evidence(phrase, self._own), self._evidence(phrase, other)]
        evidence += [self._evidence(each.phrase, self._own) for each in rewordings[:1]]
        own_rate, other_rate = (self._rate(item) for item in evidence[:2])
        written = "".join(text[tokens[telling[0]].start : tokens[telling[-1]].end].splitlines())
        return Finding(
            start=start,
            end=end,
            text=text[start:end],
            rule="register",
            message=f"This sentence is in the style of {other}. In a million tokens, "
            f"“{written}” occurs {other_rate} times there and {own_rate} times in {self._own}.",
            suggestions=tuple(
                dict.fromkeys(r.within(text, tokens, start, end) for r in rewordings)
            ),
            confidence=round(confidence, 3),
            evidence=tuple(evidence),
            category="OTHER",
        )

    def _evidence(self, phrase: Phrase, domain: str) -> Evidence:
        counts = self._context.counts
        count = int(counts.occurrences([phrase], domain)[0])
        query = quote(phrase, counts.language)
        return Evidence(query, "occurrences", None if count == UNKNOWN else count, domain)

    def _rate(self, evidence: Evidence) -> str:
        rate = 1e6 * (evidence.count or 0) / self._sizes[evidence.domain or ""]
        return f"{rate:,.0f}" if rate >= 10 or not rate else f"{rate:.2g}"


def _forms(tokens: Sequence[Token], span: range) -> Phrase:
    return tuple(token.form for token in tokens[span.start : span.stop])


def _most_telling(wording: Mapping[range, Phrase], ratios: Ratios) -> tuple[range, range] | None:
    """The run and the phrase in it that lean most surely to the other domain."""
    best, found = 0.0, None
    for run, forms in wording.items():
        for start in range(len(forms)):
            for phrase in (forms[start:end] for end in range(start + 1, start + ORDER + 1)):
                leaning = ratios.at_least(phrase) - _LENGTH_COST * (len(phrase) - 1)
                if leaning > best:
                    first = run.start + start
                    best, found = leaning, (run, range(first, first + len(phrase)))
    return found
