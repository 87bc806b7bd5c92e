"""The text formats of count releases, parsed a few megabytes at a time by Arrow."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple, NoReturn, TextIO

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from ngramdb.errors import InputError

_CHUNK = 1 << 23
LONGEST_LINE = 1 << 20

_COUNT = r"\d{1,16}"
_TAGS = r"NOUN|VERB|ADJ|ADV|PRON|DET|ADP|NUM|CONJ|PRT|X|\."
_ANNOTATED = rf"_(?:{_TAGS})_?(?: |$)|_ROOT_|\S=>\S"
_COMPRESSION = re.compile(r"\.(gz|bz2|xz|zst)$")
_NOT_COUNTS = re.compile(
    r"total|.*\.idx|.*total_?counts.*|(readme|licen[cs]e)(\..*)?|.*\.html?", re.IGNORECASE
)


class Syntax(NamedTuple):
    line: str
    """Matches a whole line, with the groups `ngram` and `counts`."""
    described: str


# From the most particular to the loosest, which is the order in which to suggest one.
SYNTAXES = {
    "google-books": Syntax(
        rf"^(?P<ngram>[^\t]+)\t(?P<counts>\d{{1,4}}\t{_COUNT}(?:\t\d+){{1,2}}"
        rf"|\d{{1,4}},{_COUNT},\d+(?:\t\d{{1,4}},{_COUNT},\d+)*)$",
        "an n-gram, a tab, and then year, matches and volumes",
    ),
    "web1t": Syntax(
        rf"^(?P<ngram>[^\t]+)\t *(?P<counts>{_COUNT})$", "words, a tab and a whole number"
    ),
    "srilm": Syntax(rf"^(?P<ngram>.+)\s(?P<counts>{_COUNT})$", "words and then a whole number"),
}


class Rows(NamedTuple):
    """N-grams in the release's own tokens. One may come again, in this batch or another."""

    tokens: pa.ListArray
    counts: NDArray[np.int64]


def count_files(sources: Sequence[Path], skip: Callable[[str], None]) -> list[Path]:
    """The files of counts among some files and folders. `skip` is told of all the others."""
    found: dict[Path, Path] = {}
    for path in (path for source in sources for path in _files(source)):
        name = _COMPRESSION.sub("", path.name)
        if _NOT_COUNTS.fullmatch(name):
            skip(f"Skipped {path}, which holds no n-grams.")
        elif (first := found.setdefault(path.resolve().with_name(name), path)) is not path:
            skip(f"Skipped {path}, which repeats {first}.")
    for key in [key for key in found if key.name == "vocab_cs"]:
        if twin := found.get(key.with_name("vocab")):
            skip(f"Skipped {found.pop(key)}, which repeats {twin}.")
    return list(found.values())


def _files(source: Path) -> Iterator[Path]:
    if source.is_dir():
        for child in sorted(source.iterdir()):
            if not child.name.startswith("."):
                yield from _files(child)
    elif source.exists() or str(source) == "-":
        yield source
    else:
        raise InputError(f"There is no file or folder {source}. Check the path.")


def read_rows(
    text: TextIO, name: str, release: str, years: range | None, left_out: Counter[str]
) -> Iterator[Rows]:
    """Parse a file. `left_out` tallies by reason the lines that add to no count."""
    for lines, numbers in _lines(text, name):
        parsed = pc.extract_regex(lines, SYNTAXES[release].line)
        first = pc.index(parsed.is_null(), True).as_py()
        if release == "srilm" and _all_look_like_books(lines):
            first = 0  # They would pass as longer n-grams that end in a year and a number.
        if first >= 0:
            _refuse(lines[first].as_py(), f"{name}, line {numbers[first]}", release)
        ngrams, counts = parsed.field("ngram"), parsed.field("counts")
        if release == "google-books":
            ngrams, totals = _books(ngrams, counts, years, left_out)
        else:
            totals = counts.cast(pa.int64()).to_numpy()
            left_out["with a count of 0"] += int(np.count_nonzero(totals == 0))
        tokens = pc.ascii_split_whitespace(pc.ascii_trim_whitespace(ngrams.filter(totals > 0)))
        yield Rows(tokens, totals[totals > 0])


def _lines(text: TextIO, name: str) -> Iterator[tuple[pa.Array, NDArray[np.int64]]]:
    """Batches of trimmed lines that are not blank, with their numbers."""
    number = 1
    while chunk := text.read(_CHUNK):
        rest = text.readline(LONGEST_LINE)
        chunk += rest
        if "\r" in chunk:
            chunk = chunk.replace("\r\n", "\n").replace("\r", "\n")
        lines = pc.split_pattern(pa.array([chunk]), "\n").flatten()
        sizes = pc.binary_length(lines).to_numpy()
        if sizes.max() >= LONGEST_LINE:
            raise InputError(
                f"{name}, line {number + sizes.argmax()}: the line is past the limit of "
                f"{LONGEST_LINE:,} bytes. Check that this is a file of counts."
            )
        lines = pc.ascii_trim_whitespace(lines)
        filled = np.flatnonzero(pc.binary_length(lines).to_numpy())
        yield lines.take(filled), number + filled
        number += len(lines) - 1


def _all_look_like_books(lines: pa.Array) -> bool:
    return bool(pc.all(pc.match_substring_regex(lines, r"^[^\t]+\t\d{4}\t\d+\t\d+$")).as_py())


def _books(
    ngrams: pa.Array, counts: pa.Array, years: range | None, left_out: Counter[str]
) -> tuple[pa.Array, NDArray[np.int64]]:
    """The plain n-grams of either edition of Google Books, with their matches in `years`."""
    plain = pc.invert(pc.match_substring_regex(ngrams, _ANNOTATED))
    left_out["tagged with parts of speech, which repeat the plain ones"] += plain.false_count
    ngrams, counts = ngrams.filter(plain), counts.filter(plain)
    by_year = pc.split_pattern(counts, "\t")
    # A line of 2012 is one year with tabs inside it; a line of 2020 has tabs between its years.
    if len(counts) and not pc.all(recent := pc.match_substring(counts, ",")).as_py():
        unified = pc.if_else(recent, counts, pc.replace_substring(counts, "\t", ","))
        by_year = pc.split_pattern(unified, "\t")
    fields = pc.split_pattern(by_year.flatten(), ",")
    year, matches = (pc.list_element(fields, i).cast(pa.int64()).to_numpy() for i in (0, 1))
    if years is not None:
        matches = np.where((years.start <= year) & (year < years.stop), matches, 0)
    totals = np.add.reduceat(matches, by_year.offsets.to_numpy()[:-1])
    left_out["with no match in the years asked for"] += int(np.count_nonzero(totals == 0))
    # The years of an n-gram stand together, so most repeats can go at once.
    runs = pc.run_end_encode(ngrams)
    return runs.values, np.add.reduceat(totals, np.append(0, runs.run_ends.to_numpy())[:-1])


def _refuse(line: str, place: str, release: str) -> NoReturn:
    fitting = [name for name, syntax in SYNTAXES.items() if re.match(syntax.line, line, re.ASCII)]
    if line == "\\data\\":
        remedy = "This is an ARPA model, which holds no counts. Use it with `ngramdb score --lm`."
    elif fitting and fitting[0] != release:
        remedy = f"If the whole file is like this, use --format {fitting[0]}."
    else:
        remedy = "Mend or remove that line. A count has at most 16 digits and no separators."
    raise InputError(
        f"{place}: expected {SYNTAXES[release].described}, but found {line[:80]!r}. {remedy}"
    )
