"""Running rules over a text: analyse it once, detect, keep the confident, settle overlaps."""

import bisect
import copy
import pkgutil
import threading
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Self, TypeVar, get_args

import ngramdb
from detectors.catalogue import rule_names, select_rules
from detectors.filters.accepting import accepted_phrases, unaccepted
from detectors.filters.screening import screened
from detectors.finding import Finding
from detectors.languages import refuse_unless_english
from detectors.own import rules as own
from detectors.passages import tokenized_passages
from detectors.placement import in_source
from detectors.rule import (
    PLACEHOLDER,
    Context,
    Detector,
    Messages,
    Method,
    OwnRule,
    Passage,
    Rule,
    Sensitivity,
    hub_name,
    lm_for,
)
from ngramdb.counts import Counts
from ngramdb.errors import InputError
from ngramdb.text import load_language
from ngramdb.text.prose import Prose, from_text

Choice = TypeVar("Choice", bound=str)

_ANALYSERS = {
    "en": "detectors.english.analysis.document:analyse",
    "ja": "detectors.japanese.analysis:analyse",
}


class Checker:
    """Finds learners' errors in texts of one language. Threads may share a checker.

    `counts` is a database, and defaults to that of `ngramdb.open`. The other arguments are the
    options of `ngramdb check`. Models are loaded when they are first needed.
    """

    def __init__(
        self,
        counts: Counts | None = None,
        *,
        language: str | None = None,
        only: str | Iterable[str] = (),
        skip: str | Iterable[str] = (),
        method: Method = "default",
        sensitivity: Sensitivity = "default",
        domain: str | None = None,
        against: str | None = None,
        leave_one_out: bool = False,
        model: Path | str | None = None,
        lm: Path | str | None = None,
        parser: str | None = None,
        messages: Messages = "en",
        accept: str | Iterable[str] = (),
        _own_rules: Iterable[OwnRule] = (),
    ) -> None:
        self._language_was_assumed = counts is None and language is None
        if counts is None:
            counts = ngramdb.open(language=language or "en")
        if language not in (None, counts.language):
            raise InputError(
                f"The language is {language!r}, but the database holds {counts.language!r} text. "
                "Give a database in that language, or none to use the starter counts."
            )
        self.counts = counts
        self.language = counts.language
        self._method = _one_of(method, get_args(Method), "method")
        self._context = Context(
            counts,
            leave_one_out=leave_one_out,
            model=_existing(model, "--model"),
            lm=_language_model(lm, self.language),
            parser=parser,
            own_rules=tuple(rule for rule in _own_rules if rule.language == self.language),
        )
        self._detectors: dict[tuple[object, ...], Detector] = {}
        self._loading = threading.Lock()
        self._personalise(messages, accept)
        self._choose(only, skip, sensitivity, domain, against)

    def using(
        self,
        *,
        only: str | Iterable[str] = (),
        skip: str | Iterable[str] = (),
        sensitivity: Sensitivity = "default",
        domain: str | None = None,
        against: str | None = None,
        messages: Messages | None = None,
        accept: str | Iterable[str] | None = None,
    ) -> Self:
        """A checker with the first five choices made afresh, which shares this one's models.

        It keeps this one's `messages` and `accept` unless they are given.
        """
        other = copy.copy(self)
        other._personalise(messages, accept)
        other._choose(only, skip, sensitivity, domain, against)
        return other

    def check(self, text: str, *, lines: bool = False) -> list[Finding]:
        """The findings in plain text, in order. With `lines`, every newline ends a sentence."""
        return self.check_prose(self._prose(text, lines, tokenized=False))

    def check_tokenized(self, text: str) -> list[Finding]:
        """The same for a sentence a line, spaced by token, with blank lines between documents."""
        prose = self._prose(text, False, tokenized=True)
        return in_source(self._check(prose, tokenized=True), prose)

    def check_prose(self, prose: Prose) -> list[Finding]:
        """The same for the prose of a file. Findings point into its source, markup and all."""
        return in_source(self._check(prose), prose)

    def candidates(
        self, text: str, *, lines: bool = False, tokenized: bool = False
    ) -> list[Finding]:
        """All that the rules suspect, however doubtful, and overlapping or not."""
        prose = self._prose(text, lines, tokenized)
        return in_source(self.suspect(prose, tokenized=tokenized), prose)

    def suspect(self, prose: Prose, *, tokenized: bool = False) -> list[Finding]:
        """The candidates as the detectors see them, pointing into `prose.text`."""
        return self._found(prose, tokenized, dict.fromkeys(self._thresholds(), 0.0))

    def select(self, candidates: Iterable[Finding]) -> list[Finding]:
        """Keep the candidates that are confident enough, and the best of any that overlap."""
        least = self._thresholds()
        priority = list(least)
        confident = [f for f in candidates if f.rule in least and f.confidence >= least[f.rule]]
        confident.sort(key=lambda finding: (-finding.confidence, priority.index(finding.rule)))
        return _without_overlaps(confident)

    def _check(self, prose: Prose, *, tokenized: bool = False) -> list[Finding]:
        """As `select` of `suspect`, without the time to explain what would then be dropped."""
        return self.select(self._found(prose, tokenized, self._thresholds()))

    def _thresholds(self) -> dict[str, float]:
        return {rule.name: getattr(rule.thresholds, self.sensitivity) for rule in self.rules}

    def _prose(self, text: str, lines: bool, tokenized: bool) -> Prose:
        if self._language_was_assumed and self.language == "en":
            refuse_unless_english(text)
        return Prose.verbatim(text) if tokenized else from_text(text, lines=lines)

    def _found(self, prose: Prose, tokenized: bool, least: Mapping[str, float]) -> list[Finding]:
        language = load_language(self.language)
        if tokenized:
            return [
                replace(finding, start=finding.start + offset, end=finding.end + offset)
                for offset, passage in tokenized_passages(prose.text, language)
                for finding in self._detect(passage, least)
            ]
        sentences = language.sentences(prose.text, lines=prose.lines)
        passage = Passage(prose.text, sentences, prose.labels)
        return screened(self._detect(passage, least), prose, self.language)

    def _choose(
        self,
        only: str | Iterable[str],
        skip: str | Iterable[str],
        sensitivity: Sensitivity,
        domain: str | None,
        against: str | None,
    ) -> None:
        for name in (domain, against):
            if name is not None:
                _one_of(name, list(self.counts.domains), "domain")
        if against is not None and domain in (None, against):
            raise InputError("--against needs a different --domain: the one the text belongs to.")
        self.sensitivity = _one_of(sensitivity, get_args(Sensitivity), "sensitivity")
        skipped = (*rule_names(skip), *(() if self._context.own_rules else [own.NAME]))
        self.rules = select_rules(
            self.language, self._method, rule_names(only), skipped, domain is not None
        )
        self._context = replace(self._context, domain=domain, against=against)

    def _personalise(self, messages: Messages | None, accept: str | Iterable[str] | None) -> None:
        if messages is not None:
            self.messages = _one_of(messages, get_args(Messages), "language for messages")
            self._context = replace(self._context, messages=messages)
        if accept is not None:
            self._context = replace(self._context, accepted=accepted_phrases(accept, self.language))

    def _detector(self, rule: Rule) -> Detector:
        context = self._context
        key = (rule.detector, context.domain, context.against, context.messages, context.accepted)
        if key not in self._detectors:
            with self._loading:
                if key not in self._detectors:
                    self._detectors[key] = rule.load(self._context)
        return self._detectors[key]

    def _detect(self, passage: Passage, least: Mapping[str, float]) -> list[Finding]:
        if not passage.sentences or not self.rules:
            return []
        calls: dict[Detector, list[dict[str, float]]] = {}
        for rule in self.rules:
            names = (other.name for other in self.rules if other.detector == rule.detector)
            own = {name: least[name] for name in names}
            calls[self._detector(rule)] = [own] if rule.shares_detector else []
        document = pkgutil.resolve_name(_ANALYSERS[self.language])(passage, self._context.parser)
        findings = [
            finding
            for detector, arguments in calls.items()
            for finding in detector(document, *arguments)
            if PLACEHOLDER not in finding.text
        ]
        return unaccepted(findings, passage, self._context.accepted)


