"""A database as DuckDB sees it."""

from typing import TYPE_CHECKING

from ngramdb.offering import offer

if TYPE_CHECKING:
    from ngramdb.sql.duck import explained, glob_escape, offline_connection, word_columns
    from ngramdb.sql.fields import meeting
    from ngramdb.sql.stored_ngrams import BY_DOMAIN, register_ngrams
else:
    __getattr__ = offer(__name__)
