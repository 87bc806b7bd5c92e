"""What a repair can change. The verdicts on the rest of its sentence are kept."""

from collections.abc import Sequence
from dataclasses import replace

from detectors.english.analysis.document import Sentence, Word
from detectors.english.analysis.syntax import main_verb, subject_of, verb_group
from detectors.english.draft import Draft
from detectors.english.lexicon.nouns import PLURAL_DETERMINERS, SINGULAR_DETERMINERS
from detectors.english.messages import KINDS, rule_of
from detectors.scoring.choosing import Verdict
from detectors.scoring.proposal import Proposal

NEIGHBOURS = 2
"""An edit depends on this many tokens each way, and on the words that the parse ties it to."""
LEAST_CHANGE = 0.08
"""A word is judged again if a repair anywhere moves the tagger's doubt of it this far."""

_NUMBERED = SINGULAR_DETERMINERS | PLURAL_DETERMINERS


def verdict_on(proposal: Proposal, chance: float, sentence: Sentence) -> Verdict:
    spreads = KINDS[proposal.kind].category == "NOUN:NUM" and _governs(
        sentence.words[proposal.start]
    )
    return Verdict(proposal, chance, _reach(proposal, sentence), sentence.forms, spreads)


def _governs(noun: Word) -> bool:
    """Whether a verb or a determiner may have to follow a noun's number."""
    determiner = noun.child("det")
    is_free = noun.dep in ("dobj", "pobj") and not noun.child("relcl")
    return not is_free or (determiner is not None and determiner.form in _NUMBERED)


def _reach(proposal: Proposal, sentence: Sentence) -> set[int]:
    """The tokens that an edit depends on."""
    near = set(range(proposal.start - NEIGHBOURS, proposal.end + NEIGHBOURS))
    if not rule_of(proposal).follows_the_parse:
        return near
    for word in sentence.words[proposal.start : max(proposal.end, proposal.start + 1)]:
        verb = main_verb(word)
        subject = subject_of(verb)
        tied = [word.head, *word.children, *verb_group(verb), *verb_group(word.head)]
        tied += [subject.word] if subject else []
        near.update(each.index for each in tied)
    return near


def carried_over(
    verdicts: Sequence[Verdict], index: int, before: Draft, after: Draft
) -> tuple[list[Verdict], set[Word]]:
    """The verdicts on a sentence that outlast its repair, and the words that are settled."""
    old, new = before.sentences[index], after.sentences[index]
    places = {(word.start, word.text): word.index for word in new.words}
    moved = {w.index: places[w.start, w.text] for w in old.words if (w.start, w.text) in places}
    doubts = [*zip(before.doubts[index], after.doubts[index], strict=True)]
    same = {
        at
        for at, now in moved.items()
        if _around(old, at) == _around(new, now)
        and all(abs(then[at] - since[now]) < LEAST_CHANGE for then, since in doubts)
    }
    gone = set(range(len(old.words))) - set(moved)
    for verdict in verdicts:
        if not gone.isdisjoint(verdict.reach):
            same.difference_update(verdict.proposal.tokens)
    kept = [
        _moved(verdict, moved[verdict.proposal.start] - verdict.proposal.start, new)
        for verdict in verdicts
        if same.issuperset(verdict.proposal.tokens)
    ]
    return kept, {new.words[moved[at]] for at in same}


def _around(sentence: Sentence, at: int) -> tuple[str, ...]:
    return sentence.texts[max(at - NEIGHBOURS, 0) : at + NEIGHBOURS + 1]


def _moved(verdict: Verdict, shift: int, sentence: Sentence) -> Verdict:
    old = verdict.proposal
    proposal = replace(old, start=old.start + shift, end=old.end + shift)
    return verdict_on(proposal, verdict.chance, sentence)
