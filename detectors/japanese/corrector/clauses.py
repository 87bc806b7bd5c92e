"""Features that look past the paper's window: parts of speech, and the predicate that governs.

Which particle a noun takes depends on its predicate, however far on that stands, and on the
predicate's voice and other arguments. Japanese is head-final, so the next predicate is usually it.
"""

from collections.abc import Sequence
from typing import NamedTuple

from detectors.japanese.phrases import Choice
from ngramdb.text.japanese import Morpheme

_EDGE = Morpheme("<>", "<>", "<>", "*", "<>", False)
_VOICES = frozenset(
    ("れる", "られる", "せる", "させる", "たい", "できる", "ある", "もらう", "やすい")
)
_CASES = frozenset(("は", "が", "を", "に", "で", "も"))
_LIGHT_VERBS = ("する", "できる", "出来る")
_COPULAS = ("だ", "です")
_REACH = 20
"""How many tokens away a predicate or another argument is looked for."""


class Predicate(NamedTuple):
    start: int
    end: int
    lemma: str
    inflects: bool
    """Whether it is a verb or an adjective, and not a noun with する or the copula."""
    kind: str
    voice: str
    sequel: str
    """What follows its endings: a noun that it modifies, a conjunction, or the full stop."""


_NO_PREDICATE = Predicate(0, 0, "", False, "", "", "")


class ClauseReader:
    """The clauses of one sentence."""

    def __init__(self, morphemes: Sequence[Morpheme]) -> None:
        self._morphemes = morphemes
        self._forms = [morpheme.form for morpheme in morphemes]
        self._next = [_NO_PREDICATE] * (len(morphemes) + 1)
        for index in reversed(range(len(morphemes))):
            self._next[index] = self._predicate_at(index) or self._next[index + 1]

    def contexts(self, choice: Choice) -> list[str]:
        written = choice.options[0]
        earlier, before = self._at(choice.start - 2), self._at(choice.start - 1)
        after, later = self._at(choice.end), self._at(choice.end + 1)
        left, right = _tag(before), _tag(after)
        predicate = self.governor(choice)
        verb = f"{predicate.lemma} {predicate.voice}"
        distance = min(predicate.start - choice.end, 4) if predicate.lemma else -1
        between = self._cases(choice.end, predicate.start)
        own_clause = self._cases(self._clause_start(choice.start), choice.start)
        topic_before = "は" in self._forms[max(choice.start - _REACH, 0) : choice.start]
        is_last = not self._next[predicate.end].lemma
        contexts = [
            f"{written} {left}",
            f"{written} {right}",
            f"{written} {left} {right}",
            f"{left} {right} {_tag(later)}",
            f"{_tag(earlier)} {left} {right}",
            f"{before.form} {right}",
            f"{left} {after.lemma}",
            f"{written} {before.form} {right}",
            verb,
            f"{verb} {distance == 0}",
            f"{verb} {written}",
            f"{verb} {left}",
            f"{verb} {between} {own_clause}",
            f"{predicate.lemma} {before.form}",
            f"{predicate.kind} {predicate.voice} {distance} {written}",
            f"{predicate.kind} {predicate.sequel} {distance == 0}",
            f"{predicate.sequel} {is_last} {topic_before} {written}",
            f"{between} / {own_clause} {written}",
            f"{between} {distance} {right}",
            f"{before.form} {predicate.kind} {is_last}",
        ]
        return [f"c{number} {context}" for number, context in enumerate(contexts)]

    def _at(self, index: int) -> Morpheme:
        return self._morphemes[index] if 0 <= index < len(self._morphemes) else _EDGE

    def governor(self, choice: Choice) -> Predicate:
        predicate = self._next[choice.end]
        return predicate if predicate.start - choice.end <= _REACH else _NO_PREDICATE

    def _cases(self, start: int, end: int) -> str:
        return "".join(sorted(_CASES.intersection(self._forms[start:end])))

    def _clause_start(self, index: int) -> int:
        start = index
        while start > max(index - _REACH, 0) and self._morphemes[start - 1].pos != "動詞":
            start -= 1
        return start

    def _predicate_at(self, start: int) -> Predicate | None:
        word, following = self._at(start), self._at(start + 1)
        end = start + 1
        if word.pos == "名詞" and following.lemma in _LIGHT_VERBS:
            kind, end = "動詞", end + 1
        elif word.pos == "名詞" and following.lemma in _COPULAS and following.form != "な":
            kind = word.detail
        elif word.pos == "動詞" and word.detail == "自立":
            kind = "動詞"
        elif _is_adjectival(word, following):
            kind = "形容詞"
        else:
            return None
        while end - start < _REACH and _is_ending(self._at(end)):
            end += 1
        endings = self._morphemes[start + 1 : end]
        voice = "".join(m.lemma for m in endings if m.lemma in _VOICES)
        sequel = self._at(end)
        named = sequel.functional or sequel.detail == "非自立"
        follows = sequel.form if named else sequel.pos
        return Predicate(start, end, word.lemma, word.pos != "名詞", kind, voice, follows)


def _is_adjectival(word: Morpheme, following: Morpheme) -> bool:
    if word.pos == "形容詞":  # 赤い花 and 早く走る govern nothing.
        return following.pos not in ("名詞", "動詞")
    return word.pos == "名詞" and following.form == "な"


def _is_ending(morpheme: Morpheme) -> bool:
    if morpheme.pos in ("動詞", "形容詞"):
        return morpheme.detail != "自立"
    return morpheme.pos == "助動詞" or (morpheme.form == "て" and morpheme.detail == "接続助詞")


def _tag(morpheme: Morpheme) -> str:
    if morpheme.pos in ("助詞", "記号"):
        return morpheme.form
    return f"{morpheme.pos}{morpheme.detail}{morpheme.conjugation}"
