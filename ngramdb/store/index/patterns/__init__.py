"""Patterns in one segment: how their matches are found, and how those are grouped."""
