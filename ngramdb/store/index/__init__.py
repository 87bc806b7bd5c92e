"""The memory-mapped index: for each segment, its tokens, their suffix array and postings."""
