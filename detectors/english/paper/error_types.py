"""The 13 types of error in table 1 of Saiga et al., under the names of their corpus's tags."""

from collections.abc import Sequence
from typing import NamedTuple

from detectors.english.analysis.document import Sentence
from detectors.english.editing.kinds import kind_of
from detectors.english.lexicon.function_words import ARTICLES
from detectors.english.messages import KINDS
from detectors.scoring.proposal import Proposal
from detectors.training.english.corrections import fold, lesson
from detectors.training.pseudo_errors import Annotated, Edit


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

_BY_CATEGORY = {kind.category: name for name, kind in ERROR_TYPES.items()}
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


def with_kinds(edits: Sequence[Edit], sentence: Sentence) -> Sequence[Edit]:
    """Edits that came with no kind are cut as small as can be, and given a category."""
    if all(edit.kind for edit in edits):
        return edits
    aligned, found = lesson(Annotated(sentence.texts, tuple(edits))), []
    for start, end, first, last in aligned.corrections:
        new = tuple(map(fold, aligned.right[first:last]))
        kind = kind_of(Proposal(0, start, end, new, ""), sentence, lambda word: word.tag)
        found += [Edit(start, end, new, KINDS[kind].category)] if kind else []
    return found


def type_of(edit: Edit, sentence: Sentence) -> str | None:
    """The paper's type for an edit, or None if it is none of the 13."""
    if edit.kind in ERROR_TYPES:
        return edit.kind
    category = category_of(edit.kind)
    written = sentence.forms[edit.start : edit.end]
    if category == "DET":
        changed = {*written, *map(str.lower, edit.correction)}
        return "pn_lxc" if changed.isdisjoint(ARTICLES) else "at"
    if category == "PREP":
        governed = edit.start > 0 and sentence.words[edit.start - 1].tag.startswith(("VB", "JJ"))
        return "prp_lxc2" if governed else "prp_lxc1"
    if category == "OTHER" and max(len(written), len(edit.correction)) < 2:
        return None
    return _BY_CATEGORY.get(category)
