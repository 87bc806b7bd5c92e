"""What cleaning must know of each document. A survey holds numbers, and none of the text."""

import functools
import hashlib
import zlib
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from build_counts.sources.fields import Document
from build_counts.steps.cleaning.hashing import SKETCH_SIZE, sketches_of
from build_counts.steps.cleaning.lines import cut_lines, write_lines
from build_counts.steps.cleaning.tables import ROW_GROUP, Found
from build_counts.steps.documents import read_part
from ngramdb.runtime import no_collecting
from ngramdb.text import COMMON_WORDS, URL_FIELD, detect_language, site_of

SURVEY = "survey.parquet"

_PLAIN_SHARE = {"en": 0.15, "ja": 0.4}
"""With this share of `COMMON_WORDS`, a text is in that language, and no model need be asked."""
_SPARE_WORDS = 10
"""Are added to a text's own for that share, so that a short one needs more."""
_SAMPLES, _SAMPLE_BYTES = 8, 300
_LONGEST = (1 << 30) - 1


@no_collecting()
def survey(folder: Path, part: Path, language: str, is_new: bool) -> dict[str, int]:
    """A stored document is wanted, whatever its language."""
    documents = read_part(part)
    table = _described(documents, range(len(documents)), language, is_new)
    sites = np.where(table["is_wanted"].to_numpy(), table["site"].to_numpy(), np.uint64(0))
    write_lines(folder, documents, sites)
    return {"pages": int(np.count_nonzero(sites)), **_save(folder, table)}


@no_collecting()
def survey_after_cuts(
    folder: Path, part: Path, language: str, is_new: bool, before: Path, cuts: Found
) -> dict[str, int]:
    """A page may turn out to be empty without its menus, or in another language."""
    changed = cut_lines(read_part(part), cuts)
    table = pq.ParquetFile(before).read(use_threads=False)
    same = table.filter(pc.invert(pc.is_in(table["row"], pa.array(list(changed), pa.int64()))))
    documents = [cut.document for cut in changed.values()]
    anew = _described(documents, list(changed), language, is_new)
    return _save(folder, pa.concat_tables([same, anew]))


def _save(folder: Path, table: pa.Table) -> dict[str, int]:
    pq.write_table(table, folder / SURVEY, ROW_GROUP, use_dictionary=False, compression="none")
    return {"unwanted": int(np.count_nonzero(~table["is_wanted"].to_numpy()))}


def _described(
    documents: Sequence[Document], rows: Sequence[int], language: str, is_new: bool
) -> pa.Table:
    texts = [document.text.strip() for document in documents]
    found = sketches_of(texts, COMMON_WORDS[language])
    is_wanted = np.ones(len(texts), np.bool_)
    if is_new:
        doubtful = found.marked_words < _PLAIN_SHARE[language] * (found.words + _SPARE_WORDS)
        for index in np.flatnonzero(doubtful).tolist():
            is_emptied = bool(documents[index].cut_lines) and not texts[index]
            is_wanted[index] = not is_emptied and _may_be_in(language, texts[index])
    bounds = np.arange(len(texts) + 1, dtype=np.int32) * SKETCH_SIZE
    sketches = map(pa.py_buffer, (bounds, found.characters))
    return pa.table(
        {
            "row": pa.array(rows, pa.int64()),
            "is_wanted": is_wanted,
            "site": pa.array(map(_site, documents), pa.uint64()),
            "rank": pa.array(map(_rank, documents, texts), pa.int64()),
            "tie": pa.array(map(_tie, documents), pa.uint64()),
            "sketch": pa.StringArray.from_buffers(len(texts), *sketches),
        }
    )


def _may_be_in(language: str, text: bytes) -> bool:
    if len(text) > _SAMPLES * _SAMPLE_BYTES:
        starts = (len(text) * number // _SAMPLES for number in range(_SAMPLES))
        text = b" ".join(text[start : start + _SAMPLE_BYTES] for start in starts)
    return detect_language(text.decode(errors="ignore")) in (language, None)


def _site(document: Document) -> int:
    """0 if it has none, or if it brought tags, which are tied to places in its text."""
    address = next((value for name, value in document.metadata if name == URL_FIELD), None)
    site = site_of(address) if address and not document.tags else None
    return _site_number(site) if site else 0


@functools.lru_cache(1 << 12)
def _site_number(site: str) -> int:
    return int.from_bytes(hashlib.sha256(site.encode()).digest()[:8])


def _rank(document: Document, text: bytes) -> int:
    """Of some copies the lowest stays: one that has lost its menus, and then the longest."""
    return (not document.cut_lines) << 62 | (_LONGEST - len(text)) << 32 | zlib.crc32(text)


def _tie(document: Document) -> int:
    """Decides between equal texts without their order: first by all that the fingerprint has."""
    counted, labels = (document.domain, document.lines), (document.metadata, document.id)
    identity = zlib.crc32(ascii(counted).encode()) << 31 | zlib.crc32(ascii(labels).encode()) >> 1
    return (not document.tags) << 63 | identity
