"""The steps from sources to an index, the tasks that run them, and the commit."""
