"""Prose in a form that is short to write down."""

from ngramdb.text.prose import PLACEHOLDER


def blocks(read):
    """The prose with `|` between blocks and `X` for code."""
    parts = (" ".join(block.split()) for block in read.text.split("\n\n"))
    return "|".join(filter(None, parts)).replace(PLACEHOLDER, "X")
