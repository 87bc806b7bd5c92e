"""One run of `ngramdb check`: each text is checked, perhaps fixed, and printed in its turn."""

import sys
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from detectors.apps.files.ahead import checked_ahead
from detectors.apps.files.checking import CheckedFile, FileChecker, UnusableFileError
from detectors.apps.files.fixing import confident_fixes, fixed, save, why_unfixable
from detectors.apps.files.sources import Source
from detectors.apps.files.tables import Columns, read_answers
from detectors.apps.output import sheets
from detectors.apps.output.diff import unified_diff
from detectors.apps.output.records import finding_record
from detectors.apps.output.report import html_report
from detectors.apps.output.text import print_findings
from detectors.apps.output.tracking import save_tracked
from detectors.edits import m2
from detectors.messages import counted, say
from detectors.rule import Messages
from ngramdb.errors import InputError
from ngramdb.runtime import Meter, print_json, warn
from ngramdb.text import load_language

CLEAN, FINDINGS, FAILURE = 0, 1, 2


@dataclass
class Run:
    checker: FileChecker
    output_format: str
    fix: bool
    diff: bool
    columns: Columns
    folder: Path | None
    """Where the sheets go, if each text is to have its own."""
    jobs: int | None = None
    track: bool = False
    _failures: list[str] = field(default_factory=list, init=False)

    def __call__(self, files: Sequence[Source]) -> int:
        """Return the exit status. A text that cannot be used does not stop the rest."""
        messages = files[0].settings.messages
        sources = [source for file in files for source in self._texts_in(file)]
        if self.folder and sources:
            sheets.prepare_folder(self.folder)
        meter = Meter(say(messages, "Checking"), len(sources), shown=len(sources) > 1)
        reported: list[CheckedFile] = []
        checked = findings = fixable = 0
        ahead = checked_ahead(self.checker, sources, self.jobs)
        for source in sources:
            try:
                with meter.step():
                    file = self.checker.check(source, *next(ahead))
                for caution in file.cautions():
                    warn(caution)
                file = self._mend(file) if self.fix or self.diff else file
                if self.track:
                    warn(say(messages, "{name} is written.", name=save_tracked(file)))
            except UnusableFileError as error:
                self._fail(error)
                continue
            checked += 1
            findings += len(file.findings)
            fixable += 0 if why_unfixable(file) else len(confident_fixes(file))
            if self.output_format == "html":
                reported.append(file)
            elif not self.diff and not (self.fix and source.path == "-"):
                self._print(file)
            sys.stdout.flush()
        if checked and self.output_format in ("text", "html"):
            texts = counted(messages, checked, "text" if self.columns.text else "file")
            warn(self._summary(messages, texts, findings, fixable))
        if reported:
            self._report(reported, messages)
        return FAILURE if self._failures else FINDINGS if findings else CLEAN

    def _texts_in(self, file: Source) -> Iterator[Source]:
        if self.folder and sheets.is_sheet_in(self.folder, Path(file.path)):
            return
        if not self.columns.text and not (file.is_table and self.checker.goes_by_name):
            yield file
            return
        try:
            answers = read_answers(file.read(), file.name, self.columns, file.settings.encoding)
        except InputError as error:
            self._fail(error)
            return
        yield from (file._replace(answer=answer) for answer in answers)

    def _fail(self, error: InputError) -> None:
        self._failures.append(str(error))
        warn(f"ngramdb: {error}")

    def _mend(self, file: CheckedFile) -> CheckedFile:
        """After fixing a file, check it again, so that positions are of the new text."""
        source, messages = file.source, file.checker.messages
        if reason := why_unfixable(file, saving=self.fix):
            raise UnusableFileError(f"{source.name} was not fixed. {reason}")
        mended = fixed(file)
        if self.diff:
            _write(unified_diff(source.path, file.prose, mended.text))
        if not self.fix:
            return file
        if source.path == "-":
            _write(b"" if self.diff else mended.data)
        elif mended.changes:
            save(file, mended.data)
            changes = counted(messages, mended.changes, "change")
            warn(say(messages, "{name}: {changes} made.", name=source.name, changes=changes))
        return self.checker.check(source, mended.data) if mended.changes else file

    def _print(self, file: CheckedFile) -> None:
        if self.output_format == "json":
            shared: dict[str, object] = {"fingerprint": file.checker.counts.fingerprint}
            if answer := file.source.answer:
                shared |= {"row": answer.row, "name": answer.name or None}
            for finding in file.located:
                print_json(finding_record(finding) | shared)
        elif self.output_format == "m2":
            _write(_as_m2(file))
        else:
            print_findings(file)

    def _report(self, checked: Sequence[CheckedFile], messages: Messages) -> None:
        if not self.folder:
            _write(html_report(checked))
            return
        sheets.write_sheets(self.folder, checked, self._failures)
        index = self.folder / sheets.INDEX
        warn(say(messages, "The sheets are written. Open {index}.", index=index))

    def _summary(self, messages: Messages, texts: str, findings: int, fixable: int) -> str:
        found = counted(messages, findings, "finding")
        summary = say(messages, "{findings} in {texts}.", findings=found, texts=texts)
        if fixable and not self.fix and not self.track:
            hint = "" if self.diff else "; --diff shows how"
            summary += say(messages, f" --fix would apply {{n}}{hint}.", n=f"{fixable:,}")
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
