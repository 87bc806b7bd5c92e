"""`ngramdb score`: rank sentences by how likely a language model finds them."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal, NamedTuple

import typer

from ngramdb.commands.options import EncodingOption, TableFormatOption
from ngramdb.runtime.csv_output import print_records
from ngramdb.runtime.terminal import print_table, warn

if TYPE_CHECKING:
    from ngramdb.lm import LanguageModel, TokenScore

_NEWLINE = re.compile(r"\r\n|\r|\n")


class _Candidate(NamedTuple):
    line: int
    text: str
    sentences: list[list[str]]


class _Scored(NamedTuple):
    candidate: _Candidate
    scores: list["TokenScore"]
    unknown: list[str]

    @property
    def log_probability(self) -> float:
        return sum(score.log_probability for score in self.scores)


def score(
    file: Annotated[
        str, typer.Argument(metavar="FILE", help="A sentence a line; - is standard input.")
    ] = "-",
    *,
    lm: Annotated[
        Path, typer.Option("--lm", metavar="MODEL", help="An ARPA file or a KenLM binary.")
    ],
    sort: Annotated[
        Literal["perplexity", "probability", "input"],
        typer.Option(help="Best first, per token or in total; or in the input's order."),
    ] = "perplexity",
    split: Annotated[
        Literal["lines", "sentences"],
        typer.Option(help="Score each line, or each sentence of running prose."),
    ] = "lines",
    tokenized: Annotated[
        bool,
        typer.Option("--tokenized", help="Take each line's tokens as they stand, case included."),
    ] = False,
    language: Annotated[
        Literal["en", "ja"] | None,
        typer.Option("--lang", help="The text's language. Detected by default."),
    ] = None,
    encoding: EncodingOption = None,
    output: TableFormatOption = "text",
) -> None:
    """Rank sentences with a language model."""
    from ngramdb.errors import InputError
    from ngramdb.lm import load
    from ngramdb.text.decoding import read_text

    if tokenized and split == "sentences":
        raise InputError("--tokenized reads a sentence a line. Leave out --split.")
    text = read_text(file, encoding, language)
    model = load(lm)
    code = language or _language_of(text)
    candidates = _sentences(text, code) if split == "sentences" else _lines(text, code, tokenized)
    rows = [_score(candidate, model) for candidate in candidates]
    if sort == "perplexity":
        rows.sort(key=lambda row: _perplexity(row.scores))
    elif sort == "probability":
        rows.sort(key=lambda row: -row.log_probability)
    if output != "text":
        print_records(map(_record, rows), output, ["line", "sentence"])
    elif rows:
        _print_ranking(rows)
    warn(_summary([score for row in rows for score in row.scores]))


def _language_of(text: str) -> str:
    from ngramdb.text.language import looks_japanese

    return "ja" if looks_japanese(text) else "en"


def _lines(text: str, language: str, tokenized: bool) -> Iterator[_Candidate]:
    from ngramdb.text.language import load_language

    for number, line in enumerate(_NEWLINE.split(text), 1):
        if tokenized:
            sentences = [line.split()]
        else:
            found = load_language(language).sentences(line)
            sentences = [[token.form for token in sentence] for sentence in found]
        if any(sentences):
            yield _Candidate(number, line.strip(), sentences)


def _sentences(text: str, language: str) -> Iterator[_Candidate]:
    from ngramdb.text.language import load_language

    line, counted = 1, 0
    for sentence in load_language(language).sentences(text):
        start, end = sentence[0].start, sentence[-1].end
        line += len(_NEWLINE.findall(text, counted, start))
        counted = start
        forms = [token.form for token in sentence]
        yield _Candidate(line, " ".join(text[start:end].split()), [forms])


def _score(candidate: _Candidate, model: "LanguageModel") -> _Scored:
    scores, unknown = [], []
    for tokens in candidate.sentences:
        found = model.token_scores(tokens)
        scores += found
        unknown += [token for token, score in zip(tokens, found, strict=False) if score.unknown]
    return _Scored(candidate, scores, unknown)


def _perplexity(scores: list["TokenScore"]) -> float:
    return 10 ** -(sum(score.log_probability for score in scores) / len(scores))


def _record(row: _Scored) -> dict[str, object]:
    return {
        "line": row.candidate.line,
        "sentence": row.candidate.text,
        "tokens": [token for tokens in row.candidate.sentences for token in tokens],
        "log10_probability": round(row.log_probability, 4),
        "perplexity": round(_perplexity(row.scores), 4),
        "unknown": row.unknown,
    }


def _print_ranking(rows: list[_Scored]) -> None:
    print_table(
        ["perplexity", "log10 p", "unknown", "line", "sentence"],
        (
            [_perplexity(row.scores), row.log_probability, len(row.unknown), *row.candidate[:2]]
            for row in rows
        ),
    )


def _summary(scores: list["TokenScore"]) -> str:
    known = [score for score in scores if not score.unknown]
    if not known:
        return "There is no text to score."
    summary = f"Perplexity {_perplexity(scores):,.1f} over {len(scores):,} tokens and sentence ends"
    if unknown := len(scores) - len(known):
        return f"{summary}; {_perplexity(known):,.1f} without the {unknown:,} unknown to the model."
    return f"{summary}."
