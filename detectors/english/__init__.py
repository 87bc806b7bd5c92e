"""English: the analysis that every English rule reads, and the rules for verbs."""
