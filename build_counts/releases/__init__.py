"""Counts in other people's formats: importing them, exporting ours, and language models."""
