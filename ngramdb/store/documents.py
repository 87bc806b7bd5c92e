"""Reads the documents table by row number, without SQL."""

import bisect
import functools
import itertools
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from ngramdb.store.manifest import Manifest

if TYPE_CHECKING:
    import pyarrow as pa
    import pyarrow.parquet as pq

_PARTS_REMEMBERED = 64


class Origin(NamedTuple):
    """Which document some text comes from."""

    domain: str
    source: str
    id: str

    def __str__(self) -> str:
        place = f"{self.domain}/{self.source}"
        return place if self.id == self.source else f"{place} #{self.id}"


class DocumentTable:
    def __init__(self, folder: Path, manifest: Manifest) -> None:
        self._paths = [folder / part.file for part in manifest.parts]
        self._starts = [0, *itertools.accumulate(part.documents for part in manifest.parts)]
        self._footer = functools.lru_cache(_PARTS_REMEMBERED)(_read_footer)
        self._origins = functools.lru_cache(_PARTS_REMEMBERED)(_read_origins)

    def rows(self, numbers: Iterable[int]) -> Iterator[dict[str, Any]]:
        """Whole rows. In rising order, they have each row group decompressed once."""
        held = range(0)
        for number in numbers:
            if number not in held:
                held, group = self._row_group(number)
            yield group.slice(number - held.start, 1).to_pylist()[0]

    def origins(self, numbers: Sequence[int]) -> dict[int, Origin]:
        found: dict[int, Origin] = {}
        for part, group in itertools.groupby(sorted(set(numbers)), self._part_of):
            own = list(group)
            rows = self._origins(self._paths[part]).take([n - self._starts[part] for n in own])
            origins = map(Origin, *(column.to_pylist() for column in rows.columns))
            found.update(zip(own, origins, strict=True))
        return found

    def _part_of(self, number: int) -> int:
        return bisect.bisect_right(self._starts, number) - 1

    def _row_group(self, number: int) -> tuple[range, "pa.Table"]:
        import pyarrow as pa
        import pyarrow.parquet as pq

        part = self._part_of(number)
        footer, bounds = self._footer(self._paths[part])
        first = self._starts[part]
        group = bisect.bisect_right(bounds, number - first) - 1
        with pa.OSFile(str(self._paths[part])) as file:
            table = pq.ParquetFile(file, metadata=footer, pre_buffer=False)
            rows = table.read_row_group(group, use_threads=False)
        return range(first + bounds[group], first + bounds[group + 1]), rows


def _read_footer(path: Path) -> tuple["pq.FileMetaData", list[int]]:
    """A part's footer, and the first row of each of its row groups."""
    import pyarrow.parquet as pq

    footer = pq.read_metadata(path)
    sizes = (footer.row_group(group).num_rows for group in range(footer.num_row_groups))
    return footer, [0, *itertools.accumulate(sizes)]


def _read_origins(path: Path) -> "pa.Table":
    import pyarrow.parquet as pq

    with pq.ParquetFile(path, pre_buffer=False) as file:
        return file.read(list(Origin._fields), use_threads=False).combine_chunks()
