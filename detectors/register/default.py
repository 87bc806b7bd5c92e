"""The default register detector: words and short phrases that are the style of another domain.

The paper waits for a run of function words that the own domain never has, and few sentences hold
one. Here any word that is no topic counts, for as much as its rates differ.
"""

import itertools
from collections.abc import Iterator, Sequence
from typing import Any

from detectors.finding import Evidence, Finding, per_million
from detectors.messages import listed, say
from detectors.register.expressions import Sentence
from detectors.register.judging import Comparison, Expression
from detectors.register.ratios import Phrase
from detectors.register.rewording import Rewording, reword
from detectors.register.rules import THRESHOLDS
from detectors.register.runs import counts_for, domains, runs, unquoted
from detectors.register.spread import TopicDoubts
from detectors.register.substitutes import Substitutes
from detectors.rule import Context, Messages, Passage
from ngramdb.counts import UNKNOWN, Counts
from ngramdb.query import quote
from ngramdb.text import Token, load_language
from ngramdb.text.english import CLITICS

LEAST_CONFIDENCE = 0.3
"""Below every sensitivity, so not worth a finding."""

_LONGEST_ENDING = 8
_MOST_SUGGESTIONS = 3


class OutOfStyle:
    def __init__(self, context: Context) -> None:
        self._context = context
        self._own, self._others = domains(context)
        self._doubts = TopicDoubts(context.counts)
        self._substitutes = Substitutes(context.counts, self._own)

    def __call__(self, document: Any) -> Iterator[Finding]:
        passage: Passage = document.passage
        counts = counts_for(passage, self._context)
        if counts.language == "ja":
            from detectors.japanese.readings import without_readings

            passage = without_readings(passage)
        judged = zip(passage.sentences, self.judge(passage, counts), strict=True)
        for tokens, (sentence, expressions) in judged:
            for expression in expressions:
                yield self._finding(passage.text, tokens, sentence, expression, counts)

    def judge(self, passage: Passage, counts: Counts) -> list[tuple[Sentence, list[Expression]]]:
        """Each sentence with what is out of place in it, by rates in these counts."""
        blanked = unquoted(passage)
        sentences = list(map(Sentence.of, blanked, self._doubts.of(passage.text, blanked)))
        comparison = Comparison(counts, self._own, self._others, sentences)
        return [(each, comparison.out_of_place(each, LEAST_CONFIDENCE)) for each in sentences]

    def _finding(
        self,
        text: str,
        tokens: Sequence[Token],
        sentence: Sentence,
        expression: Expression,
        counts: Counts,
    ) -> Finding:
        marked, counted = _in_tokens(expression.span), _in_tokens(expression.counted)
        offered = self._rewordings(tokens, sentence, expression, counts)
        rewordings = [each for each in offered if self._is_at_home(each, text, tokens, counts)]
        if counts.language == "ja":
            marked = _with_ending(tokens, marked)
        first = min([marked.start, *(each.start for each in rewordings)])
        last = max([marked.stop, *(each.end for each in rewordings)])
        while first and tokens[first].form in CLITICS:
            first -= 1
        start, end = tokens[first].start, tokens[last - 1].end
        phrase = sentence.phrase(expression.counted)
        compared = self._own, *expression.witnesses
        evidence = [self._evidence(phrase, name) for name in compared]
        message = _message(
            self._context.messages,
            "".join(text[tokens[counted[0]].start : tokens[counted[-1]].end].splitlines()),
            opens=expression.counted.start == 0,
            whole=expression.stands_for_sentence,
            rates=[
                (name, per_million(item.count or 0, counts.domains[name].tokens))
                for name, item in zip(compared, evidence, strict=True)
            ],
        )
        evidence += [self._evidence(_as_shown(r, tokens), self._own) for r in rewordings[:1]]
        return Finding(
            start=start,
            end=end,
            text=text[start:end],
            rule="register",
            message=message,
            suggestions=tuple(
                dict.fromkeys(each.within(text, tokens, start, end) for each in rewordings)
            ),
            confidence=round(expression.confidence, 3),
            evidence=tuple(evidence),
            category="OTHER",
        )

    def _rewordings(
        self, tokens: Sequence[Token], sentence: Sentence, expression: Expression, counts: Counts
    ) -> list[Rewording]:
        """Other grammar for function words, and for any other word one from the same frames."""
        marked = _in_tokens(expression.span)
        found = [
            each
            for run in runs(tokens)
            if run.start < marked.stop and run.stop > marked.start
            for each in reword(tokens, run, counts, self._own)
            if each.start < marked.stop and each.end > marked.start
        ]
        if found or expression.stands_for_sentence:
            return found[:_MOST_SUGGESTIONS]
        before, *phrase, after = sentence.forms[marked.start : marked.stop + 2]
        if all(token.functional for token in tokens[marked.start : marked.stop]):
            return []
        substitute = self._substitutes.find(before, tuple(phrase), after, expression.witnesses[0])
        return [Rewording(marked.start, marked.stop, *substitute)] if substitute else []

    def _is_at_home(
        self, rewording: Rewording, text: str, tokens: Sequence[Token], counts: Counts
    ) -> bool:
        """Whether the new words would be left alone. "Going to" is no cure for "gonna"."""
        first, last = tokens[0].start, tokens[-1].end
        reworded = rewording.within(text, tokens, first, last)
        start = tokens[rewording.start].start - first
        end = len(reworded) - (last - tokens[rewording.end - 1].end)
        passage = Passage(reworded, load_language(counts.language).sentences(reworded))
        judged = zip(passage.sentences, self.judge(passage, counts), strict=True)
        return not any(
            each.confidence >= THRESHOLDS.default and start <= new[at].start < end
            for new, (_, expressions) in judged
            for each in expressions
            for at in _in_tokens(each.span)
        )

    def _evidence(self, phrase: Phrase, domain: str) -> Evidence:
        counts = self._context.counts
        count = int(counts.occurrences([phrase], domain)[0])
        query = quote(phrase, counts.language)
        return Evidence(query, "occurrences", None if count == UNKNOWN else count, domain)


