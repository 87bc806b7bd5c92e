"""`ngramdb train`."""

import math
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Literal

import typer

import ngramdb
from ngramdb.commands import DatabaseOption, EncodingOption, LanguageOption
from ngramdb.errors import InputError
from ngramdb.runtime import printable

HIGHEST_ERROR_RATE = 10


def train(
    output: Annotated[Path, typer.Argument(metavar="MODEL", help="The model file to write.")],
    db: DatabaseOption = None,
    lang: LanguageOption = None,
    annotated: Annotated[
        list[Path] | None,
        typer.Option(
            metavar="FILE",
            help="Learners' text with its corrections: M2, inline tags or JSON Lines (English), "
            "or tab-separated pairs (Japanese). May be repeated.",
        ),
    ] = None,
    text: Annotated[
        list[Path] | None,
        typer.Option(metavar="FILE", help="Correct text from outside the corpus. May be repeated."),
    ] = None,
    tokens: Annotated[
        int | None, typer.Option(min=0, metavar="N", help="How much corpus text to make errors in.")
    ] = None,
    error_rate: Annotated[
        float, typer.Option(metavar="X", help="Multiplies the chance of each generated error.")
    ] = 1.0,
    seed: Annotated[int, typer.Option(min=0, metavar="N", help="Fixes every random choice.")] = 0,
    model: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE", help="English: the model to start from, if not the shipped one."
        ),
    ] = None,
    network_tokens: Annotated[
        int | None,
        typer.Option(
            min=0,
            metavar="N",
            help="English: how much corpus text the tagger trains on, with the extra `train`. "
            "0 keeps it.",
        ),
    ] = None,
    encoder: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="English: a BERT encoder to start a new tagger from."),
    ] = None,
    generate: Annotated[
        Literal["rules", "paper", "observed", "none"] | None,
        typer.Option(
            help="English, with --annotated: generate errors at the model's frequencies, by the "
            "paper's rule for articles, at the annotated text's frequencies, or not at all."
        ),
    ] = None,
    scheme: Annotated[
        Literal["joint", "separate"] | None,
        typer.Option(help="English, for --method paper: one tagger for all types, or one each."),
    ] = None,
    parser: Annotated[
        str | None, typer.Option(metavar="NAME", help="English: a spaCy pipeline or its folder.")
    ] = None,
    setting: Annotated[
        Literal["TRG", "SRC", "ALL", "AUG"] | None,
        typer.Option(help="Japanese: real errors, generated ones, both, or both with adaptation."),
    ] = None,
    lm: Annotated[
        Path | None, typer.Option(metavar="MODEL", help="Japanese: a KenLM trigram model.")
    ] = None,
    encoding: EncodingOption = None,
) -> None:
    """Fit the checker to a corpus or to annotated text, for `check --model`."""
    annotated, text = annotated or [], text or []
    from ngramdb.runtime import stages

    if not (math.isfinite(error_rate) and 0 <= error_rate <= HIGHEST_ERROR_RATE):
        raise InputError(f"--error-rate is {error_rate}. Give 0 to {HIGHEST_ERROR_RATE}.")
    _check_output(output, [*annotated, *text, *filter(None, [lm])])
    with ngramdb.open(db, language=lang or "en") as database, stages() as report:
        if lang not in (None, database.language):
            raise InputError(f"The database's language is {database.language!r}. Leave out --lang.")
        if database.language == "ja":
            from detectors.training.japanese import training as japanese

            english_options = {
                "--model": model,
                "--network-tokens": network_tokens,
                "--encoder": encoder,
                "--generate": generate,
                "--scheme": scheme,
                "--parser": parser,
            }
            _refuse(english_options, "English")
            summary = japanese.train(
                database,
                output,
                annotated=annotated,
                text=text,
                setting=setting,
                error_rate=error_rate,
                lm=lm,
                tokens=tokens,
                seed=seed,
                encoding=encoding,
                report=report,
            )
        else:
            from detectors.training.annotated import read_annotated, read_correct
            from detectors.training.english import training

            _refuse({"--setting": setting, "--lm": lm}, "Japanese")
            settings = training.Settings(
                annotated=[each for path in annotated for each in read_annotated(path, encoding)],
                correct=[each for path in text for each in read_correct(path, encoding)],
                base=model,
                tokens=tokens,
                network_tokens=network_tokens,
                encoder=encoder,
                generate=generate or "rules",
                scheme=scheme or "joint",
                error_rate=error_rate,
                seed=seed,
                parser=parser,
            )
            summary = training.train(database, output, settings, report)
    print(printable(f"{summary}\nWrote {output}. Give it to `ngramdb check --model`."))


def _check_output(output: Path, inputs: list[Path]) -> None:
    """Fail now, and not after a quarter of an hour."""
    if output.is_dir():
        raise InputError(f"{output} is a folder. Name the model file to write.")
    if not output.parent.is_dir() or not os.access(output.parent, os.W_OK):
        raise InputError(f"Cannot write to the folder {output.parent}. Create it, or name another.")
    if output.exists() and any(path.exists() and output.samefile(path) for path in inputs):
        raise InputError(f"{output} is also an input, and would be lost. Name another model file.")


def _refuse(options: Mapping[str, object], language: str) -> None:
    for name, value in options.items():
        if value is not None:
            raise InputError(f"{name} is only for training in {language}. Leave it out.")
