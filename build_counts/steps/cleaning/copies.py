"""Finds the documents that are copies of others, exactly or nearly.

Both searches give a copy's `part` and `row`, and its `original` as the part's number and the row in
32 bits each. The parts before `stored` are the database's own, and always outrank the new.
"""

from collections.abc import Sequence
from pathlib import Path

from build_counts.settings import Budget
from build_counts.steps.cleaning.hashing import SKETCH_SIZE
from build_counts.steps.cleaning.tables import find, globs, numbered

BANDS = 20
"""Only sketches that agree in a whole band are compared, so time grows in step with the text."""
_BAND = SKETCH_SIZE // BANDS
_RESEMBLANCE = 0.7
"""The share of their 5-grams that near copies have in common, out of those that either has.

Texts that each share 90% resemble each other by 0.82. That and 0.5 are both over three standard
errors of a sketch away from this.
"""

_EXACT = f"""
    SELECT part, file_row_number AS row,
        first_value((part << 32) + file_row_number) OVER same AS original
    FROM {numbered("parts")}
    WINDOW same AS (PARTITION BY sha256(text) ORDER BY part, file_row_number)
    QUALIFY row_number() OVER same > 1
"""
# In its bucket, a document meets the best and the next better, so a crowd costs no more for each.
_NEAR = f"""
    WITH documents AS NOT MATERIALIZED (
        SELECT (part << 32) + row AS document, part >= $stored AS is_new, rank, tie, sketch,
            if($within_sites, site, 0) AS site
        FROM {numbered("surveys")} WHERE is_wanted AND (site != 0 OR NOT $within_sites)
    ), banded AS NOT MATERIALIZED (
        SELECT document, is_new, rank, tie,
            hash(concat(band, sketch[band * {_BAND} + 1 : (band + 1) * {_BAND}]), site) AS bucket
        FROM documents, unnest($bands) AS bands(band)
    ), crowded AS (
        FROM banded WHERE bucket IN (SELECT bucket FROM banded GROUP BY bucket HAVING count(*) > 1)
    ), neighbours AS (
        SELECT document, [first_value(document) OVER ranked, lag(document) OVER ranked] AS better
        FROM crowded WINDOW ranked AS (PARTITION BY bucket ORDER BY is_new, rank, tie, document)
        QUALIFY row_number() OVER ranked > 1
    ), pairs AS (
        SELECT DISTINCT document, original FROM neighbours, unnest(better) AS betters(original)
    )
    SELECT copy.document >> 32 AS part, copy.document & 4294967295 AS row, min(original) AS original
    FROM pairs
    JOIN documents AS copy ON copy.document = pairs.document
    JOIN documents AS kept ON kept.document = pairs.original
    WHERE hamming(copy.sketch, kept.sketch) <= {round(SKETCH_SIZE * (1 - _RESEMBLANCE))}
    GROUP BY copy.document
"""


def find_exact_copies(folder: Path, parts: Sequence[Path], budget: Budget) -> list[int]:
    """The first of each text is its original."""
    return find(folder, budget, _EXACT, {"parts": globs(parts)})


def find_near_copies(
    folder: Path,
    surveys: Sequence[Path],
    stored: int,
    bands: range,
    within_sites: bool,
    budget: Budget,
) -> list[int]:
    """A copy resembles a document of better rank, even if that is a copy in its turn."""
    arguments = {"surveys": globs(surveys), "stored": stored, "within_sites": within_sites}
    return find(folder, budget, _NEAR, arguments | {"bands": list(bands)})
