"""A linguist's questions, beyond a count: examples, collocates, keywords, next words, overlap."""
