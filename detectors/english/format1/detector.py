"""A format 1 model's chances for articles, prepositions, noun number and word choice."""

import math
from collections.abc import Collection, Iterator
from pathlib import Path

from detectors.english.analysis.words.sound import realise
from detectors.english.draft import Draft
from detectors.english.format1 import model
from detectors.english.format1.calibration import benefit_of_the_doubt
from detectors.english.format1.contrasts import longest_window
from detectors.english.format1.features import describe
from detectors.english.format1.proposals import ClozeEdit, propose
from detectors.english.format1.sites import ARTICLE, NUMBER, PREPOSITION, WORD
from detectors.scoring import proposal as scoring
from ngramdb import lm

LANGUAGE_MODEL_SHARE = 0.25
"""How much of the network's say a KenLM model takes over."""


class Format1:
    RULES = frozenset({ARTICLE, PREPOSITION, NUMBER, WORD})

    def __init__(self, path: Path) -> None:
        self._network, self._judge = model.load(path)

    def judged(
        self, draft: Draft, rules: Collection[str], language_model: lm.LanguageModel | None
    ) -> Iterator[tuple[scoring.Proposal, float]]:
        groups = propose(draft, self._network)
        if language_model:
            groups = [[_with_language_model(p, language_model) for p in group] for group in groups]
        window, wanted = longest_window(draft.counts), set(draft.wanted)
        scores = [
            [self._judge.score(each, window) for each in group]
            for group in describe(draft, groups, draft.counts, [window])
        ]
        places = [group[0].site.anchor.sentence.index for group in groups]
        lengths = [len(sentence.words) for sentence in draft.sentences]
        doubts = benefit_of_the_doubt(lengths, places, [max(each) for each in scores])
        for group, place, own, doubt in zip(groups, places, scores, doubts, strict=True):
            odds = [math.exp(min(score - doubt, 30)) for score in own]
            for proposal, each in zip(group, odds, strict=True):
                if place in wanted and proposal.site.rule in rules:
                    yield _as_proposed_now(proposal), each / (1 + sum(odds))


def _as_proposed_now(proposal: ClozeEdit) -> scoring.Proposal:
    site, kind = proposal.site, proposal.operation
    if site.rule == ARTICLE:
        kind = "wrong article" if " to " in kind else f"{kind.split()[0]} article"
    elif site.rule == WORD:
        kind = "word"
    option = realise(proposal.option, site.anchor.form_at(site.end - site.start))
    return scoring.Proposal(
        site.anchor.sentence.index, site.start, site.end, (*option.split(),), kind
    )


def _with_language_model(proposal: ClozeEdit, language_model: lm.LanguageModel) -> ClozeEdit:
    site, forms = proposal.site, proposal.site.anchor.sentence.forms
    reach = language_model.order
    left, right = forms[max(site.start - reach, 0) : site.start], forms[site.end : site.end + reach]
    option = realise(proposal.option, site.anchor.form_at(site.end - site.start)).split()
    written, proposed = (
        language_model.score(
            (*left, *middle, *right), start=len(left) < reach, end=len(right) < reach
        )
        for middle in (forms[site.start : site.end], option)
    )
    odds = (proposed - written) * math.log(10)
    return proposal._replace(odds=proposal.odds + LANGUAGE_MODEL_SHARE * (odds - proposal.odds))
