"""All that is known of a proposed edit, as named numbers."""

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from detectors.english.analysis.document import Word
from detectors.english.draft import Draft
from detectors.english.format1.contrasts import contrasts, count_features, cutoffs_of
from detectors.english.format1.proposals import ClozeEdit
from detectors.english.format1.sites import ARTICLE, NUMBER, PREPOSITION, Site, is_name
from detectors.english.paper.contexts import Contexts
from ngramdb.counts import Counts

RECENT_SENTENCES = 3
_SITES_AT_ONCE = 200
_QUANTIFIERS = ("det", "poss", "nummod", "predet")


class Described(NamedTuple):
    proposal: ClozeEdit
    facts: list[str]
    """The features that are either present or absent."""
    measures: dict[int, dict[str, float]]
    """The others, by the longest window that was counted."""


def describe(
    draft: Draft,
    groups: Sequence[Sequence[ClozeEdit]],
    counts: Counts,
    windows: Sequence[int],
) -> Iterator[list[Described]]:
    """Describe the proposals of each site. Thousands of phrases go into one look-up."""
    discourse, cutoffs = _Discourse(draft, groups), cutoffs_of(counts)
    for first in range(0, len(groups), _SITES_AT_ONCE):
        batch = groups[first : first + _SITES_AT_ONCE]
        pairs = [contrasts(p.site, p.option, max(windows)) for group in batch for p in group]
        phrases = [phrase for each in pairs for pair in each for phrase in pair[1:]]
        found, pending = iter(counts.occurrences(phrases).tolist()), iter(pairs)
        for group in batch:
            shared, rivals = discourse.facts(group[0].site), discourse.rivals(group[0].site)
            described = []
            for proposal, each in zip(group, pending, strict=False):
                own = list(islice(found, 2 * len(each)))
                scores = _network_measures(proposal) | rivals
                measures = {n: scores | count_features(each, own, cutoffs, n) for n in windows}
                described.append(Described(proposal, shared + _option_facts(proposal), measures))
            yield described


def _network_measures(proposal: ClozeEdit) -> dict[str, float]:
    return {
        "bias": 1.0,
        "odds": proposal.odds,
        "odds over 2": max(proposal.odds - 2, 0),
        "odds over 4": max(proposal.odds - 4, 0),
        "share": proposal.share,
        "fit": proposal.fit,
    }


def _option_facts(proposal: ClozeEdit) -> list[str]:
    site, option = proposal.site, proposal.option
    if site.rule in (ARTICLE, NUMBER):
        return []
    facts = [f"edit {site.written}>{option}", f"option {option}"]
    if site.governor:
        facts.append(f"option, governor {option} {site.governor.tag[:2]}")
    return facts


class _Discourse:
    """What the rest of the sentence and the document say of a site."""

    def __init__(self, draft: Draft, groups: Sequence[Sequence[ClozeEdit]]) -> None:
        self._contexts: dict[int, Contexts] = {}
        self._previous: dict[Word, Word] = {}
        latest: dict[str, Word] = {}
        for word in (word for sentence in draft.sentences for word in sentence.words):
            if word.is_noun:
                if word.lemma in latest:
                    self._previous[word] = latest[word.lemma]
                latest[word.lemma] = word
        self._near: dict[Word, list[ClozeEdit]] = {}
        for best, *_ in groups:
            for word in {best.site.anchor, best.site.noun or best.site.anchor}:
                self._near.setdefault(word, []).append(best)

    def facts(self, site: Site) -> list[str]:
        anchor, sentence = site.anchor, site.anchor.sentence
        if sentence.index not in self._contexts:
            self._contexts[sentence.index] = Contexts(sentence)
        contexts = self._contexts[sentence.index]
        facts = contexts.of_word(site.start) if site.written else contexts.of_gap(site.start)
        facts += [f"dep {anchor.dep}", f"verbal {round(anchor.verbal * 4)}"]
        if site.noun:
            facts += _noun_facts(site.noun)
            if site.rule != PREPOSITION:
                facts += self._mention_facts(site.noun)
        if governor := site.governor:
            distance = max(-1, min(site.start - governor.index, 4))
            facts += [f"governor {governor.lemma}", f"governor at {distance} {governor.tag[:2]}"]
            facts.append(f"governs {site.noun is not None and site.noun.head is governor}")
        return facts

    def rivals(self, site: Site) -> dict[str, float]:
        """Another edit to the same noun phrase may explain the oddness better."""
        return {
            f"rival {rival.operation}": max(rival.odds, 0)
            for rival in self._near.get(site.noun or site.anchor, ())
            if rival.site is not site
        }

    def _mention_facts(self, noun: Word) -> list[str]:
        previous = self._previous.get(noun)
        if previous is None:
            return ["mentioned never"]
        recent = noun.sentence.index - previous.sentence.index <= RECENT_SENTENCES
        when = "lately" if recent else "earlier"
        return [f"mentioned {when}", f"mentioned {when} as {previous.tag} now {noun.tag}"]


def _noun_facts(noun: Word) -> list[str]:
    determiner = noun.child(*_QUANTIFIERS)
    determined = "none"
    if determiner:
        determined = determiner.form if determiner.dep == "det" else determiner.dep
    after = next((child.dep for child in noun.children if child.index > noun.index), "none")
    facts = [
        f"noun {noun.lemma}",
        f"noun tag {noun.tag} {is_name(noun)}",
        f"noun role {noun.dep} {noun.tag}",
        f"noun determiner {determined} {noun.tag}",
        f"noun determiner, role {determined} {noun.dep == 'compound'}",
        f"noun followed by {after}",
        f"noun head {noun.dep} {noun.head.lemma}",
        *sorted({f"noun modifier {each.tag}" for each in noun.children if each.index < noun.index}),
    ]
    if noun.dep in ("nsubj", "nsubjpass"):
        verb = noun.head.child("aux", "auxpass") or noun.head
        facts.append(f"subject {noun.tag} {verb.tag} {determined}")
    if noun.dep == "conj":
        facts.append(f"conjunct {noun.tag} {noun.head.tag} {bool(noun.head.child('det'))}")
    return facts
