"""One system's output, and the ways to score it against a reference."""

import re
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass
from typing import Self

from detectors.edits import m2
from detectors.edits.m2 import Edit, Sentence
from detectors.evaluation.mistakes import Mistake, mistakes
from detectors.evaluation.scores import Comparison, Mode, Score, compare
from detectors.finding import Finding
from ngramdb.errors import InputError

CURVE_POINTS = 40

_SPACE = re.compile(r"\s*")


def source_text(reference: Iterable[Sentence]) -> str:
    """The uncorrected sentences, as `check --tokenized` reads them."""
    return "".join(" ".join(sentence.tokens) + "\n" for sentence in reference)


@dataclass(frozen=True, repr=False)
class System:
    """The edits that a system made to each sentence of a reference."""

    name: str
    reference: Sequence[Sentence]
    edits: Sequence[Sequence[Edit]]

    @classmethod
    def from_findings(
        cls,
        reference: Sequence[Sentence],
        findings: Iterable[Finding],
        name: str = "ngramdb",
        *,
        text: str | None = None,
        split: Callable[[str], Sequence[str]] = str.split,
    ) -> Self:
        """From findings in `source_text(reference)`, or in a `text` that is spaced otherwise.

        `split` tokenises a suggestion.
        """
        text = source_text(reference) if text is None else text
        spans = token_spans(reference, text, "The checked text")
        findings = list(findings)
        for finding in findings:
            if text[finding.start : finding.end] != finding.text:
                raise InputError(
                    f"{name}: the finding {finding.text!r} on line {finding.line} is not at that "
                    "place in the reference's sentences. Give the checked file as --source."
                )
        checked = iter(m2.from_findings(text, findings, spans, split))
        edits = [next(checked).edits[0] if sentence.tokens else () for sentence in reference]
        return cls(name, reference, edits)

    def compare(self, mode: Mode = "correction", categories: Collection[str] = ()) -> Comparison:
        comparison = compare(self.reference, self.edits, mode)
        return comparison.only(categories) if categories else comparison

    def mistakes(
        self, mode: Mode = "correction", categories: Collection[str] = ()
    ) -> list[Mistake]:
        return list(mistakes(self.reference, self.edits, self.compare(mode, categories)))

    def above(self, confidence: float) -> "System":
        """The same system without its findings of a lower confidence."""
        edits = [
            [edit for edit in made if not edit.finding or edit.finding.confidence >= confidence]
            for made in self.edits
        ]
        return System(self.name, self.reference, edits)

    def curve(
        self, mode: Mode = "correction", categories: Collection[str] = ()
    ) -> dict[float, Score]:
        """The score at falling thresholds of confidence. M2 and plain text have only one."""
        findings = [edit.finding for made in self.edits for edit in made if edit.finding]
        confidences = sorted(
            (f.confidence for f in findings if not categories or f.category in categories),
            reverse=True,
        ) or [0.0]
        steps = range(1, CURVE_POINTS + 1)
        thresholds = (confidences[(len(confidences) * n - 1) // CURVE_POINTS] for n in steps)
        return {
            least: self.above(least).compare(mode, categories).total
            for least in dict.fromkeys(thresholds)
        }


def token_spans(reference: Sequence[Sentence], text: str, name: str) -> list[list[tuple[int, int]]]:
    """Where each token stands in a text that differs from the reference only in white space."""
    spans: list[list[tuple[int, int]]] = []
    end = 0
    for number, sentence in enumerate(reference, 1):
        spans.append([])
        for token in sentence.tokens:
            start = next(_SPACE.finditer(text, end)).end()
            if not text.startswith(token, start):
                raise InputError(
                    f"{name} differs from the reference at sentence {number}: it has "
                    f"{text[start : start + 40]!r} where the reference has {token!r}. "
                    "Give the same uncorrected sentences, in the same order."
                )
            end = start + len(token)
            spans[-1].append((start, end))
    if rest := text[end:].strip():
        raise InputError(
            f"{name} goes on past the reference, with sentence {len(reference) + 1}: "
            f"{rest[:40]!r}. Give the same uncorrected sentences, in the same order."
        )
    return spans
