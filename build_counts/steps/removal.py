"""Takes documents out of the parts that hold them, and out of the manifest's list of sources."""

import itertools
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from build_counts.steps.documents import read_part, write_part
from ngramdb.store import Origin, SourceRecord

KEPT_PART = "part.parquet"


def drop_rows(folder: Path, part: Path, dropped: bytes) -> tuple[int, int]:
    """`dropped` has a bit for each row. Gives the documents and the bytes that are left."""
    kept = np.unpackbits(np.frombuffer(dropped, np.uint8)) == 0
    documents = list(itertools.compress(read_part(part), kept))
    write_part(folder / KEPT_PART, documents)
    return len(documents), sum(len(document.text) for document in documents)


def sources_left(
    sources: Sequence[SourceRecord], origins: Sequence[Origin], removed: Sequence[bool]
) -> list[SourceRecord]:
    """One that lost any document loses its digest too, or `add` would take it to be there."""
    listed = {source[:2] for source in sources}
    names = {source.name for source in sources}
    lost, kept = Counter[tuple[str, str]](), Counter[tuple[str, str]]()
    fates = Counter(zip((origin[:2] for origin in origins), removed, strict=True))
    for ((domain, name), is_removed), count in fates.items():
        while name not in names and "/" in name:  # A file in an archive is named under it.
            name = name.rpartition("/")[0]
        # Records, and the folders of an archive, may name other domains than their source's.
        (lost if is_removed else kept)[name, domain if (name, domain) in listed else ""] += count
    left = []
    for source in sources:
        keys = source[:2], (source.name, "")
        if not any(lost[key] for key in keys):
            left.append(source)
        elif remaining := sum(kept[key] for key in keys):
            left.append(source._replace(documents=min(remaining, source.documents), digest=""))
    return left
