"""Exact phrase counts from a corpus. The names in `__all__` are public; all else is private."""

__version__ = "0.1.0"
