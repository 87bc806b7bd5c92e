"""Documents out of the formats in which corpora are published.

Each reader gives rows whose text has a sentence or a paragraph a line. Another
tool's tokens are joined into text, so that ours alone decide what is counted. Its lemmas and
tags are kept beside the text.
"""

import html
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from build_counts.sources.formats.annotation import Annotation
from build_counts.sources.formats.file import TEXT, File, Row
from build_counts.sources.formats.recognition import mostly
from ngramdb.text import load_language

_TAG_LINE = re.compile(
    r"\s*<(?P<end>/?)(?P<name>[A-Za-z?!][\w:.-]*)(?P<attributes>\s[^\t]*?)?/?>\s*"
)
_CONLLU_LINE = re.compile(r"\d+(?:[-.]\d+)?(?:\t[^\t]+){9}")
_WIKI_OPENING = re.compile(r'<doc id="[^"]*"[^\t]* title="[^\t]*">\s*')
_NUMBERED = re.compile(r"\d+\t[^\t]*(?:\w \w|[ぁ-ヿ一-鿿]{2}|[.?!。])[^\t]*")
_ATTRIBUTE = re.compile(r"""([\w:.-]+)=(?:"([^"]*)"|'([^']*)')""")
_ENTITY = re.compile(r"&#?\w+;")
_COMMENT = re.compile(r"#\s*(?P<key>[^=]*?)\s*(?:=\s*(?P<value>.*?)\s*)?")
_LINK = re.compile(r"</?a(?: href=[^<>]*)?>")
_CONLLU_COLUMNS = (0, 1, 2)
_DOCUMENT_TAGS = ("text", "doc")
_SENTENCE_TAGS = ("s", "sentence", "p", "paragraph", "head", "u")


@dataclass
class _Draft:
    """The document that is being read."""

    number: int
    file: File
    fields: dict[str, str] = field(default_factory=dict)
    lines: list[str] = field(default_factory=list)
    words: list[str] = field(default_factory=list)
    """Of the unfinished line, each followed by any space that it has."""
    size: int = 0
    length: int = 0
    """Of the finished lines, with their newlines."""
    annotation: Annotation = field(default_factory=Annotation)
    columns: tuple[int, int, int] | None = None
    """Where the annotation has its lemma, class and tag, if the format says."""

    def add(self, text: str) -> None:
        self.words.append(text)
        self.size += len(text)
        if self.size > self.file.reading.largest_document:
            raise self.file.too_large(self.number)

    def end_line(self, written: str | None = None) -> None:
        if line := written or "".join(self.words).strip():
            self.lines.append(line)
        self.annotation.end_line(line, self.length)
        self.length += len(line) + bool(line)
        self.words.clear()

    def rows(self) -> Iterator[Row]:
        self.end_line()
        if self.lines:
            fields = {**self.fields, TEXT: "\n".join(self.lines)}
            yield Row(self.number, fields, tags=self.annotation.stored(self.columns))


def _unescaped(text: str) -> str:
    """Only whole entities. HTML's own rules would also read the `&para` of `a&parallel`."""
    return _ENTITY.sub(lambda found: html.unescape(found[0]), text) if "&" in text else text


def _attributes(tag: str) -> dict[str, str]:
    return {name: _unescaped(one or other) for name, one, other in _ATTRIBUTE.findall(tag)}


def is_leipzig(head: str, lines: Sequence[str]) -> bool:
    return lines[0][0].isdigit() and mostly(_NUMBERED, lines)


def leipzig_rows(file: File) -> Iterator[Row]:
    """The sentences are shuffled, so each is a document of its own."""
    for number, line in file.numbered_lines():
        label, tab, text = line.partition("\t")
        if tab and label.isdigit():
            yield Row(number, {"id": label, TEXT: text})
        elif line.strip():
            yield Row(number, {}, "expected a number, a tab and a sentence")


def is_conllu(head: str, lines: Sequence[str]) -> bool:
    return mostly(_CONLLU_LINE, [line for line in lines if not line.startswith("#")])


