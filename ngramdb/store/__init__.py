"""A database on disk, and the two engines that count in it: `index` and `countonly`."""

from typing import TYPE_CHECKING

from ngramdb.offering import offer

if TYPE_CHECKING:
    from ngramdb.store.documents import Origin
    from ngramdb.store.manifest import (
        MANIFEST,
        UNFINISHED,
        FileRecord,
        Manifest,
        PartRecord,
        SegmentRecord,
        SourceRecord,
        is_database,
        read_manifest,
    )
    from ngramdb.store.snapshot import Pin, open_snapshot, starter_folder
else:
    __getattr__ = offer(__name__)
