"""IPADIC's parts of speech as universal classes, much as Universal Dependencies has them."""

_CLASSES = {
    "名詞": "NOUN",
    "名詞-固有名詞": "PROPN",
    "名詞-代名詞": "PRON",
    "名詞-数": "NUM",
    "名詞-形容動詞語幹": "ADJ",
    "接頭詞": "NOUN",
    "動詞": "AUX",
    "動詞-自立": "VERB",
    "形容詞": "ADJ",
    "副詞": "ADV",
    "連体詞": "DET",
    "接続詞": "CCONJ",
    "感動詞": "INTJ",
    "フィラー": "INTJ",
    "助動詞": "AUX",
    "助詞": "ADP",
    "助詞-接続助詞": "SCONJ",
    "助詞-終助詞": "PART",
    "記号": "PUNCT",
    "記号-一般": "SYM",
    "記号-アルファベット": "SYM",
    "その他": "X",
}
TAGS = frozenset(_CLASSES)


def translate(tag: str) -> tuple[str, str] | None:
    """
    >>> translate("名詞-固有名詞-地域-国"), translate("NN")
    (('PROPN', '名詞-固有名詞-地域-国'), None)
    """
    parts = tag.split("-")
    word_class = _CLASSES.get("-".join(parts[:2])) or _CLASSES.get(parts[0])
    return (word_class, tag) if word_class else None
