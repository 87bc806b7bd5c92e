"""A database as DuckDB sees it."""
