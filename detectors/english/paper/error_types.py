"""The 13 types of error in table 1 of Saiga et al., under the names of their corpus's tags."""

from typing import NamedTuple


class ErrorType(NamedTuple):
    rule: str
    category: str
    subject: str


ERROR_TYPES = {
    "n_num": ErrorType("noun-number", "NOUN:NUM", "number of the noun"),
    "n_lxc": ErrorType("word-choice", "NOUN", "noun"),
    "v_agr": ErrorType("verb-form", "VERB:SVA", "agreement of the verb"),
    "v_tns": ErrorType("verb-form", "VERB:TENSE", "tense"),
    "v_cmp": ErrorType("verb-form", "VERB:FORM", "complement of the verb"),
    "v_lxc": ErrorType("verb-form", "VERB", "verb"),
    "aj_lxc": ErrorType("word-choice", "ADJ", "adjective"),
    "av_lxc": ErrorType("word-choice", "ADV", "adverb"),
    "prp_lxc1": ErrorType("preposition", "PREP", "preposition"),
    "prp_lxc2": ErrorType("preposition", "PREP", "dependent preposition"),
    "at": ErrorType("article", "DET", "article"),
    "pn_lxc": ErrorType("word-choice", "PRON", "pronoun"),
    "o_lxc": ErrorType("word-choice", "OTHER", "expression"),
}

_NUCLE_CATEGORIES = {
    "ArtOrDet": "DET",
    "Nn": "NOUN:NUM",
    "Prep": "PREP",
    "SVA": "VERB:SVA",
    "Vt": "VERB:TENSE",
    "Vform": "VERB:FORM",
    "Pform": "PRON",
    "Pref": "PRON",
}


def category_of(kind: str) -> str:
    """ERRANT's category for one of the paper's types or NUCLE's. Any other kind stays as it is."""
    return ERROR_TYPES[kind].category if kind in ERROR_TYPES else _NUCLE_CATEGORIES.get(kind, kind)
