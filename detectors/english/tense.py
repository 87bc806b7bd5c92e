"""Tense: a verb that is at odds with a time expression, or with the verbs around it."""

import functools
from collections.abc import Iterator
from typing import NamedTuple

from detectors.english import tense_forms
from detectors.english.analysis import morphology
from detectors.english.analysis.document import Document
from detectors.english.analysis.number import Person, conjugate, is_plural, number_of, person_of
from detectors.english.analysis.syntax import SURELY_A_VERB, subject_of
from detectors.english.analysis.time_expressions import TimeExpression, When
from detectors.english.analysis.timeline import Clause, Timeline, timeline_of, wide_band
from detectors.english.doubts import Changes, Cues, Doubt, Repair, flags, measure
from detectors.english.judge import Judge
from detectors.english.lexicon import times, verbs
from detectors.english.time_counts import TimeCounts
from detectors.rule import Context
from ngramdb.counts import Counts

LEAST_LEAN = 0.3
"""Without a time expression, some neighbours must lean this far to another tense."""

_CLOSE_LINKS = [
    f"{side} by {link}" for side in ("head", "dependent") for link in ("shared subject", "when")
]
_DECISIVE = (When.PAST, When.FUTURE, When.SINCE, When.THIS_MOMENT)
_NAMES = {
    "past": "the past tense",
    "present": "the present tense",
    "perfect": "the present perfect",
    "future": "the future",
    "progressive": "the present progressive",
}


class Option(NamedTuple):
    kind: str
    target: str
    changes: Changes | None
    because: TimeExpression | str | None
    """A time expression, a reason in words, or None for the tenses of the neighbours."""


class Tense(Judge):
    rule = "tense"
    learner_rate = 0.0015

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._time_counts = TimeCounts(context.counts)

    def propose(self, document: Document, counts: Counts) -> Iterator[Doubt]:
        timeline = timeline_of(document)
        for clause in timeline.clauses.values():
            if _is_exempt(clause, timeline) or not morphology.verb_base(clause.verb.form):
                continue
            around = timeline.surroundings(clause)
            options = [option for option in _options(clause, around) if option.changes]
            if options:
                cues = around | timeline.time_cues(clause) | _clause_cues(clause, around)
                yield Doubt([self._repair(clause, option) for option in options], cues)

    def _repair(self, clause: Clause, option: Option) -> Repair:
        unsure = clause.finite.tag != "MD" and clause.finite.verbal < SURELY_A_VERB
        repair = Repair(option.kind, option.changes or {}, "VERB:TENSE", "", reads_right=unsure)
        first, last = repair.changed
        advice = f"Use {_NAMES[option.target]}: “{' '.join(repair.forms(*repair.span))}”."
        if option.because is None:
            frame = "the past" if option.target == "past" else "the present"
            repair.message = f"The verbs around this one are about {frame}. {advice}"
        elif isinstance(option.because, str):
            repair.message = f"{option.because} {advice}"
        else:
            repair.message = f"This tense does not go with “{option.because.text}”. {advice}"
            written = first.sentence.forms[first.index : last.index + 1]
            question = (option.because.forms, written, repair.forms(first, last))
            tenses = (_tense_name(clause), option.target)
            if lean := self._time_counts.lean(*question, *tenses):
                repair.cues |= {"with its time": measure(lean), "time counted": 1.0}
            repair.cues |= _place_cues(option.because, clause)
            repair.evidence = functools.partial(self._time_counts.evidence, *question)
        use = self.usage.verb(clause.verb.lemma)
        repair.cues["progressive use"] = measure(use.progressive + 4)
        return repair


def _options(clause: Clause, around: Cues) -> Iterator[Option]:
    person = person_of(clause.verb)
    finite = clause.finite
    if person is None and (finite.lemma == "be" or (clause.time != "present" and finite.is_verb)):
        return
    person = person or Person.PLURAL
    if finite.tag == "MD":
        yield from _modal_options(clause, around, person)
    elif clause.time == "present":
        yield from _present_options(clause, around, person)
    elif clause.time == "past":
        yield from _past_options(clause, around, person)


def _present_options(clause: Clause, around: Cues, person: Person) -> Iterator[Option]:
    dated = clause.expression(When.PAST, When.DATE)
    if tense_forms.is_perfect(clause):
        if dated:
            changes = tense_forms.simple(clause, person, past=True)
            yield Option("perfect to past", "past", changes, dated)
        return
    if dated or max(around.values()) > LEAST_LEAN:
        changes = tense_forms.shifted(clause, person, past=True)
        kind = "past by neighbour" if _joined_to(around, 1) else "past"
        yield Option(f"{dated.when.value} time" if dated else kind, "past", changes, dated)
    if period := clause.expression(When.SINCE, When.DURATION, When.ALREADY):
        changes = tense_forms.with_auxiliary(clause, conjugate("have", person), "VBN")
        yield Option("present to perfect", "perfect", changes, period)
    stative = clause.verb.lemma in verbs.STATIVES
    if tense_forms.is_progressive(clause):
        habit = clause.expression(When.HABIT)
        if stative or habit:
            reason = f"“{clause.verb.lemma}” names a state, so it is seldom used with “-ing”."
            changes = tense_forms.simple(clause, person, past=False)
            kind = "state to simple" if stative else "habit to simple"
            yield Option(kind, "present", changes, reason if stative else habit)
        return
    if coming := clause.expression(When.FUTURE):
        yield Option("future", "future", tense_forms.with_auxiliary(clause, "will", "VB"), coming)
    moment = clause.expression(When.THIS_MOMENT, When.NOW)
    if moment and not stative and clause.finite.lemma not in ("be", "have"):
        changes = tense_forms.with_auxiliary(clause, conjugate("be", person), "VBG")
        yield Option("progressive", "progressive", changes, moment)


