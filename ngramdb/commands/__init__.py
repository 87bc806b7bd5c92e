"""The commands that ask a database. Each is a thin skin on the Python API."""
