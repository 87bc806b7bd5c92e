"""The files in which counts and language models are exchanged."""
