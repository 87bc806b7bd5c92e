"""Reads the documents table by row number or by field, without SQL."""

import bisect
import functools
import itertools
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from ngramdb.store.manifest import Manifest
from ngramdb.text.addresses import URL_FIELD, site_of

if TYPE_CHECKING:
    import pyarrow as pa
    import pyarrow.parquet as pq

SITE = "site"

_PARTS_REMEMBERED = 64
_FIELDS_REMEMBERED = 16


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
        self._has_metadata = [part.has_metadata for part in manifest.parts]
        self.size = self._starts[-1]
        self.field = functools.lru_cache(_FIELDS_REMEMBERED)(self._read_field)
        """By its name in lower case, every document's value as text, or null."""

    @functools.cached_property
    def field_names(self) -> list[str]:
        """In lower case, as SQL ignores the case of names."""
        return list(dict.fromkeys(["domain", SITE, *self._keys, "source", "id"]))

    @functools.cached_property
    def _keys(self) -> dict[str, set[str]]:
        """The names in the metadata, with the ways in which each is written."""
        keys: dict[str, set[str]] = {}
        for metadata in self._metadata():
            for key in metadata.keys.unique().to_pylist():
                keys.setdefault(key.lower(), set()).add(key)
        return dict(sorted(keys.items()))

    def _read_field(self, name: str) -> "pa.Array":
        import pyarrow as pa
        import pyarrow.compute as pc

        if name == "domain" or (name in Origin._fields and name not in self._keys):
            return pa.concat_arrays([_read_column(path, name) for path in self._paths])
        if name == SITE and URL_FIELD in self._keys:
            addresses = self.field(URL_FIELD).to_pylist()
            return pa.array([each and site_of(each) for each in addresses], pa.string())
        keys = sorted(self._keys.get(name, [name]))
        found = (
            pc.coalesce(*(pc.map_lookup(metadata, key, "first") for key in keys))
            for metadata in self._metadata()
        )
        return pa.concat_arrays(list(found))

    def _metadata(self) -> Iterator["pa.MapArray"]:
        import pyarrow as pa

        for part, path in enumerate(self._paths):
            if self._has_metadata[part]:
                yield _read_column(path, "metadata")
            else:
                size = self._starts[part + 1] - self._starts[part]
                yield pa.nulls(size, pa.map_(pa.string(), pa.string()))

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


def _read_column(path: Path, name: str) -> "pa.Array":
    import pyarrow.parquet as pq

    with pq.ParquetFile(path, pre_buffer=False) as file:
        return file.read([name], use_threads=False).column(0).combine_chunks()


def _read_origins(path: Path) -> "pa.Table":
    import pyarrow.parquet as pq

    with pq.ParquetFile(path, pre_buffer=False) as file:
        return file.read(list(Origin._fields), use_threads=False).combine_chunks()
