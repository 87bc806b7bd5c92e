"""Grammar as it is stored: each token's reading, and the counts of relations."""

from typing import TYPE_CHECKING

from ngramdb.offering import offer

if TYPE_CHECKING:
    from ngramdb.store.tags.planes import Tags, reading_at, write_code
    from ngramdb.store.tags.readings import Readings, ReadingTable
    from ngramdb.store.tags.relations import RELATION_INDEX, ROLE_BITS, RelationTable
else:
    __getattr__ = offer(__name__)