def _one_of(value: Choice, choices: Sequence[str], what: str) -> Choice:
    if value not in choices:
        raise InputError(f"Unknown {what} {value!r}. Choose one of: {', '.join(choices)}.")
    return value


def _existing(path: Path | str | None, option: str) -> Path | None:
    if path is not None and not Path(path).exists():
        raise InputError(f"{path} does not exist. Check the path given for {option}.")
    return None if path is None else Path(path)


def _language_model(lm: Path | str | None, language: str) -> Path | None:
    path = Path(lm) if lm and hub_name(Path(lm)) else _existing(lm, "--lm")
    if path != lm_for(language, path):
        raise InputError(
            f"{lm} is taken for a masked model, which serves only English. Give --lm a KenLM file."
        )
    return path


def _without_overlaps(best_first: Iterable[Finding]) -> list[Finding]:
    """Drop each finding that overlaps a better one, which inherits its suggestions if it can."""
    kept: list[Finding] = []
    for finding in best_first:
        place = bisect.bisect_right(kept, finding.start, key=lambda other: other.end)
        if place == len(kept) or kept[place].start >= finding.end:
            kept.insert(place, finding)
        elif (better := kept[place]).start == finding.start and better.end == finding.end:
            kept[place] = replace(
                better,
                suggestions=tuple(dict.fromkeys(better.suggestions + finding.suggestions)),
                evidence=tuple(dict.fromkeys(better.evidence + finding.evidence)),
            )
    return kept
