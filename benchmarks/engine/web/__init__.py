"""The benchmark of web archives and of cleaning."""
