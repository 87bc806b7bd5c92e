"""A pruned copy of the relations, as one Parquet file of an export, and back again.

A row with a null head or dependent is the total of its other end, rare partners included.
"""

import json
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from build_counts.tables.relation_index import TERM_BITS, write_relation_index
from ngramdb.errors import DatabaseError, InputError
from ngramdb.grammar import TAGGERS, load_grammar
from ngramdb.store import Manifest
from ngramdb.store.tags import RELATION_INDEX, ROLE_BITS, RelationTable
from ngramdb.store.words import Words

RELATIONS_FILE = "relations.parquet"

_KEY = b"ngramdb-relations"


def export_relations(database: Path, manifest: Manifest, target: Path, least: int) -> None:
    if not manifest.tagger:
        raise DatabaseError(
            f"{database} has no relations. Leave out --relations, or export from a database "
            "that `ngramdb build` or `ngramdb refresh` has tagged."
        )
    table = RelationTable(database / manifest.tables, manifest.language)
    about = {"tagger": manifest.tagger, "tags_digest": manifest.tags_digest}
    footer = json.dumps(about | {"cutoff": max(least, table.cutoff)})
    schema = table.schema().with_metadata({_KEY: footer})
    with pq.ParquetWriter(target, schema, compression="zstd") as writer:
        for batch in table.batches():
            writer.write_batch(batch.filter(pc.greater_equal(batch["occurrences"], least)))


def import_relations(path: Path, tables: Path, language: str, compact: bool) -> tuple[str, str]:
    """Write the mapped form, and give the tagger and the digest of the sources' own tags."""
    rows, grammar = pq.read_table(path), load_grammar(language)
    try:
        about = json.loads(rows.schema.metadata[_KEY])
        origin, cutoff = (about["tagger"], about["tags_digest"]), int(about["cutoff"])
    except (TypeError, KeyError, ValueError) as error:
        raise InputError(f"{path} is not the relations of an export. Export it again.") from error
    if origin[0] != TAGGERS[language]:
        raise InputError(f"{path} is from the tagger {origin[0]}, which is not here. Leave it out.")
    names = pa.array([relation.name for relation in grammar.RELATIONS])
    numbers = pc.index_in(rows["relation"], names).to_numpy()
    ends = [rows[name].combine_chunks() for name in ("head", "dependent")]
    lemmas = pc.unique(pa.concat_arrays(ends)).drop_null().sort()
    labels = pa.array(grammar.LABELS, lemmas.type)

    def terms(end: int) -> np.ndarray:
        """-1 for null."""
        is_label = np.array([bool(each.ends[end].labels) for each in grammar.RELATIONS])[numbers]
        by_lemma = pc.add(pc.index_in(ends[end], lemmas), len(labels))
        found = pc.if_else(is_label, pc.index_in(ends[end], labels), by_lemma)
        return found.fill_null(-1).to_numpy().astype(np.int64)

    own = np.array([terms(0), terms(1)])
    keys = (own << ROLE_BITS | [2 * numbers, 2 * numbers + 1]) << TERM_BITS | own[::-1] + 1
    entries = np.array([keys[own >= 0], np.tile(rows["occurrences"], (2, 1))[own >= 0]])
    entries = entries[:, np.argsort(entries[0])]
    (folder := tables / RELATION_INDEX).mkdir()
    words = Words.from_arrow(lemmas)
    write_relation_index(folder, lambda: [entries], words, len(labels), cutoff, compact=compact)
    return origin
