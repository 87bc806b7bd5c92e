"""The conjugated forms of a word, as IPADIC cuts them: 書く, 書か, 書き, 書い, 書け, 書こ."""

import functools

from ngramdb.text.japanese import mecab

# MeCab cannot list a lemma's forms, so each of these endings is tried on its stem and looked up.
_ENDINGS = (
    "",
    *(chr(code) for code in range(ord("ぁ"), ord("ん") + 1)),
    *(kana + "ゃ" for kana in "きぎしちにびみり"),
    *"""
    から かり かる かれ かろ かっ き きゃ くっ くる くれ くりゃ くん けれ けりゃ こい こよ ゅう ゅぅ
    しょ しよ しろ しゃ すっ すり すりゃ する すれ すん せよ せい じよ じろ ずる ずれ ずりゃ ぜよ
    たら たろ だっ だら だろ なら なる ざら ざり ざる ざれ ずん いっ ねぇ づれ
    """.split(),  # noqa: SIM905
)
_INFLECTING = ("動詞", "形容詞", "助動詞")


@functools.lru_cache(maxsize=4096)
def inflections(form: str) -> frozenset[str]:
    """Every inflection of the words that `form` may belong to, itself included."""
    words = {(m.lemma, m.pos) for m in mecab.entries(form) if m.pos in _INFLECTING}
    stems = {lemma[:-cut] for lemma, _ in words for cut in (1, 2)}
    candidates = {stem + ending for stem in stems for ending in _ENDINGS} - {""}
    return frozenset(
        {form} | {m.form for c in candidates for m in mecab.entries(c) if (m.lemma, m.pos) in words}
    )


def lemmas(form: str) -> frozenset[str]:
    """The form itself if it is a word's dictionary form, and else all that it may inflect."""
    found = frozenset(m.lemma for m in mecab.entries(form) if m.pos in _INFLECTING)
    return frozenset([form]) if form in found or not found else found
