"""A corpus's documents in an order that depends only on their text and a seed."""

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ngramdb import Database

_LOTS = 1 << 30
_FEWEST_FETCHED = 200


def shuffled_documents(
    database: "Database", domain: str, seed: int, expected: int, part: tuple[float, float]
) -> Iterator[tuple[str, bool]]:
    """Each document's text and `lines`, fetched in scans of about `expected` documents.

    A hash of its text gives a document a place from 0 to 1, whatever the seed. So callers who ask
    for different parts of that range never share a document, even where the corpus has it twice.
    """
    first, last = (round(bound * _LOTS) for bound in part)
    documents = (database.domains[domain].documents or 1) * (part[1] - part[0])
    step = math.ceil(_LOTS * max(expected, _FEWEST_FETCHED) / documents)
    with database.connect() as connection:
        for start in range(0, _LOTS, step):
            yield from connection.execute(
                f"""
                SELECT text, lines FROM (
                    SELECT text, lines, md5_number_lower(? || text) % {_LOTS} AS turn
                    FROM documents
                    WHERE domain = ? AND md5_number_lower(text) % {_LOTS} BETWEEN ? AND ?
                ) WHERE turn BETWEEN ? AND ? ORDER BY turn, text
                """,
                [str(seed), domain, first, last - 1, start, start + step - 1],
            ).fetchall()
