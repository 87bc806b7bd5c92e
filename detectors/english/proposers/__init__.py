"""Each proposer reads a draft and yields edits that might mend it. None decides anything.

To find a new kind of error, write a proposer, list it here, add its kind to
`detectors/messages.toml`, and fit the judge again.
"""

from collections.abc import Callable, Iterable

from detectors.english.draft import Draft
from detectors.english.proposers import articles, capitals, collocations, spelling, tagged
from detectors.english.proposers.verbs import agreement, tense
from detectors.scoring.proposal import Proposal

Proposer = Callable[[Draft], Iterable[Proposal]]

PROPOSERS: dict[str, Proposer] = {
    "spelling": spelling.propose,
    "capitals": capitals.propose,
    "sound": articles.propose,
    "agreement": agreement.propose,
    "tense": tense.propose,
    "collocations": collocations.propose,
    "tagger": tagged.propose,
}
"""Where two propose the same edit, the earlier explains it."""
