"""The English tables of docs/accuracy.md.

python -m benchmarks.english.accuracy --db DIR [SECTION...]

Without sections it runs all but `conll2014`, which is for reporting and must steer no choice.
"""

import argparse
import re
import statistics
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, get_args

from benchmarks.english.accuracy_runs import (
    DEFAULT,
    ESSAYS,
    INTERVIEWS,
    MASKED,
    MODEL_WRITTEN,
    PAPER,
    STARTER,
    Runs,
    outcomes,
)
from detectors import Finding
from detectors.apps.files.checking import is_sure
from detectors.edits.m2 import Sentence
from detectors.evaluation import Difficulty, Score, System, intervals, paired_test
from detectors.evaluation.reports.plot import precision_recall_plot
from detectors.rule import Sensitivity
from detectors.scoring.evidence import is_telling
from ngramdb.errors import NgramdbError

ROOT = Path(__file__).parents[2]
PAGE = ROOT / "docs/accuracy.md"
PLOT = ROOT / "docs/images/precision-recall.svg"

REPORT_SET, DEVELOPMENT_SET = "conll2014.m2", "conll2013.m2"
DEVELOPMENT_SETS = {
    DEVELOPMENT_SET: "CoNLL-2013",
    "jfleg.m2": "JFLEG",
    "cweb-s.m2": "CWEB-S",
    "cweb-g.m2": "CWEB-G",
}
TYPES = ("VERB:SVA", "VERB:TENSE", "VERB", "VERB:FORM", "DET", "PREP", "NOUN:NUM")
PAPER_RULES = {"agreement": "VERB:SVA", "tense": "VERB:TENSE", "verb-choice": "VERB"}
SENSITIVITIES: tuple[Sensitivity, ...] = get_args(Sensitivity)

Judged = Sequence[tuple[Finding, bool]]
Tables = Iterator[tuple[str, str]]
"""Each table in Markdown, after the name that marks its place in the page."""


def conll2014(runs: Runs) -> Tables:
    ours = [runs.system(name, REPORT_SET) for name in (DEFAULT, PAPER)]
    systems = [*ours, *runs.peers(REPORT_SET)]
    starter = runs.system(STARTER, REPORT_SET)
    yield "conll2014-types", _by_type([ours[0], starter, *systems[1:]])
    yield "conll2014-overall", _overall([ours[0], starter, *systems[1:]])
    yield "conll2014-weighted", _weighted(runs, systems)
    yield "conll2014-verbs", _verb_measure([*_verb_systems(runs, REPORT_SET), *systems[2:]])


def development(runs: Runs) -> Tables:
    header = ["Set", *TYPES, "Precision", "Recall", "All", "All, `--method paper`"]
    rows = []
    for file, title in DEVELOPMENT_SETS.items():
        comparison = runs.system(DEFAULT, file).compare()
        paper = runs.system(PAPER, file).compare().total
        rows.append([title, *_type_marks(comparison.by_type()), *_prf(comparison.total), paper.f05])
    yield "development", markdown_table(header, rows)


def verbs(runs: Runs) -> Tables:
    systems = [
        replace(runs.system(DEFAULT, file, level, list(PAPER_RULES)), name=f"{title}, `{level}`")
        for file, title in ((INTERVIEWS, "NICT JLE"), (ESSAYS, "REALEC essays"))
        for level in ("default", "high")
    ]
    paper = runs.system(PAPER, INTERVIEWS, only=list(PAPER_RULES))
    systems.append(replace(paper, name="NICT JLE, `--method paper`"))
    yield "verbs", _verb_measure(systems)


def rules(runs: Runs) -> Tables:
    """Whether confidence means precision, and how often each rule flags clean text."""
    systems = [runs.system(DEFAULT, file) for file in (DEVELOPMENT_SET, "jfleg.m2")]
    by_set = [list(outcomes(system)) for system in systems]
    text = "\n".join(runs.lines("clean.txt"))
    alarms = runs.checker(DEFAULT).select(runs.candidates(DEFAULT, text))
    pooled = [each for found in by_set for each in found]

    def row(label: str, found: Judged, keeps: Callable[[Finding], bool]) -> list[Any]:
        own = [(finding.confidence, right) for finding, right in found if keeps(finding)]
        means = [statistics.fmean(column) for column in zip(*own, strict=True)] or ["", ""]
        return [label, len(own), *means, _rate(filter(keeps, alarms), text)]

    names = [rule.name for rule in runs.checker(DEFAULT).rules]
    rows = [row(f"`{name}`", pooled, lambda f, name=name: f.rule == name) for name in names]
    rows += [row("All", pooled, lambda _: True), row("`--fix`, on JFLEG", by_set[1], is_sure)]
    header = ["Rule", "Findings", "Mean confidence", "Precision", "False alarms"]
    yield "rules", markdown_table(header, rows)
    yield "evidence", _evidence([finding for finding, _ in pooled])


