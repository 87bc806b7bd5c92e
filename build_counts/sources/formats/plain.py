"""Files that hold only prose, with or without markup."""

from collections.abc import Iterator

from build_counts.sources.formats.file import TEXT, File, Row, Whole
from ngramdb.errors import InputError
from ngramdb.text import decode_page, main_text, prose


def text(file: File) -> Whole:
    return Whole(file.whole_text(), {})


def marked_up(file: File) -> Whole:
    encoding, language = file.reading.encoding, file.reading.language
    if file.format == "html" and file.reading.main_text:
        return _main_text(file)
    found = prose.extract(file.whole_bytes(), file.name, encoding, language, kind=file.format)
    return Whole(found.text, {}, found.lines)


def _main_text(file: File) -> Whole:
    source = decode_page(file.whole_bytes(), file.reading.encoding, file.reading.language)
    try:
        return Whole(main_text(source), {}, lines=True)
    except InputError as error:
        raise InputError(f"{file.name}: {error}. Read it without --main-text.") from error


def line_rows(file: File) -> Iterator[Row]:
    return (Row(number, {TEXT: line}) for number, line in file.numbered_lines() if line.strip())
