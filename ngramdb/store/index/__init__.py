"""The memory-mapped index: for each segment, its tokens, their suffix array and postings."""

from typing import TYPE_CHECKING

from ngramdb.offering import offer

if TYPE_CHECKING:
    from ngramdb.store.index.layout import Layout, document_at, holders
    from ngramdb.store.index.links import ENDS, linked
    from ngramdb.store.index.patterns.matching import LENGTH_BITS, LENGTH_MASK, span_tokens, tally
    from ngramdb.store.index.postings import mark, width_for
    from ngramdb.store.index.segment import Segment
    from ngramdb.store.index.signposts import SIGNPOSTS_FILE, make_signposts
    from ngramdb.store.index.suffixes import SORTED_DEPTH, SuffixArray
else:
    __getattr__ = offer(__name__)
