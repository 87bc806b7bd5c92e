"""From a file's bytes to its findings."""

import bisect
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any

import ngramdb
from detectors.apps.files.settings import Settings
from detectors.apps.files.sources import Source
from detectors.apps.files.words import accepted_words
from detectors.checker import Checker
from detectors.finding import Finding
from detectors.languages import NAMES, detect_language, foreign_paragraphs
from detectors.passages import tokenized_sentences
from detectors.placement import in_source
from detectors.rule import lm_for
from ngramdb.counts import Counts
from ngramdb.errors import InputError
from ngramdb.text import PROSE_FORMATS, Kind, decode, load_language
from ngramdb.text.prose import MarkupError, Prose, extract, line_number, named_kind

MAX_CHARACTERS = 5_000_000
SURE = 0.7
"""The confidence from which a finding is fixed, or set on a sheet as an error."""


_SHORTEST_FOREIGN_PARAGRAPH = 40
"""A shorter one, such as a name or an address, is not worth a warning."""


def is_sure(finding: Finding) -> bool:
    return finding.confidence >= SURE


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
    guessed: bool = False
    """Whether the format was guessed, because the file's suffix is unknown."""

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

    def sentence_of(self, finding: Finding) -> Sequence[tuple[int, int]]:
        index = bisect.bisect_right(self.sentences, finding.start, key=lambda tokens: tokens[-1][1])
        return self.sentences[min(index, len(self.sentences) - 1)]

    def cautions(self) -> Iterator[str]:
        """What the user should know about how the file was read."""
        name, prose, language = self.source.name, self.prose, self.checker.language
        if not self.source.settings.encoding and not prose.encoding.startswith("utf"):
            yield f"{name} was read as {prose.encoding}. If that is wrong, give --encoding."
        if self.guessed:
            yield (
                f"{name} has no suffix that ngramdb knows, and was read as "
                f"{PROSE_FORMATS[prose.kind].title}. "
                "Its markup or code may be taken for prose. Name its format with --as."
            )
        if self.source.answer and not prose.text.strip():
            yield f"{name} has no text."
        text = "" if self.tokenized else prose.text
        if starts := list(foreign_paragraphs(text, language, _SHORTEST_FOREIGN_PARAGRAPH)):
            line = line_number(prose.source, prose.locate(starts[0], starts[0] + 1)[0])
            others = f", like {len(starts) - 1:,} more below it" if starts[1:] else ""
            yield (
                f"{name}, line {line}: this paragraph was not checked{others}, "
                f"since it does not seem to be {NAMES[language]}."
            )


class FileChecker:
    """Checks files of any language and settings, and opens each database and model once."""

    def __init__(self, kind: Kind | None, tokenized: bool) -> None:
        self._kind = kind
        self._tokenized = tokenized
        self._databases: dict[Path, Counts] = {}
        self._checkers: dict[tuple[Settings, str], tuple[tuple[str, ...], Checker]] = {}

    def __reduce__(self) -> tuple[Any, ...]:
        """Another process opens the databases and models for itself."""
        return FileChecker, (self._kind, self._tokenized)

    @property
    def goes_by_name(self) -> bool:
        """Whether a file's format is left to its name, because the user has named none."""
        return self._kind is None and not self._tokenized

    def check(
        self, source: Source, data: bytes | None = None, findings: list[Finding] | None = None
    ) -> CheckedFile:
        """Check a file, or `data` in its place. `findings` are those of `data`, if known."""
        expected = self._expected_language(source.settings)
        try:
            if data is None:
                data = source.answer.text.encode() if source.answer else source.read()
            prose = self._read(source, data, expected)
        except InputError as error:
            raise UnusableFileError(str(error)) from error
        checker = self.checker_for(source, prose)
        try:
            if findings is None:
                findings = checker._check(prose, tokenized=self._tokenized)
        except MarkupError as error:
            raise UnusableFileError(f"{source.name}, {error}") from error
        is_named = source.path == "-" or source.answer or named_kind(source.path)
        guessed = self.goes_by_name and not is_named and not PROSE_FORMATS[prose.kind].is_binary
        return CheckedFile(source, data, prose, self._tokenized, checker, findings, guessed)

    def checker_for(self, source: Source, prose: Prose) -> Checker:
        settings = source.settings
        expected = self._expected_language(settings)
        language = settings.lang or _language_of(prose, source, expected)
        return self._checker(settings, self._open(settings.db) if settings.db else None, language)

    def _expected_language(self, settings: Settings) -> str | None:
        database = self._open(settings.db) if settings.db else None
        return settings.lang or (database.language if database else None)

    def _read(self, source: Source, data: bytes, language: str | None) -> Prose:
        encoding, lines = source.settings.encoding, source.settings.lines
        if self._tokenized:
            decoded = decode(data, source.name, encoding, language)
            prose = Prose.verbatim(decoded.text)
            return replace(prose, encoding=decoded.encoding, bom=decoded.bom)
        if source.answer:
            return extract(
                data,
                source.name,
                "utf-8",
                kind=self._kind or "text",
                lines=lines,
                limit=MAX_CHARACTERS,
            )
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
        # A test set is scored alike on every machine, whatever words its user has listed.
        accept = accepted_words(settings, personal=not self._tokenized)
        choices: dict[str, Any] = {
            "only": settings.only,
            "skip": settings.skip,
            "sensitivity": settings.sensitivity,
            "domain": settings.domain,
            "against": settings.against,
            "accept": accept,
        }
        if (settings, language) not in self._checkers:
            checker = Checker(
                database,
                language=language,
                method=settings.method,
                leave_one_out=settings.leave_one_out,
                model=settings.model,
                lm=lm_for(language, settings.lm),
                parser=settings.parser,
                messages=settings.messages,
                _own_rules=settings.rules,
                **choices,
            )
            if not checker.rules:
                raise InputError(
                    f"No {NAMES[language]} rule is left to run. Skip fewer, or name one in --only."
                )
            self._checkers[settings, language] = accept, checker
        known, checker = self._checkers[settings, language]
        if known != accept:  # An editor's user has added a word.
            checker = checker.using(**choices)
            self._checkers[settings, language] = accept, checker
        return checker


def _language_of(prose: Prose, source: Source, expected: str | None) -> str:
    found = detect_language(prose.text) or expected or "en"
    if found not in NAMES:
        raise UnusableFileError(
            f"{source.name} seems to be neither English nor Japanese. If it may have been "
            "misread, give --encoding. To check those paragraphs that are, give --lang."
        )
    if expected not in (None, found):
        raise UnusableFileError(
            f"{source.name} is in {NAMES[found]}, but the database {source.settings.db} is in "
            f"{NAMES[expected]}. Give --db a database in {NAMES[found]}, or use the starter counts "
            f"by leaving out --db and $NGRAMDB. To check it as it is, give --lang {expected}."
        )
    return found
