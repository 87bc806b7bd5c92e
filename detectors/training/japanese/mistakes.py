"""How often learners mistake one particle for another, and sentences with such mistakes made."""

import random
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

from detectors.edits.annotation import Annotated, Words
from detectors.japanese.analysis import tag
from detectors.japanese.corrector.clauses import ClauseReader
from detectors.japanese.phrases import NOTHING, Choice, Example, confusion
from detectors.training.pseudo_errors import Confusions, Slot, corrupt
from ngramdb.text.japanese import Morpheme

Mistakes = Mapping[tuple[str, str], float]
"""Counts of (written, correct)."""

PARTICLES_IN_ERROR = 0.08
PUBLISHED: Mistakes = {
    # Table 2 of Imamura et al. It prints を→が twice; the second is taken for が→を.
    ("は", "が"): 117,
    ("を", "が"): 87,
    (NOTHING, "の"): 70,
    ("を", "に"): 69,
    ("が", "を"): 66,
    (NOTHING, "を"): 65,
    ("が", "は"): 65,
    ("の", NOTHING): 61,
    ("は", "を"): 54,
    (NOTHING, "に"): 49,
}
ESTIMATED: Mistakes = {
    # The paper does not list its other 384 errors. They are spread here, by our own estimate,
    # over the confusions that grammars for learners warn of.
    ("に", "で"): 40,
    ("で", "に"): 40,
    ("に", "を"): 35,
    (NOTHING, "が"): 25,
    (NOTHING, "は"): 20,
    (NOTHING, "で"): 20,
    (NOTHING, "と"): 15,
    ("に", NOTHING): 20,
    ("は", NOTHING): 10,
    ("が", "に"): 15,
    ("は", "に"): 15,
    ("に", "が"): 12,
    ("に", "は"): 10,
    ("で", "を"): 15,
    ("を", "で"): 12,
    ("が", "の"): 10,
    ("は", "の"): 10,
    ("を", "の"): 10,
    ("の", "が"): 10,
    ("の", "を"): 10,
    ("に", "と"): 10,
    ("と", "に"): 10,
    ("を", "は"): 10,
}
_COMMON_PARTICLES = ("は", "が", "を", "に", "で", "と", "の", "も", "へ", "から")
STRAY: Mistakes = {
    # The paper's learners made 132 kinds of mistake, most of them once or twice. So any common
    # particle is now and then put for any other, or where none belongs.
    (written, correct): 6 if correct == NOTHING else 1.5
    for written in _COMMON_PARTICLES
    for correct in (*_COMMON_PARTICLES[:7], NOTHING)
    if written != correct and (written, correct) != ("へ", "に")  # These two mean the same.
}
PLAIN_SWAPS, OTHER_SWAPS = 0.6, 0.12
"""The share of swaps of は and が that are kept where they are plainly wrong, and elsewhere."""
_SUBORDINATORS = frozenset(
    ("名詞", "こと", "の", "もの", "とき", "時", "ため", "よう", "ば", "と", "ところ")
)

Sentence = Sequence[Morpheme]


def confusions(correct: Sequence[Sentence], real: Sequence[Example], borrowed: int) -> Confusions:
    """How to spoil correct sentences: as the real ones are spoilt or, if none, as is typical.

    With nothing `borrowed` this is the paper's equation 1, the relative frequency of each real
    mistake. From a small set that makes a rare particle wrong nearly always. So otherwise
    mistakes made once are left out, and that many typical ones are added.
    """
    pairs = (confusion(morphemes, edit) for morphemes, edits, _ in real for edit in edits)
    observed = Counter(filter(None, pairs))
    if real and not borrowed:
        return _relative_frequencies(observed, [_corrected(example) for example in real])
    typical = {**STRAY, **PUBLISHED, **ESTIMATED} if borrowed else {**PUBLISHED, **ESTIMATED}
    mistakes = {pair: n * (borrowed or 1) / sum(typical.values()) for pair, n in typical.items()}
    for pair, count in observed.items():
        if count > 1 or pair in typical:
            mistakes[pair] = mistakes.get(pair, 0) + count
    particles = sum(m.pos == "助詞" for sentence in correct for m in sentence)
    scale = PARTICLES_IN_ERROR * particles / sum(mistakes.values())
    return _relative_frequencies({pair: n * scale for pair, n in mistakes.items()}, correct)


