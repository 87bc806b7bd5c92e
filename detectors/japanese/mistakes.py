"""How often learners mistake one particle for another, and sentences with such mistakes made."""

import random
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

from detectors.japanese.analysis import tag
from detectors.japanese.phrases import NOTHING, Example, confusion
from detectors.training.pseudo_errors import Annotated, Confusions, Slot, Words, corrupt
from ngramdb.text.japanese.mecab import Morpheme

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

Sentence = Sequence[Morpheme]


def confusions(correct: Sequence[Sentence], real: Sequence[Example], borrowed: int) -> Confusions:
    """How to spoil correct sentences: as the real ones are spoilt or, if none, as is typical.

    With nothing `borrowed` this is the paper's equation 1, the relative frequency of each real
    mistake. From a small set that makes a rare particle wrong nearly always. So otherwise
    mistakes made once are left out, and that many typical ones are added.
    """
    pairs = (confusion(morphemes, edit) for morphemes, edits in real for edit in edits)
    observed = Counter(filter(None, pairs))
    if real and not borrowed:
        return _relative_frequencies(observed, [_corrected(example) for example in real])
    typical = {**PUBLISHED, **ESTIMATED}
    mistakes = {pair: n * (borrowed or 1) / sum(typical.values()) for pair, n in typical.items()}
    for pair, count in observed.items():
        if count > 1 or pair in typical:
            mistakes[pair] = mistakes.get(pair, 0) + count
    particles = sum(m.pos == "助詞" for sentence in correct for m in sentence)
    scale = PARTICLES_IN_ERROR * particles / sum(mistakes.values())
    return _relative_frequencies({pair: n * scale for pair, n in mistakes.items()}, correct)


def with_pseudo_errors(
    sentences: Sequence[Sentence], confusions: Confusions, rate: float, seed: int
) -> list[Example]:
    """Spoil correct sentences. Each is tagged anew, as a learner's sentence would be."""
    rng = random.Random(seed)
    examples = []
    for sentence in sentences:
        spoilt = corrupt([m.form for m in sentence], _slots(sentence, confusions), rng, rate)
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
    if written == "の":  # 小さいの絵, やったの人
        modifies = before.conjugation in ("基本形", "体言接続") or before.pos == "連体詞"
        return modifies and sentence[start].pos == "名詞"
    return before.pos == "副詞" or before.detail == "副詞可能"  # 毎日に行く


_CASE_PARTICLES = frozenset("がをにでとのはへ")


def _words(particle: str) -> Words:
    return (particle,) if particle else ()
