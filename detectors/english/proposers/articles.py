"""`a` or `an`, which goes by the sound of the next word."""

from collections.abc import Iterator

from detectors.english.analysis.words.sound import article_by_sound
from detectors.english.draft import Draft
from detectors.english.proposers.changes import change
from detectors.scoring.proposal import Proposal


def propose(draft: Draft) -> Iterator[Proposal]:
    for word in draft.words():
        if word.form in ("a", "an") and word.tag == "DT" and word.form_at(1)[0].isalnum():
            following = word.sentence.words[word.index + 1]
            right = article_by_sound(following.text, following.form, draft.counts)
            if right and right != word.form:
                yield change({word: right}, f"{right} by sound")
