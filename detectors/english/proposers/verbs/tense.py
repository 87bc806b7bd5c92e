"""Tense: a verb that is at odds with a time expression, or with the verbs around it."""

import functools
from collections.abc import Iterator
from typing import NamedTuple

from detectors.english.analysis.number import Person, conjugate, person_of
from detectors.english.analysis.time.expressions import TimeExpression, When
from detectors.english.analysis.time.timeline import Clause
from detectors.english.analysis.words import morphology
from detectors.english.draft import Draft
from detectors.english.lexicon import verbs
from detectors.english.proposers.changes import Changes, change
from detectors.english.proposers.verbs import tense_forms
from detectors.scoring.proposal import Cues, Proposal, flags

LEAST_PULL = 0.5
"""Without a time expression, some neighbours must tend this far to another tense."""
FAINTEST = 0.01
"""A clause is left alone unless the tagger gives this chance that one of its verbs is wrong."""


class Option(NamedTuple):
    target: str
    changes: Changes | None
    because: TimeExpression | str | None
    """A time expression, a kind of message, or None for the tenses of the neighbours."""


def propose(draft: Draft) -> Iterator[Proposal]:
    timeline = draft.timeline
    for verb in draft.words():
        clause = timeline.clauses.get(verb)
        is_doubted = clause and max(map(draft.suspicion, clause.group)) >= FAINTEST
        if clause and is_doubted and not clause.quoted and morphology.verb_base(verb.form):
            for option in _options(clause, timeline.surroundings(clause)):
                if option.changes:
                    yield _proposal(clause, option, draft)


def _proposal(clause: Clause, option: Option, draft: Draft) -> Proposal:
    cues = flags(f"to {option.target}")
    cues["progressive use"] = draft.knowledge.usage.verb(clause.verb.lemma).progressive
    proposal = change(option.changes or {}, f"tense of the {option.target}", cues)
    if isinstance(time := option.because, str):
        proposal.kind = time
        proposal.names = {"verb": clause.verb.lemma, "opener": clause.time_conjunction or ""}
    elif time:
        proposal.kind, proposal.names = "tense of its time", {"time": time.text}
        written = clause.verb.sentence.forms[proposal.start : proposal.end]
        question = (time.forms, written, proposal.replacement)
        counts = draft.knowledge.time_counts
        proposal.cues["for: with its time"] = counts.log_odds(
            *question, _tense_name(clause), option.target
        )
        proposal.counted = functools.partial(counts.evidence, *question)
    return proposal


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
            yield Option("past", changes, dated)
        return
    if dated or max(around.values()) > LEAST_PULL:
        changes = tense_forms.shifted(clause, person, past=True)
        yield Option("past", changes, dated)
    if period := clause.expression(When.SINCE, When.DURATION, When.ALREADY):
        changes = tense_forms.with_auxiliary(clause, conjugate("have", person), "VBN")
        yield Option("perfect", changes, period)
    stative = clause.verb.lemma in verbs.STATIVES
    if tense_forms.is_progressive(clause):
        habit = clause.expression(When.HABIT)
        if stative or habit:
            changes = tense_forms.simple(clause, person, past=False)
            yield Option("present", changes, "state verb" if stative else habit)
        return
    if coming := clause.expression(When.FUTURE):
        yield Option("future", tense_forms.with_auxiliary(clause, "will", "VB"), coming)
    moment = clause.expression(When.THIS_MOMENT, When.NOW)
    if moment and not stative and clause.finite.lemma not in ("be", "have"):
        changes = tense_forms.with_auxiliary(clause, conjugate("be", person), "VBG")
        yield Option("progressive", changes, moment)


def _past_options(clause: Clause, around: Cues, person: Person) -> Iterator[Option]:
    perfect = tense_forms.is_perfect(clause)
    if clause.expression(When.PAST, When.DATE):
        return
    current = clause.expression(When.NOW, When.THIS_MOMENT, When.HABIT)
    period = clause.expression(When.SINCE, When.ALREADY)
    if current or min(around.values()) < -LEAST_PULL:
        changes = tense_forms.shifted(clause, person, past=False)
        if perfect:
            yield Option("perfect", changes, period)
        else:
            now = clause.expression(When.NOW, When.THIS_MOMENT)
            yield Option("present", changes, now or current)
    if perfect:
        return
    if period:
        changes = tense_forms.with_auxiliary(clause, conjugate("have", person), "VBN")
        yield Option("perfect", changes, period)
    if coming := clause.expression(When.FUTURE):
        changes = tense_forms.with_auxiliary(clause, "will", "VB")
        yield Option("future", changes, coming)


def _modal_options(clause: Clause, around: Cues, person: Person) -> Iterator[Option]:
    modal = clause.finite.lemma
    if len(clause.group) < 2 or clause.group[1].tag != "VB" or clause.finite.form == "'d":
        return
    dated = clause.expression(When.PAST, When.DATE)
    if modal == "will" and clause.time_conjunction:
        changes = tense_forms.simple(clause, person, past=False)
        yield Option("present", changes, "time clause")
    elif modal == "will" and dated and dated.when is When.PAST:
        yield Option("past", tense_forms.simple(clause, person, past=True), dated)
    elif modal in ("can", "will") and (dated or max(around.values()) > LEAST_PULL):
        yield Option("past", tense_forms.shifted(clause, person, past=True), dated)


def _tense_name(clause: Clause) -> str:
    if clause.time == "present" and tense_forms.is_perfect(clause):
        return "perfect"
    return "progressive" if tense_forms.is_progressive(clause) else clause.time or "present"
