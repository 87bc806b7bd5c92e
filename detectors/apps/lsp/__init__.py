"""A language server, which shows findings in an editor as the writer types."""