def _evidence(findings: Sequence[Finding]) -> str:
    def kind(finding: Finding) -> str:
        counts = [each.count or 0 for each in finding.evidence]
        pairs = list(zip(counts[::2], counts[1::2], strict=True))
        if any(written > proposed for written, proposed in pairs):
            return "Counts that favour the written form"
        if any(is_telling(*pair) for pair in pairs):
            return "Counts that favour the repair"
        return "That grammar and context decided"

    shown = Counter({"Counts that favour the written form": 0})
    shown.update(map(kind, findings))
    return markdown_table(["A finding shows", "Findings"], shown.most_common())


def _rate(findings: Iterable[Finding], text: str) -> str:
    return f"{1000 * len(list(findings)) / len(text.split()):.2f}"


def realec(runs: Runs) -> Tables:
    rows = [
        [label, *_prf(runs.system(name, "realec.tsv", sensitivity).compare("token").total)]
        for label, name, sensitivity in _settings()
    ]
    yield "realec", markdown_table(["System", "Precision", "Recall", "F0.5"], rows)


def blimp(runs: Runs) -> Tables:
    pairs = [line.split("\t") for line in runs.lines("blimp-agreement.tsv")[1:]]
    text = "".join(f"{good}\n\n{bad}\n\n" for _, good, bad in pairs)
    passed = defaultdict(lambda: defaultdict(list))
    for name in (DEFAULT, PAPER):
        findings = runs.checker(name).using(only="agreement").check(text)
        flagged = {finding.line // 2 for finding in findings}
        for at, (paradigm, _, _) in enumerate(pairs):
            for group in (paradigm.replace("_", " "), "All"):
                passed[group][name].append(2 * at + 1 in flagged and 2 * at not in flagged)
    passed["All"] = passed.pop("All")
    rows = [
        [group, *(f"{sum(each) / len(each):.1%}" for each in results.values())]
        for group, results in passed.items()
    ]
    yield "blimp", markdown_table(["Paradigm", DEFAULT, PAPER], rows)


def sensitivity(runs: Runs) -> Tables:
    text = "\n".join(runs.lines("clean.txt"))
    rows = []
    for label, name, level in [*_settings(), (STARTER, STARTER, "default")]:
        conll, jfleg = (
            runs.system(name, file, level).compare().total for file in (DEVELOPMENT_SET, "jfleg.m2")
        )
        alarms = runs.checker(name).using(sensitivity=level).select(runs.candidates(name, text))
        rows.append([label, *_prf(conll), jfleg.f05, _rate(alarms, text)])
    header = ["System", "Precision", "Recall", "F0.5", "F0.5 on JFLEG", "False alarms"]
    yield "sensitivity", markdown_table(header, rows)


def masked(runs: Runs) -> Tables:
    """Pooled over three development sets, with the masked model and without."""
    text, rows = "\n".join(runs.lines("clean.txt")), []
    for name in (DEFAULT, MASKED):
        files = (DEVELOPMENT_SET, "jfleg.m2", MODEL_WRITTEN)
        found = [runs.system(name, file).compare() for file in files]
        pooled = Score.sum(each.total for each in found)
        verb = Score.sum(each.only(["VERB"]).total for each in found)
        alarms = runs.checker(name).select(runs.candidates(name, text))
        rows.append([name, pooled.f05, verb.f05, _rate(alarms, text)])
    header = ["System", "F0.5", "F0.5 of verb choice", "False alarms"]
    yield "masked", markdown_table(header, rows)


SECTIONS: dict[str, Callable[[Runs], Tables]] = {
    section.__name__: section
    for section in (conll2014, development, sensitivity, rules, verbs, realec, blimp, masked)
}


def _settings() -> list[tuple[str, str, Sensitivity]]:
    levels = [(f"{DEFAULT} `--sensitivity {level}`", DEFAULT, level) for level in SENSITIVITIES]
    return [*levels, (PAPER, PAPER, "default")]


def _prf(score: Score) -> list[float]:
    return [score.precision, score.recall, score.f05]


def _type_marks(scores: dict[str, Score]) -> list[float | str]:
    return [scores[name].f05 if name in scores else "" for name in TYPES]


def _by_type(systems: Iterable[System]) -> str:
    comparisons = [(system.name, system.compare()) for system in systems]
    rows = [[name, *_type_marks(each.by_type()), each.total.f05] for name, each in comparisons]
    return markdown_table(["System", *TYPES, "All"], rows)


def _overall(systems: Sequence[System]) -> str:
    first = systems[0].compare().by_sentence
    rows = []
    for system in systems:
        comparison = system.compare()
        low, high = intervals(comparison.by_sentence)["f05"]
        p = "" if system is systems[0] else paired_test(comparison.by_sentence, first).p
        detection = [system.compare(mode).total.f05 for mode in ("span", "token")]
        total = comparison.total
        rows.append(
            [system.name, *total.counts, *_prf(total), f"{low:.3f}–{high:.3f}", p, *detection]
        )
    header = ["System", "TP", "FP", "FN", "Precision", "Recall", "F0.5", "95% interval", "p"]
    return markdown_table([*header, "Span F0.5", "Token F0.5"], rows)


def _weighted(runs: Runs, systems: Sequence[System]) -> str:
    whole = Difficulty.read(
        runs.folder / "difficulty/conll2014-8-systems-weights.txt", runs.whole(REPORT_SET)
    )
    part = slice(runs.limit)
    published = replace(whole, chunks=whole.chunks[part], successes=whole.successes[part])
    pooled = Difficulty.measure(systems)
    weighted = [published.score(system) for system in systems]
    marks = zip(
        _with_ranks([score.f05 for score in weighted]),
        _with_ranks([pooled.score(system).f05 for system in systems]),
        _with_ranks([system.compare().total.f05 for system in systems]),
        strict=True,
    )
    rows = [
        [system.name, score.precision, score.recall, score.accuracy, *ranked]
        for system, score, ranked in zip(systems, weighted, marks, strict=True)
    ]
    ranked_columns = ["F0.5 (rank)", "F0.5, this pool", "Unweighted F0.5"]
    return markdown_table(["System", "Precision", "Recall", "Accuracy", *ranked_columns], rows)


def _with_ranks(marks: Sequence[float]) -> list[str]:
    return [f"{mark:.3f} ({1 + sum(other > mark for other in marks)})" for mark in marks]


def _verb_systems(runs: Runs, file: str) -> list[System]:
    return [runs.system(name, file, only=list(PAPER_RULES)) for name in (DEFAULT, PAPER)]


def _verb_measure(systems: Iterable[System]) -> str:
    """Tanimoto and Ohta's measure, which leaves out missing verbs and all other kinds of error."""
    kinds = PAPER_RULES.values()
    rows = []
    for system in systems:
        reference = [_verb_errors(sentence) for sentence in system.reference]
        flags = [
            [e for e in made if (e.finding or e).category in kinds and e.type != "M:VERB"]
            for made in system.edits
        ]
        scores = System(system.name, reference, flags).compare("typed").by_type()
        cells = [
            f"{score.precision:.2f} / {score.recall:.2f} / {score.f1:.3f}"
            if (score := scores.get(kind)) and score.tp + score.fp
            else "no flags"
            for kind in kinds
        ]
        rows.append([system.name, *cells])
    return markdown_table(["System", "Agreement", "Tense", "Verb choice"], rows)


def _verb_errors(sentence: Sentence) -> Sentence:
    kinds = (*PAPER_RULES.values(), "UNK")
    edits = {
        annotator: tuple(edit for edit in made if edit.category in kinds and edit.type != "M:VERB")
        for annotator, made in sentence.edits.items()
    }
    return Sentence(sentence.tokens, edits)


def _plot(runs: Runs) -> str:
    system = runs.system(DEFAULT, DEVELOPMENT_SET, "high")
    flagged = system.compare().by_type()
    curves = {
        kind: system.curve(categories=[kind])
        for kind in TYPES
        if kind in flagged and flagged[kind].tp
    }
    return precision_recall_plot(curves, "Correction on CoNLL-2013, by error type")


def markdown_table(header: Sequence[str], rows: Iterable[Sequence[Any]]) -> str:
    def cell(value: Any) -> str:
        return format(value, {float: ".3f", int: ","}.get(type(value), ""))

    rule = ["---", *["--:"] * (len(header) - 1)]
    return "".join(f"| {' | '.join(map(cell, row))} |\n" for row in (header, rule, *rows))


def write_in_place(page: Path, name: str, table: str) -> None:
    """Replace what stands between `<!-- table: NAME -->` and `<!-- end -->`."""
    place = re.compile(rf"(<!-- table: {re.escape(name)} -->\n).*?(<!-- end -->)", re.DOTALL)
    text, found = place.subn(lambda old: f"{old[1]}{table}{old[2]}", page.read_text("utf-8"))
    if not found:
        raise NgramdbError(f"{page} has no place for {name}. Add <!-- table: {name} --> to it.")
    page.write_text(text, "utf-8")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "sections", nargs="*", metavar="SECTION", help=", ".join(["all", *SECTIONS])
    )
    parser.add_argument("--db", type=Path, required=True, help="the English database")
    parser.add_argument("--eval", type=Path, default=ROOT.parent / "shared/eval", metavar="DIR")
    extent = parser.add_mutually_exclusive_group()
    extent.add_argument("--write", action="store_true", help="update docs/accuracy.md and its plot")
    extent.add_argument("--limit", type=int, metavar="N", help="try only N sentences of each set")
    options = parser.parse_args()
    names = options.sections or [name for name in SECTIONS if name != "conll2014"]
    if unknown := set(names) - {"all", *SECTIONS}:
        parser.error(f"unknown section {min(unknown)!r}; choose from all, {', '.join(SECTIONS)}")
    try:
        runs = Runs(options.db, options.eval, options.limit)
        print(f"Database {runs.counts.fingerprint}, {runs.counts.size.tokens:,} tokens\n")
        for section in SECTIONS if "all" in names else names:
            for name, table in SECTIONS[section](runs):
                print(f"### {name}\n\n{table}", flush=True)
                if options.write:
                    write_in_place(PAGE, name, table)
            if options.write and section == "sensitivity":
                PLOT.write_text(_plot(runs), "utf-8")
    except (NgramdbError, OSError) as error:
        parser.exit(2, f"{error}\n")


if __name__ == "__main__":
    main()
