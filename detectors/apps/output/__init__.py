"""Findings in and out: for people, for scripts, and back into the files they came from."""