def _past_options(clause: Clause, around: Cues, person: Person) -> Iterator[Option]:
    perfect = tense_forms.is_perfect(clause)
    if clause.expression(When.PAST, When.DATE):
        return
    current = clause.expression(When.NOW, When.THIS_MOMENT, When.HABIT)
    period = clause.expression(When.SINCE, When.ALREADY)
    if current or min(around.values()) < -LEAST_LEAN:
        changes = tense_forms.shifted(clause, person, past=False)
        if perfect:
            yield Option("past perfect to perfect", "perfect", changes, period)
        else:
            kind = "present by neighbour" if _joined_to(around, -1) else "present"
            now = clause.expression(When.NOW, When.THIS_MOMENT)
            yield Option("present time" if now else kind, "present", changes, now or current)
    if perfect:
        return
    if period:
        changes = tense_forms.with_auxiliary(clause, conjugate("have", person), "VBN")
        yield Option("past to perfect", "perfect", changes, period)
    if coming := clause.expression(When.FUTURE):
        changes = tense_forms.with_auxiliary(clause, "will", "VB")
        yield Option("past to future", "future", changes, coming)


def _modal_options(clause: Clause, around: Cues, person: Person) -> Iterator[Option]:
    modal = clause.finite.lemma
    if len(clause.group) < 2 or clause.group[1].tag != "VB" or clause.finite.form == "'d":
        return
    dated = clause.expression(When.PAST, When.DATE)
    if modal == "will" and (opener := clause.time_conjunction):
        reason = f"After “{opener}”, English speaks of the future without “will”."
        changes = tense_forms.simple(clause, person, past=False)
        yield Option("time clause", "present", changes, reason)
    elif modal == "will" and dated and dated.when is When.PAST:
        yield Option("future to past", "past", tense_forms.simple(clause, person, past=True), dated)
    elif modal in ("can", "will") and (dated or max(around.values()) > LEAST_LEAN):
        yield Option("past modal", "past", tense_forms.shifted(clause, person, past=True), dated)


def _joined_to(around: Cues, lean: int) -> bool:
    """Whether a clause that nearly always shares this one's time is past (1) or present (-1)."""
    return any(around.get(link) == lean for link in _CLOSE_LINKS)


def _is_exempt(clause: Clause, timeline: Timeline) -> bool:
    """Quotations, conditionals, wishes, and the general truths that someone found or said."""
    if clause.quoted:
        return True
    relatives = [other.verb for _, other in timeline.relatives(clause)]
    for verb in (clause.verb, *relatives):
        if any(mark.form in times.CONDITIONS for mark in verb.dependents("mark")):
            return True
    verb = clause.verb
    while verb.dep == "conj":
        verb = verb.head
    if verb.dep != "ccomp":
        return False
    reported = clause.time != "past" and verb.head.lemma in verbs.REPORTING
    unreal = verb.head.lemma in verbs.UNREAL | verbs.MANDATIVES
    return unreal or (reported and not clause.expression(When.PAST))


def _clause_cues(clause: Clause, around: Cues) -> Cues:
    verb, finite = clause.verb, clause.finite
    main = verb.dep == "ROOT"
    wide, near = around["wide"], around["near"]
    subject = _kind_of_subject(clause)
    cues = flags(
        f"dep {verb.dep}",
        f"tag {finite.tag}",
        f"subject {subject}",
        f"wide {wide_band(around)}",
        finite.lemma in ("be", "have", "do", "can", "will") and f"finite {finite.lemma}",
        len(clause.group) > 1 and f"then {clause.group[1].tag}",
        verb.lemma in verbs.REPORTING and "reporting",
        verb.lemma in verbs.STATIVES and "stative",
        verb.child("ccomp") is not None and "reports",
        verb.child("agent") is not None and "agent",
        any(word.tag == "CD" for word in verb.sentence.words) and "numbers",
        any(word.tag == "NNP" for word in verb.sentence.words) and "names",
        any(word.tag in ("``", "''") for word in verb.sentence.words) and "quotation",
        verb.sentence.forms[-1] == "?" and "question",
        clause.time_conjunction is not None and "time clause",
        _joined_to(around, 1) and verb.dep == "ROOT" and "main clause of a past",
    )
    return cues | {
        "near, main": near * main,
        f"near, {subject}": near,
        "near and wide": near * abs(wide) if near * wide > 0 else 0.0,
        "sentence and wide": around["sentence"] * abs(wide),
    }


def _place_cues(time: TimeExpression, clause: Clause) -> Cues:
    """A time that opens the sentence, or stands close by, is surely this verb's."""
    start, words = time.words[0].index, clause.verb.sentence.words
    low, high = sorted((start, clause.verb.index))
    between = [word for word in words[low:high] if word not in (*clause.group, *time.words)]
    own = not any(word.is_verb for word in between)
    return flags(
        own and time.when in _DECISIVE and "decisive time",
        own and start == 0 and time.when in _DECISIVE and "decisive time first",
        not own and "verb before its time",
    )


def _kind_of_subject(clause: Clause) -> str:
    subject = subject_of(clause.verb)
    if subject is None:
        return "none"
    word = subject.word
    if word.form in ("i", "we", "you", "it", "they", "this", "that"):
        return word.form
    if word.form in ("he", "she") or word.tag.startswith("NNP"):
        return "someone"
    if not word.is_noun:
        return number_of(word).reason
    definite = word.child("det", "poss") is not None
    return f"{'definite' if definite else 'bare'} {'plural' if is_plural(word) else 'singular'}"


def _tense_name(clause: Clause) -> str:
    if clause.time == "present" and tense_forms.is_perfect(clause):
        return "perfect"
    return "progressive" if tense_forms.is_progressive(clause) else clause.time or "present"
