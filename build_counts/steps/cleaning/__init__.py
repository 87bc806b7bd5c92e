"""`--clean` and `--deduplicate`: what a corpus is better without. `stages` has their order."""
