"""From an editor's text to diagnostics, each with its quick fixes."""

import bisect
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

from lsprotocol import types

from detectors.apps.files import words
from detectors.apps.files.checking import MAX_CHARACTERS, FileChecker, is_sure
from detectors.apps.files.settings import Configuration, Settings
from detectors.apps.files.sources import Source
from detectors.apps.lsp.paragraphs import Paragraphs
from detectors.apps.output.bars import with_counts
from detectors.finding import Finding
from detectors.messages import say
from detectors.placement import in_source
from detectors.rule import Rule
from ngramdb.errors import InputError, NgramdbError
from ngramdb.text import PROSE_FORMATS, Kind
from ngramdb.text.prose import NEWLINE, MarkupError, apparent_kind, from_text, named_kind

ACCEPT = "ngramdb.accept"
"""The command that adds to the user's words. It takes a document's URI and the words."""

_KINDS = {name: kind for kind, each in PROSE_FORMATS.items() for name in each.editor_names}
_PLAIN = frozenset({"", "text", "plaintext", "gitcommit", "git-commit", "mail"})
_WORD_BEFORE = re.compile(r"[\w'’-]{1,30} \Z|[ぁ-ヿ㐀-鿿]{1,4}\Z")
_WORD_AFTER = re.compile(r" [\w'’-]{1,30}")


class Text(NamedTuple):
    """One version of an open document."""

    uri: str
    path: Path
    language_id: str
    source: str
    units: Callable[[str], int]
    """The length of a string as the editor counts it."""


class Offer(NamedTuple):
    diagnostic: types.Diagnostic
    actions: list[types.CodeAction]


class Documents:
    """Checks open documents under their projects' settings. For use by one thread."""

    def __init__(self, options: dict[str, Any]) -> None:
        self._options = options
        self._files = FileChecker(None, tokenized=False)
        self._paragraphs: dict[str, Paragraphs] = {}

    def settings(self, path: Path) -> Settings:
        """Read afresh each time, so that an edit to them needs no restart."""
        return Configuration(**self._options).for_folder(path.parent)

    def forget(self, uri: str) -> None:
        self._paragraphs.pop(uri, None)

    def check(self, text: Text) -> list[Offer]:
        """If a text cannot be checked, one diagnostic says why."""
        places = _Places(text)
        try:
            return self._offers(text, places)
        except MarkupError as error:
            at, reason = error.position, error.problem[0].upper() + error.problem[1:]
        except NgramdbError as error:
            at, reason = 0, str(error)
        severity = types.DiagnosticSeverity.Information
        span = places.range(at, min(at + 1, len(text.source)))
        return [Offer(types.Diagnostic(span, reason, severity, source="ngramdb"), [])]

    def _offers(self, text: Text, places: "_Places") -> list[Offer]:
        settings = self.settings(text.path)
        if any(map(settings.excludes, (text.path, *text.path.parents))):
            return []
        prose = from_text(text.source, _kind(text), lines=settings.lines)
        checker = self._files.checker_for(Source(text.path.name, settings), prose)
        findings = self._paragraphs.setdefault(text.uri, Paragraphs()).check(checker, prose)
        listed = words.file_to_add_to(settings)
        adding = "Add “{words}” to " + ("my words" if listed == words.personal_file() else "{file}")
        offers, rules = [], {rule.name: rule for rule in checker.rules}
        for finding, located in zip(findings, in_source(findings, prose), strict=True):
            severities = types.DiagnosticSeverity
            diagnostic = types.Diagnostic(
                places.range(located.start, located.end),
                with_counts(finding, checker.counts, checker.messages),
                severities.Warning if is_sure(finding) else severities.Information,
                code=finding.rule,
                source="ngramdb",
            )
            actions = [
                types.CodeAction(
                    say(checker.messages, "Change to “{words}”", words=" ".join(new.split())),
                    types.CodeActionKind.QuickFix,
                    [diagnostic],
                    is_preferred=number == 0 and is_sure(finding),
                    edit=types.WorkspaceEdit({text.uri: [types.TextEdit(diagnostic.range, new)]}),
                )
                for number, new in enumerate(located.suggestions)
            ]
            phrase = _phrase_to_accept(finding, rules[finding.rule], prose.text)
            title = say(checker.messages, adding, words=phrase, file=listed.name)
            command = types.Command(title=title, command=ACCEPT, arguments=[text.uri, phrase])
            kind = types.CodeActionKind.QuickFix
            actions.append(types.CodeAction(title, kind, [diagnostic], command=command))
            offers.append(Offer(diagnostic, actions))
        return offers


def _kind(text: Text) -> Kind:
    if len(text.source) > MAX_CHARACTERS:
        raise InputError(f"This file has over {MAX_CHARACTERS:,} characters. Split it.")
    kind = _KINDS.get(text.language_id.lower()) or named_kind(text.path.name)
    if kind is None and text.language_id.lower() in _PLAIN:
        return apparent_kind(text.source)
    if kind is None or PROSE_FORMATS[kind].is_binary:
        raise InputError(
            "This file is not checked. ngramdb reads plain text, Markdown, LaTeX, "
            "reStructuredText and HTML. Set the editor's file type to one of them."
        )
    return kind


def _phrase_to_accept(finding: Finding, rule: Rule, text: str) -> str:
    """A word of grammar is accepted with its neighbour: "go" alone would never be checked again."""
    if rule.judges_single_words or " " in finding.text:
        return finding.text
    if before := _WORD_BEFORE.search(text, max(finding.start - 31, 0), finding.start):
        return before[0] + finding.text
    after = _WORD_AFTER.match(text, finding.end)
    return finding.text + (after[0] if after else "")


class _Places:
    """pygls ends lines at form feeds and the like, and editors do not, so lines are found here."""

    def __init__(self, text: Text) -> None:
        self._text = text
        self._line_starts = [0, *(newline.end() for newline in NEWLINE.finditer(text.source))]

    def range(self, start: int, end: int) -> types.Range:
        return types.Range(self._position(start), self._position(end))

    def _position(self, offset: int) -> types.Position:
        line = bisect.bisect_right(self._line_starts, offset) - 1
        before = self._text.source[self._line_starts[line] : offset]
        return types.Position(line, self._text.units(before))
