"""reStructuredText. Docutils keeps no positions, so it serves only as the tests' reference."""

from ngramdb.text.prose.rst.blocks import read
