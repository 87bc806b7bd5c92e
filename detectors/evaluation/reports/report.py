"""What `ngramdb evaluate` prints: a record for each system, and the same records as tables."""

from collections.abc import Iterable, Sequence
from typing import Any

from detectors.edits.m2 import Sentence, annotators
from detectors.evaluation.difficulty import Difficulty
from detectors.evaluation.resampling import MEASURES, intervals, paired_test
from detectors.evaluation.scores import Comparison, Mode, Score, Tier
from detectors.evaluation.system import System
from ngramdb.runtime import one_line, print_table

Record = dict[str, Any]

_MODES: dict[Mode, str] = {
    "correction": "Correction",
    "span": "Span detection",
    "token": "Token detection",
    "typed": "Detection of the right type",
}
_TITLES = {"precision": "Precision", "recall": "Recall", "f1": "F1", "f05": "F0.5"}
_COLUMNS = {"tp": "TP", "fp": "FP", "fn": "FN", **_TITLES}


def caption(reference: Sequence[Sentence], mode: Mode, categories: Sequence[str]) -> str:
    people = len(annotators(reference))
    sizes = ", ".join(
        f"{count:,} {noun}{'s' * (count != 1)}"
        for count, noun in ((len(reference), "sentence"), (people, "annotator"))
    )
    return f"{_MODES[mode]}{' of ' * bool(categories)}{', '.join(categories)}: {sizes}"


def system_records(
    systems: Sequence[System],
    comparisons: Sequence[Comparison],
    difficulty: Difficulty | None,
    tier: Tier | None,
    samples: int | None,
    seed: int,
) -> list[Record]:
    """With a `difficulty`, the main figures are weighted and the others move to `unweighted`."""
    records = _ranked([comparison.total for comparison in comparisons])
    if tier:
        for record, comparison in zip(records, comparisons, strict=True):
            record["by_type"] = {n: _figures(s) for n, s in comparison.by_type(tier).items()}
    sentences: list[Sequence[Score]] = [comparison.by_sentence for comparison in comparisons]
    if difficulty:
        sentences = [difficulty.by_sentence(system) for system in systems]
        totals = [difficulty.score(system) for system in systems]
        records = [
            {**weighted, "tn": total.tn, "accuracy": total.accuracy, "unweighted": plain}
            for weighted, total, plain in zip(_ranked(totals), totals, records, strict=True)
        ]
        if tier:
            for record in records:
                record["difficulty"] = {n: s._asdict() for n, s in difficulty.by_type().items()}
    if samples:
        for record, scores in zip(records, sentences, strict=True):
            record["intervals"] = intervals(scores, samples, seed)
            if record is not records[0]:
                record["difference"] = paired_test(scores, sentences[0], samples, seed)._asdict()
    return [{"system": s.name, **record} for s, record in zip(systems, records, strict=True)]


def _figures(score: Score) -> Record:
    return {name: getattr(score, name) for name in _COLUMNS}


def _ranked(scores: Sequence[Score]) -> list[Record]:
    """Systems whose F0.5 differs only by rounding error share a rank."""
    return [
        {**_figures(score), "rank": 1 + sum(other.f05 > score.f05 + 1e-12 for other in scores)}
        for score in scores
    ]


def print_records(records: Sequence[Record], title: str, difficulty: Difficulty | None) -> None:
    plain = [{"system": record["system"], **record.get("unweighted", record)} for record in records]
    _table(title, ["System", *_COLUMNS.values()], _rows((r["system"], r) for r in plain))
    for record in plain:
        if "by_type" in record:
            print()
            rows = _rows(record["by_type"].items())
            _table(f"By type: {record['system']}", ["Type", *_COLUMNS.values()], rows)
    if difficulty:
        print()
        _print_weighted(records, difficulty)
    if "intervals" in records[0]:
        print()
        _print_intervals(records, weighted=difficulty is not None)


def _print_weighted(records: Sequence[Record], difficulty: Difficulty) -> None:
    a, b, c = difficulty.abc
    columns = {"tp": "TP", "fp": "FP", "fn": "FN", "tn": "TN", **_TITLES, "accuracy": "Accuracy"}
    _table(
        f"Weighted by difficulty: N = {difficulty.pool}, a = {a:g}, b = {b:g}, c = {c:g}",
        ["System", *columns.values(), "Rank", "Unweighted rank"],
        [
            [r["system"], *(r[name] for name in columns), r["rank"], r["unweighted"]["rank"]]
            for r in records
        ],
    )
    if "difficulty" in records[0]:
        print()
        rows = [[name, *spread] for name, spread in difficulty.by_type().items()]
        _table("Difficulty by type", ["Type", "Mean", "Deviation", "Errors"], rows)


def _print_intervals(records: Sequence[Record], weighted: bool) -> None:
    scores = "weighted " if weighted else ""
    _table(
        f"95% bootstrap intervals of the {scores}scores",
        ["System", *_TITLES.values()],
        [[r["system"], *(_range(*r["intervals"][name]) for name in MEASURES)] for r in records],
    )
    if len(records) > 1:
        print()
        tests = [(record["system"], record["difference"]) for record in records[1:]]
        _table(
            f"Paired test of {scores}F0.5 against {records[0]['system']}",
            ["System", "Difference", "95% interval", "p"],
            [[name, f"{t['f05']:+.4f}", _range(*t["interval"]), t["p"]] for name, t in tests],
        )


def _range(low: float, high: float) -> str:
    return f"[{low:.4f}, {high:.4f}]"


def _rows(named: Iterable[tuple[str, Record]]) -> list[list[Any]]:
    return [[name, *(record[column] for column in _COLUMNS)] for name, record in named]


def _table(title: str, header: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    print(one_line(title))
    cells = [[f"{cell:.4f}" if isinstance(cell, float) else cell for cell in row] for row in rows]
    print_table(header, cells, right=range(1, len(header)))
