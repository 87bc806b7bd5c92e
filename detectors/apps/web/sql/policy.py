"""Confining a DuckDB connection to reading one database.

Settings alone are not enough: a folder that DuckDB may read it may also write to, and it takes
`WITH x AS (COPY ...) SELECT ...` for a SELECT. So the statement's parse tree is checked too.
"""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from duckdb import DuckDBPyConnection

from detectors.apps.web.sql.errors import pointing
from ngramdb.errors import QueryError

_READING_NODES = {"SELECT_NODE", "SET_OPERATION_NODE", "RECURSIVE_CTE_NODE", "CTE_NODE"}
_TABLE_FUNCTIONS = ("matches", "generate_series", "range", "unnest")
_ONLY_SELECT = "Only SELECT, DESCRIBE and SUMMARIZE run here. For anything else, use `ngramdb sql`."


def confine(connection: DuckDBPyConnection, folder: Path, memory_bytes: int) -> None:
    settings = {
        "threads": 2,
        "memory_limit": f"{memory_bytes} bytes",
        "temp_directory": "",
        "enable_progress_bar": False,
        "python_enable_replacements": False,
        "autoinstall_known_extensions": False,
        "autoload_known_extensions": False,
        "allowed_directories": [str(folder)],
        "enable_external_access": False,
        "lock_configuration": True,
    }
    for name, value in settings.items():
        connection.execute(f"SET {name} = ?", [value])


def require_reading(connection: DuckDBPyConnection, sql: str) -> None:
    """Refuse all but a single statement that only reads tables."""
    [(serialized,)] = connection.execute("SELECT json_serialize_sql(?)", [sql]).fetchall()
    tree = json.loads(serialized)
    if tree["error"]:
        if tree["error_type"] != "parser":
            raise QueryError(_ONLY_SELECT)
        place = int(tree.get("position", len(sql.encode())))
        raise QueryError(pointing(tree["error_message"], sql, place))
    if len(tree["statements"]) != 1:
        raise QueryError("Give exactly one statement.")
    for kind, node in _typed_nodes(tree):
        if kind.endswith("_NODE") and kind not in _READING_NODES:
            raise QueryError(_ONLY_SELECT)
        if kind == "TABLE_FUNCTION":
            name = node["function"].get("function_name", "")
            if name.lower() not in _TABLE_FUNCTIONS:
                raise QueryError(
                    f"{name}() is not available here. FROM takes this database's tables, "
                    f"and the functions {', '.join(_TABLE_FUNCTIONS)}."
                )


def _typed_nodes(tree: Any) -> Iterator[tuple[str, dict[str, Any]]]:
    pending = [tree]
    while pending:
        node = pending.pop()
        if isinstance(node, list):
            pending.extend(node)
        elif isinstance(node, dict):
            pending.extend(node.values())
            if isinstance(node.get("type"), str):
                yield node["type"], node
