"""References and systems' outputs, read from their files."""
