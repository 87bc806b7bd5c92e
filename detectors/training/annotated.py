"""Users' English training text: with its corrections, or correct and plain."""

import bisect
import io
import itertools
import json
from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher
from pathlib import Path

from detectors.edits import inline_tags, m2
from detectors.edits.annotation import Annotated, Edit, Words
from detectors.passages import tokenized_passages
from detectors.rule import Passage
from ngramdb.errors import InputError
from ngramdb.runtime import decompressed
from ngramdb.text import Token, decode, load_language, prose

Text = list[Annotated]
"""The sentences of one essay, in order."""

SENTENCES_IN_A_TEXT = 30
"""Where a file marks no documents, about an essay's worth is read at a time."""
LARGEST_FILE = 1 << 28


def read_annotated(path: Path, encoding: str | None = None) -> list[Text]:
    """M2, inline tags or JSON Lines. M2 gives each sentence once for each annotator."""
    text = decode(_unpacked(path), str(path), encoding, "en").text
    if text.lstrip().startswith(("S ", "S\t")):
        return in_texts(from_m2(m2.parse(text, str(path))))
    if text.lstrip().startswith("{"):
        return [each for each in _from_json_lines(text, path) if each]
    if inline_tags.has_tags(text):
        return in_texts(inline_tags.parse(text, str(path)).sentences)
    raise InputError(
        f"{path} holds no annotation. Give M2, which starts with 'S ', JSON Lines with \"source\" "
        'and "corrected", or text with tags such as <at crr="the">a</at>. '
        "Give correct text with --text, and Japanese pairs with --lang ja."
    )


def _unpacked(path: Path) -> bytes:
    with path.open("rb") as file:
        data = decompressed(file, str(path)).read(LARGEST_FILE + 1)
    if len(data) > LARGEST_FILE:
        raise InputError(f"{path} holds over {LARGEST_FILE >> 20} MB, the limit. Split it.")
    return data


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


def _from_json_lines(text: str, path: Path) -> Iterator[Text]:
    for number, line in enumerate(io.StringIO(text, newline=None), 1):
        if not line.strip():
            continue
        try:
            record = json.loads(line)
            source, corrected = record["source"] + "", record["corrected"] + ""
        except (ValueError, KeyError, TypeError, RecursionError):
            raise InputError(
                f"{path}, line {number}: this is not a text with its correction. Write each as "
                '{"source": "He go.", "corrected": "He goes."} on a line of its own.'
            ) from None
        yield from_pair(source, corrected)


def from_pair(source: str, corrected: str) -> Text:
    """A text's sentences, with an edit for each stretch where its correction differs."""
    sentences = split(source, lines=True)
    written = [token for sentence in sentences for token in sentence]
    right = [token for sentence in split(corrected, lines=True) for token in sentence]
    starts = [0, *itertools.accumulate(map(len, sentences))]
    edits: list[list[Edit]] = [[] for _ in sentences]
    matcher = SequenceMatcher(None, written, right, autojunk=False)
    for kind, start, end, first, last in matcher.get_opcodes() if sentences else ():
        correction = tuple(right[first:last])
        if start == end and start in starts[1:] and not correction[0][0].isalnum():
            at = starts.index(start) - 1  # A missing stop belongs to the sentence that it ends.
        else:
            at = min(bisect.bisect_right(starts, start), len(sentences)) - 1
        while kind != "equal":
            stop = min(end, starts[at + 1])
            # Where sentences are joined, the second keeps as many words as it loses.
            kept = max(len(correction) - (end - stop), 0)
            edits[at].append(Edit(start - starts[at], stop - starts[at], correction[:kept]))
            if stop == end:
                break
            start, correction, at = stop, correction[kept:], at + 1
    return [Annotated(tokens, tuple(own)) for tokens, own in zip(sentences, edits, strict=True)]


def read_correct(path: Path, encoding: str | None = None) -> list[Text]:
    """The sentences of a file of any kind that `check` reads."""
    found = prose.extract(path.read_bytes(), str(path), encoding, "en")
    return in_texts([Annotated(tokens) for tokens in split(found.text, lines=found.lines)])


def split(text: str, *, lines: bool = False) -> list[Words]:
    """The tokens of each sentence, as they were written."""
    return [as_written(text, each) for each in load_language("en").sentences(text, lines=lines)]


def as_written(text: str, tokens: Sequence[Token]) -> Words:
    return tuple("".join(text[token.start : token.end].split()) for token in tokens)


def corrected(text: Text) -> Text:
    return [Annotated(sentence.corrected) for sentence in text if sentence.corrected]


def in_texts(sentences: Sequence[Annotated]) -> list[Text]:
    starts = range(0, len(sentences), SENTENCES_IN_A_TEXT)
    return [list(sentences[start : start + SENTENCES_IN_A_TEXT]) for start in starts]


def length(texts: Sequence[Text]) -> int:
    return sum(len(sentence.tokens) for text in texts for sentence in text)


def as_passage(text: Text) -> Passage:
    lines = "\n".join(" ".join(sentence.tokens) for sentence in text)
    [(_, passage)] = tokenized_passages(lines, load_language("en"))
    return passage