def with_pseudo_errors(
    sentences: Sequence[Sentence],
    confusions: Confusions,
    rate: float,
    seed: int,
    spares_topics: bool = False,
) -> list[Example]:
    """Spoil correct sentences. Each is tagged anew, as a learner's sentence would be."""
    rng = random.Random(seed)
    examples = []
    for sentence in sentences:
        slots = _slots(sentence, confusions)
        if spares_topics:
            slots = (_spared(sentence, slot) for slot in slots)
        spoilt = corrupt([m.form for m in sentence], slots, rng, rate)
        examples.append(Example(tag(spoilt.tokens) if spoilt.edits else sentence, spoilt.edits))
    return examples


def _corrected(example: Example) -> Sentence:
    return tag(Annotated(tuple(m.form for m in example.morphemes), tuple(example.edits)).corrected)


def _relative_frequencies(mistakes: Mistakes, sentences: Sequence[Sentence]) -> Confusions:
    """Divide each mistake's count by the number of places where it could have been made."""
    by_correct: dict[str, list[str]] = {}
    for written, correct in mistakes:
        by_correct.setdefault(correct, []).append(written)
    places = Counter(
        (written, correct)
        for sentence in sentences
        for start, end, correct in _places(sentence)
        for written in by_correct.get(correct, ())
        if _is_possible(sentence, start, end, written)
    )
    chances: dict[Words, dict[Words, float]] = {}
    for (written, correct), count in places.items():
        row = chances.setdefault(_words(correct), {})
        row[_words(written)] = min(mistakes[written, correct] / count, 1 / 4)
    return Confusions(chances)


def _slots(sentence: Sentence, confusions: Confusions) -> Iterator[Slot]:
    for start, end, correct in _places(sentence):
        if chances := confusions.chances.get(_words(correct)):
            possible = {
                written: chance
                for written, chance in chances.items()
                if _is_possible(sentence, start, end, "".join(written))
            }
            yield Slot(start, end, possible)


def _spared(sentence: Sentence, slot: Slot) -> Slot:
    """Swapping は and が mostly leaves a sound sentence, which no teacher would correct.

    It is plainly wrong to put は in a clause that modifies a noun or states a condition.
    """
    correct = sentence[slot.start].form if slot.end > slot.start else NOTHING
    swapped = {"は": ("が",), "が": ("は",)}.get(correct, ("",))
    if swapped not in slot.mistakes:
        return slot
    place = Choice(slot.start, slot.end, ())
    is_plain = correct == "が" and ClauseReader(sentence).governor(place).sequel in _SUBORDINATORS
    chance = slot.mistakes[swapped] * (PLAIN_SWAPS if is_plain else OTHER_SWAPS)
    return slot._replace(mistakes={**slot.mistakes, swapped: chance})


def _places(sentence: Sentence) -> Iterator[tuple[int, int, str]]:
    """Each particle, and each gap before a content word."""
    for index, morpheme in enumerate(sentence):
        if morpheme.pos == "助詞":
            yield index, index + 1, morpheme.form
        elif index and not morpheme.functional and morpheme.detail not in ("接尾", "非自立"):
            yield index, index, NOTHING


def _is_possible(sentence: Sentence, start: int, end: int, written: str) -> bool:
    before = sentence[start - 1]
    if start < end:
        if written == NOTHING:
            return start > 0 and before.pos == "名詞"
        # The で of 読んで and the が of ですが are spelt like case particles, and are not.
        return sentence[start].detail != "接続助詞" or written not in _CASE_PARTICLES
    if (written, NOTHING) not in PUBLISHED and (written, NOTHING) not in ESTIMATED:
        return True  # A stray particle may turn up before any word.
    if written == "の":  # 小さいの絵, やったの人
        modifies = before.conjugation in ("基本形", "体言接続") or before.pos == "連体詞"
        return modifies and sentence[start].pos == "名詞"
    return before.pos == "副詞" or before.detail == "副詞可能"  # 毎日に行く


_CASE_PARTICLES = frozenset(_COMMON_PARTICLES)


def _words(particle: str) -> Words:
    return (particle,) if particle else ()