def conllu_rows(file: File) -> Iterator[Row]:
    """A sentence is its `# text`, or else its words. `# newdoc` starts a document."""
    separator = load_language(file.reading.language).SEPARATOR
    draft, written, covered = _Draft(1, file, columns=_CONLLU_COLUMNS), None, 0
    for number, line in file.numbered_lines():
        if not line.strip():
            draft.end_line(written)
            written, covered = None, 0
        elif comment := _COMMENT.fullmatch(line):
            key, value = comment["key"], comment["value"] or ""
            if key in ("newdoc", "newdoc id", "newdoc_id"):
                pending, draft = draft, _Draft(number, file, {"id": value}, columns=_CONLLU_COLUMNS)
                yield from pending.rows()
            elif key == TEXT:
                written = value
            elif key.startswith("meta::"):
                draft.fields[key.removeprefix("meta::")] = value
        elif _CONLLU_LINE.fullmatch(line):
            place, form, *columns, notes = line.split("\t")
            first, _, last = place.partition("-")
            # A range stands for the words that it covers, and a decimal for an unspoken one.
            if "." not in place and int(first) > covered:
                covered = int(last or first)
                draft.add(form if "SpaceAfter=No" in notes else form + separator)
                draft.annotation.add_token(form)
            if place.isdecimal():
                draft.annotation.add_word(form, columns[:3])
        else:
            yield Row(number, {}, "expected a comment, or a word's ten columns between tabs")
    draft.end_line(written)
    yield from draft.rows()


def is_vertical(head: str, lines: Sequence[str]) -> bool:
    """Tags on lines of their own, around lines that each hold one token and perhaps its tags."""
    if not _TAG_LINE.fullmatch(lines[0]):
        return False
    tokens = [line for line in lines if not _TAG_LINE.fullmatch(line)]
    if mostly(re.compile(r"\S+(?:\t[^\t]*)+"), tokens):
        return True
    return "<s>" in map(str.strip, lines) and mostly(re.compile(r"[^\s<]+\s*"), tokens)


def vertical_rows(file: File) -> Iterator[Row]:
    """The first column is the word. `<text>` or `<doc>` starts a document, and `<g/>` is glue."""
    separator = load_language(file.reading.language).SEPARATOR
    draft = _Draft(1, file)
    for number, line in file.numbered_lines():
        if not line.strip():
            draft.end_line()
        elif not (tag := _TAG_LINE.fullmatch(line)):
            form, *columns = map(_unescaped, line.split("\t"))
            draft.add(form + separator)
            draft.annotation.add_token(form.strip())
            draft.annotation.add_word(form.strip(), columns[:3])
        elif tag["name"] in _DOCUMENT_TAGS:
            # One inside another that has no words yet describes the same document.
            outer = {} if draft.size or tag["end"] else draft.fields
            pending, draft = draft, _Draft(number, file, outer | _attributes(line))
            yield from pending.rows()
        elif tag["name"] in _SENTENCE_TAGS:
            draft.end_line()
        elif tag["name"] == "g" and draft.words:
            draft.words[-1] = draft.words[-1].rstrip()
    yield from draft.rows()


def is_wiki(head: str, lines: Sequence[str]) -> bool:
    return _WIKI_OPENING.fullmatch(lines[0]) is not None


def wiki_rows(file: File) -> Iterator[Row]:
    draft = None
    for number, line in file.numbered_lines():
        if _WIKI_OPENING.fullmatch(line):
            if draft:
                yield Row(draft.number, {}, "this <doc> is not closed")
            draft = _Draft(number, file, _attributes(line))
        elif draft and line.strip() == "</doc>":
            yield from draft.rows()
            draft = None
        elif draft:
            draft.add(_LINK.sub("", _unescaped(line)))
            draft.end_line()
        elif line.strip():
            yield Row(number, {}, "this text is outside any <doc>")
    if draft:
        yield Row(draft.number, {}, "this <doc> is not closed, so the file may be cut short")
