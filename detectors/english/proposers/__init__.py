"""Each proposer reads a draft and yields edits that might mend it. None decides anything.

To find a new kind of error, write a proposer, list it here, add its kind to
`detectors/messages.toml`, and fit the judge again.
"""

from collections.abc import Callable, Collection, Iterable
from typing import NamedTuple

from detectors.english.draft import Draft
from detectors.english.proposers import articles, capitals, collocations, spelling, tagged
from detectors.english.proposers.verbs import agreement, tense
from detectors.scoring.proposal import Proposal


class Proposer(NamedTuple):
    propose: Callable[[Draft], Iterable[Proposal]]
    rules: tuple[str, ...] = ()
    """It runs only if one of these is on. With none, it always runs."""

    def serves(self, rules: Collection[str]) -> bool:
        return not self.rules or any(rule in rules for rule in self.rules)


PROPOSERS = {
    "spelling": Proposer(spelling.propose),
    "capitals": Proposer(capitals.propose, ("capitals",)),
    "sound": Proposer(articles.propose, ("article",)),
    "agreement": Proposer(agreement.propose, ("agreement",)),
    "tense": Proposer(tense.propose, ("tense",)),
    "collocations": Proposer(collocations.propose, ("verb-choice", "word-choice")),
    "tagger": Proposer(tagged.propose),
}
"""Where two propose the same edit, the earlier explains it."""
