"""How a database is made. The names in `__all__` are public; all else is private."""
