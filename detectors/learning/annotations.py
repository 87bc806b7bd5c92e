"""Users' training text: annotated as M2 or with inline tags, or correct and plain."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from detectors.english.analysis.document import Document, analyse
from detectors.formats import m2
from detectors.passages import tokenized_passages
from detectors.rule import Passage
from detectors.training import inline_tags
from detectors.training.pseudo_errors import Annotated, Edit, Words
from ngramdb.errors import InputError
from ngramdb.text import prose
from ngramdb.text.decoding import read_text
from ngramdb.text.language import load_language

SENTENCES_IN_A_PASSAGE = 30
"""Files mark no documents, so about an essay's worth is read at a time."""


def read_annotated(path: Path, encoding: str | None = None) -> list[Annotated]:
    """A file's sentences, once for each annotator who read them."""
    text = read_text(path, encoding)
    if text.lstrip().startswith(("S ", "S\t")):
        return from_m2(m2.parse(text, str(path)))
    if inline_tags.has_tags(text):
        return inline_tags.parse(text, str(path))
    raise InputError(
        f"{path} holds no annotation. Give M2, which starts with 'S ', or text with tags such as "
        '<at crr="the">a</at>. Give correct text with --text.'
    )


def from_m2(sentences: Sequence[m2.Sentence]) -> list[Annotated]:
    return [
        Annotated(sentence.tokens, tuple(_edits(sentence.tokens, sentence.edits[annotator])))
        for annotator in m2.annotators(sentences)
        for sentence in sentences
        if sentence.tokens and annotator in sentence.edits
    ]


def _edits(tokens: Words, edits: Sequence[m2.Edit]) -> Iterator[Edit]:
    """The widest of any that overlap, without the next word where only its capital changed."""
    kept: list[m2.Edit] = []
    for edit in sorted(edits, key=lambda edit: edit.start - edit.end):
        if edit.corrects and not any(e.start < edit.end and edit.start < e.end for e in kept):
            kept.append(edit)
    for edit in sorted(kept, key=lambda edit: (edit.start, edit.end)):
        end, correction = edit.end, tuple(edit.correction.split())
        resized = correction and 0 < end - edit.start != len(correction)
        if resized and tokens[end - 1].lower() == correction[-1].lower():
            end, correction = end - 1, correction[:-1]
        yield Edit(edit.start, end, correction, edit.category)


def read_correct(path: Path, encoding: str | None = None) -> list[Annotated]:
    """The sentences of a file of any kind that `check` reads."""
    found = prose.extract(path.read_bytes(), str(path), encoding, "en")
    return [
        Annotated(tuple("".join(found.text[token.start : token.end].split()) for token in tokens))
        for tokens in load_language("en").sentences(found.text, lines=found.lines)
    ]


def corrected(sentences: Sequence[Annotated]) -> list[Annotated]:
    return [Annotated(sentence.corrected) for sentence in sentences if sentence.corrected]


def passages(sentences: Sequence[Annotated]) -> list[Sequence[Annotated]]:
    starts = range(0, len(sentences), SENTENCES_IN_A_PASSAGE)
    return [sentences[start : start + SENTENCES_IN_A_PASSAGE] for start in starts]


def as_passage(sentences: Sequence[Annotated]) -> Passage:
    text = "\n".join(" ".join(sentence.tokens) for sentence in sentences)
    [(_, passage)] = tokenized_passages(text, load_language("en"))
    return passage


def parsed(sentences: Sequence[Annotated], parser: str | None = None) -> Document:
    return analyse(as_passage(sentences), parser)
