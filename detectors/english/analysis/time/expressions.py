"""The words of a sentence that say when: `last summer`, `since 2010`, `every day`."""

import re
from enum import Enum
from typing import NamedTuple

from detectors.english.analysis.document import Sentence, Word
from detectors.english.lexicon import times

_YEAR = re.compile(r"(1[0-9]{3}|20[01][0-9]|202[0-4])s?")
_LONGEST = 5


class When(Enum):
    PAST = "past"
    DATE = "date"
    """A year, which may as well name an edition or a law."""
    SEQUENCE = "sequence"
    FUTURE = "future"
    NOW = "now"
    THIS_MOMENT = "this moment"
    HABIT = "habit"
    SINCE = "since"
    """A period that reaches the present."""
    DURATION = "duration"
    ALREADY = "already"


class TimeExpression(NamedTuple):
    when: When
    words: list[Word]

    @property
    def forms(self) -> tuple[str, ...]:
        return tuple(word.form for word in self.words)

    @property
    def text(self) -> str:
        return " ".join(word.text for word in self.words)


_PHRASES = {
    tuple(phrase.split()): when
    for when, phrases in {
        When.THIS_MOMENT: "right now, at the moment",
        When.NOW: "these days, at present",
        When.SINCE: "so far, until now, up to now, since then, ever since",
        When.FUTURE: "in the future, in future, in the near future",
        When.PAST: "at that time, in those days, the other day, back then, once upon a time",
        When.SEQUENCE: "one day, after that, that day, that night, the next day, the next morning",
    }.items()
    for phrase in phrases.split(",")
}
_WORDS = {
    **dict.fromkeys(times.PAST, When.PAST),
    **dict.fromkeys(times.FUTURE, When.FUTURE),
    **dict.fromkeys(times.NOW, When.NOW),
    **dict.fromkeys(times.HABIT, When.HABIT),
    **dict.fromkeys(times.UP_TO_NOW, When.ALREADY),
    **dict.fromkeys(times.SEQUENCE, When.SEQUENCE),
}
_WHEN_I_WAS = (("i", "was"), ("he", "was"), ("she", "was"), ("we", "were"))
_PERIOD_OPENERS = ("since", "for", "in", "over", "during", "through", "throughout")
_OPENERS = {*_WORDS, *_PERIOD_OPENERS, "last", "next", "every", "when", *(p[0] for p in _PHRASES)}
_BEFORE_OTHER_TIMES = ("the", "his", "her", "my", "your", "with", "than", "from")
"""`The last day` and `than last year` do not date their clause."""


def time_expressions(sentence: Sentence) -> list[TimeExpression]:
    found, done = [], 0
    for word in sentence.words:
        if word.index >= done and word.form in _OPENERS and (expression := _starting_at(word)):
            done = expression.words[-1].index + 1
            if sentence.forms[done : done + 1] != ("'s",):  # `Today's young people`.
                found.append(expression)
    return found


def _starting_at(word: Word) -> TimeExpression | None:
    ahead = word.sentence.words[word.index : word.index + _LONGEST + 1]
    forms = word.sentence.forms[word.index : word.index + _LONGEST + 1]
    for length in (4, 3, 2):
        if (when := _PHRASES.get(forms[:length])) and forms[:3] != ("so", "far", "as"):
            return TimeExpression(when, ahead[:length])
    if word.form in _PERIOD_OPENERS:
        return _period(ahead, forms)
    if word.form == "when":  # `When I was a child`.
        dates = word.head.dep == "advcl" and forms[1:3] in _WHEN_I_WAS
        return TimeExpression(When.PAST, ahead[:3]) if dates else None
    if word.form == "ago":
        return TimeExpression(When.PAST, word.sentence.words[max(word.index - 1, 0) :][:2])
    if word.form in _WORDS:
        return TimeExpression(_WORDS[word.form], [word])
    if word.form_at(1) in times.UNITS and word.form_at(-1) not in _BEFORE_OTHER_TIMES:
        when = {"last": When.PAST, "next": When.FUTURE, "every": When.HABIT}.get(word.form)
        return TimeExpression(when, ahead[:2]) if when else None
    return None


def _period(ahead: list[Word], forms: tuple[str, ...]) -> TimeExpression | None:
    """A preposition and its object, if that is a time."""
    opener = ahead[0]
    if opener.form == "since" and opener.dep == "mark":
        # `Since` gives a time, not a reason, when a past event follows.
        return TimeExpression(When.SINCE, [opener]) if opener.head.tag == "VBD" else None
    end = opener.child("pobj")
    if end is None or end not in ahead:
        return None
    words = ahead[: ahead.index(end) + 1]
    inside = set(forms[1 : len(words) - 1])
    if opener.form == "since":
        return TimeExpression(When.SINCE, words)
    if opener.form in ("in", "during") and end.form == "past":
        return TimeExpression(When.PAST, words)
    if opener.form == "in" and _YEAR.fullmatch(end.form):
        return TimeExpression(When.DATE, words)
    if end.form not in times.UNITS or end.child("prep") or end.form_at(1) == "ago":
        return None
    if inside & times.RECENT and (end.tag == "NNS" or "past" in inside or end.form == "decade"):
        return TimeExpression(When.SINCE, words)
    if inside & times.PAST_AGES and end.tag == "NNS":
        return TimeExpression(When.PAST, words)
    if opener.form != "for" and end.form in ("years", "decades", "centuries"):
        return TimeExpression(When.SINCE, words) if inside <= {"the", "these"} else None
    lasting = end.form in ("years", "decades", "centuries", "months", "ages") or "long" in inside
    return TimeExpression(When.DURATION, words) if opener.form == "for" and lasting else None