def _as_shown(rewording: Rewording, tokens: Sequence[Token]) -> Phrase:
    """The phrase that stands for a rewording. For "didn't" it is "did not", and not "not"."""
    if rewording.start and tokens[rewording.start].form in CLITICS:
        return (tokens[rewording.start - 1].form, *rewording.words.split())
    return rewording.phrase


def _in_tokens(span: range) -> range:
    """A span of a `Sentence`, whose first form is the marker, as positions of tokens."""
    return range(max(span.start - 1, 0), span.stop - 1)


def _with_ending(tokens: Sequence[Token], marked: range) -> range:
    """A Japanese stem is marked with its endings, and those that close a sentence as one."""
    from detectors.japanese.analysis import tag

    closing = next((run for run in runs(tokens) if run.stop == len(tokens)), range(0))
    if marked.start in closing and len(closing) <= _LONGEST_ENDING:
        return closing
    morphemes = tag([token.form for token in tokens[marked.start :][:_LONGEST_ENDING]])
    length = len(marked)
    for stem, following in itertools.pairwise(morphemes[length - 1 :]):
        is_ending = following.pos == "助動詞" or following.detail == "接続助詞"
        if stem.conjugation in ("*", "基本形") or not is_ending:
            break
        length += 1
    return range(marked.start, marked.start + length)


def _message(
    language: Messages, words: str, opens: bool, whole: bool, rates: Sequence[tuple[str, str]]
) -> str:
    """`rates` has the own domain first. `whole` is whether the sentence as a whole decided."""
    (own, own_rate), *others = rates
    subject = say(language, "opening expression" if opens else "expression", words=words)
    entry = "sentence out of style" if whole else "expression out of style"
    verdict = say(language, entry, subject=subject, own=own, other=others[0][0])
    figures = listed(language, (say(language, "rate", domain=d, rate=rate) for d, rate in others))
    return verdict + say(language, "rates", others=figures, own=own, rate=own_rate)
