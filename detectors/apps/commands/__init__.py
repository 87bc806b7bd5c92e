"""The commands that check text, and that train, measure and serve the checker."""
