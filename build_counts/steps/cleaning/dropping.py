"""Writes a part again without what cleaning found, and tells what that was."""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

import pyarrow as pa
import pyarrow.parquet as pq

from build_counts.settings import Budget, Counting
from build_counts.steps.cleaning.lines import cut_lines
from build_counts.steps.cleaning.tables import Found, globs, numbered
from build_counts.steps.documents import read_part, write_part
from build_counts.steps.merging import workspace
from ngramdb.errors import InputError
from ngramdb.runtime import no_collecting
from ngramdb.text import URL_FIELD

CLEANED_PART = "part.parquet"
LOSSES = "losses.parquet"

_SHOWN_BYTES = 200
_LOSS = pa.schema(
    {"row": pa.int64(), "step": pa.string(), "bytes": pa.int64(), "text": pa.string()}
    | {"original": pa.int64()}
)
_LISTING = f"""
    WITH named AS NOT MATERIALIZED (
        SELECT (part << 32) + file_row_number AS document,
            source, id, metadata['{URL_FIELD}'] AS url
        FROM {numbered("parts")}
    )
    SELECT step, own.source, own.id, own.url, bytes, text,
        if(original IS NULL, NULL, struct_pack(kept.source, kept.id, kept.url)) AS copy_of
    FROM {numbered("losses")} AS losses
    JOIN named AS own ON own.document = (($numbers::BIGINT[])[part + 1] << 32) + row
    LEFT JOIN named AS kept ON kept.document = original
    ORDER BY part, losses.file_row_number
"""


class Verdicts(NamedTuple):
    """What was found in one part."""

    survey: Path | None = None
    cuts: Found | None = None
    copies: Found | None = None


@no_collecting()
def drop(folder: Path, part: Path, verdicts: Verdicts) -> dict[str, Any]:
    documents = read_part(part)
    losses: list[dict[str, Any]] = []

    def lose(row: int, step: str, text: bytes, original: int | None = None) -> None:
        shown = text[:_SHOWN_BYTES].decode(errors="ignore")
        losses.append(dict(zip(_LOSS.names, (row, step, len(text), shown, original), strict=True)))

    for row, cut in (cut_lines(documents, verdicts.cuts) if verdicts.cuts else {}).items():
        documents[row] = cut.document
        lose(row, "lines" if cut.document.text.strip() else "emptied", b"".join(cut.lost))
    unwanted = _unwanted_rows(verdicts.survey) if verdicts.survey else set()
    for row in sorted(unwanted):
        if documents[row].text.strip():
            lose(row, "language", documents[row].text)
    originals = _originals(verdicts.copies) if verdicts.copies else {}
    for row, original in sorted(originals.items()):
        lose(row, "copy", documents[row].text, original)
    kept = [each for row, each in enumerate(documents) if not (row in unwanted or row in originals)]
    write_part(folder / CLEANED_PART, kept)
    pq.write_table(pa.Table.from_pylist(losses, _LOSS), folder / LOSSES)
    totals: dict[str, list[int]] = {}
    for loss in losses:
        count, size = totals.get(loss["step"], (0, 0))
        totals[loss["step"]] = [count + 1, size + loss["bytes"]]
    return {"part": [len(kept), sum(len(each.text) for each in kept)], "losses": totals}


def _unwanted_rows(survey: Path) -> set[int]:
    table = pq.ParquetFile(survey).read(["row", "is_wanted"], use_threads=False)
    return set(table["row"].to_numpy()[~table["is_wanted"].to_numpy()].tolist())


def _originals(copies: Found) -> dict[int, int]:
    """Several searches may each have found one. The first in the files is named."""
    table = copies.read().sort_by([("original", "descending")])
    return dict(zip(table["row"].to_pylist(), table["original"].to_pylist(), strict=True))


def listing_path(given: str | Path | None, counting: Counting, sources: list[str]) -> Path | None:
    """Refuses a useless --dropped before the long work, and not after it."""
    if given is None:
        return None
    path = Path(given).resolve()
    if not (counting.clean or counting.deduplicate):
        raise InputError("--dropped lists what --clean or --deduplicate leaves out. Give one.")
    if path.is_dir() or not path.parent.is_dir() or str(path) in sources:
        raise InputError(
            f"--dropped is {given}. Give a file that is no source, in a folder that exists."
        )
    return path


def write_listing(
    target: Path, parts: Sequence[Path], losses: dict[int, Path], scratch: Path, budget: Budget
) -> None:
    """JSON Lines, with an object for each thing that befell a document. `losses` is by part."""
    with target.open("w", encoding="utf-8") as file, workspace(scratch, budget) as connection:
        if not losses:
            return
        files = globs(list(losses.values()))
        found = connection.execute(
            _LISTING, {"parts": globs(parts), "losses": files, "numbers": list(losses)}
        )
        names = [name for name, *_ in found.description]
        while rows := found.fetchmany(1_000):
            records = (dict(zip(names, row, strict=True)) for row in rows)
            file.writelines(json.dumps(each, ensure_ascii=False) + "\n" for each in records)
