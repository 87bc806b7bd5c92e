"""Learners' sentences with their corrections: read from files, aligned, cut down to particles."""

import io
import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from detectors.edits import m2
from detectors.edits.alignment import align
from detectors.edits.annotation import Edit
from detectors.japanese.analysis import tag
from detectors.japanese.phrases import Example
from detectors.japanese.readings import READING
from ngramdb.errors import InputError
from ngramdb.text import decoding
from ngramdb.text.japanese import fold, mecab

LONGEST_SENTENCE = 1000
"""In characters. Aligning two unlike sentences takes time in the square of their length."""

_COLUMNS = ("source", "corrected")
_QUOTED = re.compile(r'"(?:[^"]|"")*+"')


def read_examples(path: Path, encoding: str | None = None) -> list[Example]:
    """Read M2, or lines of a learner's sentence, a tab and its correction."""
    text = decoding.read_text(path, encoding, "ja")
    examples = []
    for place, written, corrected in _pairs(text, path):
        if max(len(written), len(corrected)) > LONGEST_SENTENCE:
            raise InputError(
                f"{path}, {place}: over {LONGEST_SENTENCE:,} characters. Give one sentence a pair."
            )
        examples.append(example(written, corrected))
    if not examples:
        raise InputError(f"{path} holds no Japanese sentence with its correction. Check the file.")
    return examples


def example(written: str, corrected: str) -> Example:
    """Keep the particle errors of a pair, and mend its other errors, as the paper does.

    >>> example("本が読みまた", "本を読みました").edits
    [Edit(start=1, end=2, correction=('を',), kind='')]
    """
    texts = (fold(READING.sub("", text)) for text in (written, corrected))
    source, target = (mecab.morphemes(" ".join(text.split())) for text in texts)
    forms = [morpheme.form for morpheme in target]
    spoilt: list[str] = []
    edits = []
    copied = growth = 0
    for start, end, tokens in align([morpheme.form for morpheme in source], forms):
        first = start + growth
        growth += len(tokens) - (end - start)
        wrong, right = source[start:end], target[first : first + len(tokens)]
        if _are_particles(wrong) and _are_particles(right):
            spoilt += forms[copied:first]
            edits.append(Edit(len(spoilt), len(spoilt) + len(wrong), tokens))
            spoilt += [morpheme.form for morpheme in wrong]
            copied = first + len(tokens)
    return Example(tag([*spoilt, *forms[copied:]]), edits)


def _are_particles(morphemes: Sequence[mecab.Morpheme]) -> bool:
    # In a faulty sentence MeCab often takes the particle で for the copula.
    return all(morpheme.pos == "助詞" or morpheme.form == "で" for morpheme in morphemes)


def _pairs(text: str, path: Path) -> Iterator[tuple[str, str, str]]:
    if path.suffix.lower() == ".m2":
        for number, sentence in enumerate(m2.parse(text, str(path)), 1):
            yield f"sentence {number}", "".join(sentence.tokens), "".join(sentence.corrected())
        return
    columns = None
    in_header = True
    for number, line in enumerate(io.StringIO(text, newline=None), 1):
        fields = [_unquoted(field.strip()) for field in line.rstrip().split("\t")]
        in_header = in_header and line.isascii()
        names = [field.lower() for field in fields]
        if in_header and set(_COLUMNS) <= set(names):
            columns = [names.index(name) for name in _COLUMNS]
        if in_header or not any(fields):
            continue
        if columns:
            fields = [fields[column] for column in columns if column < len(fields)]
        if len(fields) != 2 or not all(fields):
            raise InputError(
                f"{path}, line {number}: expected a learner's sentence, one tab and the corrected "
                "sentence. Repeat a sentence that needs no correction. With more columns, head "
                "two of them `source` and `corrected`."
            )
        yield f"line {number}", fields[0], fields[1]


def _unquoted(field: str) -> str:
    """Spreadsheets quote fields; other programs leave a sentence's own quote marks bare."""
    return field[1:-1].replace('""', '"') if _QUOTED.fullmatch(field) else field
