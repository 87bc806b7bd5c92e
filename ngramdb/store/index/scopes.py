"""The part of a segment that lies in some domains, or in a slice.

The kernels know only domains. So to them a slice is a layout with two: the slice, and the rest.
"""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ngramdb.counts import Unit
from ngramdb.store.index.layout import Layout
from ngramdb.store.index.postings import Bitmap
from ngramdb.store.index.suffixes import Integers


class Part(NamedTuple):
    layout: Layout
    domains: int
    """How many its layout has."""
    number: int
    """The one that is meant, or -1 if the segment has none of it."""
    wide_ranges: dict[tuple[int, ...], Integers]
    """The counts by domain of those ranges of suffixes that took long to scan."""
    bitmaps: dict[Unit, Bitmap]

    @classmethod
    def of(cls, layout: Layout, members: NDArray[np.bool_]) -> "Part":
        """`members` are by document of the layout."""
        domains = members.astype(np.uint16)
        domains.flags.writeable = False  # As a mapped array is, so the same compiled kernels serve.
        return cls(layout._replace(domains=domains), 2, 1 if members.any() else -1, {}, {})


@dataclass(frozen=True, eq=False)
class Slice:
    name: str
    """The condition that its documents meet."""
    members: NDArray[np.bool_]
    """By row of the documents table."""
    fields: frozenset[str]
    """Those that the condition rests on."""
    parts: dict[str, Part] = field(default_factory=dict)
    """By the segment's folder, as each is first needed."""

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return Slice, (self.name, self.members, self.fields)


Scope = str | tuple[str, ...] | Slice | None
"""A domain, several, a slice, or everything. Only a database with text has slices."""
