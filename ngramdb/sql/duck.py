"""DuckDB as every user of it here needs it: offline, with literal paths and our errors."""

import contextlib
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import duckdb

from ngramdb.errors import QueryError

_OFFLINE: dict[str, Any] = {
    "autoinstall_known_extensions": False,
    "autoload_known_extensions": False,
    "custom_extension_repository": "/ngramdb-downloads-no-extensions",
}


def offline_connection(**settings: Any) -> duckdb.DuckDBPyConnection:
    connection = duckdb.connect(config={**_OFFLINE, **settings})
    # In Jupyter without ipywidgets the bar is off, and even turning it off is an error.
    if connection.execute("SELECT current_setting('enable_progress_bar')").fetchall()[0][0]:
        connection.execute("SET enable_progress_bar = false")
    return connection


def word_columns(max_order: int) -> list[str]:
    return [f"w{place}" for place in range(1, max(5, max_order) + 1)]


def glob_escape(path: Path) -> str:
    """DuckDB reads any path as a glob."""
    return re.sub(r"[*?\[]", r"[\g<0>]", str(path))


@contextlib.contextmanager
def explained() -> Iterator[None]:
    """Turn DuckDB's errors into ours, without the Python frames that it adds to a function's."""
    try:
        yield
    except duckdb.Error as error:
        message = str(error).partition("\n\nAt:\n")[0]
        raise QueryError(re.sub(r"^.*?(?:Query|Database)Error: ", "", message)) from error
