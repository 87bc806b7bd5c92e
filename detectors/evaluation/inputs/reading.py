"""References and systems from their files: M2, plain corrected sentences, or findings as JSON."""

import json
import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from detectors.edits import inline_tags, m2
from detectors.edits.m2 import Edit, Sentence
from detectors.evaluation.inputs import transcripts
from detectors.evaluation.inputs.parallel import (
    edits_from_text,
    language_of,
    lines_of,
    mismatch,
    splitter,
)
from detectors.evaluation.system import System, token_spans
from detectors.finding import Evidence, Finding
from ngramdb.errors import InputError
from ngramdb.runtime import warn
from ngramdb.text import read_text

_M2_EDIT = re.compile(r"(?:^|[\r\n])\s?A +-?\d+ +-?\d+\|\|\|")
_MOST_CUT_SHORT = 0.01
"""The share of an M2 file's sentences that may be cut short, as in some released outputs."""

_FINDING_FIELDS: dict[str, Any] = {
    "start": int,
    "end": int,
    "text": str,
    "rule": str,
    "message": str,
    "suggestions": list,
    "confidence": int | float,
    "evidence": list,
    "category": str,
    "line": int,
}


def read_reference(
    *paths: Path | str,
    source: Path | str | None = None,
    language: str | None = None,
    encoding: str | None = None,
) -> list[Sentence]:
    """Read M2, text with inline tags, or corrected versions of the sentences in `source`.

    The annotators of several files are numbered in order, but files with inline tags follow one
    another. A folder stands for its files. `language` tokenises plain text.
    """
    files = [each for path in paths for each in _files_of(Path(path))]
    texts = [(str(path), read_text(path, encoding, language)) for path in files]
    if not texts:
        raise InputError("There is no reference. Give one with --ref.")
    if any(inline_tags.has_corrections(text) and not _is_m2(name, text) for name, text in texts):
        return _tagged_reference(texts)
    annotated = {name: m2.parse(text, name) for name, text in texts if _is_m2(name, text)}
    if annotated:
        sentences = next(iter(annotated.values()))
    elif source is None:
        raise InputError(
            f"{paths[0]} is not M2. If it holds corrected sentences, give the uncorrected "
            "ones as --source."
        )
    else:
        original = read_text(source, encoding, language)
        split = splitter(language_of(original, language))
        sentences = [
            Sentence(tuple(split(line)), {}) for line in lines_of(original) if line.strip()
        ]
    if not sentences:
        raise InputError(f"{source or paths[0]} holds no sentences. Check the path.")
    if annotated and source is not None:
        token_spans(sentences, read_text(source, encoding, language), str(source))
    if annotated and len(texts) == 1:
        return sentences
    annotators: list[Sequence[tuple[Edit, ...] | None]] = []
    for name, text in texts:
        if name in annotated:
            _require_same_sentences(sentences, annotated[name], name)
            numbers = m2.annotators(annotated[name])
            annotators += [[s.edits.get(n) for s in annotated[name]] for n in numbers]
        else:
            annotators.append(edits_from_text(sentences, text, name, language))
    return [
        Sentence(sentence.tokens, {n: made for n, made in enumerate(edits) if made is not None})
        for sentence, *edits in zip(sentences, *annotators, strict=True)
    ]


def _files_of(path: Path) -> list[Path]:
    if not path.is_dir():
        return [path]
    if files := sorted(each for each in path.glob("[!.]*") if each.is_file()):
        return files
    raise InputError(f"The folder {path} holds no files. Give --ref the annotated text.")


def _tagged_reference(texts: Sequence[tuple[str, str]]) -> list[Sentence]:
    for name, text in texts:
        if not inline_tags.has_tags(text):
            raise InputError(
                f"{name} has no inline tags, and other files of the reference do. Leave it out."
            )
    return [each for name, text in texts for each in transcripts.learners_sentences(text, name)]


