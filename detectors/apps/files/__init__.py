"""Checking files: which ones, under which settings, and mending them."""
