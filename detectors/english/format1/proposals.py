"""The few edits that the cloze network finds worth weighing against the counts."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from detectors.english.analysis.document import Word
from detectors.english.analysis.words import morphology
from detectors.english.draft import Draft
from detectors.english.format1.cloze import NO_WORD, Blank, ClozeNetwork, Reading
from detectors.english.format1.sites import ARTICLE, NUMBER, PREPOSITION, WORD, Site, sites_of
from detectors.rule import PLACEHOLDER

LEAST_ODDS = {ARTICLE: 0.3, NUMBER: 0.0, PREPOSITION: 1.0, WORD: 0.3}
"""Under these log-odds against the written word, counts all but never make an edit likely."""
MOST_PROPOSALS = 3
_SENTENCES_AT_ONCE = 500


class ClozeEdit(NamedTuple):
    site: Site
    option: str
    odds: float
    """The network's log-odds of the option against what is written."""
    share: float
    """Its log-probability among the site's options."""
    fit: float
    """Its log-probability among all that a blank can hold, where the network gives one."""

    @property
    def operation(self) -> str:
        """The kind of edit. Each kind has its own weights."""
        site = self.site
        if site.rule == NUMBER:
            return "singular" if self.option == site.options[0] else "plural"
        if site.rule == ARTICLE:
            if site.written and self.option:
                return f"{site.written} to {self.option}"
            return f"missing {self.option}" if self.option else f"extra {site.written}"
        if site.rule == PREPOSITION:
            fault = "missing" if not site.written else "wrong" if self.option else "extra"
            return f"{fault} preposition"
        return "wrong word"


def propose(draft: Draft, network: ClozeNetwork) -> list[list[ClozeEdit]]:
    """The proposals for each site that has any, best first."""
    groups: list[list[ClozeEdit]] = []
    for first in range(0, len(draft.sentences), _SENTENCES_AT_ONCE):
        sentences = draft.sentences[first : first + _SENTENCES_AT_ONCE]
        reading = network.read([sentence.forms for sentence in sentences])
        alike: defaultdict[tuple[str, ...], list[Site]] = defaultdict(list)
        for sentence in sentences:
            for site in sites_of(sentence):
                alike[() if site.rule == NUMBER else site.options].append(site)
        groups += _weigh_numbers(alike.pop((), []), reading)
        for sites in alike.values():
            groups += _weigh_fillers(sites, reading)
    return [group for group in groups if _is_legible(group[0].site, network)]


def _blanks(sites: Sequence[Site]) -> list[Blank]:
    return [
        (site.anchor.sentence.index % _SENTENCES_AT_ONCE, site.start, site.end) for site in sites
    ]


def _weigh_numbers(sites: Sequence[Site], reading: Reading) -> Iterator[list[ClozeEdit]]:
    plural_odds = reading.plural_odds(_blanks(sites), [site.options[0] for site in sites])
    for site, odds in zip(sites, plural_odds.tolist(), strict=True):
        singular, plural = site.options
        option, odds = (plural, odds) if site.written == singular else (singular, -odds)
        if odds > LEAST_ODDS[NUMBER]:
            yield [ClozeEdit(site, option, odds, -float(np.logaddexp(0, -odds)), 0.0)]


def _weigh_fillers(sites: Sequence[Site], reading: Reading) -> Iterator[list[ClozeEdit]]:
    options, columns = sites[0].options, reading.network.columns
    if not all(option in columns for option in options):
        return  # The model was trained before these words were listed.
    fits = reading.fill(_blanks(sites))[:, [columns[option] for option in options]]
    written = np.arange(len(sites)), [options.index(site.written) for site in sites]
    odds = fits - fits[written][:, None]
    odds[written] = -np.inf
    least = LEAST_ODDS[sites[0].rule]
    for row in np.flatnonzero(odds.max(axis=1) > least).tolist():
        total = float(np.logaddexp.reduce(fits[row]))
        ranked = sorted(zip(odds[row].tolist(), fits[row].tolist(), options, strict=True))[::-1]
        yield [
            ClozeEdit(sites[row], option, gain, fit - total, fit)
            for gain, fit, option in ranked[:MOST_PROPOSALS]
            if gain > least
        ]


def _is_legible(site: Site, network: ClozeNetwork) -> bool:
    """Next to a misspelt word, or to code, nothing can be said of grammar."""
    near = site.anchor.sentence.words[max(site.start - 1, 0) : site.end + 1]
    if site.noun:
        near.append(site.noun)
    if site.written == NO_WORD and not any(word.is_verb for word in site.anchor.sentence.words):
        return False  # Headings and captions leave small words out.
    return not any(word.form == PLACEHOLDER or _is_misspelt(word, network) for word in near)


def _is_misspelt(word: Word, network: ClozeNetwork) -> bool:
    if not word.form.isalpha() or network.knows(word.form) or morphology.lemmas(word.form):
        return False
    is_odd_plural = word.form.endswith("s") and bool(morphology.lemmas(word.form[:-1]))
    return not is_odd_plural and (word.index == 0 or word.text.islower())
