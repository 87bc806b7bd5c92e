"""Speed, memory and accuracy, each beside its peers. Run a module with `python -m`."""
