"""The step from documents to token ids, and what is counted on the way."""
