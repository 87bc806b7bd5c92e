"""The first stage: sources become the parts of the documents table, which all later stages read."""

import hashlib
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from build_counts.settings import ReadingOptions
from build_counts.sources.discovery import Source
from build_counts.sources.fields import Document
from build_counts.sources.reading import SourceReader
from build_counts.steps.tasks import Result
from ngramdb.errors import InputError
from ngramdb.runtime import plain_suffix
from ngramdb.store import FileRecord

SCHEMA = pa.schema(
    dict.fromkeys(("id", "domain", "source", "text"), pa.string())
    | {"lines": pa.bool_(), "metadata": pa.map_(pa.string(), pa.string())}
)
_RARE_COLUMNS = [pa.field("tags", pa.string()), pa.field("cut_lines", pa.binary())]
"""A part has each of these only if some document needs it."""
PART_BYTES = 8_000_000
FAULTS_SHOWN = 5

_ROW_GROUP_BYTES = 125_000
"""What `examples` must decompress to show a sentence. Groups of 1 MB take only 4% less disk."""
_HASHED_BYTES = 500_000
_BYTES_A_ROW = 32
_GROUP_BYTES = 4_000_000
_GROUP_FILES = 2_000


class Part(NamedTuple):
    path: Path
    documents: int
    size: int
    """Bytes of text."""
    record: FileRecord

    @classmethod
    def of(cls, result: Result, name: str, documents: int, size: int) -> "Part":
        return cls(result.folder / name, documents, size, result.files[name])


def group_sources(sources: Iterable[Source]) -> list[list[Source]]:
    """Runs of small files are read by one task."""
    groups: list[list[Source]] = []
    size = _GROUP_BYTES
    for source in sources:
        if size >= _GROUP_BYTES or source.is_stream or len(groups[-1]) >= _GROUP_FILES:
            groups.append([])
            size = 0
        groups[-1].append(source)
        size += _GROUP_BYTES if source.is_stream else source.size
    return groups


def parses_pages(sources: Iterable[Source], reading: ReadingOptions) -> bool:
    """Whether reading will be mostly the search for main text, which holds Python's lock."""
    is_named = reading.main_text or reading.format == "warc"
    return is_named or any(plain_suffix(source.name) == ".warc" for source in sources)


def read_sources(
    folder: Path, sources: Sequence[Source], reading: ReadingOptions
) -> dict[str, Any]:
    summary: dict[str, Any] = {"parts": [], "sources": [], "skipped": 0, "faults": [], "notes": []}

    def on_bad(fault: str) -> None:
        if not reading.skip_bad:
            raise InputError(f"{fault} To leave out bad records, pass --skip-bad.")
        summary["skipped"] += 1
        summary["faults"] = [*summary["faults"], fault][:FAULTS_SHOWN]

    left_out = summary["left_out"] = Counter[str]()
    reader = SourceReader(
        reading,
        folder,
        on_bad,
        on_note=lambda *note: summary["notes"].append(note),
        on_left_out=lambda kind: left_out.update([kind]),
    )

    def documents() -> Iterator[Document]:
        for source in sources:
            digest, count = hashlib.sha256(), 0
            # Many at once, as each call hands Python's lock to another thread.
            for batch in _batches(reader.documents(source), _HASHED_BYTES):
                texts = (part for each in batch for part in (len(each.text).to_bytes(8), each.text))
                digest.update(b"".join(texts))
                count += len(batch)
                yield from batch
            summary["sources"].append([source.name, source.domain, count, digest.hexdigest()[:32]])

    # Compressing runs beside reading, so that one large file keeps two cores busy.
    with ThreadPoolExecutor(1) as writer:
        writing = writer.submit(lambda: None)
        for number, batch in enumerate(_batches(documents(), PART_BYTES)):
            name = f"{number}.parquet"
            writing.result()
            writing = writer.submit(write_part, folder / name, batch)
            summary["parts"].append([name, len(batch), sum(len(each.text) for each in batch)])
        writing.result()
    return summary


def _batches(documents: Iterable[Document], limit: int) -> Iterator[list[Document]]:
    batch, size = [], 0
    for document in documents:
        batch.append(document)
        size += len(document.text) + len(document.tags or b"") + _BYTES_A_ROW
        size += sum(len(name) + len(value) for name, value in document.metadata)
        if size >= limit:
            yield batch
            batch, size = [], 0
    if batch:
        yield batch


def read_part(path: Path) -> list[Document]:
    """A part of format version 1 has no metadata."""
    table = pq.ParquetFile(path).read(use_threads=False)
    table = table.set_column(3, "text", table["text"].cast(pa.binary()))
    return [Document(**{"metadata": []} | row) for row in table.to_pylist()]


def write_part(path: Path, documents: Sequence[Document]) -> None:
    rare = [field for field in _RARE_COLUMNS if any(getattr(d, field.name) for d in documents)]
    schema = pa.schema([*SCHEMA, *rare])
    with pq.ParquetWriter(
        path,
        schema,
        compression="zstd",
        compression_level=2,
        use_dictionary=["domain", "source", "metadata.key_value.key"],
        write_statistics=["domain"],
        data_page_size=PART_BYTES,
    ) as writer:
        # One conversion for all row groups, as each hands Python's lock to and fro many times.
        columns = {name: [getattr(each, name) for each in documents] for name in schema.names}
        rows, start = pa.record_batch(columns | {"text": _strings(columns["text"])}, schema), 0
        for size in map(len, _batches(documents, _ROW_GROUP_BYTES)):
            writer.write_batch(rows.slice(start, size))
            start += size


def _strings(texts: Sequence[bytes]) -> pa.StringArray:
    """Arrow's own conversion would check the UTF-8 again, and hold Python's lock meanwhile."""
    offsets = np.cumsum([0, *map(len, texts)], dtype=np.int32)
    return pa.StringArray.from_buffers(len(texts), *map(pa.py_buffer, (offsets, b"".join(texts))))
