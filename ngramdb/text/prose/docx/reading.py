"""Word documents: the body, with its tables and text boxes, as if all changes were accepted."""

import io
import re
import zipfile
import zlib
from dataclasses import dataclass, field
from typing import Literal
from xml.parsers import expat

from ngramdb.errors import InputError
from ngramdb.text.prose import plain
from ngramdb.text.prose.model import PLACEHOLDER, Prose
from ngramdb.text.prose.reader import NEWLINE, Reader

MAX_UNPACKED_BYTES = 200 << 20

_MAIN_PART = re.compile(r"word/document\d*\.xml")
_CODE_STYLE = re.compile(r"Code|Verbatim|Preformatted")
_LABEL_STYLE = re.compile(r"Caption|Heading|List|Subtitle|Title|TOC")
_UNREAD = frozenset({"del", "moveFrom", "Fallback", "rt", "pPrChange", "rPrChange", "oMath"})
_CHARACTERS = {"tab": "\t", "ptab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}


_Use = Literal["prose", "code", "struck"]


@dataclass
class _Paragraph:
    runs: list[tuple[str, _Use]] = field(default_factory=list)
    is_code: bool = False
    is_label: bool = False


def is_docx(data: bytes) -> bool:
    return data.startswith(b"PK\x03\x04") and b"word/document" in data


def read(data: bytes, name: str) -> Prose:
    paragraphs = _paragraphs(data, name)
    source = "\n".join("".join(text for text, _ in paragraph.runs) for paragraph in paragraphs)
    reader = Reader(source, lines=True)
    end = 0
    for paragraph in paragraphs:
        reader.block(end)
        reader.in_label = paragraph.is_label
        for text, use in paragraph.runs:
            end += len(text)
            if use != "prose":
                (reader.code if use == "code" else reader.skip)(end)
                continue
            for newline in NEWLINE.finditer(source, reader.position, end):
                plain.read_line(reader, newline.start())
                reader.block(newline.end())
            plain.read_line(reader, end)
        end += 1
    return reader.finish("docx")


def _paragraphs(data: bytes, name: str) -> list[_Paragraph]:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            part = next(p for p in archive.infolist() if _MAIN_PART.fullmatch(p.filename))
            if part.file_size > MAX_UNPACKED_BYTES:
                raise InputError(
                    f"{name} unpacks to over {MAX_UNPACKED_BYTES >> 20} MB of text. Split it."
                )
            return _Body(archive.read(part)).paragraphs
    except (
        zipfile.BadZipFile,
        zlib.error,
        expat.ExpatError,
        StopIteration,
        RuntimeError,
        EOFError,
        ValueError,
    ) as error:
        raise InputError(
            f"{name} is not a readable Word document: it is damaged, has a password, or is of "
            "another format. Open it in Word and save it again as .docx."
        ) from error


class _Body:
    def __init__(self, xml: bytes) -> None:
        self.paragraphs: list[_Paragraph] = []
        self._open: list[_Paragraph] = []  # A text box puts paragraphs inside a paragraph.
        self._path = [""]
        self._unread = 0
        self._use: _Use = "prose"
        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler = self._start
        parser.EndElementHandler = self._end
        parser.CharacterDataHandler = self._text
        parser.StartDoctypeDeclHandler = self._refuse_doctype
        parser.Parse(xml, True)

    def _refuse_doctype(self, *_: object) -> None:
        raise ValueError("Word writes no DOCTYPE, and its entities could fill the memory.")

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        tag, parent = name.rpartition(":")[2], self._path[-1]
        self._path.append(tag)
        if tag == "oMath":
            self._add(PLACEHOLDER, "code")
        self._unread += tag in _UNREAD
        if self._unread:
            return
        if tag == "p":
            self._open.append(_Paragraph(is_label=parent == "tc"))
            self.paragraphs.append(self._open[-1])
        elif tag == "r":
            self._use = "prose"
        elif tag == "rStyle" and any(map(_CODE_STYLE.search, attributes.values())):
            self._use = "code"
        elif tag in ("strike", "dstrike") and {"0", "false", "off"}.isdisjoint(attributes.values()):
            self._use = "struck"
        elif tag in ("numPr", "outlineLvl") and self._open:
            self._open[-1].is_label = True
        elif tag == "pStyle" and self._open:
            self._open[-1].is_code = any(map(_CODE_STYLE.search, attributes.values()))
            self._open[-1].is_label |= any(map(_LABEL_STYLE.search, attributes.values()))
        elif parent == "r" and tag in _CHARACTERS:
            self._add(_CHARACTERS[tag], self._use)

    def _end(self, _: str) -> None:
        tag = self._path.pop()
        if tag == "p" and not self._unread:
            self._open.pop()
        self._unread -= tag in _UNREAD

    def _text(self, text: str) -> None:
        if self._path[-1] == "t":
            self._add(text, self._use)

    def _add(self, text: str, use: _Use) -> None:
        """Word splits runs anywhere, even inside a word, so like runs are joined."""
        if self._unread or not self._open:
            return
        paragraph = self._open[-1]
        use = "code" if paragraph.is_code else use
        if paragraph.runs and paragraph.runs[-1][1] == use:
            text = paragraph.runs.pop()[0] + text
        paragraph.runs.append((text, use))
