"""A system's false alarms and misses, each with its sentence and evidence, to work from."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict
from typing import Any, Literal, NamedTuple

from detectors.edits.m2 import Edit, Sentence
from detectors.evaluation.scores import Comparison, overlap
from ngramdb.runtime import one_line


class Mistake(NamedTuple):
    kind: Literal["false alarm", "miss"]
    sentence: int
    """From 1."""
    tokens: tuple[str, ...]
    edit: Edit
    category: str
    instead: tuple[Edit, ...]
    """What the other side did there: any annotator for a false alarm, the system for a miss."""

    def __str__(self) -> str:
        edit = self.edit
        marked = [*self.tokens[: edit.start], f"[{self._change(edit)}]", *self.tokens[edit.end :]]
        side = "system" if self.kind == "miss" else "reference"
        lines = [
            f"{self.kind}, sentence {self.sentence}, {edit.type}",
            " ".join(marked),
            *_grounds(edit),
        ]
        for other in self.instead:
            lines += [f"{side}: {self._change(other)} ({other.type})", *_grounds(other)]
        return "\n    ".join(map(one_line, lines))

    def _change(self, edit: Edit) -> str:
        return f"{' '.join(self.tokens[edit.start : edit.end]) or '∅'} → {edit.correction or '∅'}"

    def record(self) -> dict[str, Any]:
        return {
            "kind": self.kind,
            "sentence": self.sentence,
            "tokens": self.tokens,
            **asdict(self.edit),
            "instead": [asdict(edit) for edit in self.instead],
        }


def _grounds(edit: Edit) -> list[str]:
    if (finding := edit.finding) is None:
        return []
    lines = [f"{finding.rule}, confidence {finding.confidence:.2f}: {finding.message}"]
    for item in finding.evidence:
        count = "unknown" if item.count is None else f"{item.count:,}"
        domain = f" in {item.domain}" if item.domain else ""
        lines.append(f"  {count} {item.unit}{domain}: {item.query or item.sql}")
    return lines


def mistakes(
    reference: Sequence[Sentence], edits: Sequence[Sequence[Edit]], comparison: Comparison
) -> Iterator[Mistake]:
    """In the order of the text. An edit is listed once, however many tokens it was counted for."""
    rows = zip(reference, edits, comparison.verdicts, strict=True)
    for number, (sentence, proposed, verdicts) in enumerate(rows, 1):
        gold = dict.fromkeys(edit for edits in sentence.edits.values() for edit in edits)
        for outcome, edit, category in sorted(dict.fromkeys(verdicts), key=lambda v: v.edit.start):
            if outcome != "tp":
                others = proposed if outcome == "fn" else gold
                instead = tuple(other for other in others if overlap(edit, other))
                kind: Literal["false alarm", "miss"] = "miss" if outcome == "fn" else "false alarm"
                yield Mistake(kind, number, sentence.tokens, edit, category, instead)
