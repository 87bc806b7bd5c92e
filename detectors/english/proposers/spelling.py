"""Spelling: words that do not exist, words that are joined or split, and real-word slips."""

import math
from collections.abc import Iterator, Sequence

from detectors.english.analysis.document import Word
from detectors.english.analysis.words import morphology
from detectors.english.analysis.words.dictionary import LONGEST_WORD
from detectors.english.analysis.words.usage import log_ratio
from detectors.english.draft import Draft
from detectors.english.editing import operations
from detectors.english.proposers.changes import change
from detectors.scoring.proposal import Proposal, flags

CANDIDATES = 4
LEAST_TAGGER_CHANCE = 0.05
"""A real word is doubted only if the tagger gives this chance that it is misspelt."""
COMMON_SLIP = 20
"""A corpus may hold a misspelling that learners make, if its word is this much commoner."""

_LOST_SPACE, _LOST_APOSTROPHE, _REGULAR_ENDING = -6.0, -2.0, -2.0
"""Log chances that put these slips in rank with those of letters. The judge sees which is which."""
_CLITICS = ("n't", "'s", "'m", "'re", "'ve", "'ll", "'d")
_REGULAR_ENDINGS = {"ed": ("VBD", "VBN"), "d": ("VBD", "VBN"), "s": ("NNS",), "es": ("NNS",)}


def propose(draft: Draft) -> Iterator[Proposal]:
    column = draft.knowledge.tagger.labels.operations.index(operations.MISSPELT)
    for index in draft.wanted:
        words = draft.sentences[index].words
        chances = draft.opinions[index].operations[:-1, column].tolist()
        for word, chance in zip(words, chances, strict=True):
            if (
                word.form[0].isalpha()
                and len(word.form) <= LONGEST_WORD
                and word not in draft.settled
            ):
                yield from _respelt(word, chance, draft)
    yield from _joined(draft)


def _respelt(word: Word, chance: float, draft: Draft) -> Iterator[Proposal]:
    form, dictionary = word.form, draft.knowledge.dictionary
    known = draft.knowledge.confusions.misspellings.seen.get(form, {})
    rate = draft.unlisted.get(form)
    if rate is None:  # A word of the dictionary.
        if chance < LEAST_TAGGER_CHANCE or not form.isalpha():
            return
        slips = _letter_slips(form, dictionary.neighbours(form, 1 + (len(form) > 5)), draft)
    elif rate > 1 and not _is_only_a_name(word, chance, draft):  # A word of the corpus.
        rates = dictionary.rates([*known]) if known else []
        slips = _letter_slips(
            form, [w for w, n in zip(known, rates, strict=True) if n > COMMON_SLIP * rate], draft
        )
        slips |= _lost_apostrophes(form) if draft.suspicion(word) > LEAST_TAGGER_CHANCE else {}
    elif "-" in form:
        slips = _within_compound(form, draft)
    else:
        near = dictionary.neighbours(form, 1 + (len(form) > 3) + (len(form) > 6))
        slips = _letter_slips(form, [*near, *known], draft) | _lost_spaces(form, draft)
        slips |= _lost_apostrophes(form) | _regular_endings(form)
    if not slips:
        return
    found = dictionary.rates_of_candidates([word for each in slips for word in each.split()])
    rarest = {each: min(map(found.__getitem__, each.split())) for each in slips}
    odds = {each: slips[each] + math.log(n) for each, n in rarest.items() if n > 1}
    cues = {
        "for: misspelt": chance,
        "against: rate as written": math.log1p(rate) if rate is not None else 0.0,
        "letters": len(form),
        **flags(rate is None and "real word", word.text.isupper() and "all capitals"),
    }
    for rank, new in enumerate(sorted(odds, key=lambda each: -odds[each])[:CANDIDATES]):
        own = {
            "for: slip": slips[new],
            "for: prior": slips[new],
            "for: slip and rate": odds[new],
            "against: rank": rank,
            "for: seen for it": known.get(new, 0),
            **flags(new[0] != form[0] and "first letter", not dictionary.lists(new) and "unlisted"),
        }
        if rate is not None:
            own["for: capitals suit"] = _capitals_suit(word, new, draft)
        yield change({word: new}, "" if rate is None or " " in new else "misspelt", cues | own)


def _is_only_a_name(word: Word, chance: float, draft: Draft) -> bool:
    """Whether the corpus knows a doubtful word in small letters only as a name, like `dor`."""
    if chance < LEAST_TAGGER_CHANCE or not word.text.islower():
        return False
    _, with_capital, without, _ = draft.knowledge.dictionary.capitals(word.form)
    return with_capital > 5 * without


def _capitals_suit(word: Word, new: str, draft: Draft) -> float:
    """A name is seldom a slip for a common word, or a common word for a name."""
    _, with_capital, without, _ = draft.knowledge.dictionary.capitals(new)
    habit = max(-3.0, min(log_ratio(with_capital, without), 3.0))
    return 0.0 if word.index == 0 else habit if word.text[0].isupper() else -habit


def _letter_slips(form: str, words: Sequence[str], draft: Draft) -> dict[str, float]:
    misspellings = draft.knowledge.confusions.misspellings
    return {word: misspellings.log_chance(form, word) for word in words}


def _lost_spaces(form: str, draft: Draft) -> dict[str, float]:
    halves = [(form[:at], form[at:]) for at in range(1, len(form))]
    found = draft.corpora[1].occurrences(halves).tolist()
    lists = draft.knowledge.dictionary.lists
    return {
        " ".join(pair): _LOST_SPACE
        for pair, count in zip(halves, found, strict=True)
        if count > 0 and all(map(lists, pair))
    }


def _lost_apostrophes(form: str) -> dict[str, float]:
    """`dont`, and `does'nt` with its apostrophe astray."""
    bare = form.replace("'", "")
    return {
        f"{bare.removesuffix(ending)} {clitic}": _LOST_APOSTROPHE
        for clitic in _CLITICS
        if bare.endswith(ending := clitic.replace("'", "")) and bare != ending
    }


def _regular_endings(form: str) -> dict[str, float]:
    """`teached`, `runned`, `childs`: an irregular word with the regular ending."""
    return {
        new: _REGULAR_ENDING
        for ending, tags in _REGULAR_ENDINGS.items()
        if form.endswith(ending)
        for stem in [form.removesuffix(ending)]
        for base in (stem, stem[:-1] if stem[-1:] == stem[-2:-1] else stem)
        for tag in tags
        if base and (new := morphology.inflect(base, tag))
    }


def _within_compound(form: str, draft: Draft) -> dict[str, float]:
    """Writers coin compounds freely, so only one a slip away from a usual word is doubted."""
    return _letter_slips(form, draft.knowledge.dictionary.neighbours(form, 1), draft)


def _joined(draft: Draft) -> Iterator[Proposal]:
    """`some times`, `them selves`: two words that the corpus mostly writes as one."""
    words = [
        word for word in draft.open_words() if word.form.isalpha() and word.form_at(1).isalpha()
    ]
    solid = draft.counts.occurrences([(word.form + word.form_at(1),) for word in words]).tolist()
    pairs = [
        (word, count) for word, count in zip(words, solid, strict=True) if count >= COMMON_SLIP
    ]
    apart = draft.counts.occurrences([(word.form, word.form_at(1)) for word, _ in pairs]).tolist()
    for (word, together), count in zip(pairs, apart, strict=True):
        if together > 3 * count:
            cues = {"for: as one word": log_ratio(together, count)}
            following = word.sentence.words[word.index + 1]
            yield change({word: word.form + following.form, following: ""}, "", cues)
