"""`ngramdb evaluate`."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from ngramdb.commands import EncodingOption, TableFormatOption
from ngramdb.errors import InputError
from ngramdb.runtime import one_line, print_records, warn

if TYPE_CHECKING:
    from detectors.evaluation import Difficulty, System


def _file(flag: str, purpose: str) -> typer.models.OptionInfo:
    return typer.Option(flag, metavar="FILE", help=purpose)


def evaluate(
    ref: Annotated[
        list[Path], _file("--ref", "M2, inline tags or corrected sentences. May be repeated.")
    ],
    hyp: Annotated[
        list[Path] | None,
        _file("--hyp", "A system's output: M2, corrected sentences, or the JSON of 'check'."),
    ] = None,
    more: Annotated[
        list[Path] | None, typer.Argument(metavar="FILE", help="More systems, after --hyp.")
    ] = None,
    source: Annotated[
        Path | None, _file("--source", "The uncorrected sentences, one a line.")
    ] = None,
    language: Annotated[
        Literal["en", "ja"] | None,
        typer.Option("--lang", help="Tokenise plain files. Without it, spaces part the tokens."),
    ] = None,
    mode: Annotated[
        Literal["correction", "span", "token", "typed"],
        typer.Option(help="Match the correction, the span, each token, or an overlap and a type."),
    ] = "correction",
    by_type: Annotated[bool, typer.Option("--by-type", help="Score each error type.")] = False,
    tier: Annotated[
        Literal["operation", "category", "full"] | None,
        typer.Option(help="Score by types such as R, VERB:SVA (as --by-type does) or R:VERB:SVA."),
    ] = None,
    types: Annotated[
        str, typer.Option(metavar="TYPE,...", help="Count only these categories, such as DET.")
    ] = "",
    weighted: Annotated[
        bool, typer.Option("--weighted", help="Weight each correction by its difficulty.")
    ] = False,
    weights: Annotated[Path | None, _file("--weights", "Read saved weights.")] = None,
    write_weights: Annotated[Path | None, _file("--write-weights", "Save the weights.")] = None,
    abc: Annotated[
        tuple[float, float, float] | None,
        typer.Option(metavar="A B C", help="Weight by A - (n + B) / (N + C). By default 1 0 0."),
    ] = None,
    annotator: Annotated[
        int | None, typer.Option(metavar="N", help="Use this annotator of the reference alone.")
    ] = None,
    heat_map: Annotated[Path | None, _file("--heat-map", "Draw difficulty, as HTML.")] = None,
    plot: Annotated[Path | None, _file("--plot", "Draw precision against recall, as SVG.")] = None,
    bootstrap: Annotated[
        int | None,
        typer.Option(
            metavar="SAMPLES", min=1, help="Give intervals, and test each system against the first."
        ),
    ] = None,
    seed: Annotated[int, typer.Option(metavar="N", min=0, help="Seeds the bootstrap.")] = 0,
    mistakes: Annotated[
        bool, typer.Option("--mistakes", help="List false alarms and misses, with evidence.")
    ] = False,
    write_source: Annotated[
        Path | None, _file("--write-source", "Save the reference's sentences, to be checked.")
    ] = None,
    encoding: EncodingOption = None,
    output_format: TableFormatOption = "text",
) -> None:
    """Score systems' corrections against a reference."""
    from detectors.evaluation import read_reference, read_systems, source_text
    from detectors.evaluation.inputs.reading import one_annotator
    from detectors.evaluation.reports import report
    from detectors.evaluation.reports.heatmap import heat_map as draw_heat_map
    from detectors.evaluation.reports.plot import precision_recall_plot

    if not hyp and (more or not write_source):
        raise InputError("There is nothing to score. Give a system's output with --hyp.")
    hyp = hyp or []
    if more and len(hyp) > 1:
        raise InputError("Give all the systems after one --hyp, or each after its own.")
    paths = [*hyp, *(more or ())]
    categories = [name.strip() for name in types.split(",") if name.strip()]
    weighted = any((weighted, weights, write_weights, abc, heat_map))
    if weighted and (categories or mode != "correction"):
        raise InputError("Weighted scores cover all corrections. Leave out --mode and --types.")
    _protect([*ref, *paths, source, weights], [write_weights, heat_map, plot, write_source])
    if plot and plot.suffix.lower() != ".svg":
        raise InputError(f"--plot writes SVG. Give a name that ends in .svg, not {plot.name}.")

    reference = read_reference(*ref, source=source, language=language, encoding=encoding)
    if annotator is not None:
        reference = one_annotator(reference, annotator)
    if write_source:
        write_source.write_text(source_text(reference), encoding="utf-8")
    if not paths:
        return
    systems = [
        system
        for path in paths
        for system in read_systems(
            path, reference, source=source, language=language, encoding=encoding
        )
    ]
    _check_types(systems, categories, needed=bool(by_type or tier or categories) or mode == "typed")
    difficulty = _difficulty(systems, weights, annotator or 0, abc) if weighted else None
    comparisons = [system.compare(mode, categories) for system in systems]
    tier = tier or ("category" if by_type else None)
    records = report.system_records(systems, comparisons, difficulty, tier, bootstrap, seed)
    caption = report.caption(reference, mode, categories)

    if difficulty and write_weights:
        difficulty.write(write_weights)
    if difficulty and heat_map:
        heat_map.write_text(draw_heat_map(difficulty), encoding="utf-8")
    if plot:
        curves = {system.name: system.curve(mode, categories) for system in systems}
        plot.write_text(precision_recall_plot(curves, caption), encoding="utf-8")

    if output_format != "text":
        for system, record in zip(systems, records, strict=True):
            if mistakes:
                record["mistakes"] = [m.record() for m in system.mistakes(mode, categories)]
        print_records(records, output_format, ["system"])
        return
    for system in systems if mistakes else ():
        print(one_line(f"Mistakes of {system.name}"), *system.mistakes(mode, categories), sep="\n")
        print()
    report.print_records(records, caption, difficulty)


def _protect(inputs: Sequence[Path | None], outputs: Sequence[Path | None]) -> None:
    taken = {path.resolve() for path in inputs if path}
    for path in filter(None, outputs):
        if path.resolve() in taken:
            raise InputError(f"{path} is named twice, and would be overwritten. Give another name.")
        taken.add(path.resolve())


def _check_types(systems: Sequence["System"], categories: Sequence[str], needed: bool) -> None:
    from detectors.evaluation.inputs.parallel import UNTYPED

    gold = [made for sentence in systems[0].reference for made in sentence.edits.values()]
    edits = [edit for made in gold for edit in made]
    edits += [edit for system in systems for made in system.edits for edit in made]
    known = sorted({edit.category for edit in edits})
    if unknown := [name for name in categories if name not in known]:
        raise InputError(f"No edit has the type {unknown[0]!r}. Choose from: {', '.join(known)}.")
    if needed and UNTYPED in known:
        warn(
            f"Edits from plain text have the type {UNTYPED}, so only the recall of other types "
            "is meaningful. Give M2 to have their precision."
        )


def _difficulty(
    systems: Sequence["System"],
    weights: Path | None,
    annotator: int,
    abc: tuple[float, float, float] | None,
) -> "Difficulty":
    from detectors.evaluation.difficulty import PAPER, Difficulty

    if weights:
        return Difficulty.read(weights, systems[0].reference, annotator=annotator, abc=abc or PAPER)
    if len(systems) == 1 and not abc:
        warn(
            "With one system, all that it gets right has no weight. "
            "Give more systems, or --weights from other systems."
        )
    return Difficulty.measure(systems, annotator=annotator, abc=abc or PAPER)