def one_annotator(reference: Sequence[Sentence], annotator: int) -> list[Sentence]:
    if annotator not in (known := m2.annotators(reference)):
        raise InputError(
            f"The reference has no annotator {annotator}. "
            f"Give one of these as --annotator: {', '.join(map(str, known))}."
        )
    return [Sentence(s.tokens, {annotator: s.edits.get(annotator, ())}) for s in reference]


def read_systems(
    path: Path | str,
    reference: Sequence[Sentence],
    *,
    source: Path | str | None = None,
    language: str | None = None,
    encoding: str | None = None,
) -> list[System]:
    """Read a system's output. In M2 each annotator is a system, named `path#annotator`.

    `source` is the file that findings point into, if it is not `source_text(reference)`.
    """
    name, text = str(path), read_text(path, encoding, language)
    if name.lower().endswith((".json", ".jsonl")) or text.lstrip().startswith('{"'):
        checked = None if source is None else read_text(source, encoding, language)
        split = splitter(language_of(checked or "", language))
        findings = _findings(text, name)
        return [System.from_findings(reference, findings, name, text=checked, split=split)]
    if not _is_m2(name, text):
        return [System(name, reference, edits_from_text(reference, text, name, language))]
    sentences = m2.parse(text, name)
    _require_same_sentences(reference, sentences, name)
    numbers = m2.annotators(sentences)
    return [
        System(
            f"{name}#{number}" if len(numbers) > 1 else name,
            reference,
            [sentence.edits.get(number, ()) for sentence in sentences],
        )
        for number in numbers
    ]


def _is_m2(name: str, text: str) -> bool:
    if name.lower().endswith(".m2") or _M2_EDIT.search(text):
        return True
    lines = [line for line in lines_of(text) if line.strip()]
    return bool(lines) and all(line.startswith("S ") for line in lines)


def _require_same_sentences(
    reference: Sequence[Sentence], sentences: Sequence[Sentence], name: str
) -> None:
    expected, found = ([s.tokens for s in side] for side in (reference, sentences))
    pairs = list(zip(expected, found, strict=False))
    differing = [at for at, (wanted, given) in enumerate(pairs) if wanted != given]
    cut = [at for at in differing if " ".join(expected[at]).startswith(" ".join(found[at]))]
    if len(cut) > _MOST_CUT_SHORT * len(expected):
        cut = []
    if (wrong := set(differing) - set(cut)) or len(expected) != len(found):
        raise mismatch(name, min(wrong, default=len(pairs)), expected, found)
    if cut:
        others = f", as are {len(cut) - 1} more" if len(cut) > 1 else ""
        warn(f"{name}: sentence {cut[0] + 1} is cut short{others}. Its edits are scored as given.")


def _findings(text: str, name: str) -> Iterator[Finding]:
    for number, line in enumerate(lines_of(text), 1):
        if line.strip():
            try:
                yield _finding(json.loads(line))
            except (ValueError, TypeError, KeyError, OverflowError, RecursionError) as error:
                raise InputError(
                    f"{name}, line {number}: this is not a finding ({error}). "
                    "Give the output of 'ngramdb check --format json', M2, or corrected sentences."
                ) from error


def _finding(record: Any) -> Finding:
    for field, kind in _FINDING_FIELDS.items():
        if field not in record or not isinstance(record[field], kind):
            raise ValueError(f"it has no usable {field!r}")
    if not 0 <= record["start"] <= record["end"] or not 0 <= record["confidence"] <= 1:
        raise ValueError("its span or its confidence is out of range")
    fields = {field: record[field] for field in _FINDING_FIELDS}
    fields["suggestions"] = tuple(map(str, record["suggestions"]))
    fields["evidence"] = tuple(map(_evidence, record["evidence"]))
    return Finding(**fields)


def _evidence(item: Any) -> Evidence:
    count = None if item["count"] is None else int(item["count"])
    return Evidence(item.get("query"), item["unit"], count, item.get("domain"), item.get("sql"))
