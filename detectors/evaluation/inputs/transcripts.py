"""A reference from text with inline error tags, such as the NICT JLE Corpus."""

from collections.abc import Iterator

from detectors.edits import annotation, inline_tags
from detectors.edits.m2 import Edit, Sentence
from detectors.english.paper.error_types import category_of

MISSING_VERB = "VERB:MISSING"
"""Tanimoto and Ohta's three errors each mark a word, so a verb that is left out is none of them."""


def learners_sentences(text: str, name: str) -> Iterator[Sentence]:
    """Every tag is an edit, nested ones too. The interviewer's turns are left out."""
    for sentence, marks, by_learner in zip(*inline_tags.parse(text, name), strict=True):
        if by_learner:
            yield Sentence(sentence.tokens, {0: tuple(map(_edit, sorted(marks)))})


def _edit(mark: annotation.Edit) -> Edit:
    operation = "M" if mark.start == mark.end else "R" if mark.correction else "U"
    category = category_of(mark.kind)
    if operation == "M" and category in ("VERB", "VERB:SVA", "VERB:TENSE"):
        category = MISSING_VERB
    return Edit(mark.start, mark.end, " ".join(mark.correction), f"{operation}:{category}")
