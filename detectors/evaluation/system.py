"""One system's output, and the ways to score it against a reference."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass

from detectors.evaluation.mistakes import Mistake, mistakes
from detectors.evaluation.scores import Comparison, Mode, compare
from detectors.finding import Finding
from detectors.formats import m2
from detectors.formats.m2 import Edit, Sentence


def source_text(reference: Iterable[Sentence]) -> str:
    """The uncorrected sentences, as `check --tokenized` reads them."""
    return "".join(" ".join(sentence.tokens) + "\n" for sentence in reference)


@dataclass(frozen=True)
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
        text: str | None = None,
    ) -> "System":
        """From findings in `source_text(reference)`, or in a `text` that adds blank lines to it."""
        checked = iter(m2.from_findings(text or source_text(reference), findings))
        edits = [next(checked).edits[0] if sentence.tokens else () for sentence in reference]
        return cls(name, reference, edits)

    def compare(self, mode: Mode = "correction", categories: Collection[str] = ()) -> Comparison:
        return compare(self.reference, self.edits, mode, categories)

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
