"""Edits of English words: their names and kinds, how often learners need them, and making them."""
