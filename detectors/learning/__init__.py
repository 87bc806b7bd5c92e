"""Detectors that are learned from corpus text, generated errors and annotated text."""
