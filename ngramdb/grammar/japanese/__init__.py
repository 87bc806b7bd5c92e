"""Japanese grammar. MeCab gave each token its lemma and its tag as it cut the text."""

from collections.abc import Sequence

from ngramdb.grammar.japanese.linking import RELATIONS, find_links, role_of
from ngramdb.grammar.japanese.tagset import TAGS, translate
from ngramdb.grammar.readings import MARKER, Reading, Tagged
from ngramdb.text.japanese import mecab
from ngramdb.text.language import MARKERS, Encoded

LABELS: tuple[str, ...] = ()

_EMPTY_WORDS = frozenset(
    "これ それ あれ ここ そこ どこ どちら 何 誰 私 僕 君 あなた 彼 彼女 自分 方 他 前 後".split()  # noqa: SIM905
)


def tag(text: Encoded) -> Tagged:
    readings = [
        Reading(lemma, (translate(tag) or ("X", tag))[0], tag, tag)
        for tag, lemma in text.analyses[len(MARKERS) :]
    ]
    return Tagged([MARKER] * len(MARKERS) + readings, text.ids)


def lemma_of(form: str, tag: str) -> str:
    """For a word that MeCab's dictionary lacks."""
    return form


def headword(word: str) -> str:
    """A verbal noun stands for its verb: 勉強 for 勉強する. 愛する is a verb of its own."""
    noun = word.removesuffix("する")
    return noun if noun not in ("", word) and not mecab.entries(word) else word


def are_telling(lemmas: Sequence[str]) -> list[bool]:
    return [lemma[0].isalpha() and lemma not in _EMPTY_WORDS for lemma in lemmas]
