"""A teacher's own rules: a query, what to write instead, and a message."""
