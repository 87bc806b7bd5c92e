"""Scores laid out for a person: as tables, a plot and a heat map."""
