"""Makes the built-in English tagger. Run it as `python -m scripts.tagger`."""
