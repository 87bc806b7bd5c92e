"""From a file's bytes to its findings."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

import ngramdb
from detectors.checker import Checker
from detectors.files.settings import Settings
from detectors.files.sources import Source
from detectors.finding import Finding
from detectors.languages import NAMES, detect_language
from detectors.passages import tokenized_sentences
from detectors.placement import in_source
from detectors.silencing import CommentError
from ngramdb.counts import Counts
from ngramdb.errors import InputError
from ngramdb.text.decoding import decode
from ngramdb.text.language import load_language
from ngramdb.text.prose import Kind, Prose, extract

MAX_CHARACTERS = 5_000_000


class UnusableFileError(InputError):
    """A fault of one file, which need not stop the others from being checked."""


@dataclass(frozen=True)
class CheckedFile:
    source: Source
    data: bytes
    prose: Prose
    tokenized: bool
    checker: Checker
    findings: list[Finding]
    """These point into the prose, and `located` into the file."""

    @cached_property
    def located(self) -> list[Finding]:
        return [replace(f, path=self.source.path) for f in in_source(self.findings, self.prose)]

    @cached_property
    def sentences(self) -> Sequence[Sequence[tuple[int, int]]]:
        """The span of each token in the prose."""
        text = self.prose.text
        if self.tokenized:
            return [[word.span() for word in line] for line in tokenized_sentences(text)]
        split = load_language(self.checker.language).sentences(text, lines=self.prose.lines)
        return [[(token.start, token.end) for token in sentence] for sentence in split]


class FileChecker:
    """Checks files of any language and settings, and opens each database and model once."""

    def __init__(self, kind: Kind | None, tokenized: bool) -> None:
        self._kind = kind
        self._tokenized = tokenized
        self._databases: dict[Path, Counts] = {}
        self._checkers: dict[tuple[Settings, str], Checker] = {}

    def check(self, source: Source, data: bytes | None = None) -> CheckedFile:
        """Check a file, or `data` in its place."""
        settings = source.settings
        database = self._open(settings.db) if settings.db else None
        expected = settings.lang or (database.language if database else None)
        try:
            data = source.read() if data is None else data
            prose = self._read(source, data, expected)
            language = settings.lang or _language_of(prose, source, expected)
        except InputError as error:
            raise UnusableFileError(str(error)) from error
        checker = self._checker(settings, database, language)
        try:
            findings = checker.select(checker.suspect(prose, tokenized=self._tokenized))
        except CommentError as error:
            raise UnusableFileError(f"{source.name}, {error}") from error
        return CheckedFile(source, data, prose, self._tokenized, checker, findings)

    def _read(self, source: Source, data: bytes, language: str | None) -> Prose:
        encoding, lines = source.settings.encoding, source.settings.lines
        if self._tokenized:
            decoded = decode(data, source.name, encoding, language)
            prose = Prose.verbatim(decoded.text)
            return replace(prose, encoding=decoded.encoding, bom=decoded.bom)
        return extract(
            data,
            source.name,
            encoding,
            language,
            kind=self._kind,
            lines=lines,
            limit=MAX_CHARACTERS,
        )

    def _open(self, path: Path) -> Counts:
        if path not in self._databases:
            self._databases[path] = ngramdb.open(path)
        return self._databases[path]

    def _checker(self, settings: Settings, database: Counts | None, language: str) -> Checker:
        if (settings, language) not in self._checkers:
            checker = Checker(
                database,
                language=language,
                only=settings.only,
                skip=settings.skip,
                method=settings.method,
                sensitivity=settings.sensitivity,
                domain=settings.domain,
                against=settings.against,
                leave_one_out=settings.leave_one_out,
                model=settings.model,
                lm=settings.lm,
                parser=settings.parser,
            )
            if not checker.rules:
                raise InputError(
                    f"No {NAMES[language]} rule is left to run. Skip fewer, or name one in --only."
                )
            self._checkers[settings, language] = checker
        return self._checkers[settings, language]


def _language_of(prose: Prose, source: Source, expected: str | None) -> str:
    found = detect_language(prose.text) or expected or "en"
    if found not in NAMES:
        raise InputError(
            f"{source.name} seems to be neither English nor Japanese. If it is, give --lang, "
            "and --encoding too if it may have been misread."
        )
    if expected not in (None, found):
        raise InputError(
            f"{source.name} is in {NAMES[found]}, but the database {source.settings.db} is in "
            f"{NAMES[expected]}. Give --db a database in {NAMES[found]}, or use the starter counts "
            f"by leaving out --db and $NGRAMDB. To check it as it is, give --lang {expected}."
        )
    return found
