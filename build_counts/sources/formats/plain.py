"""Files that hold only prose, with or without markup."""

from collections.abc import Iterator

from build_counts.sources.formats.file import TEXT, File, Row, Whole
from ngramdb.text import prose


def text(file: File) -> Whole:
    return Whole(file.whole_text(), {})


def marked_up(file: File) -> Whole:
    encoding, language = file.reading.encoding, file.reading.language
    found = prose.extract(file.whole_bytes(), file.name, encoding, language, kind=file.format)
    return Whole(found.text, {}, found.lines)


def line_rows(file: File) -> Iterator[Row]:
    return (Row(number, {TEXT: line}) for number, line in file.numbered_lines() if line.strip())
