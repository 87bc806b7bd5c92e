"""The speed and size of building and counting, beside peers."""
