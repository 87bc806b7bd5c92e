"""What is wrong in a text. The names in `__all__` are public; all else is private."""
