"""Databases that hold counts and no text: imported releases and the starter counts."""

from typing import TYPE_CHECKING

from ngramdb.offering import offer

if TYPE_CHECKING:
    from ngramdb.store.countonly.coverage import (
        OPENING_BYTES,
        SPLIT_RELEASES,
        Coverage,
        Openings,
        opening,
        unless_whole,
    )
    from ngramdb.store.countonly.engine import WORD_DOCUMENTS_FILE, CountOnly
    from ngramdb.store.countonly.spelling import CLITIC, HYPHENATED, JOINED, NEGATION, Habits
    from ngramdb.store.countonly.trie import DOCUMENTS, TRIE_FILE, Trie, domain_column
else:
    __getattr__ = offer(__name__)
