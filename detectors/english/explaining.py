"""From a chosen edit to a finding: its span, its suggestions, its message and its evidence."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial

from detectors.english.analysis.document import Sentence
from detectors.english.editing import rewriting
from detectors.english.editing.rewriting import Edit, IsName
from detectors.english.measuring import settings
from detectors.english.messages import KINDS, rule_of
from detectors.finding import Finding
from detectors.messages import say
from detectors.rule import Messages, Passage
from detectors.scoring.choosing import SURE, Choice
from detectors.scoring.evidence import Shown, evidence_for, is_telling
from detectors.scoring.proposal import Proposal
from ngramdb.counts import Counts

MOST_SUGGESTIONS = 3
_DIGITS = 3


@dataclass(frozen=True, slots=True)
class KindedFinding(Finding):
    """For calibration, which fits an offset to each kind. The kinds are no part of the API."""

    kind: str = ""


@dataclass(frozen=True)
class Explainer:
    passage: Passage
    counts: Counts
    language: Messages
    is_name: IsName
    tells_kinds: bool = False

    def findings(
        self, sentence: Sentence, choices: Sequence[Choice], least: Mapping[str, float]
    ) -> Iterator[Finding]:
        """Surest first, so that no finding loses the neighbour that it needs to a weaker one."""
        edits = {id(each): rewriting.recased(sentence, each.edit, self.is_name) for each in choices}
        spans: list[tuple[int, int, Choice, Edit]] = []
        for choice in sorted(choices, key=lambda choice: -choice.confidence):
            edit = edits[id(choice)]
            taken = [(first, last, ()) for first, last, _, _ in spans]
            waiting = [edits[id(other)] for other in choices if other.confidence >= SURE]
            span = rewriting.widened(sentence, edit, self.passage, [*taken, *waiting])
            span = span or rewriting.widened(sentence, edit, self.passage, [])
            if span is None:
                continue
            met = [each for each in spans if each[0] < span[1] and span[0] < each[1]]
            if not met:
                spans.append((*span, choice, edit))
            elif len(met) == 1 and choice.confidence >= SURE:
                spans.remove(met[0])
                spans.append(self._together(sentence, met[0], (*span, choice, edit)))
        for first, last, choice, edit in spans:
            if round(choice.confidence, _DIGITS) >= least[KINDS[choice.verdict.proposal.kind].rule]:
                yield self._finding(sentence, first, last, choice, edit, choices)

    def _together(
        self, sentence: Sentence, *marked: tuple[int, int, Choice, Edit]
    ) -> tuple[int, int, Choice, Edit]:
        """Two sure edits that need the same word become one finding, as sure as the weaker."""
        (start, middle, one), (resume, end, other) = sorted(each[2].edit for each in marked)
        both = (start, end, one + sentence.forms[middle:resume] + other)
        better, weaker = marked[0][2], marked[1][2]
        choice = Choice(*both, better.verdict, weaker.confidence)
        edit = rewriting.recased(sentence, both, self.is_name)
        first, last = min(each[0] for each in marked), max(edit[1], *(each[1] for each in marked))
        return first, last, choice, edit

    def _finding(
        self,
        sentence: Sentence,
        first: int,
        last: int,
        choice: Choice,
        edit: Edit,
        all_choices: Sequence[Choice],
    ) -> Finding:
        proposal, words = choice.verdict.proposal, sentence.words
        kind = KINDS[proposal.kind]
        suggestions = [rewriting.rewritten(sentence, edit, first, last, self.passage)]
        message = kind.messages[self.language].format(
            **proposal.names,
            written=_spelt(sentence.texts[choice.start : choice.end]),
            suggested=_spelt(edit[2][: len(choice.replacement)]),
            phrase=" ".join(suggestions[0].split()),
            previous=words[max(choice.start - 1, 0)].text,
            next=words[min(choice.end, len(words) - 1)].text,
        )
        made = [each.edit for each in all_choices]
        for rival in choice.rivals:
            other = rewriting.recased(sentence, rival.edit, self.is_name)
            if rival.edit in made or _is_half_a_verb_group(rival.verdict.proposal, proposal):
                continue
            if first <= other[0] and other[1] <= last and (other[2] or other[:2] != (first, last)):
                suggestions.append(rewriting.rewritten(sentence, other, first, last, self.passage))
            elif (
                rival is choice.rivals[0]
                and rule_of(proposal) is rule_of(rival.verdict.proposal)
                and rule_of(proposal).matches_subject_and_verb
            ):
                old = " ".join(sentence.texts[other[0] : other[1]])
                message += say(self.language, "otherwise", old=old, new=" ".join(other[2]))
        evidence, decisive = self._evidence(sentence, choice)
        start, end = words[first].start, words[last - 1].end
        make = partial(KindedFinding, kind=proposal.kind) if self.tells_kinds else Finding
        return make(
            start=start,
            end=end,
            text=self.passage.text[start:end],
            rule=kind.rule,
            message=message if decisive else message + say(self.language, "grammar decided"),
            suggestions=tuple(dict.fromkeys(suggestions))[:MOST_SUGGESTIONS],
            confidence=round(choice.confidence, _DIGITS),
            evidence=evidence,
            category=kind.category,
        )

    def _evidence(self, sentence: Sentence, choice: Choice) -> Shown:
        proposal = choice.verdict.proposal
        own = tuple(proposal.counted()) if proposal.counted else ()
        own = own if own and is_telling(own[0].count, own[1].count) else ()
        pair = settings(proposal, choice.verdict.forms)
        shown = evidence_for(self.counts, *pair, proposal.frames, set(sentence.forms))
        return Shown((shown.evidence if shown.decisive else ()) + own, True) if own else shown


def _is_half_a_verb_group(rival: Proposal, chosen: Proposal) -> bool:
    """Where a finite verb is wanted, `is go` and `going` are no repairs, though `is going` is."""
    is_finite = KINDS[chosen.kind].category == "VERB:SVA"
    return is_finite and KINDS[rival.kind].rule == "verb-form" and rival.size <= 2


def _spelt(tokens: Sequence[str]) -> str:
    return " ".join(tokens).replace(" '", "'").replace(" ’", "’").replace(" n't", "n't")
