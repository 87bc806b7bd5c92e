"""The commands that write a database or export its counts."""
