"""What the counts say of an edit: pairs of phrases, as written and as proposed.

Each pair becomes a log-ratio, so that a score does not grow with the size of the corpus.
"""

import math
from collections.abc import Iterator, Sequence

from detectors.edits.annotation import Words
from detectors.english.analysis.words import morphology
from detectors.english.analysis.words.sound import realise
from detectors.english.format1.sites import ARTICLE, NUMBER, PREPOSITION, Site
from ngramdb.counts import Counts
from ngramdb.text import SENTENCE_END, SENTENCE_START

LONGEST_WINDOW = 5
SHORT_WINDOW = 3
"""Where a database stops short of LONGEST_WINDOW, a second set of weights makes do with this."""

_WINDOWS = tuple(
    (f"{before}_{after}", before, after)
    for before in range(LONGEST_WINDOW)
    for after in range(LONGEST_WINDOW - before)
)

Frame = tuple[str, Words, Words]
"""A name, and the words to put before and after a choice. Plain tuples are made fastest."""
Contrast = tuple[str, Words, Words]
"""A name, the phrase as it is written, and the phrase as proposed."""


def longest_window(counts: Counts) -> int:
    longest = counts.longest_phrase or LONGEST_WINDOW
    return LONGEST_WINDOW if longest >= LONGEST_WINDOW else SHORT_WINDOW


def cutoffs_of(counts: Counts) -> list[int]:
    """The least count that is kept, by the length of the phrase."""
    longest = counts.longest_phrase or LONGEST_WINDOW
    return [counts.cutoff(min(max(length, 1), longest)) for length in range(LONGEST_WINDOW + 1)]


def contrasts(site: Site, option: str, longest: int) -> list[Contrast]:
    """Every window around the site, and frames of head words that reach past the modifiers."""
    written, proposed = tuple(site.written.split()), tuple(option.split())
    fewest = 0 if written and proposed else 1  # No phrase may be empty.
    frames = [
        frame
        for frame in (*_windows(site), *_head_frames(site))
        if fewest <= len(frame[1]) + len(frame[2]) < longest
    ]
    if site.rule == ARTICLE and "a" in (site.written, option):
        found = [
            (name, before + _fill(site.written, after), before + _fill(option, after))
            for name, before, after in frames
        ]
    else:
        found = [(n, left + written + right, left + proposed + right) for n, left, right in frames]
    if site.noun and site.rule in (ARTICLE, NUMBER):
        noun = site.options[0] if site.rule == NUMBER else site.noun.lemma
        found.append(("countable", (noun,), (realise("a", noun), noun)))
        if site.rule == ARTICLE and (other := morphology.other_number(site.noun.form)):
            found.append(("other number", (site.noun.form,), (other,)))
    return found


def count_features(
    pairs: Sequence[Contrast], found: Sequence[int], cutoffs: Sequence[int], longest: int
) -> dict[str, float]:
    """`found` holds the two counts of each pair in turn."""
    features = {}
    for (name, written, proposed), against, for_it in zip(
        pairs, found[::2], found[1::2], strict=True
    ):
        if (against > 0 or for_it > 0) and (length := max(len(written), len(proposed))) <= longest:
            # What is unseen, or pruned, is taken to lie halfway to the least that is kept.
            floor = cutoffs[length] / 2
            if against <= 0:
                against, features[name + " only proposed"] = 0, 1.0
            elif for_it <= 0:
                for_it, features[name + " only written"] = 0, 1.0
            features[name] = math.log((for_it + floor) / (against + floor))
    return features


def _fill(choice: str, after: Words) -> Words:
    if not choice:
        return after
    return (realise(choice, after[0]) if after else choice, *after)


def _windows(site: Site) -> Iterator[Frame]:
    forms = site.anchor.sentence.forms
    left = (SENTENCE_START, *forms[max(site.start - LONGEST_WINDOW, 0) : site.start])
    right = (*forms[site.end : site.end + LONGEST_WINDOW], SENTENCE_END)
    for name, before, after in _WINDOWS:
        if before <= len(left) and after <= len(right):
            yield (name, left[len(left) - before :], right[:after])


def _head_frames(site: Site) -> Iterator[Frame]:
    noun, governor = site.noun, site.governor
    if site.rule == ARTICLE and noun:
        head, previous = (noun.form,), (site.anchor.form_at(-1),)
        yield ("_ noun", (), head)
        yield ("_ noun next", (), (*head, noun.form_at(1)))
        yield ("previous _ noun", previous, head)
        yield ("previous _ noun next", previous, (*head, noun.form_at(1)))
        yield ("of _ noun", ("of",), head)
        yield ("of _ noun .", ("of",), (*head, "."))
        yield ("opening _ noun", (SENTENCE_START,), head)
        yield ("of _ next", ("of",), (site.anchor.form_at(site.end - site.start),))
    elif site.rule == NUMBER and noun:
        for word in ("the", "of", "their"):
            yield (f"{word} _", (word,), ())
        yield ("of _ .", ("of",), (".",))
        yield ("_ and", (), ("and",))
        if noun.head.index < noun.index:
            yield ("governor _", (noun.head.form,), ())
        if noun.children and noun.children[0].index < noun.index:
            yield ("first modifier _", (noun.children[0].form,), ())
    elif site.rule == PREPOSITION and governor:
        yield ("governor _", (governor.form,), ())
        yield ("governor _ the", (governor.form,), ("the",))
        yield ("lemma _ the", (governor.lemma,), ("the",))
        if governor.is_verb and (participle := morphology.inflect(governor.lemma, "VBG")):
            yield ("participle _ the", (participle,), ("the",))
        if noun:
            yield ("_ noun", (), (noun.form,))
            yield ("_ the noun", (), ("the", noun.form))
            yield ("_ a noun", (), (realise("a", noun.form), noun.form))
            yield ("governor _ noun", (governor.form,), (noun.form,))
            yield ("governor _ the noun", (governor.form,), ("the", noun.form))
