"""Running a user's own rules. Nothing is weighed: each match is a finding."""

from collections.abc import Iterator
from typing import Any

from detectors.finding import Evidence, Finding
from detectors.own.matching import Match, Text
from detectors.own.rules import NAME
from detectors.own.wording import filled, inflected
from detectors.rule import Context, OwnRule, Passage
from ngramdb.counts import UNKNOWN
from ngramdb.query import quote
from ngramdb.text import SENTENCE_START, Token, load_language


class OwnRules:
    def __init__(self, context: Context) -> None:
        self._counts, self._rules = context.counts, context.own_rules
        self._language = load_language(context.counts.language)

    def __call__(self, document: Any) -> Iterator[Finding]:
        passage: Passage = document.passage
        text = Text(passage, self._counts.language)
        for rule in self._rules:
            for match in text.find(rule.query):
                yield from self._finding(rule, match, text, passage.text)

    def _finding(self, rule: OwnRule, match: Match, text: Text, source: str) -> Iterator[Finding]:
        """There is none where the text already says what the rule would have it say."""

        def item(number: int) -> str:
            return source[slice(*_span(text, match.items[number - 1]))]

        start, end = _span(text, match.marked)
        first = next(at for at in match.marked if _is_word(text.tokens[at]))
        opens = text.tokens[first - 1].form == SENTENCE_START and source[start].isupper()

        def moved(number: int) -> str:
            """A function word has its capital only at the start of a sentence."""
            token, words = text.tokens[first], item(number)
            loses = opens and first in match.items[number - 1] and token.functional
            return words[0].lower() + words[1:] if loses and token.form != "i" else words

        def suggestion(template: str) -> str:
            template = template if self._language.SEPARATOR else "".join(template.split())
            new = filled(inflected(template, lambda: _inflecting_tag(text, match)), moved)
            return new[:1].upper() + new[1:] if opens else new

        suggestions = list(dict.fromkeys(map(suggestion, rule.replacements)))
        if source[start:end] in suggestions:
            return
        if "" in suggestions:
            start, end, suggestions = self._with_neighbour(text, match, source, suggestions, opens)
        written = source[start:end]
        yield Finding(
            start,
            end,
            written,
            NAME,
            filled(rule.message, item),
            tuple(suggestions),
            rule.confidence,
            tuple(self._evidence(each) for each in (written, *suggestions[:1]) if each),
            "OTHER",
        )

    def _with_neighbour(
        self, text: Text, match: Match, source: str, suggestions: list[str], opens: bool
    ) -> tuple[int, int, list[str]]:
        """A deletion takes in a neighbouring token, so that it leaves the text well spaced."""
        start, end = _span(text, match.marked)
        places = [at for at in match.marked if _is_word(text.tokens[at])]
        before, after = text.tokens[places[0] - 1], text.tokens[places[-1] + 1]
        if _is_word(after) and (after.form[0].isalnum() or not _is_word(before)):
            word = source[after.start : after.end]
            alone = word[0].upper() + word[1:] if opens else word
            return (
                start,
                after.end,
                [s + source[end : after.end] if s else alone for s in suggestions],
            )
        word = source[before.start : before.end]
        return (
            before.start,
            end,
            [source[before.start : start] + s if s else word for s in suggestions],
        )

    def _evidence(self, words: str) -> Evidence:
        tokens = self._language.tokenize(words)
        count = int(self._counts.occurrences([tokens])[0])
        query = quote(tokens, self._counts.language)
        return Evidence(query, "occurrences", None if count == UNKNOWN else count)


def _is_word(token: Token) -> bool:
    return token.start < token.end


def _span(text: Text, places: range) -> tuple[int, int]:
    return (text.tokens[places[0]].start, text.tokens[places[-1]].end) if places else (0, 0)


def _inflecting_tag(text: Text, match: Match) -> str:
    """That of the first verb that is marked, or else of the last word."""
    tags = [tag for at in match.marked if (tag := text.readings[at].native_tag)]
    return next((tag for tag in tags if tag.startswith("VB")), tags[-1])
