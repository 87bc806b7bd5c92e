"""Japanese: the analysis of a text, and the corrector of particles."""
