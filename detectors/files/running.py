"""One run of `ngramdb check`: each file is checked, perhaps fixed, and printed in its turn."""

import sys
from collections.abc import Sequence
from dataclasses import dataclass

from detectors.files.checking import CheckedFile, FileChecker, UnusableFileError
from detectors.files.fixing import confident_fixes, fixed, save
from detectors.files.sources import Source
from detectors.formats import m2
from detectors.formats.diff import unified_diff
from detectors.formats.records import finding_record
from detectors.formats.report import html_report
from detectors.formats.text import plural, print_findings
from ngramdb.terminal import print_json, warn
from ngramdb.text.language import load_language

CLEAN, FINDINGS, FAILURE = 0, 1, 2


@dataclass(frozen=True)
class Run:
    checker: FileChecker
    output_format: str
    fix: bool
    diff: bool

    def __call__(self, sources: Sequence[Source]) -> int:
        """Return the exit status. A file that cannot be used does not stop the rest."""
        reported: list[CheckedFile] = []
        checked = findings = fixable = 0
        for source in sources:
            try:
                file = self._check(source)
            except UnusableFileError as error:
                warn(f"ngramdb: {error}")
                continue
            checked += 1
            findings += len(file.findings)
            fixable += len(confident_fixes(file)) * (file.prose.kind in ("text", "markdown"))
            if self.output_format == "html":
                reported.append(file)
            elif not self.diff and not (self.fix and source.path == "-"):
                self._print(file)
            sys.stdout.flush()
        if reported:
            _write(html_report(reported))
        if checked and self.output_format in ("text", "html"):
            warn(self._summary(checked, findings, fixable))
        return FAILURE if checked < len(sources) else FINDINGS if findings else CLEAN

    def _check(self, source: Source) -> CheckedFile:
        """Check a file, and after fixing it check again, so that positions are of the new text."""
        file = self.checker.check(source)
        encoding = file.prose.encoding
        if not source.settings.encoding and not encoding.startswith("utf"):
            warn(f"{source.name} was read as {encoding}. If that is wrong, give --encoding.")
        if not (self.fix or self.diff):
            return file
        mended = fixed(file)
        if self.diff:
            _write(unified_diff(source.path, file.prose, mended.text))
        if not self.fix:
            return file
        if source.path == "-":
            _write(b"" if self.diff else mended.data)
        elif mended.changes:
            save(file, mended.data)
            warn(f"{source.name}: {plural(mended.changes, 'change')} made.")
        return self.checker.check(source, mended.data) if mended.changes else file

    def _print(self, file: CheckedFile) -> None:
        if self.output_format == "json":
            fingerprint = file.checker.counts.fingerprint
            for finding in file.located:
                print_json({**finding_record(finding), "fingerprint": fingerprint})
        elif self.output_format == "m2":
            _write(_as_m2(file))
        else:
            print_findings(file)

    def _summary(self, files: int, findings: int, fixable: int) -> str:
        summary = f"{plural(findings, 'finding')} in {plural(files, 'file')}."
        if fixable and not self.fix:
            summary += f" --fix would apply {fixable:,}{'' if self.diff else '; --diff shows how'}."
        return summary


def _as_m2(file: CheckedFile) -> str:
    language = load_language(file.checker.language)

    def split(text: str) -> list[str]:
        return [text[t.start : t.end] for sentence in language.sentences(text) for t in sentence]

    # Tokenised English keeps its spaces in a suggestion, but a Japanese one may have none.
    spaced = file.tokenized and language.SEPARATOR
    edited = m2.from_findings(
        file.prose.text, file.findings, file.sentences, str.split if spaced else split
    )
    return m2.dumps(edited)


def _write(data: str | bytes) -> None:
    """For a format whose encoding is its own, not the terminal's."""
    sys.stdout.flush()
    sys.stdout.buffer.write(data.encode(errors="replace") if isinstance(data, str) else data)
